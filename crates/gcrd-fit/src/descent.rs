//! The sum of squares as a function of the coefficients c, and its descent.
//!
//! The solutions are the null space of B = Σ cₖ·Tₖ, and each record takes its nearest solution a. So the initial values
//! are projected out. A change in cₖ moves that solution by −B⁺·Tₖ·a, and the part of this that no other solution
//! absorbs is the Jacobian's column. The steps are Levenberg and Marquardt's.

use gcrd_limits::Clock;
use gcrd_svd::Qr;
use ndarray::{Array1, Array2, ShapeBuilder, s};

use crate::band::{Factorization, dot};
use crate::terms::Terms;
use crate::window::Window;

/// A descent has converged once a step promises less than this share of the variance: a hundredth of a standard error.
const CONVERGED: f64 = 1e-4;

/// A descent ends where it is after this many steps.
const MOST_STEPS: usize = 100;

/// After a failed step the damping is at least `LEAST_DAMPING` of each column's norm, and grows by `DAMPING_FACTOR`.
/// No step is tried beyond `MOST_DAMPING`.
const LEAST_DAMPING: f64 = 1e-6;
const DAMPING_FACTOR: f64 = 5.0;
const MOST_DAMPING: f64 = 30.0;

/// One operation on a band takes as long as this many of a dense factorization.
const BAND_COST: f64 = 40.0;

/// The least-squares problem of one shape in one window.
pub(crate) struct Descent<'a> {
    pub(crate) window: &'a Window,
    pub(crate) terms: Terms,
    /// The number of samples in the window.
    pub(crate) samples: usize,
    pub(crate) clock: &'a Clock,
}

/// An operator with the nearest solution for each record.
pub(crate) struct Trial {
    /// The flattened coefficients, in the variable x.
    pub(crate) coefficients: Vec<f64>,
    pub(crate) sum_of_squares: f64,
    /// The unknowns of each record's solution.
    pub(crate) solutions: Vec<Vec<f64>>,
    factorization: Factorization,
    /// For each record, the factorization of what it observes of the null space.
    bases: Vec<Qr>,
    /// The residuals of all records, in the directions that no solution reaches.
    residuals: Vec<f64>,
}

/// The Jacobian at a trial, without the column of one coefficient that is held to fix the scale.
pub(crate) struct Jacobian {
    pub(crate) qr: Qr,
    pub(crate) free: Vec<usize>,
}

