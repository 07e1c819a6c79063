//! The one loop: it follows the [`schedule`], asks strategies for starts, tries each, spends the
//! budget and records the steps.
//!
//! The search seeks the largest r with a certified tuple at ‖y‖ ≤ tolerance. Answers raise that r from below, and
//! bounds bᵣ > tolerance close orders from above. The search ends when the two meet and the best answer is final, or
//! when the work is spent.

pub(crate) mod further;
mod incumbent;
mod orders;
pub(crate) mod policy;
mod schedule;
pub(crate) mod steps;
#[cfg(test)]
mod tests;
mod trial;
mod work_limit;

use std::ops::Range;

use gcrd_limits::Clock;

use self::incumbent::{Found, Incumbent};
use self::policy::{
    CLEAR_GAP, CLEARLY_NEARER, GLOBAL_WORK, HIGHER_ORDER_WORK, MOST_COEFFICIENTS_FOR_RANDOM_STARTS,
    REPORTED_BOUND_WORK, WIDE_SHARE, WORK_LIMIT,
};
use self::schedule::{FOR_LONG_POLYNOMIALS, Orders, Reach, SCHEDULE, Schedule, Stage, Target};
use self::steps::{Ending, Record};
use self::work_limit::WorkLimit;
use crate::bounds::Bounds;
use crate::bounds::tightening::Tightening;
use crate::certify::truncation::truncated;
use crate::evidence::Evidence;
use crate::problem::balanced::Balanced;
use crate::problem::{Goal, Problem};
use crate::search::policy::LOWER_ORDER_WORK;
use crate::starts::{Context, History, Strategy};
use crate::{Answer, ComplexAnswer, Note, Status};

/// The search alone: no long numbers, fallback, recognition or proof.
pub fn solve_in_doubles(problem: &Problem, clock: &Clock) -> Answer {
    solve_in_complex_doubles(problem, clock).into_real()
}

/// [`solve_in_doubles`] over either field.
pub(crate) fn solve_in_complex_doubles(problem: &Problem, clock: &Clock) -> ComplexAnswer {
    solve_by(
        SCHEDULE,
        problem,
        clock,
        if problem.order_cap.is_some() { LOWER_ORDER_WORK } else { WORK_LIMIT },
    )
}

/// A note, if a higher order is found nearer than `answer`, which has the order that was asked for. A
/// factor need not have a real one of each lower order.
pub(crate) fn nearer_order(
    problem: &Problem,
    answer: &ComplexAnswer,
    clock: &Clock,
) -> Option<Note> {
    let (Goal::Order(order), Status::Found) = (problem.goal, answer.status) else { return None };
    let nearer = CLEARLY_NEARER * answer.distance;
    answer.next_order_bound.filter(|&bound| bound < nearer)?;
    let within = Problem { goal: Goal::Within(nearer), explain: false, ..problem.clone() };
    let found = solve_by(SCHEDULE, &within, clock, HIGHER_ORDER_WORK).gcrd.order();
    (found > order).then_some(Note::HigherOrderIsNearer(found))
}

fn solve_by(schedule: Schedule<'_>, problem: &Problem, clock: &Clock, work: f64) -> ComplexAnswer {
    let (balanced, portion) = (Balanced::new(problem), clock.portion(work));
    let search = |mut evidence: Evidence, portion: Clock, schedule| {
        let mut bounds = Bounds::new(&balanced, &evidence);
        Search::new(problem, &balanced, &mut evidence, &mut bounds, WorkLimit::new(portion, work))
            .run(schedule)
    };
    let tolerance =
        problem.tolerance().map(|given| balanced.to_balanced(given + balanced.rounding_distance));
    if let Some(evidence) =
        tolerance.and_then(|radius| Evidence::of_long_polynomials(&balanced, radius, &portion))
    {
        let answer = search(evidence, portion, FOR_LONG_POLYNOMIALS);
        if answer.is_highest_order() {
            return answer;
        }
    }
    let portion = clock.portion(work);
    search(Evidence::new(&balanced, &portion), portion, schedule)
}

