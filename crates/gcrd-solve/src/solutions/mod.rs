//! The shared solutions, as functions or as sequences.

mod basis;
mod functions;
mod interval;
mod sequences;
mod singular;
mod taylor;

use gcrd_ore::Operator;

pub use self::basis::{Solution, Solutions};
pub use self::interval::Interval;
use self::interval::{MOST_POINTS, MOST_TERMS};
use crate::types::budget::Budget;
use crate::types::limits;
use crate::{Answer, Error, Options};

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
    let budget = Budget::start(options);
    limits::check_operators(operators)?;
    limits::at_most("the number of terms", interval.terms, MOST_TERMS)?;
    limits::at_most("the number of points", interval.points, MOST_POINTS)?;
    if options.algebra() == crate::Algebra::Shift {
        return sequences::terms(operators, answer, interval, &budget);
    }
    functions::values(operators, answer, interval, &budget)
}
