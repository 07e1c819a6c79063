//! Newton steps that make every equation of q·(f + change) = u·h hold to the rounding of its own
//! terms, |q|·|f| + |u|·|h|, while the change stays least.
//!
//! Zeros of the factors stay zero, and dust becomes zero on the way. Errors are computed in twice
//! the working precision, so the change is that of the true factors, not of their rounded values.
//! A step costs about as much as one of the refinement.

use super::factors::Factors;
use super::negligible::without_negligible;
use super::newton::{Equations, step};
use crate::engine::problem::balanced::Balanced;
use crate::engine::problem::sizes::LEAST_SIZE;
use crate::types::budget::Budget;

/// Each step gains a few digits on the smallest equation, and doubles have about 16 to gain.
const MOST_STEPS: usize = 16;

/// The first steps may overshoot, but a polish that stays above the limit this long has failed.
const MOST_STEPS_ABOVE: usize = 4;

/// Equations hold once their errors are below this share of their terms: a tenth of the rule's.
const HOLDS: f64 = 1e-14;

/// The distance has settled once a step changes it by less than this share.
const STEADY: f64 = 1e-2;

/// An equation with nothing on its left may consist of dust alone, which must not be fitted to its
/// own size. So it starts from the refinement's size, and that shrinks by this factor a step.
const FLOOR_DECAY: f64 = 1e-4;

/// The errors are the distance times the square of the slack. The slack starts at this share of
/// what would leave them at rounding, and shrinks by this factor when they stall. Any less
/// amplifies the rounding in redundant equations.
const TIGHTENING: f64 = 0.25;
const LEAST_SLACK: f64 = 1e-9;

/// Errors that fall by less than this factor have stalled. An error above this share of its terms
/// means that they do not cancel, so one of them is dust.
const STALLED: f64 = 0.1;

/// The share below which a term is dust grows by this factor while some remains, within these ends.
const NEGLIGIBLE_GROWTH: f64 = 1e3;
const DUST_SHARES: (f64, f64) = (1e-14, 1e-3);

/// It grows no further than the distance, or than this where the distance is rounding.
const NEGLIGIBLE_AT_ROUNDING: f64 = 1e-13;

/// Polishes `factors`, whose change has about the norm `distance`; `None` if it leaves `cutoff`.
pub(crate) fn polish(
    balanced: &Balanced,
    mut factors: Factors,
    mut distance: f64,
    cutoff: f64,
    budget: &Budget,
) -> Option<Factors> {
    let mut equations = Equations::of_all(balanced, &factors);
    let mut sizes: Vec<Vec<f64>> =
        (0..equations.len()).map(|k| envelope(balanced, &factors, k)).collect();
    let (mut tightness, mut negligible) = (TIGHTENING, DUST_SHARES.0);
    let (mut last_error, mut steps_above) = (f64::INFINITY, 0);
    for _ in 0..MOST_STEPS {
        let error = measure(&equations, &mut sizes);
        if error > HOLDS.max(STALLED * last_error) {
            tightness *= TIGHTENING;
        }
        let slack = (tightness * (f64::EPSILON / distance).sqrt().min(1.0)).max(LEAST_SLACK);
        let (stepped, reached) = step(balanced, &factors, &equations, &sizes, slack, budget)?;
        factors = without_negligible(balanced, &stepped, negligible);
        equations = Equations::of_all(balanced, &factors);

        let worst = equations.iter().map(Equations::worst).fold(0.0, f64::max);
        let is_steady = (reached - distance).abs() <= STEADY * (reached + f64::EPSILON);
        if worst <= HOLDS && is_steady {
            break;
        }
        steps_above = if reached <= cutoff { 0 } else { steps_above + 1 };
        if !reached.is_finite() || steps_above > if is_steady { 0 } else { MOST_STEPS_ABOVE } {
            return None;
        }
        if worst > STALLED {
            negligible = (negligible * NEGLIGIBLE_GROWTH)
                .min(reached.clamp(NEGLIGIBLE_AT_ROUNDING, DUST_SHARES.1));
        }
        sizes.iter_mut().flatten().for_each(|size| *size *= FLOOR_DECAY);
        (distance, last_error) = (reached, error);
    }
    Some(factors)
}

/// Updates the size of each equation, and returns the largest error relative to its size.
fn measure(equations: &[Equations], sizes: &mut [Vec<f64>]) -> f64 {
    let mut largest: f64 = 0.0;
    for (own, sizes) in equations.iter().zip(sizes) {
        for (row, size) in sizes.iter_mut().enumerate() {
            let floor = if own.has_left[row] { LEAST_SIZE } else { size.max(LEAST_SIZE) };
            *size = own.terms[row].max(floor);
            largest = largest.max(own.errors[row].abs() / *size);
        }
    }
    largest
}

/// The sizes that the refinement measured one operand's equations against.
fn envelope(balanced: &Balanced, factors: &Factors, index: usize) -> Vec<f64> {
    let part = &factors.parts[index];
    let left = balanced.ring.multiply(&part.denominator, &part.given);
    let product = part.product;
    product.flatten(&balanced.sizes(&left, product))
}
