//! The errors that the digits of decimals imply.
//!
//! Programs print a fixed number of digits or of places, and many drop trailing zeros. So a term is taken to
//! have as many digits as any later one, but no more places than any other.

use dashu_base::{Abs, EstimatedLog2};
use gcrd_exact::Rational;

use super::number::Number;
use crate::evaluate::numbers::power_of_ten;
use crate::limits::MOST_SIGNIFICANT_DIGITS;

/// How far each term may be from its true value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rounding {
    /// Half a unit in the last digit of each term.
    pub errors: Vec<Rational>,
    /// The most significant digits that a term is taken to have.
    pub digits: u32,
    /// Whether the terms are doubles, printed with more digits than those hold.
    pub are_doubles: bool,
}

impl Rounding {
    pub(super) fn of(numbers: &[Number]) -> Self {
        let typed =
            || numbers.iter().filter(|own| !own.value.is_zero()).filter_map(|own| own.digits);
        let longest = typed().map(|own| own.0).max().unwrap_or(1);
        let are_doubles = longest > f64::DIGITS as usize && numbers.iter().all(is_double);
        let most =
            longest.min(if are_doubles { f64::DIGITS } else { MOST_SIGNIFICANT_DIGITS } as usize);
        let (finest, mut digits) = (typed().map(|own| own.1).min().unwrap_or(0), 1);
        let error = |number: &Number| {
            let (own, last) = number.digits.unwrap_or_else(|| {
                (
                    most,
                    (number.value.log2_est() * std::f32::consts::LOG10_2).ceil() as i32
                        - most as i32,
                )
            });
            digits = own.clamp(digits, most);
            match are_doubles {
                // The last digits of a computed double are seldom right, whatever its first.
                true => {
                    number.value.clone().abs() * power_of_ten(-(most as i32)) * Rational::from(5)
                }
                false => {
                    power_of_ten(finest.max(last + own as i32 - digits as i32)) / Rational::from(2)
                }
            }
        };
        let mut errors: Vec<Rational> = numbers.iter().rev().map(error).collect();
        errors.reverse();
        Self { errors, digits: most as u32, are_doubles }
    }
}

/// Whether a double prints as this number.
fn is_double(number: &Number) -> bool {
    let Some((_, last)) = number.digits else { return true };
    let nearest = Rational::try_from(number.value.to_f64().value());
    nearest.is_ok_and(|nearest| (nearest - &number.value).abs() <= power_of_ten(last))
}
