//! The trial of one start: refinement, then certification of the fit and of each simpler one.
//!
//! A start h is refined to a local minimum of ‖y‖ subject to q·(f + Δf) = u·h. Every simpler fit is offered too,
//! since the first often has content.

use gcrd_limits::Clock;

use super::Search;
use super::policy::{CLEAR_GAP, PROMISE, SIMPLIFICATION};
use super::steps::Ending;
use crate::certify::certify;
use crate::problem::Side;
use crate::refine::denominators::{refine_raising, with_denominators};
use crate::refine::model::Model;
use crate::refine::simplify::simplified;
use crate::refine::{Fit, Refined, preliminary_descent, refine, refine_close};
use crate::starts::Start;

/// A divisor from the null spaces has no content if the bound for the next order is this many times
/// its distance.
const SEPARATION: f64 = 1e3;

impl Search<'_, '_> {
    /// How the start ended, and at what distance.
    pub(super) fn try_start(&mut self, start: &Start) -> (Ending, Option<f64>) {
        let order = start.shape.order;
        // A projected tuple of an order with a clear gap likely has a factor, which is costly to find.
        if start.multiples.is_some() && self.gap(order) > CLEAR_GAP {
            self.work_limit.on_promise();
        }
        let refined = self.refine(start);
        let attempt = &mut self.attempts[order];
        attempt.history.last_fit = None;
        let (model, objective) = match &refined {
            Refined::Fit(fit) => (&fit.state.model, fit.state.objective),
            Refined::Miss(miss) => (&miss.model, miss.objective),
            Refined::Unusable => return (Ending::Unusable, None),
        };
        if start.multiples.is_none() {
            attempt.history.remember(&model.divisor, model.shape, objective);
        }
        let reached = Some(self.balanced.to_user(objective));
        match refined {
            Refined::Fit(fit) => {
                attempt.history.last_fit = Some(fit.state.model.shape.degree);
                (self.weigh(fit, start), reached)
            }
            Refined::Miss(miss) => {
                let is_near = miss.objective < PROMISE * self.cutoff(order);
                if is_near && !self.balanced.normwise && !start.close {
                    self.work_limit.on_promise();
                }
                (Ending::Missed(miss.stop), reached)
            }
            Refined::Unusable => (Ending::Unusable, None),
        }
    }

    fn refine(&self, start: &Start) -> Refined {
        let (balanced, clock, cutoff) =
            (self.balanced, &self.work_limit.clock, self.cutoff(start.shape.order));
        if let Some(multiples) = &start.multiples {
            let model = with_denominators(balanced, &start.divisor, multiples, clock);
            let fit =
                model.and_then(|model| refine_raising(balanced, model, multiples, cutoff, clock));
            return fit.map_or(Refined::Unusable, Refined::Fit);
        }
        let model = Model::polynomial(&start.divisor, start.shape, balanced.values.len());
        if start.has_clear_degree || start.close {
            return refine_close(balanced, model, cutoff, clock);
        }
        let near = if balanced.normwise {
            Some(model)
        } else {
            preliminary_descent(balanced, model, cutoff, clock)
        };
        near.map_or(Refined::Unusable, |model| refine(balanced, model, cutoff, clock))
    }

    /// Offers `fit`, and then each simplification of it.
    fn weigh(&mut self, mut fit: Fit, start: &Start) -> Ending {
        let order = fit.state.model.shape.order;
        let is_primitive = self.problem.keeps_content
            || start.has_clear_degree
                && start.multiples.is_none()
                && self.bounds.balanced_bound(order + 1) > SEPARATION * fit.state.objective;
        let mut ending = self.offer(&fit, start, None);
        let (spent, mut is_best) = (self.work_limit.clock.spent(), ending.is_best());
        if is_best && start.multiples.is_some() {
            self.work_limit.on_factor_with_denominators();
        }
        loop {
            let is_settled = ending == Ending::Final && start.multiples.is_none();
            let portion =
                is_settled.then(|| self.work_limit.clock.within(SIMPLIFICATION.after(spent)));
            let clock = portion.as_ref().unwrap_or(&self.work_limit.clock);
            let best = self.attempts[order].incumbent.best.as_ref().filter(|_| is_best);
            let certified = best
                .map(|found| &found.answer.gcrd)
                .filter(|_| self.problem.ring.side == Side::Right);
            let simpler = simplified(self.balanced, &fit, is_primitive, certified, clock);
            let offered = simpler.as_ref().map(|fit| self.offer(fit, start, portion.as_ref()));
            portion.iter().for_each(|portion| self.work_limit.clock.absorb(portion));
            is_best = offered.is_some_and(Ending::is_best);
            ending = offered.filter(|_| is_best).unwrap_or(ending);
            let Some(simpler) = simpler else { return ending };
            fit = simpler;
        }
    }

    /// Certifies within a `portion` of the budget, or else all of it.
    fn offer(&mut self, fit: &Fit, start: &Start, portion: Option<&Clock>) -> Ending {
        let (order, clock) =
            (fit.state.model.shape.order, portion.unwrap_or(&self.work_limit.clock));
        match certify(self.problem, self.balanced, fit, self.cutoff(order), clock) {
            Some(answer) if self.bounds.admits(&answer) => {
                self.attempts[order].incumbent.offer(answer, start, self.balanced, self.bounds)
            }
            _ => Ending::Uncertified,
        }
    }
}
