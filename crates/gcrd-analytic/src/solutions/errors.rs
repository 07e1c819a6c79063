//! Estimates of the errors in the values, by stochastic arithmetic.
//!
//! The continuation is repeated with random changes in the coefficients and after each step. The changes are
//! far larger than rounding and yet act linearly, so their effect, scaled down, is that of rounding. Unlike a
//! bound, this estimate follows the solutions that really grow.

use std::cell::RefCell;

use gcrd_engine::{Answer, Error};
use gcrd_ore::Operator;

use super::continuation::{Continuation, Path};
use crate::taylor::{Equation, Jets, Patch};

/// The relative error of one step or one sum, with a margin for an unlucky draw.
pub(super) const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The margin on the first-order error of a GCRD.
const DIVISOR_MARGIN: f64 = 3.0;

/// The relative size of the random changes, and the number of runs with them.
const PERTURBATION: f64 = 1e-12;
const RUNS: u64 = 3;

/// The derivatives of a solution count with this share of a step in its local size. So a value has no
/// correct digit where the whole solution is lost, and not where it merely crosses zero.
const SHARE_OF_STEP: f64 = 1e-3;

/// The relative error in the coefficients of the GCRD. An exact one is only rounded.
pub(super) fn divisor_error(answer: &Answer) -> f64 {
    let least = if answer.tolerance == Some(0.0) { 0.0 } else { f64::EPSILON };
    (DIVISOR_MARGIN * first_order_error(answer).max(answer.condition.unwrap_or(1.0) * least))
        .max(ROUNDING)
}

/// How far the errors of the data move the GCRD, relative to its norm. Measured data err by a standard error, even
/// where they happen to have the factor exactly.
pub(super) fn first_order_error(answer: &Answer) -> f64 {
    let least = if answer.statistics.is_some() { 1.0 } else { 0.0 };
    answer.condition.unwrap_or(1.0) * answer.distance.max(least)
}

/// A number of either sign and a magnitude between ½ and 1.
pub(super) fn draw(random: &mut fastrand::Rng) -> f64 {
    (1.0 - random.f64() / 2.0) * if random.bool() { 1.0 } else { -1.0 }
}

/// Whether the `error` of a function with this `jet` at a point of `patch` leaves it no correct digit.
pub(super) fn is_lost(jet: impl Iterator<Item = f64>, error: f64, patch: &Patch) -> bool {
    let sizes = jet.zip(0..).map(|(y, i)| y.abs() * (SHARE_OF_STEP * patch.radius).powi(i));
    error > sizes.sum::<f64>()
}

/// The perturbed runs beside one continuation.
pub(super) struct Errors<'a> {
    plain: &'a Continuation<'a>,
    perturbed: Vec<Continuation<'a>>,
    point: f64,
    /// The factor from the effect of the perturbation to the effect of the true errors.
    scale: f64,
}

impl<'a> Errors<'a> {
    /// For the `plain` solutions of `operator`, whose coefficients have this relative `error`. Up to
    /// `derivatives` of them will be asked for.
    pub(super) fn new(
        plain: &'a Continuation<'a>,
        path: Path<'a>,
        (operator, error): (&Operator, f64),
        start: &Jets,
        derivatives: usize,
    ) -> Result<Self, Error> {
        let mut perturbed = Vec::new();
        for seed in 0..RUNS {
            let random = RefCell::new(fastrand::Rng::with_seed(seed));
            let change = |size: f64| size * PERTURBATION * draw(&mut random.borrow_mut());
            let changed = operator.map(|_, _, c| c + change(c));
            let after_step = |patch: &Patch, jets: &mut Jets| {
                let sizes = patch.sizes(patch.centre + patch.radius, operator.order());
                for (y, size) in jets.iter_mut().flatten().zip(sizes.iter().flatten()) {
                    *y += change(size * ROUNDING / error);
                }
            };
            let equation =
                Equation::new(&changed, path.singularities.roots(), derivatives + 1, path.clock);
            match path.follow(&equation.with_after_step(&after_step), start) {
                Ok(run) => perturbed.push(run),
                Err(Error::Interrupted) => return Err(Error::Interrupted),
                // Near a limit that the plain run just met, the others still serve.
                Err(_) => {}
            }
        }
        Ok(Self { plain, perturbed, point: path.point, scale: error / PERTURBATION })
    }

    /// For each solution, the errors in its first `count` derivatives at `t`. They are infinite if no
    /// perturbed run succeeded.
    pub(super) fn at(&self, t: f64, count: usize) -> Result<Vec<Vec<f64>>, Error> {
        let (patch, plain) = (self.plain.patch(t), self.plain.jets(t, count + 1)?);
        let runs: Vec<Jets> =
            self.perturbed.iter().map(|run| run.jets(t, count + 1)).collect::<Result<_, _>>()?;
        // With its slope, a difference does not vanish by chance where it changes sign.
        let length = patch.radius.min((t - self.point).abs()) / 2.0;
        let mut errors = patch.sizes(t.into(), count);
        for (k, errors) in errors.iter_mut().enumerate() {
            for (n, error) in errors.iter_mut().enumerate() {
                let difference = |run: &Jets, n: usize| (run[k][n] - plain[k][n]).re.abs();
                let effects =
                    runs.iter().map(|run| difference(run, n) + length * difference(run, n + 1));
                *error = ROUNDING * *error
                    + self.scale * effects.reduce(f64::max).unwrap_or(f64::INFINITY);
            }
        }
        Ok(errors)
    }
}
