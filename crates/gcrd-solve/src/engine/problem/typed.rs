//! Rounding to doubles, as a step of the solver: what it leaves over of each typed coefficient.

use gcrd_exact::{self as exact, Rational};
use gcrd_ore::Operator;

/// `typed` − `rounded`, to double precision. Zero unless `rounded` is the rounding of `typed`.
pub(crate) fn remainder(typed: &exact::Operator, rounded: &Operator) -> Operator {
    if typed.is_zero() || typed.to_floats().as_ref() != Some(rounded) {
        return Operator::zero();
    }
    rounded.map(|i, j, double| {
        Rational::try_from(double)
            .map_or(0.0, |exactly| (&typed.rows()[i][j] - exactly).to_f64_fast())
    })
}
