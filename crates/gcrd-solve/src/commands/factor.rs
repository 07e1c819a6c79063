//! A right factor of one operator.

use gcrd_analytic::{Accept, Searched, Wanted, rational, search};
use gcrd_engine::{
    Aim, EXACT_TOLERANCE, Ending, Factored, Goal, Input, Problem, Side, in_fractions, limits, new,
    refined,
};
use gcrd_exact::{self as exact, CommonDivisor, Rational};
use gcrd_limits::{Clock, MOST_POWER};
use gcrd_ore::{Algebra, Operator};
use gcrd_sylvester::Shape;

use super::shared::exactly::{Exact, ExactResult, finish, solve};
use super::shared::rounding::Rounder;
use crate::{Answer, Error, Norm, Note, Options, Status};

/// Unless the caller says otherwise, a factor of an operator of degree d has at most the degree
/// `DEGREE_MULTIPLE`·d + `SPARE_DEGREES`. Its apparent singularities can raise it above d.
const DEGREE_MULTIPLE: usize = 2;
const SPARE_DEGREES: usize = 10;

/// Seeks a real right factor of a differential operator within the tolerance, of an order between 1 and one
/// less than its own.
///
/// The factor stands in [`Answer::gcrd`], with the same certificate as that of [`find`](crate::find()). It is
/// the first that was found, and need not be the nearest. The only other status is [`Status::Undecided`], which
/// does not show that the operator is irreducible.
///
/// The norm is coefficientwise. [`Options::with_order`] asks for a factor of that order, still within the
/// tolerance, and [`Options::with_degree`] says how high a degree is tried.
///
/// # Errors
///
/// A recurrence, another norm, an order that no factor can have, or a problem past the limits.
pub fn factor(operator: &Operator, options: &Options) -> Result<Answer, Error> {
    typed_factor(&options.inputs([operator]), options)
}

/// [`factor`](crate::factor()) on operators as they were typed.
pub fn typed_factor(inputs: &[Input], options: &Options) -> Result<Answer, Error> {
    let (problem, clock) = (pose(inputs, options)?, &options.clock());
    let aim = Aim::of(&problem);
    let goal = Goal::Within(problem.tolerance().unwrap_or(0.0).max(EXACT_TOLERANCE));
    let in_doubles = if aim.is_long() { problem.with_goal(goal) } else { problem.clone() };
    let mut accept = |found: Answer, clock: &Clock| match aim.is_long() {
        true => refined(&problem, &found, None, aim, clock).ok_or(Ending::Uncertified),
        false => Ok(found),
    };
    let Searched { found, steps, mut notes } = seek(&in_doubles, options, clock, &mut accept)?;
    notes.retain(|note| *note != Note::TooFewDigits || problem.tolerance() > Some(EXACT_TOLERANCE));
    notes.retain(|_| found.is_none());
    let mut answer = found.unwrap_or_else(|| problem.trivial_answer());
    answer.notes.extend(notes.into_iter().chain(problem.note()));
    (answer.steps, answer.next_order_bound) = (steps, Some(0.0));
    Ok(in_fractions(&problem, answer, clock))
}

/// A right factor with rational coefficients, verified by exact division. The search runs in doubles, so it may
/// miss one: the status is then `Undecided`, and the divisor 1.
///
/// Beside the time limit and the cancel hook, the order and the degree of the options apply, as in
/// [`factor`](crate::factor()).
pub fn exact_factor(
    operator: &exact::Operator,
    options: &Options,
) -> ExactResult<CommonDivisor, Answer> {
    let (operators, clock) = (std::slice::from_ref(operator), &options.clock());
    // Content would add singular points, and cancellation near them.
    let primitive = solve(operators, options, |solver| solver.primitive(operator))?.divisor;
    let (_, scale) =
        Rounder::new(options).fit(&primitive, Rational::ONE).ok_or(Error::OutOfRange)?;
    let posed = Options::new().with_explain(options.explain).with_algebra(options.algebra());
    let problem = pose(&[primitive.scaled(&scale).into()], &posed)?;
    let mut irrational = None;
    let mut accept = |found: Answer, clock: &Clock| {
        let result = rational(&problem, operator, &found, clock);
        if result == Err(Ending::NotRational) {
            irrational.get_or_insert(Note::IrrationalFactor(found.order()));
        }
        result
    };
    let Searched { found, steps, mut notes } = seek(&problem, options, clock, &mut accept)?;
    notes.retain(|note| *note != Note::TooFewDigits);
    notes.extend(irrational);
    let (status, notes) =
        if found.is_some() { (Status::Found, vec![]) } else { (Status::Undecided, notes) };
    let found =
        found.unwrap_or_else(|| Factored::trivial(vec![operator.clone()]).to_common_divisor());
    let result = finish(options, found.divisor.order(), found, |rounder, found| {
        let mut answer = rounder.answer(operators, found, Side::Right)?;
        answer.notes.extend(notes.clone());
        answer.recognized.take_if(|_| status != Status::Found);
        (answer.status, answer.steps, answer.next_order_bound) = (status, steps, Some(0.0));
        Some(answer)
    });
    Ok(Exact { status, notes: [notes, result.notes.clone()].concat(), ..result })
}

fn pose(inputs: &[Input], options: &Options) -> Result<Problem, Error> {
    options.require_certified()?;
    options.require_unmeasured("factor")?;
    if options.algebra() == Algebra::Shift {
        return Err(Error::FactorOfRecurrence);
    }
    if options.uncertainties.is_some()
        || options.norm.is_some_and(|norm| norm != Norm::Coefficientwise)
    {
        return Err(Error::Conflict("factor", "a norm other than coefficientwise"));
    }
    let within = Options { order: None, ..options.clone() }.with_norm(Norm::Coefficientwise);
    let problem = within.pose(inputs)?;
    problem.check_memory()?;
    let shape = Shape::of(inputs[0].doubles());
    limits::check_product(Algebra::Differential, Shape { degree: 0, ..shape }, shape)?;
    Ok(problem)
}

fn seek<T>(
    problem: &Problem,
    options: &Options,
    clock: &Clock,
    accept: Accept<'_, T>,
) -> Result<Searched<T>, Error> {
    let operator = problem.inputs[0].doubles();
    let most = operator.order().saturating_sub(1);
    let orders = match options.order {
        Some(order) if (1..=most).contains(&order) => order..=order,
        Some(order) => return Err(new::factor_order(order, operator.order())),
        None => 1..=most,
    };
    limits::check_shape(Shape { order: 0, degree: options.degree.unwrap_or(0) })?;
    if orders.is_empty() {
        let steps = options.explain.then(Vec::new);
        return Ok(Searched { found: None, steps, notes: vec![Note::NoLowerOrder] });
    }
    let usual = (DEGREE_MULTIPLE * operator.degree() + SPARE_DEGREES).min(MOST_POWER);
    let most_degree = options.degree.unwrap_or(usual);
    Ok(search(problem, Wanted { orders, most_degree }, clock, accept))
}
