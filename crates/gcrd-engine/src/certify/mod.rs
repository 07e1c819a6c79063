//! From a fit to an answer in the user's coordinates, with its claims recomputed there.
//!
//! A fit makes q·(f + Δf) − u·h small in norm, while the [`rule`] asks that of each coefficient, relative to its
//! terms. Most fits meet the rule as they are. The others get a [`polish()`] first.

mod certificate;
mod compensated;
pub(crate) mod condition;
pub(crate) mod factors;
mod negligible;
pub(crate) mod newton;
pub(crate) mod notes;
mod polish;
pub mod rule;
pub(crate) mod truncation;
pub(crate) mod wide;

use gcrd_limits::Clock;
use gcrd_ore::{ComplexOperator, Operator, Parts};

use self::factors::{Factors, Part};
use self::negligible::without_negligible;
use self::polish::polish;
use crate::factored::{Factored, Multiple};
use crate::problem::Problem;
use crate::problem::balanced::Balanced;
use crate::problem::binary::{exponent_in, rescale};
use crate::refine::Fit;
use crate::refine::simplify::margin;
use crate::{Answer, ComplexAnswer, Norm};

/// Coefficients of the factors below this share of their size are set to zero, if the rule still
/// holds then.
const ROUNDING_LEVEL: f64 = 1e-13;

/// A coefficient may be noise around a zero if its terms are below this many times the distance,
/// relative to their equations.
const SHARE_OVER_DISTANCE: f64 = 10.0;

/// The range to which that threshold is clamped.
const LEAST_NOISE_SHARE: f64 = 1e-11;
const MOST_NOISE_SHARE: f64 = 1e-3;

/// A term of the leading row is noise if it is below both `LEAD_ERRORS` times the divisor's error
/// and `LEAD_SHARE` of the row's largest term.
const LEAD_ERRORS: f64 = 30.0;
const LEAD_SHARE: f64 = 0.1;

/// A coefficient of u·h may replace that of f + Δf within this share of its stated uncertainty.
const PRODUCT_SHARE: f64 = 1e-6;

/// The answer that `fit` supports, if it meets the rule within the tolerance. `cutoff` is the
/// distance, in balanced units, beyond which an answer is of no use.
///
/// For a left problem the divisor is the left one, and the cofactors stand on its right.
pub(crate) fn certify(
    problem: &Problem,
    balanced: &Balanced,
    fit: &Fit,
    cutoff: f64,
    clock: &Clock,
) -> Option<ComplexAnswer> {
    let (order, objective) = (fit.state.model.shape.order, fit.state.objective);
    let condition = condition::condition(balanced, &fit.state.model, &fit.linearization);
    let certifier = Certifier { problem, balanced, order, condition, objective, clock };
    let raw = Factors::of(balanced, fit);
    let mut cleaned = raw.map(|factor| balanced.without_negligible(factor, ROUNDING_LEVEL));
    if balanced.normwise {
        cleaned.parts.iter_mut().for_each(|part| part.clear_negligible(ROUNDING_LEVEL));
    }
    // Near a multiple root, a coefficient that should be zero is far above rounding, and
    // would lead the polish astray.
    if let Some(answer) = certifier.sparser(&cleaned, fit.state.objective) {
        return Some(answer);
    }
    let plain = certifier.answer(&cleaned, None);
    if plain.is_some() && (fit.exact || !problem.always_polish) {
        return plain;
    }
    match certifier.polished(raw, cutoff) {
        Some((factors, answer)) => {
            certifier.sparser(&factors, balanced.to_balanced(answer.distance)).or(Some(answer))
        }
        None => plain
            .or_else(|| certifier.answer(&cleaned, problem.tolerance()))
            .or_else(|| certifier.without_noise(&cleaned, cutoff)),
    }
}

struct Certifier<'a> {
    problem: &'a Problem,
    balanced: &'a Balanced,
    order: usize,
    condition: f64,
    objective: f64,
    clock: &'a Clock,
}

