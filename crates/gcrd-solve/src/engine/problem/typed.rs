//! An operator as it was typed. Rounding it to doubles is a step of the solver.

use std::sync::Arc;

use gcrd_exact::{self as exact, Rational};
use gcrd_ore::Operator;

#[derive(Clone, Debug)]
pub(crate) struct Typed {
    pub(crate) numbers: Arc<exact::Operator>,
    /// `numbers` less their doubles, to double precision.
    pub(crate) remainder: Operator,
}

impl Typed {
    /// `None` unless `rounded` is the rounding of `numbers`.
    pub(crate) fn new(numbers: &Arc<exact::Operator>, rounded: &Operator) -> Option<Self> {
        if numbers.is_zero() || numbers.to_floats().as_ref() != Some(rounded) {
            return None;
        }
        let remainder = rounded.map(|i, j, double| {
            Rational::try_from(double)
                .map_or(0.0, |exactly| (&numbers.rows()[i][j] - exactly).to_f64_fast())
        });
        Some(Self { numbers: Arc::clone(numbers), remainder })
    }
}
