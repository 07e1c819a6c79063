//! The choice of the shape: that with the fewest parameters which the data do not reject.
//!
//! With the noise given, the sum of squares is tested by χ². Otherwise it is tested by F against a richer model: the
//! polynomial that resolves the records, and where that leaves doubt, the richer shapes too, with
//! Bonferroni's correction.

use gcrd_limits::Clock;
use gcrd_ore::Algebra;
use gcrd_sylvester::Shape;
use statrs::distribution::{ChiSquared, ContinuousCDF, FisherSnedecor};

use crate::descent::{Descent, Trial};
use crate::signals::Signals;
use crate::smooth::{MODEL_ERROR, Smooth, TRAILING_TERMS, correlation};
use crate::starts;
use crate::terms::Terms;
use crate::window::Window;

/// The polynomial alone decides if it leaves at least this many samples to the noise.
const AMPLE_NOISE: usize = 100;

/// From this many samples on, residuals that seem white hide no strong signal.
const MANY_SAMPLES: usize = 300;

/// A descent is given up after a step that removes less than this share of what the polynomial would.
const SLOW: f64 = 2e-3;

/// A later start wins only by more than this share of the variance.
const NEGLIGIBLE: f64 = 0.01;

/// The parameters of an equation of this `shape`: its coefficients but for the scale, and each record's initial values.
pub(crate) fn parameters(shape: Shape, records: usize) -> usize {
    shape.dimension() - 1 + shape.order * records
}

/// The size of a model, and what it leaves of the data.
#[derive(Clone, Copy)]
pub(crate) struct Misfit {
    pub(crate) parameters: usize,
    pub(crate) sum_of_squares: f64,
}

/// The best equation that was found of one shape.
pub(crate) struct Candidate {
    pub(crate) shape: Shape,
    pub(crate) coefficients: Vec<f64>,
    pub(crate) misfit: Misfit,
}

/// The outcome of a test. With no degree of freedom, nothing was tested.
#[derive(Clone, Copy)]
pub(crate) struct Test {
    pub(crate) chi2: f64,
    pub(crate) dof: usize,
    pub(crate) p_value: f64,
}

pub(crate) struct Selection<'a> {
    pub(crate) signals: &'a Signals,
    pub(crate) smooth: &'a [Smooth],
    pub(crate) window: &'a Window,
    /// The records as sequences, if their grid is even and a differential equation may need a start from a recurrence.
    pub(crate) sequences: Option<&'a Window>,
    pub(crate) algebra: Algebra,
    /// The variance of the noise, if it is given.
    pub(crate) variance: Option<f64>,
    pub(crate) level: f64,
    pub(crate) clock: &'a Clock,
}

