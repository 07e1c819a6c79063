//! Answers in fractions: to more digits than doubles have, and with identities that hold exactly.
//!
//! An answer in doubles has q·f − u·h of the size of rounding. [`mod@refine`] shrinks that defect by Newton's method
//! in long numbers, and [`identity`] makes it zero by a linear correction. Either result passes through
//! [`certificate`].

pub(crate) mod aim;
mod certificate;
mod fixed_point;

mod identity;
pub(crate) mod proof;
pub(crate) mod refine;

use gcrd_exact as exact;
use gcrd_exact::long::{Fractions, Reading};
use gcrd_limits::Clock;

use self::aim::Aim;
use self::refine::{Given, refine};
use crate::Answer;
use crate::factored::Factored;
use crate::problem::Problem;

/// `start`, which has a factor in doubles, in long numbers at the accuracy of `aim`.
pub fn refined(
    problem: &Problem,
    start: &Answer,
    given: Option<Given<'_>>,
    aim: Aim,
    clock: &Clock,
) -> Option<Answer> {
    Some(in_place_of(start, refine(problem, start, given, aim, clock)?.check_long(problem, aim)?))
}

/// What `accept` makes of the first divisor near that of `start` whose coefficients are simple `fractions`.
pub(crate) fn with_simple_divisor<T>(
    problem: &Problem,
    start: &Answer,
    fractions: Fractions,
    aim: Aim,
    clock: &Clock,
    mut accept: impl FnMut(&exact::Operator) -> Option<T>,
) -> Option<T> {
    let (mut divisor, mut least_open) = (Factored::of_long(start).divisor, usize::MAX);
    loop {
        let readings = fractions.readings(&divisor);
        let mut whole = readings.iter().filter(|reading| reading.open.is_empty());
        if let Some(accepted) = whole.find_map(|reading| accept(&reading.operator)) {
            return Some(accepted);
        }
        // Coefficients err together, so those that are known, once held, make the others more accurate.
        let Reading { operator, open } =
            readings.into_iter().min_by_key(|reading| reading.open.len())?;
        if open.is_empty() || open.len() >= least_open.min(operator.terms().count() - 1) {
            return None;
        }
        let given = Given { divisor: &operator, open: &open };
        (divisor, least_open) =
            (refine(problem, start, Some(given), aim, clock)?.divisor, open.len());
    }
}

/// `answer`, with what the search had to say of `start`.
fn in_place_of(start: &Answer, answer: Answer) -> Answer {
    let Answer { condition, next_order_bound, recognized, steps, notes, .. } = start.clone();
    Answer { condition, next_order_bound, recognized, steps, notes, ..answer }
}
