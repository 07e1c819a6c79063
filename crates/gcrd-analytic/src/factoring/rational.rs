//! From a factor in doubles to one in fractions, for an exact operator: it is refined in long numbers, read as
//! fractions, and verified by exact division.

use dashu_base::BitTest;
use gcrd_engine::{Aim, Answer, Ending, Factored, Goal, Problem, Proof, refined};
use gcrd_exact as exact;
use gcrd_exact::long::Fractions;
use gcrd_limits::Clock;

/// The doubles are read as fractions at these accuracies. A repeated factor is a multiple root of the equations, so
/// it has only half their digits or fewer, and long numbers do not converge to it.
const IN_DOUBLES: [f64; 3] = [1e-14, 1e-9, 1e-6];

/// Where its doubles do not show the fractions, the factor is refined to these numbers of digits in turn.
const LONG_DIGITS: [usize; 3] = [40, 120, 290];

/// The integers of a factor seldom have more digits than those of the operator, and `DIGITS_PER_DEGREE` for each
/// degree of the factor. Twice as many digits show them, and a few to spare.
const DIGITS_PER_DEGREE: usize = 3;
const SPARE_DIGITS: usize = 14;

/// The odds at which fractions are accepted by chance. They may be high, since a false reading costs only a division.
const READING_CHANCE: f64 = 0.3;

/// The rational factor of `operator` that `found` is near. `problem` holds a multiple of it by a rational function.
pub fn rational(
    problem: &Problem,
    operator: &exact::Operator,
    found: &Answer,
    clock: &Clock,
) -> Result<exact::Operator, Ending> {
    let is_over = || clock.is_over();
    let solver = exact::Solver::new().with_cancel(&is_over);
    let verified = |candidate: exact::Operator| {
        let divisor = solver.primitive(&candidate).ok()?.divisor;
        solver.divide(operator, &divisor).ok()?.map(|_| divisor)
    };
    let read = |answer: &Answer, accuracy: f64, normwise: bool| {
        let fractions = Fractions { accuracy, normwise, chance: READING_CHANCE };
        fractions.near(&Factored::of_long(answer).divisor).into_iter().find_map(verified)
    };
    let mut roughly =
        IN_DOUBLES.into_iter().flat_map(|accuracy| [(accuracy, false), (accuracy, true)]);
    if let Some(rational) = roughly.find_map(|(accuracy, normwise)| read(found, accuracy, normwise))
    {
        return Ok(rational);
    }
    let bits = problem.inputs[0].numbers().terms().map(|term| term.2.numerator().bit_len()).max();
    let enough =
        2 * (bits.unwrap_or(0) / 3 + DIGITS_PER_DEGREE * found.gcrd.degree()) + SPARE_DIGITS;
    for digits in LONG_DIGITS {
        let accuracy = 0.1_f64.powi(digits as i32);
        let (aim, goal) = (Aim { accuracy, proof: Proof::None }, Goal::Within(accuracy));
        let long = refined(&problem.with_goal(goal), found, None, aim, clock);
        if let Some(rational) = read(&long.ok_or(Ending::Uncertified)?, accuracy, false) {
            return Ok(rational);
        }
        if digits > enough {
            break;
        }
    }
    Err(if clock.is_over() { Ending::Uncertified } else { Ending::NotRational })
}
