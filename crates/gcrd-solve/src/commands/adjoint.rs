//! The formal adjoint, at the cost of one product.

use gcrd_engine::limits;
use gcrd_exact as exact;
use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use super::shared::checked::{Checked, checked, exactly_checked};
use super::shared::exactly::ExactResult;
use crate::{Error, Options};

/// The formal adjoint, checked by taking it again.
pub fn adjoint(operator: &Operator) -> Result<Checked, Error> {
    adjoint_with(operator, &Options::new())
}

/// [`adjoint`] in the algebra of `options`.
pub fn adjoint_with(operator: &Operator, options: &Options) -> Result<Checked, Error> {
    let algebra = options.algebra();
    limits::check_operators(std::slice::from_ref(operator))?;
    let work = limits::check_product(
        algebra,
        Shape { order: operator.order(), degree: 0 },
        Shape::of(operator),
    )?;
    // The check takes the adjoint again.
    limits::begin_product(2.0 * work, &options.clock())?;
    let adjoint = algebra.adjoint(operator);
    let residual = (&algebra.adjoint(&adjoint) - operator).norm() / operator.norm();
    checked(adjoint, residual)
}

/// The formal adjoint.
pub fn exact_adjoint(
    operator: &exact::Operator,
    options: &Options,
) -> ExactResult<exact::Operator, Checked> {
    exactly_checked(std::slice::from_ref(operator), options, |solver| solver.adjoint(operator))
}
