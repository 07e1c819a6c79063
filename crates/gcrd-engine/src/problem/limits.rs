//! The stated limits on a problem, checked before anything large is allocated.

use gcrd_limits::{Clock, MEMORY_BYTES, MOST_OPERATORS, MOST_POWER, TooLarge, at_most};
use gcrd_ore::{Algebra, Parts};
use gcrd_sylvester::Shape;

use crate::Error;

const MOST_PRODUCT_MILLIONS: usize = 4000;

/// Multiplying by D costs about as much as this many multiplications by powers of t.
const SHIFT_COST: usize = 16;

/// Refuses operators that are zero, not finite or too large.
pub fn check_operators<'a, T: Parts + 'a>(
    operators: impl IntoIterator<Item = &'a T, IntoIter: ExactSizeIterator>,
) -> Result<(), Error> {
    let operators = operators.into_iter();
    check_count(operators.len())?;
    for (index, operator) in operators.map(T::up_to_phase).enumerate() {
        if !operator.is_finite() {
            return Err(Error::NotFinite(index + 1));
        }
        if operator.is_zero() {
            return Err(Error::ZeroOperator(index + 1));
        }
        check_shape(Shape::of(&operator))?;
    }
    Ok(())
}

/// Refuses too many `operators`.
pub fn check_count(operators: usize) -> Result<(), TooLarge> {
    at_most("the number of operators", operators, MOST_OPERATORS)
}

/// Refuses an order or a degree that is too high.
pub fn check_shape(shape: Shape) -> Result<(), TooLarge> {
    at_most("the order", shape.order, MOST_POWER)?;
    at_most("the degree", shape.degree, MOST_POWER)
}

/// Refuses a product that would take more than a few seconds, and else gives its operations.
pub fn check_product(algebra: Algebra, left: Shape, right: Shape) -> Result<f64, Error> {
    let shifted = Shape { order: left.order + right.order, degree: left.degree + right.degree };
    // Shifting a polynomial is quadratic in its degree.
    let commuting = SHIFT_COST + if algebra == Algebra::Shift { right.degree } else { 0 };
    let work = (left.order + 1)
        .saturating_mul(left.degree + commuting)
        .saturating_mul(shifted.dimension());
    let quantity = "the number of operations in this product, in millions,";
    at_most(quantity, work / 1_000_000, MOST_PRODUCT_MILLIONS)?;
    Ok(work as f64)
}

/// Refuses to hold this many `f64`.
pub fn check_memory(quantity: &'static str, numbers: f64) -> Result<(), TooLarge> {
    at_most(quantity, (numbers * 8.0 / f64::from(1 << 20)).ceil() as usize, MEMORY_BYTES >> 20)
}

/// Books a product of operators with this many `operations`, which has no partial answer.
pub fn begin_product(operations: f64, clock: &Clock) -> Result<(), Error> {
    /// An operation of a product takes this many times as long as one of a factorization.
    const SLOWDOWN: f64 = 10.0;
    let may_begin = !clock.is_over() && clock.begin(SLOWDOWN * operations);
    if may_begin { Ok(()) } else { Err(Error::Interrupted) }
}
