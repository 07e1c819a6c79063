//! From a factor that is near to the nearest one under a covariance: the least ‖y‖ with qₖ·(fₖ + Bₖ·y) = uₖ·h.
//!
//! Where B is singular, some equations are constraints on the factors, and with denominators many are redundant. So
//! each equation may keep an error, which costs (error/unit)² beside ‖y‖². The *error units* lie far below the errors
//! of the data and far above rounding, so at the minimum the equations hold to rounding. The steps are those of Gauss
//! and Newton.

mod point;
mod statistics;
mod system;
mod whitening;

use gcrd_engine::{Answer, Factored, Goal, Problem};
use gcrd_limits::Clock;

use self::point::{Point, Unknowns};
use self::system::System;
use crate::covariance::Covariance;

/// A descent ends after a step that promised less than this share of 1 + χ², which is a hundredth of a standard error.
const CONVERGED: f64 = 1e-4;

/// A descent that has not converged after this many steps ends where it is.
const MOST_STEPS: usize = 60;

/// A step that does not lower the objective is halved up to this many times.
const MOST_HALVINGS: i32 = 12;

/// Equations nearly meet the rule if no error is above this share of its terms.
const NEARLY: f64 = 1e-2;

/// No error unit is below this share of the terms of its equation, where rounding would begin to count in χ².
const LEAST_UNIT: f64 = 2e-15;

/// The sum B·y is rounded by up to this share of a standard error.
const ROUNDING: f64 = 1e-13;

/// The operators, their errors, and the clock of one refinement.
pub(crate) struct Refinement<'a> {
    /// The problem under the marginal deviations.
    pub(crate) marginal: &'a Problem,
    pub(crate) covariance: &'a Covariance,
    pub(crate) clock: &'a Clock,
}

impl<'a> Refinement<'a> {
    /// The certified answer at the local minimum near `start`, with its statistics. It has no bound and no notes.
    pub(crate) fn answer(&self, start: &Factored) -> Option<Answer> {
        // Where a constraint has a multiple root at a zero of the start, as for a repeated factor, the error units let
        // that coefficient drift. The second attempt keeps the zeros.
        self.answer_in(start, Unknowns::All).or_else(|| self.answer_in(start, Unknowns::NonZero))
    }

    fn answer_in(&self, start: &Factored, unknowns: Unknowns) -> Option<Answer> {
        let mut point = Point::new(self, start)?;
        // An equation keeps the error unit²/deviation, relative to its terms. This unit makes that one rounding.
        let unit = (f64::EPSILON * self.covariance.finest_error(&self.marginal.inputs))
            .sqrt()
            .max(LEAST_UNIT);
        let system = self.descend(&mut point, unknowns, unit)?;
        point.restore_zeros(self, start, unit);
        let answer = self.certified(&point).or_else(|| self.tightened(point, start, unit));
        Some(system.with_statistics(self, answer?))
    }

    /// The answer after one more descent, for a `point` whose equations nearly meet the rule. That descent leaves the
    /// zeros alone, holds small equations to their own terms, and has a `unit` that is as much smaller as needed.
    fn tightened(&self, mut point: Point, start: &Factored, unit: f64) -> Option<Answer> {
        let errors = &point.errors / point.sizes(self, Unknowns::NonZero);
        let error = Some(errors.fold(f64::EPSILON, |most, error| most.max(error.abs())))
            .filter(|&error| error < NEARLY)?;
        self.descend(
            &mut point,
            Unknowns::NonZero,
            (unit * (f64::EPSILON / error).sqrt()).max(LEAST_UNIT),
        )?;
        point.restore_zeros(self, start, unit);
        self.certified(&point)
    }

    /// Moves `point` to the minimum under error units of this share of the terms, and gives the last linear system.
    fn descend(&self, point: &mut Point, unknowns: Unknowns, unit: f64) -> Option<System<'a>> {
        let mut system = System::new(self, point, unknowns, unit)?;
        for _ in 0..MOST_STEPS {
            let (before, promised) = (system.objective(point), system.least_objective(point));
            let negligible = CONVERGED * (1.0 + promised) + system.rounding();
            let is_last = before - promised <= negligible;
            let shares = (0..=if is_last { 0 } else { MOST_HALVINGS })
                .map(|halvings| 0.5_f64.powi(halvings));
            let Some(step) = shares
                .map(|share| system.step(self, point, share))
                .find(|step| step.objective < before)
            else {
                break;
            };
            *point = step.point;
            // The Jacobian turns by about the curvature, and the minimum moves by that angle times the distance.
            let was_linear = step.objective - promised <= negligible
                && step.curvature.powi(2) * (1.0 + promised) <= CONVERGED;
            if is_last || was_linear {
                break;
            }
            let Some(next) = System::new(self, point, unknowns, unit) else { break };
            system = next;
        }
        Some(system)
    }

    /// The answer, if the identities at `point` meet the rule. Its distance is recomputed from its numbers.
    fn certified(&self, point: &Point) -> Option<Answer> {
        let order = point.shapes.divisor.order;
        let problem = self.marginal.with_goal(Goal::Order(order));
        let check = |factors: Factored| factors.check(&problem, None);
        let answer = check(point.factors.clone())
            .or_else(|| check(point.factors.clone().with_products_for_nearby(&problem, ROUNDING)));
        let mut answer = answer.filter(|answer| answer.order() == order)?;
        answer.distance = self.covariance.distance(&self.marginal.inputs, &answer.nearby);
        Some(answer).filter(|answer| answer.distance.powi(2).is_finite())
    }
}
