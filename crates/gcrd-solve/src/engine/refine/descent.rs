//! Levenberg-Marquardt descent at one fixed slack. A step minimises ‖J·δ − r‖² + ‖damping·δ‖², and
//! costs one linearization and one projection.

use gcrd_poly::euclidean_norm;

use super::linearization::Linearization;
use super::model::{Model, State};
use crate::engine::problem::balanced::Balanced;
use crate::types::budget::Budget;

/// Descents along a curved valley take a few dozen steps; none that succeeds takes this many.
const MOST_STEPS: usize = 150;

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
const FAR_STALL_GAIN: f64 = 2.2;

/// Near the limit, a descent goes on if this many more stretches like the last would reach it.
const HOPEFUL_STRETCHES: i32 = 10;

/// A stretch that gains less than this many times the precision has converged.
const CONVERGED_GAIN: f64 = 10.0;

/// A step went as predicted if its cost is right to this share, and to this share of the rounding.
const AS_PREDICTED: (f64, f64) = (1e-8, 0.125);

/// The damping falls by the first factor after a success, and rises by the second after a failure.
const DAMPING_FACTORS: (f64, f64) = (3.0, 4.0);

/// Damping that costs less than this share of what a step can gain is dropped.
const IDLE_DAMPING: f64 = 0.02;

/// Why a descent ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    /// No step can gain more than the precision.
    Converged,
    /// It gains too slowly to reach the limit.
    Stalled,
    /// No step, however short, lowered the objective.
    Stuck,
    OutOfSteps,
    OutOfBudget,
}

pub(crate) struct Descent<'a> {
    pub(crate) balanced: &'a Balanced,
    pub(crate) slacks: &'a [Vec<f64>],
    pub(crate) magnitudes: &'a [Vec<f64>],
    pub(crate) cutoff: f64,
    pub(crate) budget: &'a Budget,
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

    /// The minimum near `start`, or a state on the way once that is clearly above the limit.
    pub(crate) fn run(&self, start: Outcome, precision: f64) -> Outcome {
        let Outcome { mut state, mut linearization, .. } = start;
        let (mut damping, mut history) = (0.0, Vec::new());
        let stop = loop {
            history.push(state.objective);
            let reduced = linearization.qr.reduce_vector(&linearization.residual);
            let removable =
                reduced.iter().take(linearization.qr.columns()).map(|x| x * x).sum::<f64>();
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
                break if self.budget.is_over() { Stop::OutOfBudget } else { Stop::Stuck };
            };
            let as_predicted = (next.objective.powi(2) - (cost - removable)).abs()
                <= next.objective
                    * (AS_PREDICTED.0 * next.objective + AS_PREDICTED.1 * self.balanced.rounding());
            state = next;
            if damping == 0.0 && length < SHORT_STEP && as_predicted {
                // The step used up the residual; a finer descent from here must not repeat it.
                linearization.residual.fill(0.0);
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
        let least_gain = if self.balanced.normwise && now > FAR * self.cutoff {
            FAR_STALL_GAIN
        } else {
            STALL_GAIN
        };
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
                *damping = if *damping * length < IDLE_DAMPING * share.sqrt() {
                    0.0
                } else {
                    *damping / DAMPING_FACTORS.0
                };
                return Some((next, length));
            }
            if length <= LINEAR_STEP || !length.is_finite() || self.budget.is_over() {
                return None;
            }
            // At this damping, the step just tried would cost as much as it can gain.
            *damping = (*damping * DAMPING_FACTORS.1).max(share.sqrt() / length);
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
        (self.fit_cofactors(state.model.stepped(&system.free, &step)), length)
    }

    fn fit_cofactors(&self, model: Model) -> Option<State> {
        model.fit_cofactors(self.balanced, self.slacks, self.budget)
    }

    fn linearize(&self, state: &State) -> Option<Linearization> {
        state.linearize(self.balanced, self.magnitudes, self.budget)
    }
}
