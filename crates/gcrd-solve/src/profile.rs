use gcrd_ore::Operator;

use crate::budget::Budget;
use crate::problem::Problem;
use crate::{Answer, Error, Norm, Note, Options, Status, certified};

/// How far the operators are from a GCRD of each order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// One entry for each order, from 1 to the lowest order of the operators.
    pub entries: Vec<ProfileEntry>,
    /// The order after which the distance grows by the largest factor.
    pub widest_gap: Option<usize>,
    /// A tolerance inside that gap.
    pub suggested_tolerance: Option<f64>,
    /// The norm of all distances.
    pub norm: Norm,
    /// Remarks on the whole profile.
    pub notes: Vec<Note>,
}

/// The distance to the nearest tuple whose GCRD has at least one order, from both sides.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProfileEntry {
    /// The order.
    pub order: usize,
    /// No such tuple is nearer than this.
    pub lower_bound: f64,
    /// The nearest certified tuple, whose factor may have a higher order; `None` if none was found.
    pub nearest: Option<Answer>,
}

impl ProfileEntry {
    /// The distance to `nearest`.
    pub fn distance(&self) -> Option<f64> {
        self.nearest.as_ref().map(|answer| answer.distance)
    }
}

/// For each order, a lower bound and the best certified distance: the answer to "which tolerance?".
///
/// Uses the norm (relative by default, coefficientwise with digits), the support and the time limit
/// of `options`.
pub fn profile(operators: &[Operator], options: &Options) -> Result<Profile, Error> {
    options.require_certified()?;
    let (problem, budget) =
        (Problem::of_tuple(operators, &options.for_distances())?, Budget::start(options));
    let mut entries = Vec::new();
    let mut nearest: Option<Answer> = None;
    for (index, (lower_bound, answer)) in
        certified::solve_each_order(&problem, &budget).into_iter().enumerate().rev()
    {
        if answer.status == Status::Found
            && nearest.as_ref().is_none_or(|higher| answer.distance < higher.distance)
        {
            nearest = Some(answer);
        }
        entries.push(ProfileEntry { order: index + 1, lower_bound, nearest: nearest.clone() });
    }
    entries.reverse();

    // Past the highest order, the next thing to happen is that the operators vanish altogether.
    let ceiling = problem.distance(&vec![Operator::zero(); operators.len()]);
    let gaps = entries.iter().filter_map(|entry| {
        let below = entry.distance()?.max(f64::EPSILON * ceiling);
        let above = entries
            .get(entry.order)
            .map_or(ceiling, |next| next.distance().unwrap_or(next.lower_bound));
        Some((above / below, entry.order, below))
    });
    let widest = gaps.max_by(|a, b| a.0.total_cmp(&b.0));
    // Close above the distance, where the lower bound for the next order has the best chance.
    let suggested_tolerance = widest.map(|(ratio, _, below)| below * ratio.sqrt().clamp(1.02, 2.0));
    let notes = budget.was_interrupted().then_some(Note::Interrupted).into_iter().collect();
    Ok(Profile {
        entries,
        widest_gap: widest.map(|gap| gap.1),
        suggested_tolerance,
        norm: problem.norm,
        notes,
    })
}