impl Certifier<'_> {
    fn polished(&self, factors: Factors, cutoff: f64) -> Option<(Factors, ComplexAnswer)> {
        let polished = polish(self.balanced, factors, self.objective, cutoff, self.clock)?;
        let mut unchanged = polished.clone();
        unchanged.parts.iter_mut().for_each(|part| part.change = ComplexOperator::zero());
        let tolerance = self.problem.tolerance();
        // A tolerance below rounding admits the input itself, where that meets the rule.
        let answer = self.answer(&polished, tolerance).or_else(|| self.answer(&unchanged, None))?;
        Some((polished, answer))
    }

    /// An answer at about this `distance`, with zeros in place of the coefficients that only fit the noise.
    /// Where the data's zeros are not exact, neither are those of the factors.
    fn sparser(&self, factors: &Factors, distance: f64) -> Option<ComplexAnswer> {
        let balanced = self.balanced;
        if balanced.normwise {
            return None;
        }
        let sparse = without_negligible(balanced, factors, noise_share(distance));
        if sparse.count() == factors.count() {
            return None;
        }
        let cutoff = margin(balanced, distance) * distance + balanced.rounding();
        let (_, sparser) = self.polished(sparse, cutoff)?;
        (balanced.to_balanced(sparser.distance) <= cutoff).then_some(sparser)
    }

    /// Under flat uncertainties, noise splits a multiple root of a denominator at 0. The equations of
    /// the lowest powers then consist of noise alone, and hold only once it is set to zero.
    fn without_noise(&self, factors: &Factors, cutoff: f64) -> Option<ComplexAnswer> {
        if !self.balanced.normwise {
            return None;
        }
        let share = noise_share(self.objective);
        let sparse = factors.map(|factor| self.balanced.without_negligible(factor, share));
        if sparse.count() == factors.count() {
            return None;
        }
        let mut polished = polish(self.balanced, sparse, self.objective, cutoff, self.clock)?;
        polished.parts.iter_mut().for_each(|part| part.clear_negligible(ROUNDING_LEVEL));
        self.answer(&polished, self.problem.tolerance())
    }

    /// The answer of these factors, if each identity holds to a hundredth of `radius`, or else of
    /// the distance.
    fn answer(&self, factors: &Factors, radius: Option<f64>) -> Option<ComplexAnswer> {
        let Self { problem, balanced, condition, .. } = *self;
        let exponents = || balanced.operands.iter().map(|operand| operand.exponent);
        let moved = |((given, part), exponent): ((&ComplexOperator, &Part), i32)| {
            given + &rescale(&part.change, exponent, -balanced.t_exponent)
        };
        let nearby: Vec<ComplexOperator> =
            problem.operators().zip(&factors.parts).zip(exponents()).map(moved).collect();
        let distance = problem.complex_distance(&nearby);
        if !problem.admits(distance) {
            return None;
        }

        let shift = exponent_in(&factors.divisor, -balanced.t_exponent);
        let divisor = rescale(&factors.divisor, -shift, -balanced.t_exponent);
        let power = unit_power(&divisor.up_to_phase(), condition * distance);
        let unit = power.map_or(1.0.into(), |j| divisor.coefficient(divisor.order(), j));
        let gcrd = divisor.divided(unit);
        let multiple = |((nearby, part), exponent): ((ComplexOperator, &Part), i32)| {
            let of_denominator = exponent_in(&part.denominator, -balanced.t_exponent);
            let to_user = |factor: &ComplexOperator, by: i32| {
                rescale(factor, by - of_denominator, -balanced.t_exponent)
            };
            let numerator = to_user(&part.numerator.scaled(unit), exponent + shift);
            Multiple::complex_monic(nearby, &numerator, &to_user(&part.denominator, 0))
        };
        let multiples =
            nearby.into_iter().zip(&factors.parts).zip(exponents()).map(multiple).collect();
        let factored = Factored { divisor: gcrd, multiples };
        let weighted = (problem.norm == Norm::Weighted).then(|| factored.clone());
        let with_products =
            || weighted?.with_products_for_nearby(problem, PRODUCT_SHARE).check(problem, radius);
        let answer = factored.check(problem, radius).or_else(with_products)?;
        (answer.gcrd.order() == self.order).then(|| Answer {
            notes: notes::notes(problem, &answer.nearby, &factors.divisor, distance, condition),
            condition: condition.is_finite().then_some(condition),
            ..answer
        })
    }
}

fn noise_share(distance: f64) -> f64 {
    (SHARE_OVER_DISTANCE * distance).clamp(LEAST_NOISE_SHARE, MOST_NOISE_SHARE)
}

/// The coefficient that a person would make 1: the highest of the leading row that is not noise.
pub fn unit_coefficient(divisor: &Operator, relative_error: f64) -> f64 {
    unit_power(divisor, relative_error).map_or(1.0, |j| divisor.coefficient(divisor.order(), j))
}

/// The power of t beside the [`unit_coefficient`].
fn unit_power(divisor: &Operator, relative_error: f64) -> Option<usize> {
    let leading = divisor.row(divisor.order());
    let largest = leading.iter().fold(0.0, |most, c| c.abs().max(most));
    let noise = (LEAD_ERRORS * relative_error * divisor.norm()).min(LEAD_SHARE * largest);
    leading.iter().rposition(|c| c.abs() > noise)
}
