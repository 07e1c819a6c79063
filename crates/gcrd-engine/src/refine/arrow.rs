//! Arrow systems whose shared unknowns are coefficients of a divisor, and whose local ones belong to its cofactors.
//!
//! The derivative of u·h is δu·h + u·δh. Each operand has its own δu, and all share δh.

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_svd::LeastSquares;
use gcrd_svd::arrow::{self, Solution};
pub(crate) use gcrd_svd::arrow::{Block, is_banded};
use gcrd_sylvester::{Field, Shape};

/// Solves the `blocks` for the coefficients at these `places` of a divisor of this `shape`.
pub(crate) fn solve(
    blocks: &[Block],
    field: Field,
    shape: Shape,
    places: &[usize],
    clock: &Clock,
) -> Option<Solution> {
    arrow::solve(blocks, power_of_t(field, shape, places), |rows, columns| {
        clock.factor(rows, columns)
    })
}

/// Factors the `blocks` as one band, in the unknowns of [`solve`].
pub(crate) fn stacked(
    blocks: &[Block],
    field: Field,
    shape: Shape,
    places: &[usize],
    clock: &Clock,
) -> Option<LeastSquares> {
    arrow::factor(blocks, power_of_t(field, shape, places), |rows, columns| {
        clock.factor(rows, columns)
    })
}

/// A differential cofactor of low degree gives a narrow band if the unknowns are ordered by powers of t. A shift or a
/// denominator mixes those powers, and leaves the order by powers of D.
fn power_of_t(field: Field, shape: Shape, places: &[usize]) -> impl Fn(usize) -> usize {
    move |unknown| places[unknown] / field.parts() % (shape.degree + 1)
}

/// `factor` with a `step` added at these `places` of its shape.
pub(crate) fn stepped(
    factor: &ComplexOperator,
    field: Field,
    shape: Shape,
    places: &[usize],
    step: &[f64],
) -> ComplexOperator {
    let mut coefficients = field.flatten(shape, factor);
    places.iter().zip(step).for_each(|(&place, change)| coefficients[place] += change);
    field.operator(shape, &coefficients)
}
