//! The search over orders. Likely orders get a cheap attempt before any gets a costly one, and
//! lower bounds are tightened in between, since they close orders far more cheaply.

use std::collections::BTreeMap;

use super::attempt::{Attempt, Effort};
use super::bounds::Bounds;
use super::frame::Frame;
use super::standing::Found;
use crate::budget::Budget;
use crate::problem::{Goal, Problem};
use crate::{Answer, Note};

/// Once there is an answer, the search for a better one gets this much work, plus this share of
/// what the answer took. Less is due where only higher orders remain, which seldom exist.
const IMPROVEMENT: (f64, f64) = (2e9, 1.0);
const IMPROVEMENT_IF_SETTLED: (f64, f64) = (3e8, 0.1);

/// With a gap of this factor, the first sample shows the divisor and its degree.
const SHARP_GAP: f64 = 1e4;

/// With this one, it shows the divisor once the edges have given its degree.
const VISIBLE_GAP: f64 = 2e2;

/// A gap of this factor in the singular values makes lower orders wait.
const CLEAR_GAP: f64 = 10.0;

/// Singular values below this share of the tolerance are all noise, and their gaps mean nothing.
const NOISE_FLOOR: f64 = 0.003;

const ROUNDS: &[Effort] = {
    use Effort::{Circles, Degrees, EachCircle, Hops, Landing, Random};
    &[
        Circles, Degrees, Hops, Landing, Degrees, Hops, EachCircle, Hops, Degrees, Hops, Random,
        Hops, Degrees, Hops, Random, Hops,
    ]
};

pub(crate) struct Search<'a, 'b> {
    problem: &'a Problem,
    frame: &'b Frame,
    budget: &'b Budget,
    bounds: &'a mut Bounds<'b>,
    attempts: BTreeMap<usize, Attempt<'a>>,
    /// The work spent before this search began, and the most that it may add.
    start: f64,
    work: f64,
}

impl<'a, 'b> Search<'a, 'b> {
    pub(crate) fn new(problem: &'a Problem, bounds: &'a mut Bounds<'b>, work: f64) -> Self {
        let (frame, budget) = (bounds.frame, bounds.budget);
        budget.allow(work);
        Self {
            problem,
            frame,
            budget,
            bounds,
            attempts: BTreeMap::new(),
            start: budget.spent(),
            work,
        }
    }

    pub(crate) fn run(mut self) -> Answer {
        self.first_look();
        self.tighten(Bounds::tighten);
        let floor = self
            .clearest()
            .filter(|clearest| clearest.1 > CLEAR_GAP)
            .map_or(1, |clearest| clearest.0);
        for orders in [floor..usize::MAX, 1..floor] {
            for &effort in ROUNDS {
                let mut open: Vec<usize> =
                    self.open_orders().filter(|order| orders.contains(order)).collect();
                open.sort_by(|&a, &b| self.gap(b).total_cmp(&self.gap(a)));
                if effort == Effort::Landing && !open.is_empty() {
                    self.tighten(Bounds::tighten_hard);
                }
                open.into_iter().for_each(|order| self.attempt(order, effort));
            }
        }
        self.conclude()
    }

