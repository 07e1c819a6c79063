//! What a certified answer's numbers do not show.
//!
//! Each note compares the nearby operators with the inputs: a leading coefficient with ‖near‖ ≪ ‖given‖, a
//! coefficient c with |Δc| ≈ |c|, or a divisor whose error bound, condition·tolerance, is near 1. A small normwise
//! distance hides all three.

use gcrd_ore::{Complex64, ComplexOperator};

use crate::Note;
use crate::problem::Problem;
use crate::problem::norm::EXACT_TOLERANCE;

/// A leading coefficient has collapsed if it is below this share of what it was.
const COLLAPSE: f64 = 1e-4;

/// A leading coefficient's move gets a note if it is above this share of itself, and that is this many
/// times the operator's own.
const LARGE_MOVE: f64 = 0.05;
const OUT_OF_PROPORTION: f64 = 5.0;

/// A factor is poorly determined if condition·tolerance exceeds this.
pub const POORLY_DETERMINED: f64 = 0.1;

/// A coefficient that changes by this share of itself is lost.
const WIPED_OUT: f64 = 0.9;

pub(crate) fn notes(
    problem: &Problem,
    nearby: &[ComplexOperator],
    divisor: &ComplexOperator,
    distance: f64,
    condition: f64,
) -> Vec<Note> {
    let mut notes = Vec::new();
    let pairs = || problem.operators().zip(nearby);
    let leading_norm = |operator: &ComplexOperator, order| operator.polynomial(order).norm();
    let collapsed = |(given, near): (&ComplexOperator, &ComplexOperator)| {
        leading_norm(near, given.order()) < COLLAPSE * leading_norm(given, given.order())
    };
    if pairs().any(collapsed) && leading_norm(divisor, divisor.order()) < COLLAPSE * divisor.norm()
    {
        notes.push(Note::InfimumNotAttained);
    } else if problem.is_normwise() {
        let has_moved = |(given, near): (&ComplexOperator, &ComplexOperator)| {
            let change = near - given;
            let share = leading_norm(&change, given.order()) / leading_norm(given, given.order());
            share > LARGE_MOVE.max(OUT_OF_PROPORTION * change.norm() / given.norm())
        };
        notes.extend(
            pairs().position(has_moved).map(|index| Note::LeadingCoefficientMoved(index + 1)),
        );
    }
    if problem.is_normwise() && problem.tolerance().is_some() && distance > EXACT_TOLERANCE {
        let lost = |(given, near): (&ComplexOperator, &ComplexOperator)| {
            let is_lost =
                |i, j, c: Complex64| (near.coefficient(i, j) - c).norm() > WIPED_OUT * c.norm();
            given.terms().filter(|&(i, j, c)| is_lost(i, j, c)).count()
        };
        let count = pairs().map(lost).sum();
        notes.extend((count > 0).then_some(Note::CoefficientsWipedOut(count)));
    }
    if problem.tolerance().is_some_and(|tolerance| condition * tolerance > POORLY_DETERMINED) {
        notes.push(Note::PoorlyDetermined);
    }
    notes
}