impl<'a> Selection<'a> {
    /// The candidates of the `shapes` in turn, as far as they are needed to choose one and to name its rivals.
    pub(crate) fn candidates(&self, shapes: &[Shape]) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        // The candidate that would be chosen now, and the most parameters that must still be tried beside it.
        let mut favourite: Option<(Misfit, usize)> = None;
        for &shape in shapes.iter().take_while(|_| !self.clock.is_over()) {
            if favourite.is_some_and(|(_, most)| parameters(shape, self.signals.list.len()) > most)
            {
                break;
            }
            let Some(candidate) = self.fitted(shape, &candidates) else { continue };
            let new_favourite = || {
                Some((candidate.misfit, candidate.misfit.parameters + self.lookahead(&candidate)?))
            };
            let is_kept = |&(misfit, _): &(Misfit, usize)| {
                self.test(misfit, std::slice::from_ref(&candidate)).p_value >= self.level
            };
            favourite = favourite.filter(is_kept).or_else(new_favourite);
            candidates.push(candidate);
        }
        candidates
    }

    /// The test of a `misfit`, beside all `candidates`.
    pub(crate) fn test(&self, misfit: Misfit, candidates: &[Candidate]) -> Test {
        let (samples, excess) = (self.signals.count(), misfit.sum_of_squares - self.rounding());
        if let Some(variance) = self.variance {
            let (chi2, dof) = (excess.max(0.0) / variance, samples - misfit.parameters);
            return Test {
                chi2,
                dof,
                p_value: ChiSquared::new(dof as f64).map_or(1.0, |law| law.sf(chi2.min(f64::MAX))),
            };
        }
        let against = |reference: Misfit, chances: usize| {
            let (dof, noise_dof) =
                (reference.parameters - misfit.parameters, samples - reference.parameters);
            let variance = (reference.sum_of_squares / noise_dof as f64).max(f64::EPSILON.powi(2));
            let chi2 = (excess - reference.sum_of_squares).max(0.0) / variance;
            let law = FisherSnedecor::new(dof as f64, noise_dof as f64);
            let p_value = law.map_or(1.0, |law| law.sf(chi2 / dof as f64));
            Test { chi2, dof, p_value: (p_value * chances as f64).min(1.0) }
        };
        let is_richer =
            |other: &Misfit| (misfit.parameters + 1..samples).contains(&other.parameters);
        let richer = candidates.iter().map(|candidate| candidate.misfit).filter(is_richer);
        // Each richer shape could fit the noise with a mode at any of about as many frequencies as there are samples.
        let chances = richer.clone().count() * samples;
        let by_polynomial =
            Some(self.polynomial()).filter(is_richer).map(|polynomial| against(polynomial, 1));
        let tests = by_polynomial.into_iter().chain(richer.map(|other| against(other, chances)));
        tests.min_by(|a, b| a.p_value.total_cmp(&b.p_value)).unwrap_or(Test {
            chi2: 0.0,
            dof: 0,
            p_value: 1.0,
        })
    }

    /// Schwarz's criterion, which is less for the better model.
    pub(crate) fn information(&self, misfit: Misfit) -> f64 {
        let samples = self.signals.count() as f64;
        samples * (misfit.sum_of_squares + self.rounding()).ln()
            + misfit.parameters as f64 * samples.ln()
    }

    /// The least-squares problem of this `shape`.
    pub(crate) fn descent(&self, shape: Shape) -> Descent<'a> {
        Descent {
            window: self.window,
            terms: Terms::new(self.window, shape),
            samples: self.signals.count(),
            clock: self.clock,
        }
    }

    /// The correlation of the residuals that these `solutions` leave, unless those are white or mere rounding.
    pub(crate) fn correlation(&self, solutions: &[Vec<f64>], misfit: Misfit) -> Option<f64> {
        let residuals = self.signals.list.iter().zip(solutions).map(|(signal, solution)| {
            signal
                .y
                .iter()
                .zip(self.window.values(solution, &signal.x))
                .map(|(y, value)| y - value)
                .collect()
        });
        let is_rounding = misfit.sum_of_squares <= self.rounding();
        correlation(&residuals.collect::<Vec<_>>(), misfit.parameters).filter(|_| !is_rounding)
    }

    /// The sum of squares that rounding alone may leave.
    fn rounding(&self) -> f64 {
        MODEL_ERROR.powi(2) * self.signals.energy
    }

    /// The polynomials of all records as one model.
    fn polynomial(&self) -> Misfit {
        let mut misfit = Misfit { parameters: 0, sum_of_squares: 0.0 };
        for (smooth, signal) in self.smooth.iter().zip(&self.signals.list) {
            let trailing = TRAILING_TERMS.min((signal.y.len() - smooth.significant) / 3);
            let terms = (smooth.significant + trailing).min(smooth.compressed.coordinates.len());
            misfit.parameters += terms;
            misfit.sum_of_squares += smooth.compressed.rest_after(terms);
        }
        misfit
    }

    /// How many more parameters must be tried before `candidate` is chosen; `None` if it fails, or any richer shape
    /// may reject it. One more finds its rivals.
    fn lookahead(&self, candidate: &Candidate) -> Option<usize> {
        let (misfit, samples) = (candidate.misfit, self.signals.count());
        if self.test(misfit, &[]).p_value < self.level {
            return None;
        }
        if self.variance.is_some() || misfit.sum_of_squares <= self.rounding() {
            return Some(1);
        }
        let trial = self.trial(candidate)?;
        if self.correlation(&trial.solutions, misfit).is_some() {
            return None;
        }
        if self.is_resolved() && self.polynomial().parameters + AMPLE_NOISE <= samples {
            return Some(1);
        }
        // White residuals may still hide a weak oscillation, which takes two more orders.
        (samples >= MANY_SAMPLES)
            .then_some(parameters(Shape { order: 2, degree: 0 }, self.signals.list.len()))
    }

    fn trial(&self, candidate: &Candidate) -> Option<Trial> {
        self.descent(candidate.shape).trial(candidate.coefficients.clone())
    }

    fn is_resolved(&self) -> bool {
        self.smooth.iter().all(|smooth| smooth.is_resolved)
    }

    /// The best equation of this `shape` from all starts. One of those builds on a `known` equation of lower order.
    fn fitted(&self, shape: Shape, known: &[Candidate]) -> Option<Candidate> {
        let (descent, parameters) =
            (self.descent(shape), parameters(shape, self.signals.list.len()));
        let floor = Some(self.polynomial().sum_of_squares).filter(|_| self.is_resolved());
        let is_too_slow =
            |before: f64, after: f64| before - after < SLOW * (after - floor.unwrap_or(0.0));
        let linear = starts::first_weights(self.algebra, shape)
            .into_iter()
            .filter_map(|weight| starts::reweighted(&descent, weight));
        let has_modes = self.algebra == Algebra::Shift && shape.degree == 0 && shape.order >= 2;
        let spectral = has_modes.then(|| {
            let lower = Shape { order: shape.order - 2, degree: 0 };
            let other =
                known.iter().find(|other| other.shape == lower).and_then(|other| self.trial(other));
            starts::with_strongest_mode(self.window, other.as_ref())
        });
        let spectral = spectral
            .filter(|start| start.len() == shape.dimension())
            .and_then(|start| descent.trial(start));
        let sampled = self.sequences.filter(|_| shape.degree == 0).and_then(|window| {
            let recurrences = Descent { window, terms: Terms::new(window, shape), ..descent };
            descent.trial(starts::from_recurrence(&recurrences, is_too_slow)?)
        });
        let minima = sampled
            .into_iter()
            .chain(linear)
            .chain(spectral)
            .map(|start| descent.run(start, is_too_slow));
        // Frequencies that the samples cannot tell apart fit equally well, and the first start has the lowest.
        let margin = 1.0 - NEGLIGIBLE / self.signals.count() as f64;
        let better = |best: Trial, next: Trial| {
            if next.sum_of_squares < margin * best.sum_of_squares { next } else { best }
        };
        let Trial { coefficients, sum_of_squares, .. } = minima.reduce(better)?;
        Some(Candidate { shape, coefficients, misfit: Misfit { parameters, sum_of_squares } })
    }
}
