//! Scaling by powers of two, which is exact.
//!
//! Replacing t by λ·t turns tʲDⁱ into λʲ⁻ⁱ·tʲDⁱ. The difference j − i is the *weight* of that term.

use gcrd_exact::long::times_power_of_two;
use gcrd_ore::{Algebra, Parts};

/// The binary exponent of the largest coefficient.
pub(crate) fn exponent(operator: &impl Parts) -> i32 {
    let largest = operator.up_to_phase().terms().fold(0.0, |most, (_, _, c)| c.abs().max(most));
    if largest > 0.0 && largest.is_finite() { floor_log2(largest) } else { 0 }
}

/// ⌊log₂ |value|⌋, which a normal number has in its bits.
fn floor_log2(value: f64) -> i32 {
    match value.is_normal() {
        true => (value.abs().to_bits() >> 52) as i32 - 1023,
        false => value.abs().log2().floor() as i32,
    }
}

/// The binary exponent of the largest coefficient after t is replaced by 2^`t_exponent`·t, even where that
/// coefficient would overflow.
pub(crate) fn exponent_in(operator: &impl Parts, t_exponent: i32) -> i32 {
    if t_exponent == 0 {
        return exponent(operator);
    }
    let sizes = operator.up_to_phase();
    sizes.terms().map(|(i, j, c)| floor_log2(c) + weight(i, j) * t_exponent).max().unwrap_or(0)
}

/// 2^`exponent`·`operator`, with t replaced by 2^`t_exponent`·t.
pub(crate) fn rescale<T: Parts>(operator: &T, exponent: i32, t_exponent: i32) -> T {
    let scaled = |i, j, c| times_power_of_two(c, exponent + weight(i, j) * t_exponent);
    operator.map_parts(|part| part.map(scaled))
}

/// The power of λ by which tʲDⁱ grows when t is replaced by λ·t.
pub fn weight(i: usize, j: usize) -> i32 {
    j as i32 - i as i32
}

/// The scale of t under which log |c| has no trend in the weight j − i, by least squares. The index
/// of a recurrence has no other scale.
pub(crate) fn balancing_exponent<'a, T: Parts + 'a>(
    algebra: Algebra,
    operators: impl IntoIterator<Item = &'a T>,
) -> i32 {
    if algebra == Algebra::Shift {
        return 0;
    }
    let (mut covariance, mut variance) = (0.0, 0.0);
    for operator in operators.into_iter().map(T::up_to_phase) {
        let points = operator.terms().map(|(i, j, c)| (f64::from(weight(i, j)), c.abs().log2()));
        let mean = operator.terms().map(|(i, j, _)| f64::from(weight(i, j))).sum::<f64>()
            / operator.terms().count() as f64;
        for (weight, size) in points {
            covariance += (weight - mean) * size;
            variance += (weight - mean).powi(2);
        }
    }
    if variance > 0.0 { (-covariance / variance).round() as i32 } else { 0 }
}

/// `operator` in t scaled by 2^`t_exponent`, with its largest coefficient between 1 and 2.
pub(crate) fn at_unit_scale<T: Parts>(operator: &T, t_exponent: i32) -> T {
    rescale(operator, -exponent_in(operator, t_exponent), t_exponent)
}
