//! From a rounded GCRD back to integers: a divisor with simple [`Fractions`], whose nearest multiples
//! lie within the tolerance.
//!
//! Each ratio of two coefficients is replaced by a convergent p/q that lies too near for chance, which is when
//! q²·|error| is small. That is a guess, so the multiples of the new divisor are refined and certified like any
//! others.

use gcrd_exact as exact;
use gcrd_exact::long::Fractions;
use gcrd_limits::Clock;

use super::precise::aim::Aim;
use super::precise::refine::Given;
use super::precise::{refined, with_simple_divisor};
use super::problem::Problem;
use crate::{Answer, Note};

/// Any number is near some fraction. One counts only if chance would give one as simple and as close
/// less often than this.
const CHANCE: f64 = 1e-4;

/// Below eight digits hardly any fraction reaches those odds. There they are this many times the accuracy,
/// up to the second number, and a note says so.
const CHANCE_PER_ACCURACY: f64 = 2000.0;
const LARGEST_CHANCE: f64 = 1e-2;

/// The answer with a recognized divisor in place of that of `start`, and that divisor at its scale.
pub(crate) fn recognized(
    problem: &Problem,
    start: &Answer,
    aim: Aim,
    clock: &Clock,
) -> Option<(Answer, exact::Operator)> {
    let accuracy = start.tolerance? / problem.full_distance();
    let accuracy =
        accuracy.max(if aim.is_long() { aim.working_accuracy() / 10.0 } else { f64::EPSILON });
    let certified = |candidate: &exact::Operator| {
        let integers = exact::Solver::new().primitive(candidate).ok()?.divisor;
        let answer = refined(problem, start, Some(Given::fixed(candidate)), aim, clock)?;
        (integers.degree() == candidate.degree()).then(|| (integers, candidate.clone(), answer))
    };
    let with_odds = |chance| {
        let fractions = Fractions { accuracy, normwise: problem.is_normwise(), chance };
        with_simple_divisor(problem, start, fractions, aim, clock, certified)
    };
    let weaker = (CHANCE_PER_ACCURACY * accuracy).min(LARGEST_CHANCE);
    let (integers, divisor, mut answer) = match with_odds(CHANCE) {
        None if weaker > 2.0 * CHANCE => {
            let (integers, divisor, mut answer) = with_odds(weaker)?;
            answer.notes.push(Note::WeakRecognition(weaker));
            (integers, divisor, answer)
        }
        found => found?,
    };
    answer.precise = answer.precise.filter(|_| aim.is_long());
    Some((Answer { recognized: Some(integers), ..answer }, divisor))
}
