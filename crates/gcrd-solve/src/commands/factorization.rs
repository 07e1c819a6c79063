//! The factors of an exact operator. `gcrd-exact` decides, and the search in doubles is its last resort.

use gcrd_analytic::{Wanted, rational, search};
use gcrd_engine::{Factored, Side};
use gcrd_exact::{self as exact, CommonDivisor, Factorization, Rational, Solver};
use gcrd_limits::Clock;
use gcrd_ore::Algebra;

use super::factor::{check_question, pose, wanted};
use super::shared::exactly::{Exact, ExactResult, finish, solve};
use super::shared::rounding::Rounder;
use crate::{Answer, Error, Note, Options, Status};

/// The operator as a product of factors with rational coefficients, each with the criterion that proves it
/// irreducible, if one does.
///
/// Where [`Solver::factor`] leaves a differential factor open, the search of [`factor`](crate::factor()) tries to split
/// it. The time limit and the cancel hook end the work with the factors found so far.
pub fn exact_factorization(
    operator: &exact::Operator,
    options: &Options,
) -> Result<Factorization, Error> {
    factorization(operator, options, &options.clock())
}

/// A right factor with rational coefficients, verified by exact division: the last of the
/// [`factorization`](crate::exact::factorization).
///
/// Without one the divisor is 1. The status is then `Irreducible` if that is proved, and else `Undecided`.
/// [`Options::with_order`] and [`Options::with_degree`] ask for a factor of that order and at most that degree, which
/// may be a product of several.
pub fn exact_factor(
    operator: &exact::Operator,
    options: &Options,
) -> ExactResult<CommonDivisor, Answer> {
    Ok(factor_and_factorization(operator, options)?.0)
}

/// The results of [`exact_factor`] and [`exact_factorization`], for the work of one.
pub fn factor_and_factorization(
    operator: &exact::Operator,
    options: &Options,
) -> Result<(Exact<CommonDivisor, Answer>, Factorization), Error> {
    let (operators, clock) = (std::slice::from_ref(operator), &options.clock());
    let asked = wanted(operator.order(), operator.degree(), options)?;
    let whole = factorization(operator, options, clock)?;
    let (status, found) = match &whole.factors[..] {
        [only] if only.is_irreducible() => (Status::Irreducible, None),
        _ => match right_factor(operator, &whole, options, clock, || {
            in_doubles(operator, asked, options, clock)
        })? {
            Some(found) => (Status::Found, Some(found)),
            None => (Status::Undecided, None),
        },
    };
    let mut notes = Vec::new();
    notes.extend(whole.factors.is_empty().then_some(Note::NoLowerOrder));
    notes.extend(
        options.degree.filter(|_| status == Status::Undecided).map(Note::NoFactorUpToDegree),
    );
    notes.extend(clock.was_interrupted().then_some(Note::Interrupted));
    let found =
        found.unwrap_or_else(|| Factored::trivial(vec![operator.clone()]).to_common_divisor());
    let result = finish(options, found.divisor.order(), found, |rounder, found| {
        let mut answer = rounder.answer(operators, found, Side::Right)?;
        answer.notes.extend(notes.clone());
        answer.recognized.take_if(|_| status != Status::Found);
        (answer.status, answer.next_order_bound) = (status, Some(0.0));
        Some(answer)
    });
    Ok((Exact { status, notes: [notes, result.notes.clone()].concat(), ..result }, whole))
}

fn factorization(
    operator: &exact::Operator,
    options: &Options,
    clock: &Clock,
) -> Result<Factorization, Error> {
    check_question(options)?;
    let last_resort = |factor: &exact::Operator| {
        let any_order = Options { order: None, ..options.clone() };
        in_doubles(
            factor,
            wanted(factor.order(), factor.degree(), &any_order).ok()?,
            options,
            clock,
        )
    };
    let is_over = || clock.is_over();
    solve(std::slice::from_ref(operator), options, |_| {
        Solver::new()
            .with_algebra(options.algebra())
            .with_cancel(&is_over)
            .factor_with(operator, &last_resort)
    })
}

/// A right factor that the `options` allow, with its cofactor: a product of the last factors of the `whole`, or else,
/// for a given order, what an exact search for that order finds, or the `last_resort`.
pub(super) fn right_factor(
    operator: &exact::Operator,
    whole: &Factorization,
    options: &Options,
    clock: &Clock,
    last_resort: impl FnOnce() -> Option<exact::Operator>,
) -> Result<Option<CommonDivisor>, Error> {
    let (solver, is_over) = (Solver::new().with_algebra(options.algebra()), || clock.is_over());
    let is_allowed = |divisor: &exact::Operator| {
        options.order.is_none_or(|order| divisor.order() == order)
            && options.degree.is_none_or(|most| divisor.degree() <= most)
    };
    for count in 1..whole.factors.len() {
        let found = solver.last_factors(whole, count)?;
        if is_allowed(&found.divisor) {
            return Ok(Some(found));
        }
    }
    let Some(order) = options.order else { return Ok(None) };
    let solver = solver.with_cancel(&is_over);
    let divisor =
        solver.right_factor(operator, order).ok().flatten().filter(is_allowed).or_else(last_resort);
    Ok(divisor.and_then(|divisor| {
        let cofactor = solver.divide(operator, &divisor).ok().flatten()?;
        Some(CommonDivisor::new(divisor, vec![cofactor]))
    }))
}

/// A rational right factor from the search in doubles, which takes no recurrence.
fn in_doubles(
    operator: &exact::Operator,
    wanted: Wanted,
    options: &Options,
    clock: &Clock,
) -> Option<exact::Operator> {
    if options.algebra() == Algebra::Shift || clock.is_over() {
        return None;
    }
    // Content would add singular points, and cancellation near them.
    let primitive = Solver::new().primitive(operator).ok()?.divisor;
    let (_, scale) = Rounder::new(options).fit(&primitive, Rational::ONE)?;
    let problem = pose(&[primitive.scaled(&scale).into()], &Options::new()).ok()?;
    let mut accept = |found: Answer, clock: &Clock| rational(&problem, &primitive, &found, clock);
    search(&problem, wanted, clock, &mut accept).found
}
