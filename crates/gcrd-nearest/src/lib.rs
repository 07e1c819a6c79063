//! A proof that no tuple with a common factor is nearer than an answer.
//!
//! This crate is internal, and its items may change in any release.
//!
//! The inputs change by y, in units of their uncertainties and of the answer's distance. A GCRD of order r or more
//! bounds the rank of the `subresultant` matrix at every point. In the bases of the `enclosure`, that makes a `schur`
//! complement vanish, which is linear in y but for a quadratic remainder. The `relaxation` adds up those equations with
//! multipliers, to a quadratic `form` that excludes a ball. Where the answer is the nearest tuple and the remainders
//! are small, that ball reaches it. Every step has its allowance from `rounding`.

mod enclosure;
mod form;
mod relaxation;
mod rounding;
mod schur;
mod subresultant;
#[cfg(test)]
mod tests;

use gcrd_engine::{Answer, Balanced, Note, Problem, Status, bound_for_order, nearer_answer};
use gcrd_limits::Clock;
use gcrd_measured::Measured;
use gcrd_ore::Operator;

use self::relaxation::Relaxation;
use self::rounding::{LARGEST_RADIUS, below};
use self::subresultant::Subresultant;

/// The most work for one bound: a few seconds.
const WORK_LIMIT: f64 = 4e10;

/// A bound below this share of the distance leaves room for a nearer tuple.
const ROOM: f64 = 0.99;

/// The points reach this factor beyond the circles of the search.
const WIDER: f64 = 1.5;

/// The `answer` to `problem` with its `lower_bound`, if it has a factor. Where the bound leaves room, the search goes
/// on, and may give a nearer answer. For `measured` data, the distance is that of their covariance.
pub fn with_lower_bound(
    problem: &Problem,
    measured: Option<&Measured>,
    mut answer: Answer,
    clock: &Clock,
) -> Answer {
    if answer.status != Status::Found {
        return answer;
    }
    let (problem, order) = (measured.map_or(problem, Measured::marginal), answer.order());
    let bound_at = |answer: &Answer| {
        lower_bound(problem, measured, order, &answer.nearby, answer.distance, clock)
    };
    let relaxed = bound_at(&answer);
    let mut bound = relaxed.unwrap_or(0.0);
    if bound < ROOM * answer.distance {
        let stretch = measured.map_or(1.0, Measured::stretch);
        bound = bound.max(bound_for_order(problem, order, clock) / stretch);
    }
    if bound < ROOM * answer.distance
        && measured.is_none()
        && let Some(nearer) = nearer_answer(problem, &answer, clock)
    {
        bound = bound.max(bound_at(&nearer).unwrap_or(0.0));
        answer = nearer;
    }
    let shortfall = match clock.was_interrupted() {
        true => Some(Note::Interrupted),
        false => relaxed.is_none().then_some(Note::TooLargeForNearest),
    };
    answer.notes.extend(shortfall.filter(|note| !answer.notes.contains(note)));
    // The answer meets the rule, and may so lie just inside the bound for exact identities.
    answer.lower_bound = Some(bound.min(answer.distance));
    answer
}

/// A lower bound on the distance to a GCRD of this `order` or higher, of at most `radius`; `None` beyond the limits on
/// work and memory. The bound holds for any `centre`, and is tight only if that is the nearest tuple.
fn lower_bound(
    problem: &Problem,
    measured: Option<&Measured>,
    order: usize,
    centre: &[Operator],
    radius: f64,
    clock: &Clock,
) -> Option<f64> {
    let balanced = Balanced::new(problem);
    let scaled_radius = balanced.to_balanced(radius);
    if !(radius.is_normal() && (f64::MIN_POSITIVE..LARGEST_RADIUS).contains(&scaled_radius)) {
        return Some(0.0);
    }
    let coefficients = balanced.coefficients(problem, centre);
    let matrix = &Subresultant::new(problem.ring, coefficients, order, scaled_radius);
    let places = || matrix.movable().map(|coefficient| coefficient.place).collect::<Vec<_>>();
    let correlation = measured.map(|measured| measured.correlation_root(&places()));
    let circles = balanced.radii().circles();
    let relaxation = Relaxation {
        matrix,
        correlation: correlation.as_ref(),
        annulus: (circles[0] / WIDER, circles[circles.len() - 1] * WIDER),
        clock: &clock.portion(WORK_LIMIT),
    };
    // The allowance covers the rounding of the uncertainties.
    Some(below(relaxation.excluded_radius()? * radius))
}
