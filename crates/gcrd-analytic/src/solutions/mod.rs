//! The shared solutions, as functions or as sequences.

mod basis;
mod continuation;
mod errors;
mod exact_terms;
mod fit;
mod functions;
mod inhomogeneous;
mod interval;
mod sequences;
mod series;
mod singular;

use gcrd_engine::{Answer, Error, Note, limits};
use gcrd_exact::Conditions;
use gcrd_limits::{Clock, TooLarge, at_most};
use gcrd_ore::{Algebra, Operator};

pub use self::basis::{Solution, Solutions};
pub use self::interval::Interval;
use self::interval::{MOST_POINTS, MOST_TERMS};

/// A basis of the solutions of `answer.gcrd`, as functions or as sequences, with their residuals in `operators`.
pub fn solutions(
    operators: &[Operator],
    answer: &Answer,
    interval: &Interval,
    algebra: Algebra,
    clock: &Clock,
) -> Result<Solutions, Error> {
    limits::check_operators(operators)?;
    check_limits(interval)?;
    if algebra == Algebra::Shift {
        return sequences::terms(operators, answer, interval, clock);
    }
    match functions::values(operators, answer, interval, clock) {
        // The way to the initial values may be at fault, and the basis does not need it.
        Err(error) if error != Error::Interrupted && !interval.conditions.values.is_empty() => {
            let interval = interval.clone().with_conditions(Conditions::default());
            let mut solutions = functions::values(operators, answer, &interval, clock)?;
            solutions.pick(Err(match error {
                Error::SingularPoint(point) => Note::InitialValuesBeyondSingularity(point),
                _ => Note::InitialValuesOutOfReach,
            }));
            Ok(solutions)
        }
        outcome => outcome,
    }
}

/// [`solutions()`] for exact `operators` with this exact `divisor`. Initial values get their terms in fractions.
pub fn exact_solutions(
    operators: &[gcrd_exact::Operator],
    divisor: &gcrd_exact::Operator,
    rounded: Option<&Answer>,
    interval: &Interval,
    algebra: Algebra,
    clock: &Clock,
) -> Result<Solutions, Error> {
    let in_doubles = |interval: &Interval| {
        let answer = rounded.ok_or(Error::OutOfRange)?;
        solutions(&answer.nearby, answer, interval, algebra, clock)
    };
    check_limits(interval)?;
    if algebra != Algebra::Shift {
        let taylor = series::coefficients(operators, divisor, interval, clock)?;
        let solutions = match in_doubles(interval) {
            Err(Error::OutOfRange) if taylor.is_some() => Solutions {
                notes: vec![Note::BasisOutOfRange],
                ..Solutions::none(0.0, vec![0.0], 2)
            },
            solutions => solutions?,
        };
        return Ok(Solutions { taylor, ..solutions });
    }
    let conditions = &interval.conditions;
    let Some(given) = sequences::given_terms(conditions)
        .filter(|terms| !conditions.is_rounded && !terms.is_empty())
    else {
        return in_doubles(interval);
    };
    let (start, count) = sequences::indices(interval, &given)?;
    let picked = exact_terms::terms(operators, divisor, conditions, &given, (start, count), clock)?;
    // Values at indices far apart determine the terms between them, though not one by one.
    if matches!(picked, Err(Note::TermUndetermined(_)))
        && let Ok(solutions @ Solutions { solution: Some(_), .. }) = in_doubles(interval)
    {
        return Ok(solutions);
    }
    let bare = interval.clone().with_point(start as f64).with_conditions(Conditions::default());
    let without_basis =
        |note| Solutions { notes: vec![note], ..sequences::without_terms(start, count) };
    let mut solutions = match in_doubles(&bare) {
        Err(Error::OutOfRange) => without_basis(Note::BasisOutOfRange),
        Err(Error::SingularIndex(index)) => without_basis(Note::BasisEnds(index)),
        basis => basis?,
    };
    solutions.pick(picked.map(|terms| {
        let values: Vec<f64> = terms.iter().map(fit::double).collect();
        let residuals = vec![0.0; operators.len()];
        let errors = values.iter().map(|value| value.abs() * f64::EPSILON).collect();
        Solution { series: values.clone(), values, errors, residuals, terms: Some(terms) }
    }));
    Ok(solutions)
}

fn check_limits(interval: &Interval) -> Result<(), TooLarge> {
    at_most("the number of terms", interval.terms, MOST_TERMS)?;
    at_most("the number of points", interval.points, MOST_POINTS)?;
    at_most("the number of initial values", interval.conditions.values.len(), MOST_TERMS)?;
    let orders = interval.conditions.values.iter().map(|given| given.derivative);
    at_most("the order of an initial value", orders.max().unwrap_or(0), MOST_TERMS)
}