/// For each order from 1 up, the lower bound and the nearest tuple found. They share the evidence.
pub fn solve_each_order(problem: &Problem, clock: &Clock) -> Vec<(f64, Option<Answer>)> {
    let (balanced, orders) = (Balanced::new(problem), 1..=problem.most_order());
    let share = WORK_LIMIT / *orders.end() as f64;
    let mut evidence = Evidence::new(&balanced, clock);
    let mut bounds = Bounds::new(&balanced, &evidence);
    let search = |order: usize| {
        let (problem, portion) = (problem.with_goal(Goal::Order(order)), &clock.portion(share));
        Tightening::new(&mut bounds, portion, order, f64::INFINITY).on_circles(&mut evidence);
        let work_limit = WorkLimit::new(clock.portion(share), share);
        Search::new(&problem, &balanced, &mut evidence, &mut bounds, work_limit).run(SCHEDULE)
    };
    let answers: Vec<ComplexAnswer> =
        orders.clone().take_while(|_| !clock.is_over()).map(search).collect();
    let mut answers = answers.into_iter();
    let checked = |order: usize| {
        let is_certified =
            |answer: &ComplexAnswer| answer.status == Status::Found && bounds.admits(answer);
        (
            bounds.get(order).unwrap_or(0.0),
            answers.next().filter(is_certified).map(ComplexAnswer::into_real),
        )
    };
    orders.map(checked).collect()
}

/// A lower bound on the distance to a GCRD of this order, from a few samples and their structure.
pub fn bound_for_order(problem: &Problem, order: usize, clock: &Clock) -> f64 {
    let (balanced, clock) = (Balanced::new(problem), &clock.portion(WORK_LIMIT));
    let mut evidence = Evidence::new(&balanced, clock);
    let mut bounds = Bounds::new(&balanced, &evidence);
    Tightening::new(&mut bounds, clock, order, f64::INFINITY).on_circles(&mut evidence);
    bounds.get(order).unwrap_or(0.0)
}

/// A lower bound on the distance to a GCRD of this order, from a single sample.
pub(crate) fn quick_bound(balanced: &Balanced, order: usize, clock: &Clock) -> Option<f64> {
    Bounds::new(balanced, &Evidence::new(balanced, clock)).get(order)
}

struct Search<'a, 'b> {
    problem: &'a Problem,
    balanced: &'b Balanced,
    evidence: &'a mut Evidence,
    bounds: &'a mut Bounds<'b>,
    work_limit: WorkLimit,
    /// The search for each order, from 0.
    attempts: Vec<Attempt>,
    record: Record,
}

/// The search for a factor of one order.
struct Attempt {
    history: History,
    incumbent: Incumbent,
    has_begun: bool,
    had_clear_degree: bool,
}

/// How far a search has come; more is better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Progress {
    order: usize,
    is_final: bool,
}

/// How long a strategy's turn lasts.
#[derive(Clone, Copy, PartialEq)]
enum Until {
    Final,
    End,
}

impl Attempt {
    fn has_missed_clear_degree(&self) -> bool {
        self.had_clear_degree && self.incumbent.best.is_none()
    }
}

impl<'a, 'b> Search<'a, 'b> {
    fn new(
        problem: &'a Problem,
        balanced: &'b Balanced,
        evidence: &'a mut Evidence,
        bounds: &'a mut Bounds<'b>,
        work_limit: WorkLimit,
    ) -> Self {
        let attempt = |_| Attempt {
            history: History::new(),
            incumbent: Incumbent::default(),
            has_begun: false,
            had_clear_degree: false,
        };
        let attempts = (0..=balanced.most_order()).map(attempt).collect();
        let record = Record::new(problem.explain);
        Self { problem, balanced, evidence, bounds, work_limit, attempts, record }
    }

    fn run(mut self, schedule: Schedule<'_>) -> ComplexAnswer {
        let has_subresultants = self.evidence.subresultants.is_some();
        self.record_bounds(if has_subresultants { "subresultants" } else { "first sample" });
        self.follow(schedule.opening, 1..usize::MAX);
        let floor = self.first_floor();
        for round in schedule.rounds {
            self.follow(round, floor..usize::MAX);
            self.follow(round, 1..floor);
        }
        self.seek_global_minimum(schedule.global);
        self.follow(schedule.closing, 1..2);
        self.conclude()
    }

