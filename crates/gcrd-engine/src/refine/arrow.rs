//! Arrow systems whose shared unknowns are coefficients of a divisor, and whose local ones belong to its cofactors.
//!
//! The derivative of u·h is δu·h + u·δh. Each operand has its own δu, and all share δh.

use gcrd_limits::Clock;
use gcrd_ore::Operator;
use gcrd_svd::LeastSquares;
use gcrd_svd::arrow::{self, Solution};
pub(crate) use gcrd_svd::arrow::{Block, is_banded};
use gcrd_sylvester::Shape;

/// Solves the `blocks` for the coefficients at these `places` of a divisor of this `shape`.
pub(crate) fn solve(
    blocks: &[Block],
    shape: Shape,
    places: &[usize],
    clock: &Clock,
) -> Option<Solution> {
    arrow::solve(blocks, power_of_t(shape, places), |rows, columns| clock.factor(rows, columns))
}

/// Factors the `blocks` as one band, in the unknowns of [`solve`].
pub(crate) fn stacked(
    blocks: &[Block],
    shape: Shape,
    places: &[usize],
    clock: &Clock,
) -> Option<LeastSquares> {
    arrow::factor(blocks, power_of_t(shape, places), |rows, columns| clock.factor(rows, columns))
}

/// A differential cofactor of low degree gives a narrow band if the unknowns are ordered by powers of t. A shift or a
/// denominator mixes those powers, and leaves the order by powers of D.
fn power_of_t(shape: Shape, places: &[usize]) -> impl Fn(usize) -> usize {
    move |unknown| places[unknown] % (shape.degree + 1)
}

/// `factor` with a `step` added at these `places` of its shape.
pub(crate) fn stepped(factor: &Operator, shape: Shape, places: &[usize], step: &[f64]) -> Operator {
    let mut coefficients = shape.flatten(factor);
    places.iter().zip(step).for_each(|(&place, change)| coefficients[place] += change);
    shape.operator(&coefficients)
}
