//! A whole solve: the search, and for floats that count as exact, a second one in the relative norm.

use gcrd_exact::{self as exact, Solver};
use gcrd_ore::Operator;

use crate::engine::problem::fallback::Fallback;
use crate::engine::problem::{Problem, Ring, Side};
use crate::engine::search;
use crate::types::budget::Budget;
use crate::{Answer, Error, Norm, Options, Status};

/// Below this relative tolerance, the rounding that the rule allows outweighs the tolerance.
const RESOLUTION: f64 = 1e-15;

/// Searches the problem that `pose` makes of the options, and then its fallback, if it has one.
pub(crate) fn solve_with_fallback(
    options: &Options,
    pose: impl Fn(&Options) -> Result<Problem, Error>,
) -> Result<Answer, Error> {
    options.require_certified()?;
    let (problem, budget) = (pose(options)?, Budget::start(options));
    let strict = search::solve(&problem, &budget);
    if options.typed.is_some() {
        check_resolution(&problem, &strict, &budget)?;
    }
    if !options.is_exact() || options.norm.is_some() || problem.norm != Norm::Coefficientwise {
        return Ok(strict);
    }
    let Some(fallback) = Fallback::of(pose(&options.clone().with_norm(Norm::Relative))?, &strict)
    else {
        return Ok(strict);
    };
    let answer = search::solve(&fallback.problem, &budget);
    Ok(fallback.choose(strict, answer))
}

/// Refuses a tolerance that doubles cannot serve, unless `answer` does not depend on their rounding.
fn check_resolution(problem: &Problem, answer: &Answer, budget: &Budget) -> Result<(), Error> {
    let (scale, rounding) = (problem.scale(), problem.rounding_distance());
    let least = (RESOLUTION * scale).max(rounding);
    let Some(tolerance) = problem.tolerance().filter(|&tolerance| tolerance < least) else {
        return Ok(());
    };
    let stands = match answer.status {
        Status::Coprime => true,
        Status::Found => {
            answer.distance + answer.residual * scale < tolerance
                || exact_order(problem.ring, &answer.nearby, budget)? >= answer.order()
        }
        _ => rounding <= tolerance,
    };
    if stands { Ok(()) } else { Err(Error::BelowRounding { tolerance, least }) }
}

/// The order of the greatest common divisor that these doubles have as fractions.
pub(crate) fn exact_order(
    ring: Ring,
    operators: &[Operator],
    budget: &Budget,
) -> Result<usize, Error> {
    let fractions: Vec<_> = operators.iter().filter_map(exact::Operator::from_floats).collect();
    let is_over = || budget.is_over();
    let solver = Solver::new().with_algebra(ring.algebra).with_cancel(&is_over);
    let found = match ring.side {
        Side::Right => solver.gcrd(&fractions)?,
        Side::Left => solver.gcld(&fractions)?,
    };
    Ok(found.divisor.order())
}
