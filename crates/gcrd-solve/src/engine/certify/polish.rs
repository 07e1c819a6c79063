//! Newton steps that make every equation of q·(f + change) = u·h hold to the rounding of its own
//! terms, |q|·|f| + |u|·|h|, while the change stays least.
//!
//! Zeros of the factors stay zero, and dust becomes zero on the way. Errors are computed in twice
//! the working precision, so the change is that of the true factors, not of their rounded values.
//! A step costs about as much as one of the refinement.

use super::dust::without_dust;
use super::factors::Factors;
use super::newton::{Equations, step};
use crate::engine::problem::frame::Frame;
use crate::tuning::LEAST_SIZE;
use crate::tuning::polish::{
    DUST_AT_ROUNDING, DUST_GROWTH, DUST_SHARES, FLOOR_DECAY, HOLDS, LEAST_SLACK, MOST_STEPS,
    MOST_STEPS_ABOVE, STALLED, STEADY, TIGHTENING,
};
use crate::types::budget::Budget;

/// Polishes `factors`, whose change has about the norm `distance`; `None` if it leaves `limit`.
pub(crate) fn polish(
    frame: &Frame,
    mut factors: Factors,
    mut distance: f64,
    limit: f64,
    budget: &Budget,
) -> Option<Factors> {
    let mut equations = Equations::of_all(frame, &factors);
    let mut sizes: Vec<Vec<f64>> =
        (0..equations.len()).map(|k| envelope(frame, &factors, k)).collect();
    let (mut tightness, mut dust) = (TIGHTENING, DUST_SHARES.0);
    let (mut last_error, mut steps_above) = (f64::INFINITY, 0);
    for _ in 0..MOST_STEPS {
        let error = measure(&equations, &mut sizes);
        if error > HOLDS.max(STALLED * last_error) {
            tightness *= TIGHTENING;
        }
        let slack = (tightness * (f64::EPSILON / distance).sqrt().min(1.0)).max(LEAST_SLACK);
        let (stepped, reached) = step(frame, &factors, &equations, &sizes, slack, budget)?;
        factors = without_dust(frame, &stepped, dust);
        equations = Equations::of_all(frame, &factors);

        let worst = equations.iter().map(Equations::worst).fold(0.0, f64::max);
        let is_steady = (reached - distance).abs() <= STEADY * (reached + f64::EPSILON);
        if worst <= HOLDS && is_steady {
            break;
        }
        steps_above = if reached <= limit { 0 } else { steps_above + 1 };
        if !reached.is_finite() || steps_above > if is_steady { 0 } else { MOST_STEPS_ABOVE } {
            return None;
        }
        if worst > STALLED {
            dust = (dust * DUST_GROWTH).min(reached.clamp(DUST_AT_ROUNDING, DUST_SHARES.1));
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
fn envelope(frame: &Frame, factors: &Factors, index: usize) -> Vec<f64> {
    let part = &factors.parts[index];
    let left = frame.ring.multiply(&part.denominator, &part.given);
    let product = part.product;
    product.flatten(&frame.sizes(&left, product))
}
