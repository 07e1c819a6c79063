//! The way of one start: refinement, then certification of the fit and of each simpler one.

use super::Search;
use super::steps::Ending;
use crate::certify::certify;
use crate::refine::denominators::{refine_raising, with_denominators};
use crate::refine::model::Model;
use crate::refine::simplify::simplified;
use crate::refine::{Fit, Refined, approach, refine};
use crate::starts::Start;
use crate::tuning::trial::SEPARATION;

impl Search<'_, '_> {
    /// How the start ended, and at what distance.
    pub(super) fn try_start(&mut self, start: &Start) -> (Ending, Option<f64>) {
        let (order, refined) = (start.shape.order, self.refine(start));
        let attempt = &mut self.attempts[order];
        attempt.leads.last_fit = None;
        let (model, objective) = match &refined {
            Refined::Fit(fit) => (&fit.state.model, fit.state.objective),
            Refined::Miss(miss) => (&miss.model, miss.objective),
            Refined::Unusable => return (Ending::Unusable, None),
        };
        if start.multiples.is_none() {
            attempt.leads.remember(&model.divisor, model.shape, objective);
        }
        let reached = Some(self.frame.user_distance(objective));
        match refined {
            Refined::Fit(fit) => {
                attempt.leads.last_fit = Some(fit.state.model.shape.degree);
                (self.weigh(fit, start.sharp), reached)
            }
            Refined::Miss(miss) => (Ending::Missed(miss.stop), reached),
            Refined::Unusable => (Ending::Unusable, None),
        }
    }

    fn refine(&self, start: &Start) -> Refined {
        let (frame, budget, limit) = (self.frame, &self.budget, self.limit(start.shape.order));
        if let Some(multiples) = &start.multiples {
            let model = with_denominators(frame, &start.divisor, multiples, budget);
            let fit =
                model.and_then(|model| refine_raising(frame, model, multiples, limit, budget));
            return fit.map_or(Refined::Unusable, Refined::Fit);
        }
        let model = Model::polynomial(&start.divisor, start.shape, frame.values.len());
        let near = if start.sharp || frame.normwise {
            Some(model)
        } else {
            approach(frame, model, limit, budget)
        };
        near.map_or(Refined::Unusable, |model| refine(frame, model, limit, budget))
    }

    /// Offers `fit`, and then each simplification of it.
    fn weigh(&mut self, mut fit: Fit, sharp: bool) -> Ending {
        let order = fit.state.model.shape.order;
        let is_primitive = sharp && self.bounds.own(order + 1) > SEPARATION * fit.state.objective;
        let mut ending = self.offer(&fit, sharp);
        while let Some(simpler) = simplified(self.frame, &fit, is_primitive, &self.budget) {
            fit = simpler;
            if let better @ (Ending::Best | Ending::Settled) = self.offer(&fit, sharp) {
                ending = better;
            }
        }
        ending
    }

    fn offer(&mut self, fit: &Fit, sharp: bool) -> Ending {
        let order = fit.state.model.shape.order;
        match certify(self.problem, self.frame, fit, self.limit(order), &self.budget) {
            Some(answer) if self.bounds.admits(&answer) => {
                self.attempts[order].standing.offer(answer, sharp, self.frame, self.bounds)
            }
            _ => Ending::Uncertified,
        }
    }
}
