//! The greatest common left divisor, as the GCRD of the adjoints.

use gcrd_engine::{Input, Retyped, Side, retyped_results};
use gcrd_exact::{self as exact, CommonDivisor};
use gcrd_ore::{Operator, Recurrence};

use super::shared::exactly::{ExactResult, finish, several, solve};
use super::shared::recurrences::{shift, tables};
use crate::{Answer, Cofactor, Error, Norm, Note, Options, Precise, Statistics, Status, Step};

/// The result of [`gcld`]. The fields mean what those of [`Answer`] mean, on the other side:
/// `nearby[k]`·`cofactors[k].denominator` = `gcld`·`cofactors[k].numerator`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LeftAnswer<T = Operator> {
    /// What the search established.
    pub status: Status,
    /// The common left factor; 1 where there is none.
    pub gcld: T,
    /// The nearby operators.
    pub nearby: Vec<T>,
    /// The right factors, with their denominators on the right.
    pub cofactors: Vec<Cofactor<T>>,
    /// The distance from the given operators, not their adjoints, to `nearby`.
    pub distance: f64,
    /// The largest relative error in the identities.
    pub residual: f64,
    /// A lower bound on the distance to a left factor of higher order.
    pub next_order_bound: Option<f64>,
    /// With [`Options::with_nearest`]: a lower bound on the distance to a left factor of this order or higher.
    pub lower_bound: Option<f64>,
    /// The norm used.
    pub norm: Norm,
    /// The tolerance used.
    pub tolerance: Option<f64>,
    /// The answer in long numbers: see [`Answer::precise`](crate::Answer::precise).
    pub precise: Option<Precise>,
    /// The test of `gcld` and its error bars, for measured data.
    pub statistics: Option<Statistics>,
    /// Remarks on the answer.
    pub notes: Vec<Note>,
    /// What the search tried, if that was asked.
    pub steps: Option<Vec<Step>>,
}

/// The greatest common left divisor: [`find`](crate::find()) for the adjoints, with the distance and
/// the support still those of the given operators.
pub fn gcld(operators: &[Operator], options: &Options) -> Result<LeftAnswer, Error> {
    typed_gcld(&options.inputs(operators), options)
}

/// [`gcld`](crate::gcld()) on operators as they were typed.
pub fn typed_gcld(inputs: &[Input], options: &Options) -> Result<LeftAnswer, Error> {
    let answer = options.clone().with_recognize(false).solve(&options.clock(), |options| {
        let problem = options.pose_tuple(inputs)?.on(Side::Left);
        problem.check_memory()?;
        Ok(problem)
    })?;
    Ok(LeftAnswer::of(answer))
}

impl LeftAnswer {
    /// The result of an `answer` to a problem on the left side.
    fn of(answer: Answer) -> Self {
        Self {
            status: answer.status,
            gcld: answer.gcrd,
            nearby: answer.nearby,
            cofactors: answer.cofactors,
            distance: answer.distance,
            residual: answer.residual,
            next_order_bound: answer.next_order_bound,
            lower_bound: answer.lower_bound,
            norm: answer.norm,
            tolerance: answer.tolerance,
            precise: answer.precise,
            statistics: answer.statistics,
            notes: answer.notes,
            steps: answer.steps,
        }
    }
}

/// The GCLD of two or more operators.
pub fn exact_gcld(
    operators: &[exact::Operator],
    options: &Options,
) -> ExactResult<CommonDivisor, LeftAnswer> {
    let found = solve(several(operators)?, options, |solver| solver.gcld(operators))?;
    Ok(finish(options, found.divisor.order(), found, |rounder, found| {
        rounder.answer(operators, found, Side::Left).map(LeftAnswer::of)
    }))
}

/// [`gcld`](crate::gcld()) for recurrences.
pub fn recurrence_gcld(
    recurrences: &[Recurrence],
    options: &Options,
) -> Result<LeftAnswer<Recurrence>, Error> {
    gcld(&tables(recurrences), &shift(options)).map(Retyped::retyped)
}

retyped_results! {
    LeftAnswer: gcld nearby cofactors | status distance residual next_order_bound lower_bound norm
        tolerance precise statistics notes steps;
}
