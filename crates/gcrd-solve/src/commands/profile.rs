//! The distance to each order from both sides, at the cost of one search for each.

use gcrd_engine::{
    EXACT_TOLERANCE, Goal, Input, Problem, Retyped, retyped_results, solve_each_order,
    solve_in_doubles,
};
use gcrd_limits::Clock;
use gcrd_ore::{Operator, Recurrence};

use super::shared::recurrences::{shift, tables};
use crate::pose::tolerance_of_digits;
use crate::{Answer, Error, Norm, Note, Options};

/// A gap of this factor after an inexact common factor is preferred to any gap after an exact one.
const CLEAR_RATIO: f64 = 100.0;

/// A tolerance is suggested only if `find` gives the order with it. This many are tried.
const MOST_CONFIRMATIONS: usize = 4;

/// See [`ProfileEntry::is_near`].
const NEAR_SHARE: f64 = 0.1;

/// A suggested tolerance lies between these multiples of the distance.
const LEAST_MARGIN: f64 = 1.02;
const MOST_MARGIN: f64 = 2.0;

/// How far the operators are from a GCRD of each order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile<T = Operator> {
    /// One entry for each order, from 1 to the lowest order of the operators.
    pub entries: Vec<ProfileEntry<T>>,
    /// The order after which the distance grows by the largest factor. A factor that is shared
    /// exactly gives way to a higher one with a clear gap of its own.
    pub widest_gap: Option<usize>,
    /// A tolerance inside that gap, with which [`find`](crate::find()) gives that order; `None` unless
    /// it is [near](ProfileEntry::is_near), and for measured data, whose entries have p-values.
    pub suggested_tolerance: Option<f64>,
    /// The norm of all distances.
    pub norm: Norm,
    /// Remarks on the whole profile.
    pub notes: Vec<Note>,
}

/// The distance to the nearest tuple whose GCRD has at least one order, from both sides.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProfileEntry<T = Operator> {
    /// The order.
    pub order: usize,
    /// No such tuple is nearer than this.
    pub lower_bound: f64,
    /// The nearest certified tuple, whose factor may have a higher order; `None` if none was found.
    pub nearest: Option<Answer<T>>,
    /// Whether `nearest` is within a tenth of the distance at which the operators vanish. Any operators
    /// have a common factor further out, so it says little about them.
    pub is_near: bool,
}

impl<T> ProfileEntry<T> {
    /// The distance to `nearest`.
    pub fn distance(&self) -> Option<f64> {
        self.nearest.as_ref().map(|answer| answer.distance)
    }
}

/// For each order, a lower bound and the best certified distance: the answer to "which tolerance?".
///
/// Uses the norm (relative by default, coefficientwise with digits), the support and the time limit
/// of `options`. [`Options::with_nearest`] tightens the lower bounds.
pub fn profile(operators: &[Operator], options: &Options) -> Result<Profile, Error> {
    typed_profile(&options.inputs(operators), options)
}

/// [`profile`](crate::profile()) on operators as they were typed.
pub fn typed_profile(inputs: &[Input], options: &Options) -> Result<Profile, Error> {
    options.require_certified()?;
    let (problem, clock) = (options.for_distances().pose_tuple(inputs)?, options.clock());
    let entry = |(index, (lower_bound, _)): (usize, &(f64, _))| ProfileEntry {
        order: index + 1,
        lower_bound: *lower_bound,
        nearest: None,
        is_near: false,
    };
    let measured = options.for_distances().measured(&problem)?;
    let mut each_order = measured
        .as_ref()
        .map_or_else(|| solve_each_order(&problem, &clock), |measured| measured.each_order(&clock));
    for (order, (_, answer)) in (1..).zip(&mut each_order).filter(|_| options.nearest) {
        let problem = problem.with_goal(Goal::Order(order));
        *answer = answer
            .take()
            .map(|answer| options.bounded(&problem, measured.as_ref(), answer, &clock));
    }
    let mut entries: Vec<ProfileEntry> = each_order.iter().enumerate().map(entry).collect();
    let answers = each_order.iter().rev().filter_map(|(_, answer)| answer.as_ref());
    answers.for_each(|answer| enter(&mut entries, answer));
    let ceiling =
        measured.as_ref().map_or(&problem, |measured| measured.marginal()).full_distance();
    let (widest_gap, suggested_tolerance) = match measured {
        // The p-values choose the order, so no tolerance is needed.
        Some(_) => (widest(&entries, ceiling, &[]).map(|gap| gap.order), None),
        None => suggest(&problem, &mut entries, &clock),
    };
    for answer in each_order.iter().filter_map(|(_, answer)| answer.as_ref()) {
        raise_bounds(&mut entries[answer.order() - 1..], answer.lower_bound.unwrap_or(0.0));
    }
    entries.iter_mut().for_each(|entry| entry.is_near = is_near(entry, ceiling));
    let interrupted = clock.was_interrupted().then_some(Note::Interrupted);
    let notes = problem.note().into_iter().chain(interrupted).collect();
    Ok(Profile { entries, widest_gap, suggested_tolerance, norm: problem.norm, notes })
}