    fn seek_global_minimum(&mut self, strategies: &[Strategy]) {
        let Goal::Order(order) = self.problem.goal else { return };
        let is_small = self.balanced.unknowns() <= MOST_COEFFICIENTS_FOR_RANDOM_STARTS;
        if self.attempts[order].incumbent.is_far()
            && (is_small || self.balanced.degree() == 0 && order == 1)
        {
            self.work_limit.renew(GLOBAL_WORK);
            strategies
                .iter()
                .for_each(|&strategy| self.try_starts(strategy, (order, None), Until::End));
        }
    }

    fn follow(&mut self, stages: &[Stage], orders: Range<usize>) {
        for &stage in stages {
            if !self.open_orders().any(|order| orders.contains(&order)) {
                return;
            }
            match stage {
                Stage::Try(strategy, chosen) => {
                    for target in
                        self.targets(chosen).into_iter().filter(|target| orders.contains(&target.0))
                    {
                        self.take_turn(strategy, chosen, target);
                    }
                }
                Stage::LookAtTop => {
                    if self.targets(Orders::SmallCofactors) == [(self.balanced.most_order(), None)]
                    {
                        self.evidence.look_at_top(self.balanced, &self.work_limit.clock);
                        self.bounds.absorb(self.evidence);
                        self.record_bounds("bound at infinity");
                    }
                }
                Stage::LookAtEdges => {
                    let (floor, clock) = (self.noise_floor(), &self.work_limit.clock);
                    self.evidence.look_at_edges(self.balanced, floor, clock);
                    self.bounds.absorb(self.evidence);
                    if self.evidence.edges.is_some() {
                        self.record_bounds("bound at infinity");
                    }
                }
                Stage::Tighten(reach) => self.tighten(reach),
                Stage::TightenForReport => self.tighten_for_report(),
            }
        }
    }

    fn take_turn(&mut self, strategy: Strategy, chosen: Orders, (order, degree): Target) {
        // The edges overestimate, so after a final answer from them a higher order would need denominators.
        let is_trusted =
            |progress: Progress| matches!(chosen, Orders::NearEdges) && progress.is_final;
        let before = self.progress();
        if !self.is_open(order) || self.work_limit.clock.is_over() || is_trusted(before) {
            return;
        }
        self.attempts[order].has_begun = true;
        self.try_starts(strategy, (order, degree), Until::Final);
        // A factor below the likeliest order is no reason to stop looking for that one.
        let after = self.progress();
        // With no tolerance to meet, a remote answer is little more than none.
        let is_remote = |found: &Found| {
            found.is_remote && !found.is_final && self.problem.tolerance().is_none()
        };
        if after > before && !self.attempts[order].incumbent.best.as_ref().is_some_and(is_remote) {
            let rival = self.open_orders().map(|other| self.gap(other)).fold(0.0, f64::max);
            let is_likeliest = rival <= self.gap(order) || is_trusted(after) && rival < CLEAR_GAP;
            self.work_limit.on_answer(is_likeliest, after.is_final);
        }
    }

    fn try_starts(&mut self, strategy: Strategy, (order, degree): Target, until: Until) {
        let (mut turn, mut has_yielded) = ((strategy.begin)(), false);
        while !self.work_limit.clock.is_over() {
            let (balanced, clock, cutoff) =
                (self.balanced, &self.work_limit.clock, self.cutoff(order));
            let (evidence, history) = (&mut *self.evidence, &mut self.attempts[order].history);
            let next =
                turn(&mut Context { balanced, clock, evidence, history, order, degree, cutoff });
            self.bounds.absorb(self.evidence);
            let Some(start) = next else { break };
            has_yielded = true;
            self.attempts[order].had_clear_degree |= start.has_clear_degree;
            let ending = self.try_start(&start);
            self.record(strategy.name, (order, Some(start.shape.degree)), ending);
            // A projected tuple may have a higher degree than it needs, however near it is.
            let may_be_lower = start.multiples.is_some() && !start.has_clear_degree;
            if until == Until::Final && self.attempts[order].incumbent.is_final() && !may_be_lower {
                break;
            }
        }
        if !has_yielded {
            self.record(strategy.name, (order, None), (Ending::NoStart, None));
        }
    }

