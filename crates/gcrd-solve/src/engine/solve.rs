//! A whole solve: the search, in doubles or in long numbers, and then the recognition and the proof
//! that were asked for.

use gcrd_limits::Clock;

use crate::engine::certify::certificate::Certificate;
use crate::engine::precise::aim::{Aim, RESOLUTION};
use crate::engine::precise::proof::with_proof;
use crate::engine::problem::Problem;
use crate::engine::problem::fallback::Fallback;
use crate::engine::recognize::recognized;
use crate::engine::{long_search, search};
use crate::{Answer, Error, Norm, Options, Precise, Proof, Status};

/// Searches the problem that `pose` makes of the options. Floats that count as exact get a second
/// search, in the relative norm.
pub(crate) fn solve_with_fallback(
    options: &Options,
    pose: impl Fn(&Options) -> Result<Problem, Error>,
) -> Result<Answer, Error> {
    options.require_certified()?;
    let (problem, clock) = (pose(options)?, options.clock());
    let aim = Aim::of(&problem, options);
    let relative = || pose(&options.clone().with_norm(Norm::Relative));
    let mut answer = search_to(&problem, aim, &clock);
    if options.is_exact()
        && options.norm.is_none()
        && problem.norm == Norm::Coefficientwise
        && let Some(fallback) = Fallback::of(relative()?, &problem, &answer)
    {
        let second = search::solve(&fallback.problem, &clock);
        answer = fallback.choose(answer, second);
    }
    answer.notes.extend(search::nearer_order(&problem, &answer, &clock));
    if answer.status != Status::Found {
        return Ok(answer);
    }
    let problem = if answer.norm == problem.norm { problem } else { relative()? };
    let answer = in_fractions(&problem, answer, options, &clock);
    match problem.tolerance() {
        Some(tolerance)
            if aim.is_long() && tolerance >= RESOLUTION && aim.proof != Proof::Precise =>
        {
            in_doubles(&problem, answer, tolerance).ok_or(Error::BelowRounding(tolerance))
        }
        _ => Ok(answer),
    }
}

/// `answer` with the recognition and the proof that were asked for, if it has a factor.
pub(crate) fn in_fractions(
    problem: &Problem,
    answer: Answer,
    options: &Options,
    clock: &Clock,
) -> Answer {
    let aim = Aim::of(problem, options);
    let is_wanted = options.recognize && answer.status == Status::Found;
    let recognized = is_wanted.then(|| recognized(problem, &answer, aim, clock)).flatten();
    let (answer, fixed) = recognized.map_or((answer, None), |(own, divisor)| (own, Some(divisor)));
    with_proof(problem, answer, fixed.as_ref(), aim, clock)
}

/// An ordinary tolerance, such as 0.1 in the absolute norm, needs long numbers for large operators. A
/// caller who did not ask for those reads the doubles, so they must be a certificate by themselves.
fn in_doubles(problem: &Problem, long: Answer, tolerance: f64) -> Option<Answer> {
    let Answer { gcrd: divisor, nearby, cofactors, .. } = long.clone();
    let Answer { distance, .. } =
        Certificate { divisor, nearby, cofactors }.check(problem, Some(tolerance))?;
    let precise =
        long.precise.clone().filter(|own| own.is_exact).map(|own| Precise { digits: None, ..own });
    Some(Answer { distance, precise, ..long })
}

/// The search in the arithmetic that `aim` calls for.
pub(crate) fn search_to(problem: &Problem, aim: Aim, clock: &Clock) -> Answer {
    match problem.tolerance().filter(|_| aim.is_long()) {
        Some(tolerance) => long_search::solve(problem, tolerance, aim, clock),
        None => search::solve(problem, clock),
    }
}
