//! Levenberg-Marquardt descent at one fixed penalty. A step minimises ‖J·δ − r‖² + ‖damping·δ‖², and
//! costs one linearization and one projection.

use gcrd_limits::Clock;
use gcrd_poly::euclidean_norm;

use super::linearization::Linearization;
use super::model::{Model, State};
use crate::problem::balanced::Balanced;

/// Descents along a curved valley take a few dozen steps; none that succeeds takes this many.
const MOST_STEPS: usize = 150;

/// Over a relative step this small the model is linear to rounding, so if the step fails, no
/// shorter one can succeed.
const LINEAR_STEP: f64 = 1e-8;

/// After an undamped relative step this small, the Jacobian need not be computed again.
const SHORT_STEP: f64 = 1e-4;

/// How often one step is shortened before the descent counts as stuck.
const MOST_RETRIES: usize = 10;

/// A descent that is headed above the cutoff has stalled if its last `STALL_STEPS` steps together
/// divided the objective by less than `STALL_GAIN`.
const STALL_GAIN: f64 = 1.3;
const STALL_STEPS: usize = 3;

/// Under flat weights a good descent gains steadily. So at more than `FAR` times the cutoff,
/// `FAR_STALL_GAIN` takes the place of `STALL_GAIN`.
const FAR: f64 = 1e4;
const FAR_STALL_GAIN: f64 = 2.2;

/// A slow descent goes on if it would reach the cutoff, at its present rate, in this many times
/// `STALL_STEPS` steps.
const HOPEFUL_STRETCHES: i32 = 10;

/// A descent has converged if `STALL_STEPS` steps lower the objective by a share below this many
/// times the precision.
const CONVERGED_GAIN: f64 = 10.0;

/// A step went as predicted if the new objective is right to `PREDICTION_SHARE` of itself, plus
/// `ROUNDING_SHARE` of the distance that rounding accounts for.
const PREDICTION_SHARE: f64 = 1e-8;
const ROUNDING_SHARE: f64 = 0.125;

/// The damping is divided by `DAMPING_DECREASE` after a good step, and multiplied by
/// `DAMPING_INCREASE` after a bad one.
const DAMPING_DECREASE: f64 = 3.0;
const DAMPING_INCREASE: f64 = 4.0;

/// The damping is set to zero once its term is below this share of what a step can remove from the
/// objective.
const IDLE_DAMPING: f64 = 0.02;

/// Why a descent ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    /// No step can gain more than the precision.
    Converged,
    /// The descent gains too slowly to reach the cutoff.
    Stalled,
    /// No step, however short, lowered the objective.
    Stuck,
    OutOfSteps,
    OutOfBudget,
}

pub(crate) struct Descent<'a> {
    pub(crate) balanced: &'a Balanced,
    pub(crate) error_units: &'a [Vec<f64>],
    pub(crate) magnitudes: &'a [Vec<f64>],
    pub(crate) cutoff: f64,
    pub(crate) clock: &'a Clock,
}

pub(crate) struct Outcome {
    pub(crate) state: State,
    pub(crate) linearization: Linearization,
    pub(crate) stop: Stop,
}

impl Descent<'_> {
    pub(crate) fn start(&self, model: Model) -> Option<Outcome> {
        let state = self.fit_cofactors(model)?;
        Some(Outcome { linearization: self.linearize(&state)?, state, stop: Stop::OutOfSteps })
    }

    /// The minimum near `start`, or a state on the way once that is clearly above the cutoff.
    pub(crate) fn run(&self, start: Outcome, precision: f64) -> Outcome {
        let Outcome { mut state, mut linearization, .. } = start;
        let (mut damping, mut history) = (0.0, Vec::new());
        let stop = loop {
            history.push(state.objective);
            let removable = linearization.reduced.iter().map(|x| x * x).sum::<f64>();
            let cost = state.objective.powi(2);
            if removable <= precision * cost {
                break Stop::Converged;
            }
            if let Some(stop) = self.lack_of_progress(&history, cost - removable, precision) {
                break stop;
            }
            let Some((next, length)) =
                self.step(&state, &linearization, removable / cost, &mut damping)
            else {
                break if self.clock.is_over() { Stop::OutOfBudget } else { Stop::Stuck };
            };
            let as_predicted = (next.objective.powi(2) - (cost - removable)).abs()
                <= next.objective
                    * (PREDICTION_SHARE * next.objective
                        + ROUNDING_SHARE * self.balanced.rounding());
            state = next;
            if damping == 0.0 && length < SHORT_STEP && as_predicted {
                // The step used up the residual; a finer descent from here must not repeat it.
                linearization.reduced.fill(0.0);
                break Stop::Converged;
            }
            // A model that is already good enough survives the end of the budget.
            let Some(fresh) = self.linearize(&state) else { break Stop::OutOfBudget };
            linearization = fresh;
        };
        Outcome { state, linearization, stop }
    }

    fn lack_of_progress(
        &self,
        history: &[f64],
        predicted_cost: f64,
        precision: f64,
    ) -> Option<Stop> {
        let (&now, before) = (history.last()?, history.iter().rev().nth(STALL_STEPS)?);
        let gain = before / now;
        let is_far = self.balanced.normwise && now > FAR * self.cutoff;
        let least_gain = if is_far { FAR_STALL_GAIN } else { STALL_GAIN };
        if predicted_cost > self.cutoff.powi(2)
            && gain < least_gain
            && now > self.cutoff * gain.powi(HOPEFUL_STRETCHES)
        {
            Some(Stop::Stalled)
        } else if gain < 1.0 + CONVERGED_GAIN * precision {
            Some(Stop::Converged)
        } else {
            (history.len() > MOST_STEPS).then_some(Stop::OutOfSteps)
        }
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
                let is_idle = *damping * length < IDLE_DAMPING * share.sqrt();
                *damping = if is_idle { 0.0 } else { *damping / DAMPING_DECREASE };
                return Some((next, length));
            }
            if length <= LINEAR_STEP || !length.is_finite() || self.clock.is_over() {
                return None;
            }
            // At this damping, the step just tried would cost as much as it can gain.
            *damping = (*damping * DAMPING_INCREASE).max(share.sqrt() / length);
        }
        None
    }

    /// One more step from an `overshot` state. In a curved valley a full step overshoots sideways, which this may
    /// correct.
    fn corrected(&self, overshot: State, objective: f64, damping: f64) -> Option<State> {
        let system = self.linearize(&overshot)?;
        self.trial(&overshot, &system, damping * objective / overshot.objective).0
    }

    /// The state after one step, and the relative length of that step. With damping d, a step of relative length 1/d
    /// costs as much as the whole objective.
    fn trial(&self, state: &State, system: &Linearization, damping: f64) -> (Option<State>, f64) {
        let step = if damping == 0.0 {
            let mut step = system.reduced.clone();
            system.factored.solve_triangle(&mut step);
            step
        } else {
            let weights: Vec<f64> =
                system.sensitivities.iter().map(|s| s * damping * state.objective).collect();
            system.factored.solve_damped(&weights)
        };
        let length = euclidean_norm(step.iter().zip(&system.sensitivities).map(|(x, s)| x * s));
        (
            self.fit_cofactors(state.model.stepped(self.balanced.ring.field, &system.free, &step)),
            length,
        )
    }

    fn fit_cofactors(&self, model: Model) -> Option<State> {
        model.fit_cofactors(self.balanced, self.error_units, self.clock)
    }

    fn linearize(&self, state: &State) -> Option<Linearization> {
        state.linearize(self.balanced, self.magnitudes, self.clock)
    }
}
