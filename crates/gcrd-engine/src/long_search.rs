//! The search where double precision cannot serve the tolerance.
//!
//! A tuple within the tolerance ε also lies within max(ε, 1e-14) of the doubles. So the order that the doubles
//! exclude is excluded for ε too, and their factors are the starts.
//!
//! Doubles find the factors that lie within their own rounding, and each is refined in long numbers.
//! Where that shows it to be too far, a verified bound says which orders remain.

use gcrd_limits::Clock;

use super::bounds::verified;
use super::precise::aim::Aim;
use super::precise::refined;
use super::problem::{Goal, Problem};
use super::search;
use super::search::policy::WORK_LIMIT;
use crate::factored::Factored;
use crate::problem::norm::EXACT_TOLERANCE;
use crate::{Answer, Note, Status, Step};

/// How many orders below that of the doubles are searched, if no bound excludes them.
const LOWER_ORDERS: usize = 2;

pub(crate) fn solve(problem: &Problem, tolerance: f64, aim: Aim, clock: &Clock) -> Answer {
    let within_rounding = Goal::Within(tolerance.max(EXACT_TOLERANCE * problem.scale()));
    let in_doubles = |goal| search::solve_in_doubles(&problem.with_goal(goal), clock);
    let first = in_doubles(within_rounding);
    let excluded = (first.order() + 1, first.next_order_bound.unwrap_or(f64::MAX));
    let (best, steps) = (problem.trivial_answer(), first.steps.clone());
    let mut search = LongSearch { problem, tolerance, aim, clock, best, excluded, steps };
    let (tried, degree) = (first.order(), first.gcrd.degree());
    search.refine(first);
    // To doubles, roots that are only close may have looked like content.
    if search.best.order() < tried && problem.operators().all(|operator| operator.degree() > degree)
    {
        let whole = Problem { goal: within_rounding, keeps_content: true, ..problem.clone() };
        let start = search::solve_in_doubles(&whole, clock);
        if start.gcrd.degree() > degree {
            search.refine(start);
        }
    }
    search.bound();
    if search.is_open() {
        search.try_as_typed();
    }
    for order in
        (1..search.lowest_excluded()).rev().filter(|&order| order < tried).take(LOWER_ORDERS)
    {
        if order > search.best.order() {
            let start = in_doubles(Goal::Order(order));
            search
                .steps
                .iter_mut()
                .for_each(|steps| steps.extend(start.steps.iter().flatten().cloned()));
            search.refine(start);
        }
    }
    search.conclude()
}

struct LongSearch<'a> {
    problem: &'a Problem,
    tolerance: f64,
    aim: Aim,
    clock: &'a Clock,
    best: Answer,
    /// An order, and a lower bound on the distance to it.
    excluded: (usize, f64),
    steps: Option<Vec<Step>>,
}

impl LongSearch<'_> {
    fn lowest_excluded(&self) -> usize {
        let (order, bound) = self.excluded;
        if bound > self.tolerance { order } else { self.problem.most_order() + 1 }
    }

    /// Whether an order above the best may lie within the tolerance.
    fn is_open(&self) -> bool {
        self.best.order() + 1 < self.lowest_excluded()
    }

    fn refine(&mut self, start: Answer) {
        if start.status == Status::Found {
            let (order, portion) = (start.order(), &self.clock.portion(f64::INFINITY));
            let answer = refined(self.problem, &start, None, self.aim, portion);
            self.offer("long numbers", order, answer, portion);
        }
    }

    fn bound(&mut self) {
        if self.is_open() {
            let (wanted, portion) = (self.best.order() + 1, &self.clock.portion(WORK_LIMIT));
            let found = verified::exclude(self.problem, wanted, self.tolerance, portion);
            let found = found.filter(|bound| bound.0 < self.lowest_excluded());
            self.excluded = found.unwrap_or(self.excluded);
            let (order, outcome) = found.map_or((wanted, "open"), |bound| (bound.0, "excluded"));
            self.record("verified bound", order, outcome, found.map(|bound| bound.1), portion);
        }
    }

    /// The factor that the typed numbers have exactly, which doubles may not tell from a higher one.
    fn try_as_typed(&mut self) {
        let problem = self.problem;
        let nearby = problem.numbers();
        let Ok(found) = problem.ring.exact_divisor(&nearby, self.clock) else { return };
        let order = found.divisor.order();
        if order > self.best.order() {
            let answer = Factored::of_exact(&found, nearby).check_long(problem, self.aim);
            self.offer("as typed", order, answer, &self.clock.portion(0.0));
        }
    }

    fn offer(&mut self, name: &'static str, order: usize, answer: Option<Answer>, portion: &Clock) {
        let outcome = if answer.is_some() { "certified" } else { "not certified" };
        self.record(name, order, outcome, answer.as_ref().map(|answer| answer.distance), portion);
        if let Some(answer) = answer {
            self.best = answer;
        }
    }

    fn record(
        &mut self,
        strategy: &'static str,
        order: usize,
        outcome: &'static str,
        value: Option<f64>,
        portion: &Clock,
    ) {
        let step = Step { order, degree: None, strategy, outcome, value, work: portion.spent() };
        self.steps.iter_mut().for_each(|steps| steps.push(step.clone()));
    }

    fn conclude(self) -> Answer {
        let (next, (order, bound)) = (self.best.order() + 1, self.excluded);
        let bound = if order <= next { bound } else { 0.0 };
        let bound = (next <= self.problem.most_order()).then_some(bound);
        let mut answer = Answer { steps: self.steps, ..self.best.with_bound(bound) };
        // The notes of a start speak of the tolerance of doubles.
        answer.notes.retain(|note| *note == Note::InfimumNotAttained);
        answer.notes.extend(self.problem.note());
        answer.notes.extend(self.clock.was_interrupted().then_some(Note::Interrupted));
        answer
    }
}
