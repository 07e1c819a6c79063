//! What the LCLM and Bézout's identity share. [`find`] approximates once. The rest is exact algebra on
//! its factors, whose doubles are fractions, and one rounding at the end.

use gcrd_exact::{self as exact, Solver};
use gcrd_ore::{Algebra, Operator};

use super::find::find;
use crate::engine::certify::rule;
use crate::engine::certify::rule::{Leeway, Product, Verdict};
use crate::types::budget::Budget;
use crate::{Answer, Cofactor, Error, Norm, Options, Status};

/// An identity whose relative error exceeds both this and the accuracy of the data is false.
const ROUNDING_RESIDUAL: f64 = 1e-10;

/// No accuracy of the data excuses a relative error above this.
const LARGEST_RESIDUAL: f64 = 1e-3;

pub(crate) fn prepare(
    operators: &[Operator],
    options: &Options,
) -> Result<(Answer, Budget), Error> {
    options.require_certified()?;
    let budget = Budget::start(options);
    Ok((find(operators, &Options { always_polish: true, ..options.clone() })?, budget))
}

/// Refuses an identity that is off by more than rounding and the data account for.
pub(crate) fn check_residual(residual: f64, answer: &Answer) -> Result<(), Error> {
    let accuracy = match (answer.norm, answer.tolerance) {
        (Norm::Relative | Norm::Coefficientwise, Some(tolerance)) => tolerance,
        _ => 0.0,
    };
    let holds = residual < accuracy.clamp(ROUNDING_RESIDUAL, LARGEST_RESIDUAL);
    if holds { Ok(()) } else { Err(Error::NoIdentity(residual)) }
}

/// The product, which the cancel hook can stop. A multiplier may be zero.
pub(crate) fn times(
    solver: Solver<'_>,
    left: &exact::Operator,
    right: &exact::Operator,
) -> Result<exact::Operator, Error> {
    if left.is_zero() {
        return Ok(left.clone());
    }
    Ok(solver.product(&[left.clone(), right.clone()])?)
}

pub(crate) fn exact_cofactors(
    answer: &Answer,
) -> Result<(Vec<exact::Operator>, Vec<exact::Operator>), Error> {
    let both = |cofactor: &Cofactor| {
        Ok((fractions(&cofactor.numerator)?, fractions(&(&cofactor.denominator).into())?))
    };
    answer.cofactors.iter().map(both).collect()
}

pub(crate) fn fractions(operator: &Operator) -> Result<exact::Operator, Error> {
    exact::Operator::from_floats(operator).ok_or(Error::OutOfRange)
}

pub(crate) fn check_for(
    algebra: Algebra,
    answer: &Answer,
    left: Product<'_>,
    right: &[Product<'_>],
) -> Verdict {
    let radius = answer.tolerance.unwrap_or(answer.distance);
    rule::check(algebra, left, right, Leeway::new(answer.norm, radius, left.0, left.1))
}

pub(crate) fn status(answer: &Answer, verdict: Verdict) -> Status {
    if verdict.holds && answer.status != Status::Undecided {
        Status::Found
    } else {
        Status::Undecided
    }
}
