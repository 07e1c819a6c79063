//! The first terms as the simple fractions that they evidently are, up to one factor.
//!
//! Small integers annihilate a few simple fractions exactly far more often than the odds in
//! [`evidence`](super::evidence) say, since those take each term for a random real number. The false
//! equation then holds for the next fractions within their rounding, but not exactly as a true one does.

use dashu_base::Abs;
use gcrd_exact::Rational;

use super::budget::Budget;
use super::fixed::{log2, log2_of_fraction, most_bits};
use crate::{Error, Terms};

/// A fraction is evident if the odds of one as simple within the error are below 2 to minus this power.
const EVIDENT_BITS: f64 = 8.0;

/// The exact ratios of the rounded `terms` to the first that is not zero, up to the first ratio that is
/// not evident.
pub(super) fn evident_ratios(terms: &Terms, budget: &Budget<'_>) -> Result<Terms, Error> {
    let unit = terms.values.iter().position(|value| !value.is_zero()).unwrap_or(0);
    let relative_error = |k: usize| (terms.error(k) / &terms.values[k]).abs();
    let mut ratios = Vec::new();
    for (position, value) in terms.values.iter().enumerate() {
        if value.is_zero() {
            ratios.push(Rational::ZERO);
            continue;
        }
        let ratio = value / &terms.values[unit];
        let error = relative_error(position) + relative_error(unit);
        let radius = (&ratio * &error).abs();
        let simplest = Rational::simplest_in(&ratio - &radius, &ratio + &radius);
        let bits = most_bits([ratio.numerator(), ratio.denominator().as_ibig()]);
        let height = log2(simplest.numerator()) + log2(simplest.denominator().as_ibig());
        budget.spend_on_products(16 + height.max(0.0) as usize, [bits, 256])?;
        if simplest.is_zero() || height + log2_of_fraction(&error) > -EVIDENT_BITS {
            break;
        }
        ratios.push(simplest);
    }
    Ok(Terms::exact(ratios).with_offset(terms.offset))
}
