//! The shared solutions of recurrences. Those of operators need no more than [`crate::solutions()`].

use gcrd_ore::Recurrence;

use super::find::shared;
use super::shared::retyped::{Retyped, shift, tables};
use crate::{Answer, Error, Interval, Options, Solutions, solutions_within};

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
