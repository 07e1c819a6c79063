//! The errors that the digits of decimals imply.
//!
//! Programs print a fixed number of digits or of places, and many drop trailing zeros. So a term is taken to
//! have as many digits as any later one, but no more places than any other.

use std::ops::Range;

use dashu_base::{Abs, EstimatedLog2};
use gcrd_exact::Rational;

use super::number::Number;
use crate::evaluate::numbers::power_of_ten;
use crate::limits::MOST_SIGNIFICANT_DIGITS;

/// Terms without trailing zeros count as rounded to one place if `LEAST_TERMS_ON_PLACE` short ones end there, and it
/// lies at least `LEAST_PLACES` after the point.
const LEAST_TERMS_ON_PLACE: usize = 3;
const LEAST_PLACES: i32 = 4;

/// Beside a term of at most this many digits, zeros may be terms that fell below the last place.
const MOST_DIGITS_BESIDE_ZEROS: usize = 3;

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
    /// The positions of the terms that say something. Zeros before and after them may be small terms that
    /// were rounded to a fixed number of places.
    pub significant: Range<usize>,
}

impl Rounding {
    pub(super) fn of(numbers: &[Number]) -> Self {
        let typed = || typed_digits(numbers);
        let longest = typed().map(|digits| digits.0).max().unwrap_or(1);
        let are_doubles = longest > f64::DIGITS as usize && numbers.iter().all(is_double);
        let most =
            longest.min(if are_doubles { f64::DIGITS } else { MOST_SIGNIFICANT_DIGITS } as usize);
        let (finest, mut digits) = (typed().map(|digits| digits.1).min().unwrap_or(0), 1);
        let has_fixed_places = has_fixed_places(numbers, finest);
        let error = |number: &Number| {
            let decade = || (number.value.log2_est() * std::f32::consts::LOG10_2).ceil() as i32;
            let (count, last) = number.digits.unwrap_or_else(|| (most, decade() - most as i32));
            digits = count.clamp(digits, most);
            let half_unit = |place| power_of_ten(place) / Rational::from(2);
            // The last digits of a computed double are seldom right, whatever its first.
            let of_double = || number.value.clone().abs() * half_unit(1 - most as i32);
            match (are_doubles, has_fixed_places) {
                (true, true) => of_double().max(half_unit(finest)),
                (true, false) => of_double(),
                (false, _) => half_unit(finest.max(last + count as i32 - digits as i32)),
            }
        };
        let mut errors: Vec<Rational> = numbers.iter().rev().map(error).collect();
        errors.reverse();
        let significant =
            if has_fixed_places { without_underflow(numbers) } else { 0..numbers.len() };
        let are_doubles = are_doubles && !has_fixed_places;
        Self { errors, digits: most as u32, are_doubles, significant }
    }
}

/// The [digits](Number::digits) of each decimal other than zero.
fn typed_digits(numbers: &[Number]) -> impl Iterator<Item = (usize, i32)> {
    numbers.iter().filter(|number| !number.value.is_zero()).filter_map(|number| number.digits)
}

/// Whether the numbers were rounded to the `finest` place that they have, as by `%.6f`.
fn has_fixed_places(numbers: &[Number], finest: i32) -> bool {
    let typed = || typed_digits(numbers);
    // The shortest form of a whole double also has one place.
    let has_places = finest < -1 || numbers.iter().any(|number| !number.value.is_int());
    let short = typed().filter(|&(digits, last)| last == finest && digits < f64::DIGITS as usize);
    has_places && typed().all(|(_, last)| last == finest)
        || finest <= -LEAST_PLACES && short.count() >= LEAST_TERMS_ON_PLACE
}

/// The positions without the zeros at either end, where the term beside those is nearly zero too.
fn without_underflow(numbers: &[Number]) -> Range<usize> {
    let is_nonzero = |number: &Number| !number.value.is_zero();
    let is_small = |&position: &usize| {
        let digits = numbers[position].digits;
        digits.is_some_and(|(digits, last)| {
            digits <= MOST_DIGITS_BESIDE_ZEROS && digits as i32 + last < 0
        })
    };
    let first = numbers.iter().position(is_nonzero).filter(is_small);
    let last = numbers.iter().rposition(is_nonzero).filter(is_small);
    first.unwrap_or(0)..last.map_or(numbers.len(), |last| last + 1)
}

/// Whether a double prints as this number.
fn is_double(number: &Number) -> bool {
    let Some((_, last)) = number.digits else { return true };
    let nearest = Rational::try_from(number.value.to_f64().value());
    nearest.is_ok_and(|nearest| (nearest - &number.value).abs() <= power_of_ten(last))
}
