//! Removing what a fit does not need: content in the divisor, and factors of the denominators.
//! Each candidate costs a refinement from close by.
//!
//! If q·f = u·h holds with h = c·h′, it holds with the divisor h′ and the numerator u·c. Content adds parameters that
//! fit the noise, so the simpler model wins unless it is further by more than a [`margin`].

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_sylvester::Shape;

use super::deflation::deflated;
use super::denominators::with_denominators;
use super::model::Model;
use super::{Fit, refine, refine_close};
use crate::problem::balanced::Balanced;

/// Coefficients below this share of their envelope are tried as zeros.
const TRIAL_ZERO: f64 = 1e-10;

/// A power of t is tried as content if all lower ones are below this many times the distance.
const POWER_OVER_DISTANCE: f64 = 30.0;

/// Below this distance, a higher degree that brings the tuple only a little nearer is fitting the
/// noise.
pub(crate) const SMALL_DISTANCE: f64 = 3e-3;

/// The factor by which a simpler answer may be further: below `SMALL_DISTANCE`, and above it.
const NOISE_MARGIN: f64 = 1.5;
const TIE_MARGIN: f64 = 1.001;

/// By what factor a simpler answer may be further, and still win.
pub(crate) fn margin(balanced: &Balanced, distance: f64) -> f64 {
    if balanced.prefers_simple && distance < SMALL_DISTANCE { NOISE_MARGIN } else { TIE_MARGIN }
}

/// A fit of lower degrees that is about as near. `primitive` says that there is no content but a power
/// of t. The `certified` divisor shows that power also where the fit has noise in place of zeros.
pub(crate) fn simplified(
    balanced: &Balanced,
    fit: &Fit,
    primitive: bool,
    certified: Option<&ComplexOperator>,
    clock: &Clock,
) -> Option<Fit> {
    let (model, objective) = (&fit.state.model, fit.state.objective);
    let cleaned = balanced.without_negligible(&model.divisor, TRIAL_ZERO);
    let beyond_noise =
        balanced.without_negligible(&cleaned, POWER_OVER_DISTANCE * objective.min(SMALL_DISTANCE));
    let power =
        power_of_t(&beyond_noise).max(certified.map_or(0, power_of_t)).min(cleaned.degree());
    let mut divisors =
        vec![ComplexOperator::from_fn(cleaned.order(), cleaned.degree() - power, |i, j| {
            cleaned.coefficient(i, j + power)
        })];
    if !primitive {
        divisors.extend(deflated(balanced, fit, &divisors[0], clock));
    }
    divisors.retain(|divisor| divisor.order() == model.shape.order);
    divisors.dedup_by_key(|divisor| divisor.degree());
    let least =
        divisors.iter().rev().filter_map(|divisor| with_divisor(balanced, fit, divisor, clock));
    // Where noise hides the least denominators, the present ones still serve.
    let lower = divisors.last().filter(|_| !model.is_polynomial());
    let same = lower.map(|divisor| Model {
        shape: Shape::of_parts(divisor),
        divisor: divisor.normalized(),
        ..model.clone()
    });
    let cutoff = margin(balanced, objective) * objective + balanced.rounding();
    // New denominators are only estimates.
    let refined = if model.is_polynomial() { refine_close } else { refine };
    let is_simpler = |other: &Model| other.complexity() < model.complexity();
    least
        .filter(is_simpler)
        .find_map(|simpler| refined(balanced, simpler, cutoff, clock).fit())
        .or_else(|| refine_close(balanced, same.filter(is_simpler)?, cutoff, clock).fit())
}

/// The content that shows without any arithmetic.
fn power_of_t(divisor: &ComplexOperator) -> usize {
    divisor.terms().map(|term| term.1).min().unwrap_or(0)
}

fn with_divisor(
    balanced: &Balanced,
    fit: &Fit,
    divisor: &ComplexOperator,
    clock: &Clock,
) -> Option<Model> {
    if fit.state.model.is_polynomial() {
        return Some(Model::polynomial(divisor, Shape::of_parts(divisor), balanced.values.len()));
    }
    let nearby = |(index, value): (usize, &ComplexOperator)| {
        value + &fit.state.value_change(balanced, index)
    };
    let multiples: Vec<_> = balanced.values.iter().enumerate().map(nearby).collect();
    with_denominators(balanced, divisor, &multiples, clock)
}
