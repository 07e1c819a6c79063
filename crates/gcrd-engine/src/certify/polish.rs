//! Newton steps that make every equation of q·(f + change) = u·h hold to the rounding of its own
//! terms, |q|·|f| + |u|·|h|, while the change stays least.
//!
//! Zeros of the factors stay zero, and negligible coefficients become zero on the way. Errors are
//! computed in twice the working precision, so the change is that of the true factors, not of their
//! rounded values. A step costs about as much as one of the refinement.

use gcrd_limits::Clock;

use super::factors::Factors;
use super::negligible::without_negligible;
use super::newton::{Equations, step};
use crate::problem::balanced::Balanced;
use crate::problem::sizes::LEAST_SIZE;

/// Each step gains a few digits on the smallest equation, and doubles have about 16 to gain.
const MOST_POLISH_STEPS: usize = 16;

/// The first steps may overshoot, but a polish that stays above the cutoff for more steps than this
/// has failed.
const MOST_STEPS_ABOVE: usize = 4;

/// Equations hold once their errors are below this share of their terms: a tenth of the rule's.
const HOLDS: f64 = 1e-14;

/// The distance is steady once a step changes it by less than this share.
const STEADY: f64 = 1e-2;

/// An equation with no term on its left may hold negligible terms alone, which must not be fitted
/// relative to themselves. So its size has a floor, which starts at the size that the refinement
/// used and is multiplied by this at each step.
const FLOOR_DECAY: f64 = 1e-4;

/// The errors are about distance/penalty². The penalty starts at `PENALTY_GROWTH` times the value
/// that would leave them at rounding, and grows by that factor whenever they stall. Above
/// `MOST_POLISH_PENALTY` it amplifies the rounding in redundant equations.
const PENALTY_GROWTH: f64 = 4.0;
const MOST_POLISH_PENALTY: f64 = 1e9;

/// The errors have stalled if a step multiplies them by more than this. An error above this share
/// of its terms also shows that they do not cancel, so that one of them should be zero.
const STALLED: f64 = 0.1;

/// While some equation's terms do not cancel, the share below which a term is negligible grows by
/// `NEGLIGIBLE_GROWTH` at each step, between these ends.
const NEGLIGIBLE_GROWTH: f64 = 1e3;
const FIRST_NEGLIGIBLE: f64 = 1e-14;
const MOST_NEGLIGIBLE: f64 = 1e-3;

/// The share below which a term is negligible never exceeds the larger of the distance and this.
const NEGLIGIBLE_AT_ROUNDING: f64 = 1e-13;

/// Polishes `factors`, whose change has about the norm `distance`; `None` if it leaves `cutoff`.
pub(crate) fn polish(
    balanced: &Balanced,
    mut factors: Factors,
    mut distance: f64,
    cutoff: f64,
    clock: &Clock,
) -> Option<Factors> {
    let mut equations = Equations::of_all(balanced, &factors);
    let mut sizes: Vec<Vec<f64>> =
        (0..equations.len()).map(|k| envelope(balanced, &factors, k)).collect();
    let (mut margin, mut negligible) = (PENALTY_GROWTH, FIRST_NEGLIGIBLE);
    let (mut last_error, mut steps_above) = (f64::INFINITY, 0);
    // Where the factors are not unique they drift, and the last step need not be the best.
    let mut best: Option<(f64, Factors)> = None;
    for _ in 0..MOST_POLISH_STEPS {
        let error = measure(&equations, &mut sizes);
        if error > HOLDS.max(STALLED * last_error) {
            margin *= PENALTY_GROWTH;
        }
        let penalty = (margin * (distance / f64::EPSILON).sqrt().max(1.0)).min(MOST_POLISH_PENALTY);
        let (stepped, reached) = step(balanced, &factors, &equations, &sizes, penalty, clock)?;
        factors = without_negligible(balanced, &stepped, negligible);
        equations = Equations::of_all(balanced, &factors);

        let worst = equations.iter().map(Equations::worst).fold(0.0, f64::max);
        let is_steady = (reached - distance).abs() <= STEADY * (reached + f64::EPSILON);
        if worst <= HOLDS && is_steady {
            return Some(factors);
        }
        if reached <= cutoff && best.as_ref().is_none_or(|(least, _)| worst <= *least) {
            best = Some((worst, factors.clone()));
        }
        steps_above = if reached <= cutoff { 0 } else { steps_above + 1 };
        if !reached.is_finite() || steps_above > if is_steady { 0 } else { MOST_STEPS_ABOVE } {
            return None;
        }
        if worst > STALLED {
            negligible = (negligible * NEGLIGIBLE_GROWTH)
                .min(reached.clamp(NEGLIGIBLE_AT_ROUNDING, MOST_NEGLIGIBLE));
        }
        sizes.iter_mut().flatten().for_each(|size| *size *= FLOOR_DECAY);
        (distance, last_error) = (reached, error);
    }
    best.map(|(_, factors)| factors)
}

/// Updates the size of each equation, and returns the largest error relative to its size.
fn measure(equations: &[Equations], sizes: &mut [Vec<f64>]) -> f64 {
    let mut largest: f64 = 0.0;
    for (part, sizes) in equations.iter().zip(sizes) {
        for (row, size) in sizes.iter_mut().enumerate() {
            let floor = if part.has_left[row] { LEAST_SIZE } else { size.max(LEAST_SIZE) };
            *size = part.terms[row].max(floor);
            largest = largest.max(part.errors[row].abs() / *size);
        }
    }
    largest
}

/// The sizes that the refinement measured one operand's equations against.
fn envelope(balanced: &Balanced, factors: &Factors, index: usize) -> Vec<f64> {
    let part = &factors.parts[index];
    let left = balanced.ring.multiply(&part.denominator, &part.given);
    let product = part.product;
    balanced.sizes(&left, product).for_parts(balanced.ring.field, product)
}