    /// Attempts at the likeliest orders, from the first sample if that is clear enough, and otherwise
    /// from the edges.
    fn first_look(&mut self) {
        if let Some((order, _)) = self.clearest().filter(|clearest| clearest.1 > SHARP_GAP) {
            self.attempt(order, Effort::Glance);
        }
        if self.open_orders().next().is_some() {
            self.bounds.look_at_edges(self.noise_floor());
        }
        if let Some((order, _)) = self.clearest() {
            let visible = self.bounds.sampler.gap(order, self.noise_floor()) > VISIBLE_GAP
                || self.bounds.edges.is_none();
            if visible && !self.attempts.contains_key(&order) {
                self.attempt(order, Effort::Glance);
            }
        }
        let (Some((order, _)), Some(edges)) = (self.clearest(), &self.bounds.edges) else { return };
        // Cofactors whose edges nearly share a root make the order or the degree look too high.
        let (degree, degree_gap) = edges.degree;
        let doubt_order_first = self.gap(order) < degree_gap;
        for (first, second) in [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2)] {
            let (lower_order, lower_degree) =
                if doubt_order_first { (first, second) } else { (second, first) };
            if lower_order < order && lower_degree <= degree && !self.progress().1 {
                self.attempt(order - lower_order, Effort::Edges(degree - lower_degree));
            }
        }
    }

    fn best(&self) -> Option<&Found> {
        self.attempts.values().rev().find_map(|attempt| attempt.standing.best.as_ref())
    }

    fn found_order(&self) -> usize {
        self.best().map_or(0, |found| found.answer.order())
    }

    /// The order found so far, and whether that answer is settled.
    fn progress(&self) -> (usize, bool) {
        (self.found_order(), self.best().is_some_and(|found| found.settled))
    }

    fn is_open(&self, order: usize) -> bool {
        let wanted = match self.problem.goal {
            Goal::Within(tolerance) => {
                self.bounds.get(order).is_some_and(|bound| bound <= tolerance)
            }
            Goal::Order(asked) => order == asked,
        };
        wanted
            && self.best().is_none_or(|found| {
                order > found.answer.order() || order == found.answer.order() && !found.settled
            })
    }

    fn open_orders(&self) -> impl Iterator<Item = usize> {
        (1..=self.problem.most_order()).rev().filter(|&order| self.is_open(order))
    }

    fn noise_floor(&self) -> f64 {
        let tolerance =
            self.problem.tolerance().map_or(0.0, |tolerance| self.frame.own_distance(tolerance));
        NOISE_FLOOR * tolerance + self.frame.rounding()
    }

    fn gap(&self, order: usize) -> f64 {
        self.bounds.gap(order, self.noise_floor())
    }

    fn clearest(&self) -> Option<(usize, f64)> {
        self.open_orders().map(|order| (order, self.gap(order))).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Tries to close the open orders above the best answer, from the highest down.
    fn tighten(&mut self, means: fn(&mut Bounds<'b>, usize, f64)) {
        let Goal::Within(tolerance) = self.problem.goal else { return };
        loop {
            let Some(order) = self.open_orders().next().filter(|&order| order > self.found_order())
            else {
                return;
            };
            means(self.bounds, order, tolerance);
            if self.is_open(order) {
                return;
            }
        }
    }

    fn attempt(&mut self, order: usize, effort: Effort) {
        if !self.is_open(order) || self.budget.is_over() {
            return;
        }
        let had = self.progress();
        let attempt = self
            .attempts
            .entry(order)
            .or_insert_with(|| Attempt::new(self.problem, self.frame, self.budget, order));
        attempt.run(effort, self.bounds);
        // A factor below the likeliest order is no reason to stop looking for that one, unless
        // the edges, which overestimate, led to it.
        let is_likeliest = matches!(effort, Effort::Edges(_)) && self.progress().1
            || self.open_orders().all(|other| self.gap(other) <= self.gap(order));
        if self.progress() > had && is_likeliest {
            let (fixed, share) =
                if self.progress().1 { IMPROVEMENT_IF_SETTLED } else { IMPROVEMENT };
            let spent = self.budget.spent() - self.start;
            self.budget.allow((fixed + share * spent).min(self.work - spent));
        }
    }

    fn conclude(mut self) -> Answer {
        self.attempts.values_mut().for_each(|attempt| attempt.standing.recheck(self.bounds));
        let problem = self.problem;
        let best = self.attempts.into_values().rev().find_map(|attempt| attempt.standing.best);
        let answer = best.map_or_else(
            || Answer::trivial(&problem.operators, problem.norm, problem.tolerance()),
            |found| found.answer,
        );
        let bound = self.bounds.get(answer.order() + 1);
        let mut answer = answer.with_bound(bound);
        answer.notes.extend(problem.note());
        if self.budget.was_interrupted() {
            answer.notes.push(Note::Interrupted);
        } else if self.budget.is_spent() && answer.order() == 0 && !answer.is_highest_order() {
            answer.notes.push(Note::WorkLimit);
        }
        answer
    }
}
