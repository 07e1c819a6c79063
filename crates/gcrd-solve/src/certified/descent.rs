//! Levenberg-Marquardt descent at one fixed slack.

use gcrd_poly::euclidean_norm;

use super::frame::Frame;
use super::model::{Linearization, Model, State};
use crate::budget::Budget;

const MOST_STEPS: usize = 150;

/// How far a descent goes: until a step can remove no more than this share of the squared objective.
pub(crate) const ROUGH: f64 = 1e-3;
pub(crate) const FINE: f64 = 1e-10;

/// A relative step this small is linear to rounding: if it does not help, nothing will.
const LINEAR_STEP: f64 = 1e-8;

/// After a full step this small, the Jacobian is as good as new.
const SHORT_STEP: f64 = 1e-4;

/// How often one step is shortened before the descent counts as stuck.
const MOST_RETRIES: usize = 10;

/// Above the limit, a descent is abandoned if its last steps together gained less than this factor.
const STALL_GAIN: f64 = 1.3;
const STALL_STEPS: usize = 3;

/// Under flat weights a good descent gains steadily, so this far above the limit it must gain more.
const FAR: f64 = 1e4;

pub(crate) struct Descent<'a> {
    pub(crate) frame: &'a Frame,
    pub(crate) slacks: &'a [Vec<f64>],
    pub(crate) magnitudes: &'a [Vec<f64>],
    pub(crate) limit: f64,
    pub(crate) budget: &'a Budget,
}

pub(crate) struct Outcome {
    pub(crate) state: State,
    pub(crate) linearization: Linearization,
}

impl Descent<'_> {
    pub(crate) fn start(&self, model: Model) -> Option<Outcome> {
        let state = self.project(model)?;
        Some(Outcome { linearization: self.linearize(&state)?, state })
    }

    /// The minimum near `start`, or a state on the way once that is clearly above the limit.
    pub(crate) fn run(&self, start: Outcome, precision: f64) -> Outcome {
        let Outcome { mut state, mut linearization } = start;
        let (mut damping, mut history) = (0.0, Vec::new());
        for _ in 0..MOST_STEPS {
            history.push(state.objective);
            let reduced = linearization.qr.reduce_vector(&linearization.residual);
            let removable =
                reduced.iter().take(linearization.free.len()).map(|x| x * x).sum::<f64>();
            let cost = state.objective.powi(2);
            if removable <= precision * cost
                || self.has_stalled(&history, cost - removable, precision)
            {
                break;
            }
            let Some((next, length)) =
                self.step(&state, &linearization, removable / cost, &mut damping)
            else {
                break;
            };
            let as_predicted = (next.objective.powi(2) - (cost - removable)).abs()
                <= next.objective * (1e-8 * next.objective + self.frame.rounding() / 8.0);
            state = next;
            if damping == 0.0 && length < SHORT_STEP && as_predicted {
                // The step used up the residual; a finer descent from here must not repeat it.
                linearization.residual.fill(0.0);
                break;
            }
            // A model that is already good enough survives the end of the budget.
            let Some(fresh) = self.linearize(&state) else { break };
            linearization = fresh;
        }
        Outcome { state, linearization }
    }

    fn has_stalled(&self, history: &[f64], predicted_cost: f64, precision: f64) -> bool {
        let [.., now] = *history else { return false };
        let Some(before) = history.iter().rev().nth(STALL_STEPS) else { return false };
        let gain = before / now;
        // Close to the limit, a slow descent may still get there.
        let least_gain = if self.frame.normwise && now > FAR * self.limit {
            STALL_GAIN.powi(3)
        } else {
            STALL_GAIN
        };
        let hopeless = predicted_cost > self.limit.powi(2)
            && gain < least_gain
            && now > self.limit * gain.powi(10);
        hopeless || gain < 1.0 + 10.0 * precision
    }

    /// A state with a lower objective, and the relative length of the step to it.
    fn step(
        &self,
        state: &State,
        system: &Linearization,
        share: f64,
        damping: &mut f64,
    ) -> Option<(State, f64)> {
        for _ in 0..MOST_RETRIES {
            let (trial, length) = self.trial(state, system, *damping);
            let trial = match trial {
                Some(trial) if trial.objective >= state.objective && length > LINEAR_STEP => {
                    self.corrected(trial, state.objective, *damping)
                }
                other => other,
            };
            if let Some(next) = trial.filter(|trial| trial.objective < state.objective) {
                *damping =
                    if *damping * length < 0.02 * share.sqrt() { 0.0 } else { *damping / 3.0 };
                return Some((next, length));
            }
            if length <= LINEAR_STEP || !length.is_finite() || self.budget.is_over() {
                return None;
            }
            // At this damping, the step just tried would cost as much as it can gain.
            *damping = (*damping * 4.0).max(share.sqrt() / length);
        }
        None
    }

    /// A step along a curved valley ends on its wall; one more from there may reach the floor.
    fn corrected(&self, overshot: State, objective: f64, damping: f64) -> Option<State> {
        let system = self.linearize(&overshot)?;
        self.trial(&overshot, &system, damping * objective / overshot.objective).0
    }

    /// With damping d, a step of relative length 1/d costs as much as the whole objective.
    fn trial(&self, state: &State, system: &Linearization, damping: f64) -> (Option<State>, f64) {
        let step = if damping == 0.0 {
            system.qr.solve(&system.residual)
        } else {
            let weights: Vec<f64> =
                system.sensitivities.iter().map(|s| s * damping * state.objective).collect();
            system.qr.solve_damped(&system.residual, &weights)
        };
        let length = euclidean_norm(step.iter().zip(&system.sensitivities).map(|(x, s)| x * s));
        (self.project(state.model.stepped(&system.free, &step)), length)
    }

    fn project(&self, model: Model) -> Option<State> {
        model.project(self.frame, self.slacks, self.budget)
    }

    fn linearize(&self, state: &State) -> Option<Linearization> {
        state.linearize(self.frame, self.magnitudes, self.budget)
    }
}
