//! A whole solve: the search, in doubles or in long numbers, and then the recognition and the proof
//! that were asked for.
//!
//! Each later stage starts from the factors q, u and h of the one before, and passes through a certificate again. So
//! a stage that fails leaves the earlier answer as it was.

use gcrd_limits::Clock;
use gcrd_ore::Operator;

use crate::factored::{Factored, Multiple};
use crate::precise::aim::{Aim, RESOLUTION};
use crate::precise::proof::with_proof;
use crate::problem::Problem;
use crate::problem::fallback::Fallback;
use crate::recognize::recognized;
use crate::{Answer, ComplexAnswer, Error, Precise, Proof, Status, long_search, search};

/// Solves `problem`. If it has floats that count as exact, `relative` is the same problem in the relative norm,
/// which may get a second search.
pub fn solve(
    problem: &Problem,
    relative: Option<&Problem>,
    clock: &Clock,
) -> Result<Answer, Error> {
    let aim = Aim::of(problem);
    let first = search_to(problem, aim, clock).into_complex();
    let answer = reconsidered(problem, relative, first, clock).into_real();
    if answer.status != Status::Found {
        return Ok(answer);
    }
    let problem = relative.filter(|relative| relative.norm == answer.norm).unwrap_or(problem);
    let answer = in_fractions(problem, answer, clock);
    match problem.tolerance() {
        Some(tolerance)
            if aim.is_long() && tolerance >= RESOLUTION && aim.proof != Proof::Precise =>
        {
            in_doubles(problem, answer, tolerance).ok_or(Error::BelowRounding(tolerance))
        }
        _ => Ok(answer),
    }
}

/// [`solve`] over the complex numbers, which has no long numbers, recognition or exact identities.
pub fn solve_complex(
    problem: &Problem,
    relative: Option<&Problem>,
    clock: &Clock,
) -> ComplexAnswer {
    reconsidered(problem, relative, search::solve_in_complex_doubles(problem, clock), clock)
}

/// The first `answer`, or else that of the fallback to the `relative` problem; with a note on any nearer order.
fn reconsidered(
    problem: &Problem,
    relative: Option<&Problem>,
    mut answer: ComplexAnswer,
    clock: &Clock,
) -> ComplexAnswer {
    if let Some(fallback) = relative.and_then(|relative| Fallback::of(relative, problem, &answer)) {
        let second = search::solve_in_complex_doubles(&fallback.problem, clock);
        answer = fallback.choose(answer, second);
    }
    answer.notes.extend(search::nearer_order(problem, &answer, clock));
    answer
}

/// `answer` with the recognition and the proof that were asked for, if it has a factor.
pub fn in_fractions(problem: &Problem, answer: Answer, clock: &Clock) -> Answer {
    let aim = Aim::of(problem);
    let is_wanted = problem.recognize && answer.status == Status::Found;
    let recognized = is_wanted.then(|| recognized(problem, &answer, aim, clock)).flatten();
    let (answer, fixed) =
        recognized.map_or((answer, None), |(found, divisor)| (found, Some(divisor)));
    with_proof(problem, answer, fixed.as_ref(), aim, clock)
}

/// An ordinary tolerance, such as 0.1 in the absolute norm, needs long numbers for large operators. A
/// caller who did not ask for those reads the doubles, so they must be a certificate by themselves.
fn in_doubles(problem: &Problem, long: Answer, tolerance: f64) -> Option<Answer> {
    let Answer { distance, .. } = Factored::of(&long).check(problem, Some(tolerance))?;
    let exact = long.precise.clone().filter(|long| long.is_exact);
    let precise = exact.map(|long| Precise { digits: None, ..long });
    Some(Answer { distance, precise, ..long })
}

/// The search in the arithmetic that `aim` calls for.
pub fn search_to(problem: &Problem, aim: Aim, clock: &Clock) -> Answer {
    match problem.tolerance().filter(|_| aim.is_long()) {
        Some(tolerance) => long_search::solve(problem, tolerance, aim, clock),
        None => search::solve_in_doubles(problem, clock),
    }
}

/// The one operator of `problem` as its own divisor: in doubles, or as typed where rounding alone exceeds the
/// tolerance.
pub fn dividing_itself(problem: &Problem) -> Answer {
    fn itself<T: Clone>(operator: T, one: T) -> Factored<T> {
        let multiple =
            Multiple { nearby: operator.clone(), numerator: one.clone(), denominator: one };
        Factored { divisor: operator, multiples: vec![multiple] }
    }
    let (input, distance) = (&problem.inputs[0], problem.complex_distance(problem.operators()));
    if input.doubles.order() == 0 {
        return problem.trivial_answer().with_bound(None);
    }
    let typed = || itself(input.numbers().into_owned(), gcrd_exact::Operator::one());
    if !problem.admits(distance)
        && let Some(answer) = typed().check_long(problem, Aim::of(problem))
    {
        return answer;
    }
    let doubles = itself(input.doubles().clone(), Operator::one());
    Answer { distance, ..doubles.into_answer(problem.norm, problem.tolerance()) }
}
