//! Exact answers for exact data, each with the usual result rounded from it.
//!
//! The types are those of the crate `gcrd-exact`, whose [`Solver`] gives the exact part alone. Of the
//! options, only the algebra, the time limit and the cancel hook apply.
//!
//! ```
//! use gcrd_solve::{Options, exact};
//!
//! let divisor = exact::Operator::from_rows([vec![-7], vec![0, 123456789012345678901_i128]]);
//! let multiple = &exact::Operator::from_rows([[1], [1]]) * &divisor;
//! let found = exact::find(&[multiple, divisor.clone()], &Options::new())?;
//! assert_eq!(found.exact.divisor, divisor);
//! assert_eq!(found.rounded.unwrap().gcrd.coefficient(1, 1), 1.0);
//! # Ok::<(), gcrd_solve::Error>(())
//! ```

pub use gcrd_exact::*;

use crate::commands::rounding::Rounder;
use crate::engine::problem::Side;
use crate::types::budget::Budget;
use crate::{Answer, Checked, Lclm, LeftAnswer, Note, Options, PolynomialGcd, Primitive, Status};

/// An exact result, and its floating-point form.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exact<Result, Rounded> {
    /// `Found` or `Coprime`.
    pub status: Status,
    /// The verified result.
    pub exact: Result,
    /// The same in doubles, scaled as for inexact data and with the tolerance 0; `None` where no
    /// multiple of some operator fits double precision.
    pub rounded: Option<Rounded>,
    /// What became of operators that do not fit double precision.
    pub notes: Vec<Note>,
}

type Outcome<Exactly, Rounded> = Result<Exact<Exactly, Rounded>, crate::Error>;

/// The GCRD of two or more operators.
pub fn find(operators: &[Operator], options: &Options) -> Outcome<CommonDivisor, Answer> {
    shared(several(operators)?, options)
}

/// The same for one or more; of a single operator, its primitive part.
pub fn shared(operators: &[Operator], options: &Options) -> Outcome<CommonDivisor, Answer> {
    let found = solve(options, |solver| Ok(solver.gcrd(operators)?))?;
    Ok(finish(options, found.divisor.order(), found, |rounder, found| {
        let mut answer = rounder.answer(operators, found, Side::Right)?;
        answer.recognized = options.recognize.then(|| found.divisor.clone());
        answer.steps = options.explain.then(Vec::new);
        Some(answer)
    }))
}

/// The GCLD of two or more operators.
pub fn gcld(operators: &[Operator], options: &Options) -> Outcome<CommonDivisor, LeftAnswer> {
    let found = solve(options, |solver| Ok(solver.gcld(several(operators)?)?))?;
    Ok(finish(options, found.divisor.order(), found, |rounder, found| {
        rounder.answer(operators, found, Side::Left).map(LeftAnswer::of)
    }))
}

/// The GCD of two or more polynomials, each an operator of order 0.
pub fn polynomial_gcd(
    polynomials: &[Operator],
    options: &Options,
) -> Outcome<CommonDivisor, PolynomialGcd> {
    let found = solve(options, |solver| Ok(solver.polynomial_gcd(several(polynomials)?)?))?;
    Ok(finish(options, found.divisor.degree(), found, |rounder, found| {
        rounder.polynomial_gcd(polynomials, found)
    }))
}

/// The primitive part as the divisor, and the content as its cofactor.
pub fn primitive(operator: &Operator, options: &Options) -> Outcome<CommonDivisor, Primitive> {
    let found = solve(options, |solver| Ok(solver.primitive(operator)?))?;
    Ok(finish(options, found.cofactors[0].numerator.degree(), found, |rounder, found| {
        rounder.primitive(operator, found)
    }))
}

/// The LCLM of a pair.
pub fn lclm(f: &Operator, g: &Operator, options: &Options) -> Outcome<CommonMultiple, Lclm> {
    let pair = [f.clone(), g.clone()];
    let (found, gcrd) = solve(options, |solver| Ok((solver.lclm(&pair)?, solver.gcrd(&pair)?)))?;
    Ok(finish(options, 1, found, |rounder, found| {
        let answer = rounder.answer(&pair, &gcrd, Side::Right)?;
        rounder.lclm(found, answer)
    }))
}

/// Bézout's identity for a pair.
pub fn bezout(f: &Operator, g: &Operator, options: &Options) -> Outcome<Bezout, crate::Bezout> {
    let pair = [f.clone(), g.clone()];
    let found = solve(options, |solver| Ok(solver.bezout(&pair)?))?;
    Ok(finish(options, 1, found, |rounder, found| {
        let answer = rounder.answer(&pair, &found.gcrd, Side::Right)?;
        rounder.bezout(&found.multipliers, &found.scale, answer)
    }))
}

/// The product of `factors`, left to right.
pub fn product(factors: &[Operator], options: &Options) -> Outcome<Operator, Checked> {
    checked(options, |solver| Ok(solver.product(factors)?))
}

/// The formal adjoint.
pub fn adjoint(operator: &Operator, options: &Options) -> Outcome<Operator, Checked> {
    checked(options, |solver| Ok(solver.adjoint(operator)?))
}

/// The recurrence of a series from its differential equation, or the reverse: see [`Solver::convert`].
pub fn convert(operator: &Operator, options: &Options) -> Outcome<Operator, Checked> {
    checked(options, |solver| Ok(solver.convert(operator)?))
}

/// The outcome of `work` that gives one operator.
fn checked(
    options: &Options,
    work: impl FnOnce(Solver<'_>) -> Result<Operator, crate::Error>,
) -> Outcome<Operator, Checked> {
    Ok(finish(options, 1, solve(options, work)?, Rounder::checked))
}

fn several(operators: &[Operator]) -> Result<&[Operator], crate::Error> {
    if operators.len() < 2 {
        Err(crate::Error::TooFewOperators(operators.len()))
    } else {
        Ok(operators)
    }
}

fn solve<T>(
    options: &Options,
    work: impl FnOnce(Solver<'_>) -> Result<T, crate::Error>,
) -> Result<T, crate::Error> {
    let budget = Budget::start(options);
    work(Solver::new().with_algebra(options.algebra()).with_cancel(&|| budget.is_over()))
}

/// `size` is 0 for a factor that is trivial.
fn finish<E, R>(
    options: &Options,
    size: usize,
    exact: E,
    round: impl FnOnce(&mut Rounder, &E) -> Option<R>,
) -> Exact<E, R> {
    let mut rounder = Rounder::new(options.algebra());
    let rounded = round(&mut rounder, &exact);
    let notes = if rounded.is_some() { rounder.notes() } else { vec![Note::BeyondDoubles] };
    Exact { status: if size == 0 { Status::Coprime } else { Status::Found }, exact, rounded, notes }
}
