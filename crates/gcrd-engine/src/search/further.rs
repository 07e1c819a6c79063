//! A second search at the order of an answer, where a lower bound leaves room for a nearer tuple.
//!
//! The first search ends at a minimum that is likely the only one nearby, and prefers a lower degree to a small gain in
//! distance. This search does neither.

use gcrd_limits::Clock;

use super::Search;
use super::policy::{FURTHER_WORK, LEAST_GAIN};
use super::schedule::FURTHER;
use super::work_limit::WorkLimit;
use crate::bounds::Bounds;
use crate::evidence::Evidence;
use crate::problem::Problem;
use crate::problem::balanced::Balanced;
use crate::solve::in_fractions;
use crate::{Aim, Answer, Note};

/// An answer of the same order that is nearer than `answer`, with a note that says so.
pub fn nearer_answer(problem: &Problem, answer: &Answer, clock: &Clock) -> Option<Answer> {
    // Doubles cannot better an answer in long numbers, and a recognized factor is preferred to a nearer one.
    if Aim::of(problem).is_long() || answer.recognized.is_some() {
        return None;
    }
    let order = answer.order();
    let mut balanced = Balanced::new(problem);
    balanced.prefers_simple = false;
    if balanced.to_balanced(answer.distance) <= balanced.rounding() {
        return None;
    }
    let portion = clock.portion(FURTHER_WORK);
    let mut evidence = Evidence::new(&balanced, &portion);
    let mut bounds = Bounds::new(&balanced, &evidence);
    let work_limit = WorkLimit::new(portion, FURTHER_WORK);
    let mut search = Search::new(problem, &balanced, &mut evidence, &mut bounds, work_limit);
    search.attempts[order].incumbent.begin_with(answer.clone().into_complex(), &balanced);
    search.follow(FURTHER, order..order + 1);
    let found = search.attempts[order].incumbent.best.take()?.answer.into_real();
    let is_nearer = |found: &Answer| found.distance < LEAST_GAIN * answer.distance;
    if !is_nearer(&found) {
        return None;
    }
    // An exact identity moves the tuple a little.
    let mut found = Some(in_fractions(problem, found, clock)).filter(is_nearer)?;
    found.next_order_bound = answer.next_order_bound;
    let steps = answer.steps.clone().zip(search.record.steps);
    found.steps = steps.map(|(first, second)| [first, second].concat());
    found.notes.extend(problem.note());
    found.notes.push(Note::NearerFactor { distance: answer.distance });
    Some(found)
}
