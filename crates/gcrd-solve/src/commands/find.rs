use gcrd_ore::{Algebra, Operator};

use crate::engine::problem::Problem;
use crate::engine::problem::reading::Loose;
use crate::engine::{recognize, search};
use crate::types::budget::Budget;
use crate::{Answer, Error, Method, Norm, Options, paper};

/// Finds the nearest operators that share solutions, and their greatest common right divisor.
///
/// With a tolerance, this is the GCRD of highest order among tuples within it, and then the nearest
/// such tuple. The search is local, so "nearest" means the nearest found; what is proved stands in
/// [`Answer::status`] and [`Answer::next_order_bound`].
///
/// With no tolerance, order or digits, the tolerance is 1e-14 in the coefficientwise norm. For
/// well-scaled data that are not integers the relative norm is tried too, since rounding leaves
/// 1e-17 where a zero belongs. [`Answer::norm`] says which one answered.
///
/// # Errors
///
/// Fewer than two operators, a zero or non-finite one, conflicting options, or a problem past the
/// limits. Finding nothing is not an error.
pub fn find(operators: &[Operator], options: &Options) -> Result<Answer, Error> {
    match options.method {
        Method::Svd(_) if options.recognize => Err(Error::Conflict("recognize", "the svd method")),
        Method::Svd(_) if options.algebra() == Algebra::Shift => Err(Error::NotForRecurrences),
        Method::Certified if options.recognize => recognize::find(operators, options),
        Method::Certified => {
            in_each_reading(options, |options| Problem::of_tuple(operators, options))
        }
        Method::Svd(reconstruction) => paper::find(operators, options, reconstruction),
    }
}

/// Searches the problem that `pose` makes of the options, and then its second reading, if it has one.
pub(crate) fn in_each_reading(
    options: &Options,
    pose: impl Fn(&Options) -> Result<Problem, Error>,
) -> Result<Answer, Error> {
    options.require_certified()?;
    let (problem, budget) = (pose(options)?, Budget::start(options));
    let strict = search::solve(&problem, &budget);
    if !options.is_exact() || options.norm.is_some() || problem.norm != Norm::Coefficientwise {
        return Ok(strict);
    }
    let Some(loose) = Loose::of(pose(&options.clone().with_norm(Norm::Relative))?, &strict) else {
        return Ok(strict);
    };
    let answer = search::solve(&loose.problem, &budget);
    Ok(loose.choose(strict, answer))
}
