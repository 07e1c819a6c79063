//! A whole solve: the search, and for floats that count as exact, a second one in the relative norm.

use crate::engine::problem::Problem;
use crate::engine::problem::fallback::Fallback;
use crate::engine::search;
use crate::types::budget::Budget;
use crate::{Answer, Error, Norm, Options};

/// Searches the problem that `pose` makes of the options, and then its fallback, if it has one.
pub(crate) fn solve_with_fallback(
    options: &Options,
    pose: impl Fn(&Options) -> Result<Problem, Error>,
) -> Result<Answer, Error> {
    options.require_certified()?;
    let (problem, budget) = (pose(options)?, Budget::start(options));
    let strict = search::solve(&problem, &budget);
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