impl Descent<'_> {
    /// The trial of these `coefficients`; `None` where the numbers overflow, or once the clock is over.
    pub(crate) fn trial(&self, coefficients: Vec<f64>) -> Option<Trial> {
        let order = self.terms.shape.order;
        self.book(order)?;
        let factorization = Factorization::new(&self.terms.band(&coefficients));
        let null_space = self.columns(factorization.null_space());
        let (mut solutions, mut bases, mut residuals) = (Vec::new(), Vec::new(), Vec::new());
        for record in &self.window.records {
            let basis = Qr::new(record.observe(&null_space).view());
            let mut reduced = basis.reduce_vector(record.observed.as_slice()?);
            residuals.extend(reduced.drain(order..));
            basis.solve_triangle(&mut reduced);
            solutions.push(null_space.dot(&Array1::from(reduced)).to_vec());
            bases.push(basis);
        }
        let sum_of_squares = dot(&residuals, &residuals)
            + self.window.records.iter().map(|record| record.rest).sum::<f64>();
        sum_of_squares.is_finite().then_some(Trial {
            coefficients,
            sum_of_squares,
            solutions,
            factorization,
            bases,
            residuals,
        })
    }

    /// The derivatives of the residuals of `trial`; `None` where they overflow, or once the clock is over.
    pub(crate) fn jacobian(&self, trial: &Trial) -> Option<Jacobian> {
        let (order, count) = (self.terms.shape.order, trial.coefficients.len());
        self.book(count * self.window.records.len())?;
        let (mut matrix, mut first) = (Array2::zeros((trial.residuals.len(), count).f()), 0);
        for ((record, solution), basis) in
            self.window.records.iter().zip(&trial.solutions).zip(&trial.bases)
        {
            let moves = self.columns(
                (0..count)
                    .map(|place| trial.factorization.preimage(self.terms.image(place, solution))),
            );
            let rows = basis.reduce(record.observe(&moves).view()).slice_move(s![order.., ..]);
            matrix.slice_mut(s![first..first + rows.nrows(), ..]).assign(&rows);
            first += rows.nrows();
        }
        let weights: Vec<f64> = matrix
            .columns()
            .into_iter()
            .zip(&trial.coefficients)
            .map(|(column, c)| c * c * column.dot(&column))
            .collect();
        let held = (0..count).max_by(|&a, &b| weights[a].total_cmp(&weights[b]))?;
        let mut qr = Qr::new(matrix.slice(s![.., ..held]));
        qr.extend(matrix.slice(s![.., held + 1..]));
        weights
            .iter()
            .all(|weight| weight.is_finite())
            .then(|| Jacobian { qr, free: (0..count).filter(|&place| place != held).collect() })
    }

    /// The minimum near `trial`. The descent also ends after a step that `is_too_slow`, by the sums of squares before
    /// and after it.
    pub(crate) fn run(&self, mut trial: Trial, is_too_slow: impl Fn(f64, f64) -> bool) -> Trial {
        let mut damping = 0.0;
        for _ in 0..MOST_STEPS {
            let Some(Jacobian { qr, free }) = self.jacobian(&trial) else { break };
            let (reduced, norms) = (qr.reduce_vector(&trial.residuals), qr.column_norms());
            let promised = dot(&reduced, &reduced[..free.len().min(reduced.len())]);
            if promised <= CONVERGED * trial.sum_of_squares / self.samples as f64 {
                break;
            }
            let better = loop {
                let step = qr.solve_damped(
                    &trial.residuals,
                    &norms.iter().map(|norm| damping * norm).collect::<Vec<_>>(),
                );
                let mut coefficients = trial.coefficients.clone();
                free.iter().zip(step).for_each(|(&place, change)| coefficients[place] -= change);
                let better = self
                    .trial(normalized(coefficients))
                    .filter(|next| next.sum_of_squares < trial.sum_of_squares);
                if better.is_some() || damping > MOST_DAMPING {
                    break better;
                }
                damping = (DAMPING_FACTOR * damping).max(LEAST_DAMPING);
            };
            let Some(better) = better else { break };
            let before = std::mem::replace(&mut trial, better).sum_of_squares;
            if is_too_slow(before, trial.sum_of_squares) {
                break;
            }
            damping /= DAMPING_FACTOR;
        }
        trial
    }

    /// Books the work for this many vectors of unknowns, unless the clock is over.
    pub(crate) fn book(&self, vectors: usize) -> Option<()> {
        let (size, width) =
            (self.window.size(), self.terms.shape.order + self.terms.shape.degree + 1);
        let observed =
            self.window.records.iter().map(|record| record.observed.len()).max().unwrap_or(0);
        self.clock.spend(BAND_COST * (size.max(observed) * width * (vectors + 1)) as f64);
        if self.clock.is_over() { None } else { Some(()) }
    }

    fn columns(&self, vectors: impl Iterator<Item = Vec<f64>>) -> Array2<f64> {
        let (entries, size): (Vec<f64>, _) = (vectors.flatten().collect(), self.window.size());
        Array2::from_shape_vec((size, entries.len() / size).f(), entries)
            .expect("each vector has the size of the window")
    }
}

/// `coefficients` at the norm 1.
pub(crate) fn normalized(mut coefficients: Vec<f64>) -> Vec<f64> {
    let norm = gcrd_poly::euclidean_norm(coefficients.iter().copied());
    coefficients.iter_mut().for_each(|c| *c /= norm);
    coefficients
}
