//! The greatest common right divisor.

use gcrd_engine::{Input, Problem, Retyped, Side, dividing_itself};
use gcrd_exact::{self as exact, CommonDivisor};
use gcrd_limits::Clock;
use gcrd_ore::{Algebra, Operator, Recurrence};

use super::shared::exactly::{Exact, ExactResult, finish, several, solve};
use super::shared::recurrences::{shift, tables};
use crate::{Answer, Error, Method, Options, Proof, Status, paper};

/// Finds the nearest operators that share solutions, and their greatest common right divisor.
///
/// With a tolerance, this is the GCRD of highest order among tuples within it, and then the nearest
/// such tuple. The search is local, so "nearest" means the nearest found, unless [`Options::with_nearest`] proves
/// more. What else is proved stands in [`Answer::status`] and [`Answer::next_order_bound`].
///
/// With no tolerance, order or digits, the tolerance is 1e-14 in the coefficientwise norm. For
/// well-scaled data that are not integers the relative norm is tried too, since rounding leaves
/// 1e-17 where a zero belongs. [`Answer::norm`] says which one answered.
///
/// # Errors
///
/// Fewer than two operators, a zero or non-finite one, conflicting options, or a problem past the
/// limits. Finding nothing is not an error.
pub fn find(operators: &[Operator], options: &Options) -> Result<Answer, Error> {
    typed_find(&options.inputs(operators), options)
}

/// [`find`](crate::find()) on operators as they were typed.
pub fn typed_find(inputs: &[Input], options: &Options) -> Result<Answer, Error> {
    match options.method {
        Method::Svd(_) if options.recognize => Err(Error::Conflict("recognize", "the svd method")),
        Method::Svd(_) if options.nearest => Err(Error::Conflict("nearest", "the svd method")),
        Method::Svd(_) if options.proof == Proof::Precise => {
            Err(Error::Conflict("precise", "the svd method"))
        }
        Method::Svd(_) if options.algebra() == Algebra::Shift => Err(Error::NotForRecurrences),
        Method::Svd(reconstruction) => paper::find(inputs, options, reconstruction),
        Method::Certified => find_certified(inputs, options, false, &options.clock()),
    }
}

/// The certified method on the caller's `clock`. Factors that products will build on need `always_polish`.
pub(super) fn find_certified(
    inputs: &[Input],
    options: &Options,
    always_polish: bool,
    clock: &Clock,
) -> Result<Answer, Error> {
    if options.recognize && options.order.is_some() {
        return Err(Error::Conflict("recognize", "order"));
    }
    options.solve(clock, |options| Ok(Problem { always_polish, ..options.pose_tuple(inputs)? }))
}

/// The operator of the solutions that one or more operators share: [`find`](crate::find()), or for a
/// single operator, that operator.
pub fn shared(operators: &[Operator], options: &Options) -> Result<Answer, Error> {
    typed_shared(&options.inputs(operators), options)
}

/// [`shared`](crate::shared()) on operators as they were typed.
pub fn typed_shared(inputs: &[Input], options: &Options) -> Result<Answer, Error> {
    if inputs.len() != 1 {
        return typed_find(inputs, options);
    }
    let problem = options.pose(inputs)?;
    match options.measured(&problem)? {
        Some(measured) => measured.dividing_itself(&options.clock()),
        None => Ok(dividing_itself(&problem)),
    }
}

/// The GCRD of two or more operators.
pub fn exact_find(
    operators: &[exact::Operator],
    options: &Options,
) -> ExactResult<CommonDivisor, Answer> {
    exact_shared(several(operators)?, options)
}

/// The GCRD of one or more operators. That of a single operator is its primitive part.
pub fn exact_shared(
    operators: &[exact::Operator],
    options: &Options,
) -> ExactResult<CommonDivisor, Answer> {
    Ok(rounded_divisor(operators, unrounded_divisor(operators, options)?.exact, options))
}

/// [`exact_shared`] without the rounded form, which takes a third of its time.
pub fn unrounded_divisor(
    operators: &[exact::Operator],
    options: &Options,
) -> ExactResult<CommonDivisor, Answer> {
    let exact = solve(operators, options, |solver| solver.gcrd(operators))?;
    let status = if exact.divisor.order() == 0 { Status::Coprime } else { Status::Found };
    Ok(Exact { status, exact, rounded: None, notes: Vec::new() })
}

/// The result of [`exact_shared`], given the divisor that it has `found`.
pub fn rounded_divisor(
    operators: &[exact::Operator],
    found: CommonDivisor,
    options: &Options,
) -> Exact<CommonDivisor, Answer> {
    finish(options, found.divisor.order(), found, |rounder, found| {
        rounder.answer(operators, found, Side::Right)
    })
}

/// [`find`](crate::find()) for recurrences.
pub fn recurrence_find(
    recurrences: &[Recurrence],
    options: &Options,
) -> Result<Answer<Recurrence>, Error> {
    find(&tables(recurrences), &shift(options)).map(Retyped::retyped)
}
