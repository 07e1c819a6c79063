//! Rounding to doubles, as a step of the solver: what it leaves over of each typed coefficient.

use gcrd_exact::{self as exact, Rational};
use gcrd_ore::Operator;

/// `typed` − `rounded`, to double precision. A zero `typed` says that the doubles are the input.
pub(crate) fn remainder(typed: &exact::Operator, rounded: &Operator) -> Operator {
    if typed.is_zero() {
        return Operator::zero();
    }
    rounded.map(|i, j, double| {
        let whole = typed.rows().get(i).and_then(|row| row.get(j));
        let difference = whole.zip(Rational::try_from(double).ok()).map(|(a, b)| a - b);
        difference.map_or(0.0, |difference| difference.to_f64_fast())
    })
}
