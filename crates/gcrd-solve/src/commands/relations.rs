//! What the LCLM and Bézout's identity share. [`find`](crate::find()) approximates once. The rest is exact algebra on
//! its factors, whose doubles or long numbers are fractions, and one rounding at the end.

use gcrd_engine::rule::{Leeway, LongProduct, Product, Verdict};
use gcrd_engine::{Aim, Factored, Input, rule};
use gcrd_exact::{self as exact, Solver, long};
use gcrd_limits::Clock;
use gcrd_ore::Algebra;

use super::find::find_certified;
use crate::{Answer, Error, Norm, Options, Precise, Proof, Status};

/// An identity whose relative error exceeds both this and the accuracy of the data is false.
const ROUNDING_RESIDUAL: f64 = 1e-10;

/// No accuracy of the data excuses a relative error above this.
const LARGEST_RESIDUAL: f64 = 1e-3;

/// The answer of the search, and its factors as fractions.
pub(crate) struct Prepared {
    pub(crate) answer: Answer,
    pub(crate) factors: Factored<exact::Operator>,
    /// What is asked of the result in long numbers, if it is to have them.
    pub(crate) aim: Option<Aim>,
    pub(crate) clock: Clock,
}

pub(crate) fn prepare(inputs: &[Input], options: &Options) -> Result<Prepared, Error> {
    options.require_certified()?;
    let clock = options.clock();
    let answer = find_certified(inputs, options, true, &clock)?;
    let problem = options.pose(inputs)?;
    let aim = Some(Aim::of(&problem))
        .filter(|aim| aim.is_precise() && (answer.precise.is_some() || answer.order() == 0));
    let factors = match aim {
        Some(_) if answer.order() > 0 => Factored::of_long(&answer),
        Some(_) => Factored::trivial(problem.numbers()),
        None => {
            Factored::of(&answer).try_map(exact::Operator::from_floats).ok_or(Error::OutOfRange)?
        }
    };
    Ok(Prepared { answer, factors, aim, clock })
}

impl Prepared {
    pub(crate) fn numerators(&self) -> Vec<exact::Operator> {
        self.factors.multiples.iter().map(|part| part.numerator.clone()).collect()
    }

    /// `operator` as a part of a result in long numbers: whole where that keeps an identity exact
    /// that was asked for, and else rounded.
    pub(crate) fn shortened(&self, operator: exact::Operator, aim: Aim) -> exact::Operator {
        let is_exact = self.answer.precise.as_ref().is_none_or(|long| long.is_exact);
        let stays_whole = aim.proof == Proof::Precise && is_exact;
        if stays_whole { operator } else { long::decimals(&operator, aim.kept_digits()) }
    }

    /// [`check_for`] in long numbers.
    pub(crate) fn check_long(
        &self,
        algebra: Algebra,
        left: LongProduct<'_>,
        right: &[LongProduct<'_>],
        aim: Aim,
    ) -> Verdict {
        let [q, f] = [left.0, left.1].map(long::nearest_floats);
        rule::check_long(algebra, left, right, leeway(&self.answer, (&q, &f)), aim.accuracy)
    }

    /// `result`, if its `verdict` allows.
    pub(crate) fn precise<T>(
        &self,
        result: T,
        verdict: Verdict,
        aim: Aim,
    ) -> Result<Precise<T>, Error> {
        let Verdict { residual, holds } = verdict;
        let precise = self.factors.precise(result, residual, aim.digits());
        if holds { Ok(precise) } else { Err(Error::NoIdentity(residual)) }
    }
}

/// The status of an identity that holds in long numbers. Its doubles may show nothing but cancellation.
pub(crate) fn long_status(answer: &Answer) -> Status {
    status(answer, Verdict { residual: 0.0, holds: true })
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

pub(crate) fn check_for(
    algebra: Algebra,
    answer: &Answer,
    left: Product<'_>,
    right: &[Product<'_>],
) -> Verdict {
    rule::check(algebra, left, right, leeway(answer, left))
}

fn leeway(answer: &Answer, left: Product<'_>) -> Leeway {
    Leeway::new(answer.norm, answer.tolerance.unwrap_or(answer.distance), left.0, left.1)
}

pub(crate) fn status(answer: &Answer, verdict: Verdict) -> Status {
    let is_decided = verdict.holds && answer.status != Status::Undecided;
    if is_decided { Status::Found } else { Status::Undecided }
}
