//! The values of numbers as they are written.

use std::iter::successors;

use dashu_base::{SquareRoot, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::ErrorKind::{Limit, OutsideDomain, Syntax};
use crate::error::Fault;
use crate::limits::MOST_NUMBER_DIGITS;

/// No double has a larger decimal exponent, with room for the digits of its mantissa.
const MOST_EXPONENT: u32 = 400;

/// The integer that `digits` spell, without any point among them.
pub(crate) fn mantissa(digits: &str, at: usize) -> Result<IBig, Fault> {
    if digits.len() > MOST_NUMBER_DIGITS {
        return Err(Limit.at(
            at,
            format!("this number is longer than the limit of {MOST_NUMBER_DIGITS} digits"),
        ));
    }
    let integer =
        if digits.contains('.') { digits.replacen('.', "", 1).parse() } else { digits.parse() };
    integer.map_err(|_| Syntax.at(at, "this is not a number"))
}

pub(crate) fn decimal(digits: &str, exponent: &str, at: usize) -> Result<RBig, Fault> {
    let mantissa = mantissa(digits, at)?;
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let power = if exponent.is_empty() {
        Some(0)
    } else {
        exponent.replace('−', "-").parse::<i32>().ok()
    };
    let power = power.filter(|power| power.unsigned_abs() <= MOST_EXPONENT).ok_or_else(|| {
        OutsideDomain.at(at, "this number is outside the range of double precision")
    })?;
    Ok(match power - places as i32 {
        0 => mantissa.into(),
        power => RBig::from(mantissa) * power_of_ten(power),
    })
}

pub(crate) fn power_of_ten(exponent: i32) -> RBig {
    let power = UBig::from(10_u8).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 { RBig::from_parts(IBig::ONE, power) } else { power.into() }
}

/// √`number` to this many digits, and whether that is its exact value.
pub(super) fn square_root(number: &RBig, digits: usize) -> (RBig, bool) {
    // √(p/q) = √(p·q)/q.
    let product = number.numerator().unsigned_abs() * number.denominator();
    let (root, remainder) = product.sqrt_rem();
    if remainder.is_zero() {
        return (RBig::from_parts(root.into(), number.denominator().clone()), true);
    }
    let scale = UBig::from(10_u8).pow(digits);
    (RBig::from_parts((product * scale.sqr()).sqrt().into(), scale * number.denominator()), false)
}

/// π = 16·arctan(1/5) − 4·arctan(1/239), to this many digits but for the last few.
pub(super) fn pi(digits: usize) -> RBig {
    let scale = UBig::from(10_u8).pow(digits);
    let arctangent = |x: i32| -> IBig {
        let powers =
            successors(Some(IBig::from(scale.clone()) / x), |power| Some(-power / (x * x)));
        let terms = powers.take_while(|power| !power.is_zero()).zip((1_u32..).step_by(2));
        terms.map(|(power, k)| power / k).sum()
    };
    RBig::from_parts(16 * arctangent(5) - 4 * arctangent(239), scale)
}
