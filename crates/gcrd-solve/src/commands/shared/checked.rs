//! The result of an operation of the ring, which gives one operator.

use gcrd_engine::{Retyped, retyped_results};
use gcrd_exact::{self as exact, Rational, Solver};
use gcrd_ore::{Operator, Recurrence};

use super::exactly::{ExactResult, finish, solve};
use crate::{Error, Options};

/// An operator, with the relative error of an independent check.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Checked<T = Operator> {
    /// The result.
    pub operator: T,
    /// The relative error in the check.
    pub residual: f64,
}

pub(crate) fn checked(operator: Operator, residual: f64) -> Result<Checked, Error> {
    let is_finite = operator.is_finite() && residual.is_finite();
    if is_finite { Ok(Checked { operator, residual }) } else { Err(Error::OutOfRange) }
}

/// The outcome of exact `work` that gives one operator.
pub(crate) fn exactly_checked(
    operators: &[exact::Operator],
    options: &Options,
    work: impl FnOnce(Solver<'_>) -> Result<exact::Operator, exact::Error>,
) -> ExactResult<exact::Operator, Checked> {
    Ok(finish(options, 1, solve(operators, options, work)?, |rounder, operator| {
        Some(Checked { operator: rounder.fit(operator, Rational::ONE)?.0, residual: 0.0 })
    }))
}

retyped_results! {
    Checked: operator | residual;
}
