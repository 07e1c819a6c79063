//! The loop that follows the [schedule](super::schedule), until a factor is accepted or the work is spent.

use std::ops::ControlFlow::Continue;

use gcrd_engine::{Balanced, Note, Problem, Step, WORK_LIMIT};
use gcrd_limits::Clock;
use gcrd_ore::Parts;

use super::candidates::{Accept, Candidates, Wanted};
use super::plane::Plane;
use super::round::Round;
use super::schedule::{RADII, ROUND, Stage};

/// The most work for one operator, in floating-point operations: about a second. Above `USUAL_ORDER` it grows with
/// the cube of the order, up to the engine's limit.
const WORK: f64 = 7e9;
const USUAL_ORDER: f64 = 7.0;

/// The digits are too few if noise changes the monodromy by this share at every base point.
const TOO_BLURRED: f64 = 1e-4;

/// The outcome of a search.
pub struct Searched<T> {
    /// What the caller made of the first factor that it accepted.
    pub found: Option<T>,
    /// What the search tried, if that was asked.
    pub steps: Option<Vec<Step>>,
    /// Where nothing was found, what may be the reason.
    pub notes: Vec<Note>,
}

/// Seeks a right factor of the one operator of `problem`, within its tolerance.
pub fn search<T>(
    problem: &Problem,
    wanted: Wanted,
    clock: &Clock,
    accept: Accept<'_, T>,
) -> Searched<T> {
    search_by(ROUND, problem, wanted, clock, accept)
}

pub(super) fn search_by<T>(
    stages: &[Stage],
    problem: &Problem,
    wanted: Wanted,
    clock: &Clock,
    accept: Accept<'_, T>,
) -> Searched<T> {
    let work = WORK * (problem.most_order() as f64 / USUAL_ORDER).powi(3);
    let (balanced, clock) = (&Balanced::new(problem), &clock.portion(work.clamp(WORK, WORK_LIMIT)));
    let (operator, noise) = (balanced.values[0].re(), problem.tolerance().unwrap_or(0.0));
    let mut notes = vec![Note::NoFactorUpToDegree(wanted.most_degree)];
    let planes = Plane::of(operator, noise, clock).map(|plane| [plane.adjoint(), plane]);
    let mut candidates = Candidates::new(problem, balanced, wanted, clock, accept);
    let mut blur = f64::INFINITY;
    let found = planes.as_ref().and_then(|planes| {
        let rounds = RADII.into_iter().take_while(|_| !clock.is_over()).try_for_each(|radius| {
            let mut round = Round::new(planes, radius, &mut candidates);
            stages.iter().try_for_each(|&stage| round.follow(stage))?;
            blur = round.blur().into_iter().fold(blur, f64::min);
            Continue(())
        });
        rounds.break_value()
    });
    if clock.was_interrupted() {
        notes.push(Note::Interrupted);
    } else {
        notes.extend((clock.is_spent() || planes.is_none()).then_some(Note::WorkLimit));
        notes.extend((blur.is_finite() && blur > TOO_BLURRED).then_some(Note::TooFewDigits));
    }
    Searched { found, steps: candidates.record.steps, notes }
}
