//! The attempts at an identity that holds exactly, from the cheapest to the costliest.
//!
//! Each attempt gives fractions with q·f = u·h: by a correction of u, then of h, then of both from a start in long
//! numbers, and last from a divisor with simple fractions. An attempt may rest on a guess, since the exact product
//! then confirms or refutes it.

use gcrd_exact as exact;
use gcrd_exact::long;
use gcrd_exact::long::Fractions;
use gcrd_limits::Clock;

use super::aim::Aim;
use super::identity::Identities;
use super::refine::{Given, refine};
use super::{in_place_of, refined, with_simple_divisor};
use crate::factored::Factored;
use crate::problem::{Goal, Problem};
use crate::{Answer, Note, Proof, Status};

/// The work for an exact identity: a few milliseconds unasked, and a few seconds when asked.
const CHEAP_WORK: f64 = 2e8;
const ASKED_WORK: f64 = 5e10;

/// The share of the work for one correction. With denominators most fail, and at length.
const CORRECTION_SHARE: f64 = 0.1;

/// Without a tolerance, an exact tuple may lie further than the answer by this share of its distance,
/// and by this share of the operators.
const DISTANCE_SLACK: f64 = 1e-6;
const ROUNDING_SLACK: f64 = 1e-13;

/// Where a denominator is needed, only a divisor with exact exponents has exact multiples. Simple
/// fractions are tried for it at these odds, since the product then proves them or not.
const CHANCES: [f64; 3] = [1e-3, 0.03, 0.5];

/// The denominators of such a divisor are computed to this accuracy, and read as fractions.
const DENOMINATOR_ACCURACY: f64 = 1e-80;

/// `answer` with the proof that `aim` asks for, if one is reached. A `fixed` divisor stays as it is.
pub(crate) fn with_proof(
    problem: &Problem,
    answer: Answer,
    fixed: Option<&exact::Operator>,
    aim: Aim,
    clock: &Clock,
) -> Answer {
    let work = match aim.proof {
        _ if answer.status != Status::Found || is_exact(&answer) => return answer,
        Proof::None => return answer,
        Proof::IfCheap => CHEAP_WORK,
        Proof::Precise => ASKED_WORK,
    };
    let prover = Prover { problem, answer: &answer, fixed, aim, clock: &clock.portion(work) };
    let mut answer = match prover.best() {
        Some(proved) if aim.is_precise() => in_place_of(&answer, proved),
        Some(proved) if is_exact(&proved) => Answer { precise: proved.precise, ..answer },
        _ => answer,
    };
    if aim.proof == Proof::Precise && !is_exact(&answer) {
        answer.notes.push(Note::NoExactIdentity);
    }
    answer
}

fn is_exact(answer: &Answer) -> bool {
    answer.precise.as_ref().is_some_and(|precise| precise.is_exact)
}

struct Prover<'a> {
    problem: &'a Problem,
    answer: &'a Answer,
    fixed: Option<&'a exact::Operator>,
    aim: Aim,
    clock: &'a Clock,
}

impl Prover<'_> {
    /// An answer whose identities hold exactly, or else one in long numbers.
    fn best(&self) -> Option<Answer> {
        let Self { problem, answer, fixed, aim, clock } = *self;
        let mut start = Factored::of_long(answer);
        start.divisor = fixed.cloned().unwrap_or(start.divisor);
        if let Some(exact) = self.corrected(start.clone()) {
            return Some(exact);
        }
        // Rounding errors in doubles may need corrections that are larger than the tolerance.
        let refine = || refined(problem, answer, fixed.map(Given::fixed), aim, clock);
        let long = if answer.precise.is_none() { refine() } else { None };
        let from_long = long.as_ref().and_then(|long| self.corrected(Factored::of_long(long)));
        let unrefined = || start.check_long(problem, aim);
        from_long.or_else(|| self.in_simple_fractions()).or(long).or_else(unrefined)
    }

    fn corrected(&self, start: Factored<exact::Operator>) -> Option<Answer> {
        self.clock.with_share(CORRECTION_SHARE, |clock| {
            let identities = Identities { problem: self.problem, clock };
            let by_divisor = || identities.by_divisor(self.fixed.is_none().then(|| start.clone())?);
            self.checked(identities.by_numerators(start.clone()))
                .or_else(|| self.checked(by_divisor()))
        })
    }

    fn in_simple_fractions(&self) -> Option<Answer> {
        let Self { problem, answer, fixed, aim, clock } = *self;
        if let Some(divisor) = fixed {
            return self.with_divisor(divisor);
        }
        let noise = answer.tolerance.unwrap_or(answer.distance) / problem.full_distance();
        let (accuracy, normwise) = (noise.max(aim.working_accuracy()), problem.is_normwise());
        CHANCES.into_iter().find_map(|chance| {
            let fractions = Fractions { accuracy, normwise, chance };
            with_simple_divisor(problem, answer, fractions, aim, clock, |divisor| {
                self.with_divisor(divisor)
            })
        })
    }

    /// The denominators of an exact divisor are factors of its leading coefficient, so they are exact too.
    fn with_divisor(&self, divisor: &exact::Operator) -> Option<Answer> {
        let Self { problem, answer, aim, clock, .. } = *self;
        let finer = Aim { accuracy: aim.accuracy.min(DENOMINATOR_ACCURACY), ..aim };
        let fractions =
            Fractions { accuracy: finer.working_accuracy(), normwise: true, chance: CHANCES[0] };
        let mut start = refine(problem, answer, Some(Given::fixed(divisor)), finer, clock)?;
        for part in &mut start.multiples {
            part.denominator = fractions.near(&part.denominator).into_iter().next()?;
            part.numerator = long::decimals(&part.numerator, aim.kept_digits());
        }
        self.checked(Identities { problem, clock }.by_numerators(start))
    }

    fn checked(&self, exact: Option<Factored<exact::Operator>>) -> Option<Answer> {
        let Self { problem, answer, aim, .. } = *self;
        let reach = match problem.goal {
            Goal::Within(tolerance) if tolerance < f64::MAX => tolerance,
            _ => {
                let rounding = ROUNDING_SLACK.min(aim.accuracy) * problem.scale();
                answer.distance * (1.0 + DISTANCE_SLACK) + rounding
            }
        };
        let checked = exact?.check_long(problem, aim)?;
        (checked.distance <= reach && checked.order() == answer.order()).then_some(checked)
    }
}
