//! The shared solutions, as functions or as sequences.

use gcrd_engine::Retyped;
use gcrd_ore::{Operator, Recurrence};

use super::find::shared;
use super::shared::recurrences::{shift, tables};
use crate::{Answer, Error, Interval, Options, Solutions};

/// The recurrence that one or more share, and a basis of its sequences: see [`solutions_within`].
pub fn recurrence_solutions(
    recurrences: &[Recurrence],
    interval: &Interval,
    options: &Options,
) -> Result<(Answer<Recurrence>, Solutions), Error> {
    let (tables, options) = (tables(recurrences), shift(options));
    let answer = shared(&tables, &options)?;
    let solutions = solutions_within(&tables, &answer, interval, &options)?;
    Ok((answer.retyped(), solutions))
}

/// A basis of the solutions of `answer.gcrd`, and how well each satisfies each of `operators`.
///
/// An apparent singularity, where every solution is analytic, is passed by way of the complex plane.
///
/// # Errors
///
/// [`Error::SingularPoint`] names a true singular point in the interval or on the way to it.
pub fn solutions(
    operators: &[Operator],
    answer: &Answer,
    interval: &Interval,
) -> Result<Solutions, Error> {
    solutions_within(operators, answer, interval, &Options::new())
}

/// [`solutions()`] under the time limit and the cancel hook of `options`, and in its algebra.
///
/// For recurrences, the point is the first index (0 by default), and the grid holds as many indices as
/// there are terms, or those of the interval. Solution k begins with k zeros and a 1, and both its series
/// and its values are its terms. [`Error::SingularIndex`] names an index at which they end.
pub fn solutions_within(
    operators: &[Operator],
    answer: &Answer,
    interval: &Interval,
    options: &Options,
) -> Result<Solutions, Error> {
    gcrd_analytic::solutions(operators, answer, interval, options.algebra(), &options.clock())
}

/// [`solutions_within`] for exact operators, with the exact and the rounded part of what
/// [`exact::shared`](crate::exact::shared) gives for them.
///
/// The solution that exact initial values pick of a recurrence has its terms in fractions, and
/// is given even where the basis cannot be. So is the series that values at 0 pick.
pub fn exact_solutions(
    operators: &[gcrd_exact::Operator],
    divisor: &gcrd_exact::Operator,
    rounded: Option<&Answer>,
    interval: &Interval,
    options: &Options,
) -> Result<Solutions, Error> {
    let (algebra, clock) = (options.algebra(), options.clock());
    gcrd_analytic::exact_solutions(operators, divisor, rounded, interval, algebra, &clock)
}
