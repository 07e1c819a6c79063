//! Numbers in fixed point, as integers over a power of two.

use dashu_base::BitTest;
use gcrd_exact::{Integer, Rational};

/// Bits below the noise. All rounding in fixed point stays far under it.
pub(super) const GUARD_BITS: usize = 28;

/// `value`·2^`exponent`, rounded down.
pub(super) fn shifted(value: Integer, exponent: isize) -> Integer {
    if exponent < 0 { value >> exponent.unsigned_abs() } else { value << exponent as usize }
}

/// About `above`/`below`·2^`exponent`.
pub(super) fn quotient(above: &Integer, below: &Integer, exponent: isize) -> Integer {
    shifted(above.clone(), exponent.max(0)) / shifted(below.clone(), (-exponent).max(0))
}

/// `value`/2^`exponent` as a double.
pub(super) fn double(value: &Integer, exponent: isize) -> f64 {
    let (sign, words) = value.as_sign_words();
    let head = words[words.len().saturating_sub(2)..]
        .iter()
        .fold(0.0, |lower, &word| lower / 2_f64.powi(64) + word as f64);
    sign * head * 2_f64.powi((64 * words.len().saturating_sub(1) as isize - exponent) as i32)
}

/// The binary logarithm of the magnitude of `value`; −∞ for zero.
pub(super) fn log2(value: &Integer) -> f64 {
    let bits = value.bit_len();
    double(value, bits as isize).abs().log2() + bits as f64
}

/// The binary logarithm of the magnitude of a fraction, which may lie beyond the range of doubles.
pub(super) fn log2_of_fraction(value: &Rational) -> f64 {
    log2(value.numerator()) - log2(value.denominator().as_ibig())
}

pub(super) fn most_bits<'a>(values: impl IntoIterator<Item = &'a Integer>) -> usize {
    values.into_iter().map(BitTest::bit_len).max().unwrap_or(0)
}
