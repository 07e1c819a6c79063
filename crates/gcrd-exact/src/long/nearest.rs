//! The nearest double to a product of two fractions, from their leading bits alone.
//!
//! Reducing the product would cost a GCD. Only where 64 bits leave the rounding in doubt is it computed.

use dashu_base::Sign;

use super::times_power_of_two;
use crate::{Operator, Rational};

/// The bits of a [`Leading`] number that a double drops.
const DROPPED_BITS: u32 = u64::BITS - f64::MANTISSA_DIGITS;

/// Four integers and three operations are each truncated by up to two units of the last of 64 bits.
const DOUBT: u64 = 16;

/// `bits`·2^`exponent`, where the highest bit is set.
#[derive(Clone, Copy)]
struct Leading {
    bits: u64,
    exponent: i64,
}

impl Leading {
    fn new(wide: u128, exponent: i64) -> Self {
        let zeros = wide.leading_zeros();
        Self { bits: (wide << zeros >> 64) as u64, exponent: exponent + 64 - i64::from(zeros) }
    }

    /// The magnitude of a fraction that is not zero.
    fn of(number: &Rational) -> Self {
        let of_words = |words: &[u64]| {
            let (lower, upper) = words.split_at(words.len().saturating_sub(2));
            let wide = upper.iter().rfold(0, |sum, &word| sum << 64 | u128::from(word));
            Self::new(wide, 64 * lower.len() as i64)
        };
        let above = of_words(number.numerator().as_sign_words().1);
        if number.denominator().is_one() {
            return above;
        }
        let below = of_words(number.denominator().as_words());
        Self::new(
            (u128::from(above.bits) << 64) / u128::from(below.bits),
            above.exponent - below.exponent - 64,
        )
    }

    fn times(self, other: Self) -> Self {
        Self::new(u128::from(self.bits) * u128::from(other.bits), self.exponent + other.exponent)
    }

    /// The nearest double; `None` if the number lies about halfway between two, or near the ends of their normal
    /// range.
    fn nearest(self) -> Option<f64> {
        let from_halfway = (self.bits % (1 << DROPPED_BITS)).abs_diff(1 << (DROPPED_BITS - 1));
        let is_normal = (f64::MIN_EXP.into()..f64::MAX_EXP.into()).contains(&(self.exponent + 63));
        (from_halfway > DOUBT && is_normal)
            .then(|| times_power_of_two(self.bits as f64, self.exponent as i32))
    }
}

/// `operator.scaled(factor).to_floats()`, for a factor that is not zero.
pub fn scaled_floats(operator: &Operator, factor: &Rational) -> Option<gcrd_ore::Operator> {
    let (leading, mut fits) = (Leading::of(factor), true);
    let floats = gcrd_ore::Operator::from_fn(operator.order(), operator.degree(), |i, j| {
        let c = operator.coefficient(i, j);
        if c.is_zero() || !fits {
            return 0.0;
        }
        let sign = if c.sign() * factor.sign() == Sign::Negative { -1.0 } else { 1.0 };
        let quick = Leading::of(c).times(leading).nearest().map(|magnitude| sign * magnitude);
        let float = quick.unwrap_or_else(|| (c * factor).to_f64().value());
        fits = float.is_finite() && float != 0.0;
        float
    });
    fits.then_some(floats)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Integer;

    #[test]
    fn the_doubles_are_those_of_the_reduced_product_also_at_ties_and_at_the_ends() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut integer = || {
                (Integer::from(random.i128(..) | 1) << random.usize(..600)) + random.i8(..) % 2 * 2
            };
            let factor = Rational::from_parts_signed(integer(), integer());
            let any = Rational::from_parts_signed(integer(), integer());
            let tie = Integer::from(random.u64(1 << 53..1 << 54) | 1) << 40;
            let near_tie = Rational::from(tie + random.i8(-1..=1)) / &factor;
            let at_an_end = &any * Rational::from(2).pow(random.usize(900..1100) as _);
            for number in [Rational::ONE / &at_an_end, at_an_end, any, near_tie] {
                let operator = Operator::from_rows([[Rational::ZERO, number]]);
                assert_eq!(scaled_floats(&operator, &factor), operator.scaled(&factor).to_floats());
            }
        }
    }
}