    fn tighten(&mut self, reach: Reach) {
        let Goal::Within(tolerance) = self.problem.goal else { return };
        for order in (self.progress().order + 1..self.attempts.len()).rev() {
            if !self.is_open(order) {
                continue;
            }
            let (name, share) = match reach {
                Reach::Circles => ("bound on circles", 1.0),
                Reach::Wide => ("wide bound", WIDE_SHARE),
                Reach::Verified => ("verified bound", WIDE_SHARE),
            };
            self.work_limit.clock.with_share(share, |clock| {
                let mut tightening = Tightening::new(self.bounds, clock, order, tolerance);
                match reach {
                    Reach::Circles => tightening.on_circles(self.evidence),
                    Reach::Wide => tightening.widely(self.evidence),
                    Reach::Verified => tightening.in_integers(self.problem),
                }
            });
            self.record_bound(name, order);
            if self.is_open(order) {
                return;
            }
        }
    }

    fn tighten_for_report(&mut self) {
        let Goal::Within(tolerance) = self.problem.goal else { return };
        if self.progress().order > 0 || self.problem.order_cap.is_some() {
            return;
        }
        let clock = self.work_limit.clock.portion(REPORTED_BOUND_WORK);
        let mut tightening = Tightening {
            takes_any_gain: true,
            ..Tightening::new(self.bounds, &clock, 1, tolerance)
        };
        tightening.on_circles(self.evidence);
        tightening.widely(self.evidence);
        self.record_bound("wide bound", 1);
    }

    /// Records the lowest order that is excluded, or else the highest.
    fn record_bounds(&mut self, name: &'static str) {
        let highest_open = self.open_orders().next().unwrap_or(0);
        self.record_bound(name, (highest_open + 1).min(self.balanced.most_order()));
    }

    fn record_bound(&mut self, name: &'static str, order: usize) {
        let is_excluded =
            self.problem.tolerance().is_some_and(|tolerance| !self.bounds.allows(order, tolerance));
        let ending = if is_excluded { Ending::Excluded } else { Ending::Open };
        self.record(name, (order, None), (ending, self.bounds.get(order)));
    }

    fn record(&mut self, name: &'static str, target: Target, outcome: (Ending, Option<f64>)) {
        self.record.add(name, target, outcome, self.work_limit.clock.spent());
    }

    fn cutoff(&self, order: usize) -> f64 {
        self.attempts[order].incumbent.cutoff(self.balanced, self.problem.tolerance())
    }

    fn progress(&self) -> Progress {
        let best = self.attempts.iter().rev().find_map(|attempt| attempt.incumbent.best.as_ref());
        Progress {
            order: best.map_or(0, |found| found.answer.gcrd.order()),
            is_final: best.is_some_and(|found| found.is_final),
        }
    }

    fn conclude(self) -> ComplexAnswer {
        let problem = self.problem;
        let mut found =
            self.attempts.into_iter().rev().filter_map(|attempt| attempt.incumbent.best);
        // The bounds may have risen past an answer since it was certified.
        let best = found.find(|found| self.bounds.admits(&found.answer)).map(|found| found.answer);
        let fallback = match problem.goal {
            Goal::Order(order) if !self.work_limit.clock.was_interrupted() => {
                truncated(problem, order)
            }
            _ => None,
        };
        let answer = [best, fallback]
            .into_iter()
            .flatten()
            .min_by(|a, b| a.distance.total_cmp(&b.distance))
            .unwrap_or_else(|| problem.trivial_complex_answer());
        let bound = self.bounds.get(answer.gcrd.order() + 1);
        let mut answer = Answer { steps: self.record.steps, ..answer.with_bound(bound) };
        answer.notes.extend(problem.note());
        let clock = &self.work_limit.clock;
        if clock.was_interrupted() {
            answer.notes.push(Note::Interrupted);
        } else if answer.status == Status::Undecided {
            answer.notes.extend(clock.is_spent().then_some(Note::WorkLimit));
            answer.notes.extend(answer.tolerance.map(|_| Note::TooFewDigits));
        }
        answer
    }
}
