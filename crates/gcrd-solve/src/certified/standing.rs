//! The best certified answer of one order so far, and whether it is worth looking further.

use std::cmp::Ordering;

use super::bounds::Bounds;
use super::frame::Frame;
use super::refine::Fit;
use super::simplify::{margin, simplified};
use crate::Answer;
use crate::certify::certify;
use crate::problem::Problem;

/// The lower bound is rarely further than this below the distance to the nearest tuple.
const BOUND_SLACK: f64 = 300.0;

/// A minimum is taken to be the only one nearby when the next singular value is this much further.
const ISOLATION: f64 = 3.0;

/// At noise this low, a minimum this close to the lower bound has no rival of about its depth.
const LOW_NOISE: f64 = 1e-6;
const TIGHT: f64 = 60.0;

/// Under coefficientwise weights, a divisor with a larger relative error has rivals of equal depth.
const DETERMINED: f64 = 1e-3;

/// Null spaces separated by this factor from the rest rule content out.
const SEPARATION: f64 = 1e3;

pub(crate) struct Found {
    pub(crate) answer: Answer,
    /// Whether more effort is unlikely to find a nearer tuple.
    pub(crate) settled: bool,
    /// The distance in the frame's units.
    distance: f64,
    complexity: usize,
}

pub(crate) struct Standing<'a> {
    problem: &'a Problem,
    pub(crate) best: Option<Found>,
}

impl<'a> Standing<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        Self { problem, best: None }
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.best.as_ref().is_some_and(|found| found.settled)
    }

    /// Forgets an answer that the bounds have since shown to be too near.
    pub(crate) fn recheck(&mut self, bounds: &Bounds<'_>) {
        self.best.take_if(|found| !bounds.admits(&found.answer));
    }

    /// The distance beyond which a fit is of no use.
    pub(crate) fn limit(&self, frame: &Frame) -> f64 {
        let tolerance =
            self.problem.tolerance().map_or(f64::INFINITY, |own| frame.own_distance(own));
        let best = self.best.as_ref().map_or(f64::INFINITY, |found| found.distance);
        tolerance.min(margin(best) * best) + frame.rounding()
    }

    /// Weighs `fit` and its simplifications. `sharp` says that the null spaces singled out its degree.
    pub(crate) fn consider(&mut self, mut fit: Fit, sharp: bool, bounds: &Bounds<'_>) {
        self.offer(&fit, sharp, bounds);
        let gap = bounds.own(fit.state.model.shape.order + 1);
        let primitive = sharp && gap > SEPARATION * fit.state.objective;
        while let Some(simpler) = simplified(bounds.frame, &fit, primitive, bounds.budget) {
            fit = simpler;
            self.offer(&fit, sharp, bounds);
        }
    }

    /// Certifies `fit`, and keeps it if it beats the best so far.
    fn offer(&mut self, fit: &Fit, sharp: bool, bounds: &Bounds<'_>) {
        let (frame, rounding) = (bounds.frame, bounds.frame.rounding());
        let certified = certify(self.problem, frame, fit, self.limit(frame), bounds.budget);
        let Some(answer) = certified.filter(|answer| bounds.admits(answer)) else { return };
        let (distance, complexity) =
            (frame.own_distance(answer.distance), fit.state.model.complexity());
        let beats = |best: &Found| match complexity.cmp(&best.complexity) {
            Ordering::Less => distance <= margin(distance) * best.distance + rounding,
            Ordering::Equal => distance < best.distance,
            Ordering::Greater => margin(distance) * distance + rounding < best.distance,
        };
        let isolated = sharp || bounds.own(answer.order() + 1) > ISOLATION * distance;
        let slack = distance / bounds.own(answer.order()).max(rounding);
        let near_bound = isolated && slack <= BOUND_SLACK || distance < LOW_NOISE && slack <= TIGHT;
        let error = answer.condition.unwrap_or(f64::INFINITY) * answer.distance;
        let settled =
            distance <= 10.0 * rounding || near_bound && (frame.normwise || error < DETERMINED);
        if self.best.as_ref().is_none_or(beats) {
            self.best = Some(Found { answer, settled, distance, complexity });
        }
    }
}
