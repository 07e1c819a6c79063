//! Long numbers, between doubles, fractions and decimals. A quotient is never reduced on the way, since
//! a GCD costs ten times a product.
//!
//! This module is internal to `gcrd`. Its items may change in any release.

mod fractions;
mod linear;
mod nearest;

use dashu_base::{Abs, BitTest, EstimatedLog2, Gcd};

pub use self::fractions::{Fractions, Reading};
pub use self::linear::{Equation, correct};
pub use self::nearest::scaled_floats;
use crate::{Cofactor, Integer, Operator, Rational};

/// The work of a multiply-add of numbers of this many bits, in floating-point operations.
pub fn product_work(bits: usize) -> f64 {
    const CALL_COST: f64 = 1e3;
    const WORD_COST: f64 = 10.0;
    CALL_COST + WORD_COST * ((bits / 64) as f64).powi(2)
}

/// The fraction times `factor`, with a monic denominator.
pub fn monic(cofactor: &Cofactor, factor: &Rational) -> Cofactor {
    let monic = Rational::ONE / cofactor.denominator.leading_coefficient();
    Cofactor::new(
        cofactor.numerator.scaled(&(factor * &monic)),
        cofactor.denominator.scaled(&monic),
    )
}

/// The least common denominator.
pub fn common_denominator<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Integer {
    numbers
        .fold(Integer::ONE, |common, c| c.denominator() / (&common).gcd(c.denominator()) * common)
}

/// `number`·`multiple`, where its denominator divides that.
pub fn cleared(number: &Rational, multiple: &Integer) -> Integer {
    number.numerator() * (multiple / number.denominator())
}

/// `integer`·2^`exponent`, rounded down.
pub fn shifted(integer: &Integer, exponent: i32) -> Integer {
    let bits = exponent.unsigned_abs() as usize;
    if exponent < 0 { integer >> bits } else { integer << bits }
}

/// `above`/`below`·2^`exponent`, to a few units in the last place.
pub fn quotient(above: &Integer, below: &Integer, exponent: i32) -> f64 {
    let leading = |integer: &Integer| {
        let dropped = integer.bit_len().saturating_sub(u64::BITS as usize);
        ((integer >> dropped).to_f64().value(), dropped as i32)
    };
    let ((above, raised), (below, lowered)) = (leading(above), leading(below));
    times_power_of_two(above / below, exponent + raised - lowered)
}

/// Each coefficient times 2 to the `exponent` of its place, to a few units in the last place.
pub fn floats(operator: &Operator, exponent: impl Fn(usize, usize) -> i32) -> gcrd_ore::Operator {
    gcrd_ore::Operator::from_fn(operator.order(), operator.degree(), |i, j| {
        let c = operator.coefficient(i, j);
        quotient(c.numerator(), c.denominator().as_ibig(), exponent(i, j))
    })
}

/// The nearest doubles, where 0 and infinity are among them.
pub fn nearest_floats(operator: &Operator) -> gcrd_ore::Operator {
    operator.to_floats().unwrap_or_else(|| floats(operator, |_, _| 0))
}

/// `above`/`below` as a decimal of this many significant `digits`, or one more.
pub fn decimal(above: &Integer, below: &Integer, digits: u32) -> Rational {
    let decade = (above.log2_est() - below.log2_est()) * std::f32::consts::LOG10_2;
    let places = digits as i32 - decade.floor() as i32;
    let power = Integer::from(10).pow(places.unsigned_abs() as usize);
    let nearest = |above: &Integer, below: &Integer| -> Integer {
        let halves: Integer = (above.abs() << 1_usize) / below.abs();
        ((halves + Integer::ONE) >> 1_usize) * (above.sign() * below.sign())
    };
    match places {
        ..0 => (nearest(above, &(below * &power)) * power).into(),
        _ => Rational::from_parts_signed(nearest(&(above * &power), below), power),
    }
}

/// `operator` in decimals of this many `digits`.
pub fn decimals(operator: &Operator, digits: u32) -> Operator {
    operator.map(|_, _, c| decimal(c.numerator(), c.denominator().as_ibig(), digits))
}

/// `value`·2^`exponent`, which is exact within the normal range.
#[inline]
pub fn times_power_of_two(mut value: f64, exponent: i32) -> f64 {
    let power = |step: i32| f64::from_bits(((1023 + step) as u64) << 52);
    if (-1000..=1000).contains(&exponent) {
        return value * power(exponent);
    }
    let mut rest = exponent.clamp(-3000, 3000);
    while rest != 0 {
        let step = rest.clamp(-1000, 1000);
        value *= power(step);
        rest -= step;
    }
    value
}

/// The fraction that the shortest decimal of `double` spells; `None` if it is not finite.
pub fn spelled_number(double: f64) -> Option<Rational> {
    if double.fract() == 0.0 && double.abs() < 1e15 {
        return Some((double as i64).into());
    }
    Rational::from_str_expanded(&format!("{double:e}"), 10).ok()
}

/// `operator` with each coefficient as [`spelled_number`] reads it.
pub fn spelled(operator: &gcrd_ore::Operator) -> Operator {
    let row = |row: Vec<f64>| row.into_iter().map(|c| spelled_number(c).unwrap_or_default());
    Operator::from_rows(operator.to_rows().into_iter().map(row))
}