fn is_near(entry: &ProfileEntry, ceiling: f64) -> bool {
    entry.distance().is_some_and(|distance| distance <= NEAR_SHARE * ceiling)
}

/// Gives the `entries` a proved `bound`, as far as their distances allow.
fn raise_bounds(entries: &mut [ProfileEntry], bound: f64) {
    for entry in entries {
        entry.lower_bound = entry.lower_bound.max(bound.min(entry.distance().unwrap_or(bound)));
    }
}

/// Makes `answer` the nearest of each order up to its own, unless a nearer one is known.
fn enter(entries: &mut [ProfileEntry], answer: &Answer) {
    let reached = &mut entries[..answer.order()];
    if reached.iter().all(|entry| entry.lower_bound <= answer.distance) {
        for entry in reached
            .iter_mut()
            .filter(|entry| entry.distance().is_none_or(|known| answer.distance < known))
        {
            entry.nearest = Some(answer.clone());
        }
    }
}

/// The order at the widest gap, and a tolerance with which `find` was seen to give that order.
fn suggest(
    problem: &Problem,
    entries: &mut [ProfileEntry],
    clock: &Clock,
) -> (Option<usize>, Option<f64>) {
    // Past the highest order, the next thing to happen is that the operators vanish altogether.
    let ceiling = problem.full_distance();
    let mut unconfirmed = Vec::new();
    for _ in 0..MOST_CONFIRMATIONS {
        let Some(gap) = widest(entries, ceiling, &unconfirmed).filter(|gap| gap.is_near) else {
            break;
        };
        let tolerance = gap.tolerance(problem);
        let answer = solve_in_doubles(&problem.with_goal(Goal::Within(tolerance)), clock);
        if answer.order() == gap.order {
            return (Some(gap.order), Some(tolerance));
        }
        enter(entries, &answer);
        if widest(entries, ceiling, &unconfirmed) == Some(gap) {
            unconfirmed.push(gap.order);
        }
    }
    (widest(entries, ceiling, &[]).map(|gap| gap.order), None)
}

/// The distances between which one order is the highest.
#[derive(Clone, Copy, PartialEq)]
struct Gap {
    order: usize,
    below: f64,
    ratio: f64,
    /// Whether the factor is shared to rounding, so that the ratio is a matter of precision alone.
    is_exact: bool,
    is_near: bool,
}

fn widest(entries: &[ProfileEntry], ceiling: f64, excluded: &[usize]) -> Option<Gap> {
    let rounding = EXACT_TOLERANCE / 2.0 * ceiling;
    let gap = |entry: &ProfileEntry| {
        let distance =
            entry.nearest.as_ref().filter(|answer| answer.order() == entry.order)?.distance;
        let above = entries
            .get(entry.order)
            .map_or(ceiling, |next| next.distance().unwrap_or(next.lower_bound));
        let below = distance.max(rounding.min(above / CLEAR_RATIO)).max(f64::MIN_POSITIVE);
        let (is_exact, is_near) = (distance <= rounding, is_near(entry, ceiling));
        Some(Gap { order: entry.order, below, ratio: above / below, is_exact, is_near })
    };
    let rank = |gap: &Gap| (gap.is_near, !gap.is_exact && gap.ratio > CLEAR_RATIO);
    let gaps = entries.iter().filter(|entry| !excluded.contains(&entry.order)).filter_map(gap);
    gaps.max_by(|a, b| rank(a).cmp(&rank(b)).then(a.ratio.total_cmp(&b.ratio)))
}

impl Gap {
    /// A tolerance inside the gap, to the digits that a person is shown. It lies close above the distance, where the
    /// lower bound for the next order has the best chance.
    fn tolerance(&self, problem: &Problem) -> f64 {
        if problem.cancelled > 0 {
            // Only a number of digits asks for this norm.
            let digits = (5.0 / self.below).log10().floor().clamp(1.0, 17.0);
            return tolerance_of_digits(digits as u32).unwrap_or(self.below);
        }
        let tolerance = self.below * self.ratio.sqrt().clamp(LEAST_MARGIN, MOST_MARGIN);
        format!("{tolerance:.2e}").parse().unwrap_or(tolerance)
    }
}

/// [`profile`](crate::profile()) for recurrences.
pub fn recurrence_profile(
    recurrences: &[Recurrence],
    options: &Options,
) -> Result<Profile<Recurrence>, Error> {
    profile(&tables(recurrences), &shift(options)).map(Retyped::retyped)
}

retyped_results! {
    Profile: entries | widest_gap suggested_tolerance norm notes;
    ProfileEntry: nearest | order lower_bound is_near;
}
