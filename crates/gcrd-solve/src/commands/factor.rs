//! A right factor of one operator whose coefficients are inexact.

use gcrd_analytic::{Searched, Wanted, search};
use gcrd_engine::{
    Aim, EXACT_TOLERANCE, Ending, Factored, Goal, Input, Problem, appraised, in_fractions, limits,
    new, refined,
};
use gcrd_exact::Solver;
use gcrd_exact::long::Fractions;
use gcrd_limits::{Clock, MOST_POWER};
use gcrd_ore::{Algebra, Operator};
use gcrd_sylvester::Shape;

use super::factorization::right_factor;
use crate::{Answer, Error, Norm, Note, Options};

/// Unless the caller says otherwise, a factor of an operator of degree d has at most the degree
/// `DEGREE_MULTIPLE`·d + `SPARE_DEGREES`. Its apparent singularities can raise it above d.
const DEGREE_MULTIPLE: usize = 2;
const SPARE_DEGREES: usize = 10;

/// The odds at which an operator is read as simple fractions by chance. They may be high, since its factor is checked.
const READING_CHANCE: f64 = 0.1;

/// Seeks a real right factor of a differential operator within the tolerance, of an order between 1 and one
/// less than its own.
///
/// The factor stands in [`Answer::gcrd`], with the same certificate as that of [`find`](crate::find()). It is the first
/// that was found, and need not be the nearest. The only other status is [`Undecided`](crate::Status::Undecided), which
/// does not show that the operator is irreducible. [`exact::factor`](crate::exact::factor) decides exact operators.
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
    let operator = problem.inputs[0].doubles();
    let asked = wanted(operator.order(), operator.degree(), options)?;
    let Searched { found, steps, mut notes } = if asked.orders.is_empty() {
        Searched {
            found: None,
            steps: options.explain.then(Vec::new),
            notes: vec![Note::NoLowerOrder],
        }
    } else {
        search(&in_doubles, asked, clock, &mut accept)
    };
    let found = found.or_else(|| of_simple_fractions(&problem, options, clock));
    notes.retain(|note| *note != Note::TooFewDigits || problem.tolerance() > Some(EXACT_TOLERANCE));
    notes.retain(|_| found.is_none());
    let mut answer = found.unwrap_or_else(|| problem.trivial_answer());
    answer.notes.extend(notes.into_iter().chain(problem.note()));
    (answer.steps, answer.next_order_bound) = (steps, Some(0.0));
    Ok(in_fractions(&problem, answer, clock))
}

/// A factor of an operator within the tolerance whose coefficients are simple fractions, by the exact methods. That
/// such an operator is irreducible says nothing of the others.
fn of_simple_fractions(problem: &Problem, options: &Options, clock: &Clock) -> Option<Answer> {
    let (aim, is_over) = (Aim::of(problem), || clock.is_over());
    let accuracy = if aim.is_long() { aim.accuracy } else { aim.accuracy.max(f64::EPSILON) };
    let fractions = Fractions { accuracy, normwise: false, chance: READING_CHANCE };
    let answer = fractions.near(&problem.inputs[0].numbers()).into_iter().find_map(|nearby| {
        let whole = Solver::new().with_cancel(&is_over).factor(&nearby).ok()?;
        let found = right_factor(&nearby, &whole, options, clock, || None).ok().flatten()?;
        let long = Factored::of_exact(&found, vec![nearby]).check_long(problem, aim)?;
        if aim.is_long() {
            Some(long)
        } else {
            Factored::of(&long).check(problem, problem.tolerance())
        }
    })?;
    Some(appraised(problem, answer))
}

/// Refuses the settings that have no meaning for a factor of one operator.
pub(super) fn check_question(options: &Options) -> Result<(), Error> {
    options.require_certified()?;
    options.require_unmeasured("factor")?;
    if options.uncertainties.is_some()
        || options.norm.is_some_and(|norm| norm != Norm::Coefficientwise)
    {
        return Err(Error::Conflict("factor", "a norm other than coefficientwise"));
    }
    Ok(())
}

pub(super) fn pose(inputs: &[Input], options: &Options) -> Result<Problem, Error> {
    check_question(options)?;
    if options.algebra() == Algebra::Shift {
        return Err(Error::FactorOfRecurrence);
    }
    let within = Options { order: None, ..options.clone() }.with_norm(Norm::Coefficientwise);
    let problem = within.pose(inputs)?;
    problem.check_memory()?;
    let shape = Shape::of(inputs[0].doubles());
    limits::check_product(Algebra::Differential, Shape { degree: 0, ..shape }, shape)?;
    Ok(problem)
}

/// The factors that the `options` ask of an operator of this `order` and `degree`.
pub(super) fn wanted(order: usize, degree: usize, options: &Options) -> Result<Wanted, Error> {
    let most = order.saturating_sub(1);
    let orders = match options.order {
        Some(asked) if (1..=most).contains(&asked) => asked..=asked,
        Some(asked) => return Err(new::factor_order(asked, order)),
        None => 1..=most,
    };
    limits::check_shape(Shape { order: 0, degree: options.degree.unwrap_or(0) })?;
    let usual = (DEGREE_MULTIPLE * degree + SPARE_DEGREES).min(MOST_POWER);
    Ok(Wanted { orders, most_degree: options.degree.unwrap_or(usual) })
}
