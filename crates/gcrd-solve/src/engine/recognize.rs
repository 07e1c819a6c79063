//! From a rounded GCRD back to integers.
//!
//! Each coefficient over the smallest is taken for the simplest fraction within an error, with the
//! denominator so far. The error is not known well, so it falls from coarse to fine, and the first
//! candidate whose nearest multiples lie within the tolerance wins.

use gcrd_exact::{self as exact, Rational};
use gcrd_ore::Operator;

use super::multiple::nearest_multiple;
use super::solve::solve_with_fallback;
use crate::engine::certify::certificate::Certificate;
use crate::engine::problem::Problem;
use crate::types::budget::Budget;
use crate::{Answer, Error, Options, Status};

/// The first error tried is `COARSEST` times the relative tolerance, and each next one is
/// `REFINEMENT` times smaller.
const COARSEST: f64 = 1e4;
const REFINEMENT: f64 = 4.0;

/// Any number is near some fraction. A candidate counts only if chance would give one as simple
/// and as close less often than this.
const CHANCE: f64 = 0.01;

/// Integers up to here are doubles.
const LARGEST_INTEGER: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// The search, and then the attempt.
pub(crate) fn find(operators: &[Operator], options: &Options) -> Result<Answer, Error> {
    if options.order.is_some() {
        return Err(Error::Conflict("recognize", "order"));
    }
    let budget = Budget::start(options);
    let answer = solve_with_fallback(options, |options| Problem::of_tuple(operators, options))?;
    let (Status::Found, Some(tolerance)) = (answer.status, answer.tolerance) else {
        return Ok(answer);
    };
    let problem = Problem::of_tuple(operators, &options.clone().with_norm(answer.norm))?;
    let accuracy = (tolerance / problem.full_distance()).max(f64::EPSILON);
    let errors = std::iter::successors(Some(COARSEST * accuracy), |error| Some(error / REFINEMENT));
    let mut candidates: Vec<Operator> = errors
        .take_while(|&error| error > (accuracy / COARSEST).max(f64::EPSILON))
        .filter_map(|error| integers_near(&answer.gcrd, error, problem.normwise))
        .filter(|candidate| candidate.order() == answer.order())
        .collect();
    candidates.dedup();
    Ok(candidates
        .iter()
        .find_map(|candidate| certified(&problem, &answer, candidate, &budget))
        .unwrap_or(answer))
}

/// The multiple in small integers whose coefficients are within this relative `error`.
fn integers_near(divisor: &Operator, error: f64, normwise: bool) -> Option<Operator> {
    let size = |c: f64| if normwise { divisor.norm() } else { c.abs() };
    let kept = divisor.map(|_, _, c| if c.abs() > error * size(c) { c } else { 0.0 });
    let mut magnitudes: Vec<f64> = kept.terms().map(|term| term.2.abs()).collect();
    magnitudes.sort_by(f64::total_cmp);
    let (&least, others) = magnitudes.split_first()?;
    let reach = |c: f64| error * (size(c) + c * size(least) / least);
    let mut scale = 1.0 / least;
    for &c in others {
        let [low, high] =
            [c - reach(c), c + reach(c)].map(|end| Rational::try_from(end * scale).ok());
        scale *= Rational::simplest_in(low?, high?).denominator().to_f64().value();
    }
    let chance: f64 = others.iter().map(|&c| (2.0 * reach(c) * scale).min(1.0)).product();
    let sign = kept.terms().next_back()?.2.signum();
    let is_telling = others.is_empty() || chance * least * scale < CHANCE;
    (is_telling && magnitudes[others.len()] * scale < LARGEST_INTEGER)
        .then(|| kept.map(|_, _, c| (sign * c * scale).round()))
}

/// The answer with this divisor, if its nearest multiples lie within the tolerance.
fn certified(
    problem: &Problem,
    first: &Answer,
    integers: &Operator,
    budget: &Budget,
) -> Option<Answer> {
    let tolerance = first.tolerance?;
    let exact =
        exact::Solver::new().primitive(&exact::Operator::from_floats(integers)?).ok()?.divisor;
    let divisor = exact.to_floats()?;
    let top = divisor.terms().next_back()?.2;
    let gcrd = divisor.map(|_, _, c| c / top);
    let (mut nearby, mut cofactors) = (Vec::new(), Vec::new());
    for index in 0..problem.operators.len() {
        let division = nearest_multiple(&problem.part(&[index]), &gcrd, tolerance, budget).ok()?;
        nearby.push(division.nearby);
        cofactors.push(division.quotient);
    }
    let answer =
        Certificate { divisor: gcrd, nearby, cofactors }.check(problem, Some(tolerance))?;
    let Answer { condition, next_order_bound, steps, notes, .. } = first.clone();
    Some(Answer { recognized: Some(exact), condition, next_order_bound, steps, notes, ..answer })
}
