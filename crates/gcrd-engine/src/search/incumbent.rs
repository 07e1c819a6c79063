//! The incumbent: the best certified answer of one order so far, and whether it is worth looking further.
//!
//! An answer at distance d is taken for the nearest if d is within a small factor of its bound bᵣ, and far below
//! bᵣ₊₁. The singular values then separate well, and leave no room for another minimum nearby. That ends the search,
//! and proves nothing.

use std::cmp::Ordering;

use super::steps::Ending;
use crate::ComplexAnswer;
use crate::bounds::Bounds;
use crate::problem::balanced::Balanced;
use crate::refine::simplify::{SMALL_DISTANCE, margin};
use crate::starts::Start;

/// The distance to the nearest tuple is rarely more than this many times its lower bound.
const MOST_OVER_BOUND: f64 = 300.0;

/// A minimum is taken to be the only one nearby if the bound for the next order is this many times
/// its distance.
const ISOLATION: f64 = 3.0;

/// A minimum is final if its distance is below `LOW_NOISE`, and within `TIGHT` times its lower
/// bound.
const LOW_NOISE: f64 = 1e-6;
const TIGHT: f64 = 60.0;

/// Under coefficientwise weights, a minimum is not final if condition·distance exceeds this: others
/// are then about as near.
const DETERMINED: f64 = 1e-3;

/// Under flat weights, a minimum is final once two starts reach distances that agree to this share.
const SAME_DISTANCE: f64 = 1e-4;

/// A minimum is final within this many times the distance that rounding accounts for.
const AT_ROUNDING: f64 = 10.0;

pub(crate) struct Found {
    pub(crate) answer: ComplexAnswer,
    /// Whether more effort is unlikely to find a nearer tuple.
    pub(crate) is_final: bool,
    /// Whether the answer lies so far above its bound that a far nearer tuple may well exist.
    pub(crate) is_remote: bool,
    /// The distance in balanced units.
    distance: f64,
}

#[derive(Default)]
pub(crate) struct Incumbent {
    pub(crate) best: Option<Found>,
}

impl Incumbent {
    pub(crate) fn is_final(&self) -> bool {
        self.best.as_ref().is_some_and(|found| found.is_final)
    }

    /// Whether the best answer, if any, is so far that other minima may be nearer.
    pub(crate) fn is_far(&self) -> bool {
        self.best.as_ref().is_none_or(|found| found.distance >= SMALL_DISTANCE)
    }

    /// The distance beyond which a fit is of no use, in balanced units.
    pub(crate) fn cutoff(&self, balanced: &Balanced, tolerance: Option<f64>) -> f64 {
        let tolerance = tolerance.map_or(f64::INFINITY, |given| balanced.to_balanced(given));
        let best = self.best.as_ref().map_or(f64::INFINITY, |found| found.distance);
        tolerance.min(margin(balanced, best) * best) + balanced.rounding()
    }

    /// Takes the `answer` of an earlier search for the one to beat.
    pub(crate) fn begin_with(&mut self, answer: ComplexAnswer, balanced: &Balanced) {
        let distance = balanced.to_balanced(answer.distance);
        self.best = Some(Found { answer, is_final: false, is_remote: false, distance });
    }

    /// Keeps `answer` if it beats the best so far.
    pub(crate) fn offer(
        &mut self,
        answer: ComplexAnswer,
        start: &Start,
        balanced: &Balanced,
        bounds: &Bounds<'_>,
    ) -> Ending {
        let (distance, rounding) = (balanced.to_balanced(answer.distance), balanced.rounding());
        let compared = |best: &Found| complexity(&answer).cmp(&complexity(&best.answer));
        let beats = |best: &Found| match compared(best) {
            Ordering::Less => distance <= margin(balanced, distance) * best.distance + rounding,
            Ordering::Equal => distance < best.distance,
            Ordering::Greater => margin(balanced, distance) * distance + rounding < best.distance,
        };
        let is_confirmed = |best: &&mut Found| {
            let is_same =
                compared(best).is_eq() && (distance / best.distance - 1.0).abs() < SAME_DISTANCE;
            let is_small = balanced.normwise && distance < SMALL_DISTANCE;
            is_same && is_small && !best.is_remote && balanced.prefers_simple
        };
        if let Some(best) = self.best.as_mut().filter(is_confirmed) {
            best.is_final = true;
            return Ending::Final;
        }
        if !self.best.as_ref().is_none_or(beats) {
            return Ending::NoBetter;
        }
        let isolated = start.has_clear_degree
            || bounds.balanced_bound(answer.gcrd.order() + 1) > ISOLATION * distance;
        let over_bound = distance / bounds.balanced_bound(answer.gcrd.order()).max(rounding);
        let near_bound = isolated && over_bound <= MOST_OVER_BOUND
            || distance < LOW_NOISE && over_bound <= TIGHT;
        let error = answer.condition.unwrap_or(f64::INFINITY) * answer.distance;
        let seems_nearest = start.close && distance < LOW_NOISE
            || near_bound && (balanced.normwise || error < DETERMINED);
        let is_final =
            distance <= AT_ROUNDING * rounding || seems_nearest && balanced.prefers_simple;
        let is_remote = over_bound > MOST_OVER_BOUND;
        self.best = Some(Found { answer, is_final, is_remote, distance });
        if is_final { Ending::Final } else { Ending::Best }
    }
}

/// The degrees of the divisor and the denominators together.
fn complexity(answer: &ComplexAnswer) -> usize {
    let denominators = answer.cofactors.iter().map(|cofactor| cofactor.denominator.degree());
    answer.gcrd.degree() + denominators.sum::<usize>()
}
