//! What the starts so far have left behind for one order.
//!
//! A minimum is kept as its divisor, its shape and its objective. Strategies read this to go on from where others
//! ended, and to skip what would end the same way again.

use gcrd_ore::ComplexOperator;
use gcrd_sylvester::Shape;

use crate::evidence::degree_sweep::DegreeSweep;

/// Minima of one shape count as one if their objectives agree to this share.
const SAME_DEPTH: f64 = 0.1;

pub(crate) struct History {
    /// Degree sweeps with degrees still untried.
    pub(super) sweeps: Vec<DegreeSweep>,
    /// The minima with polynomial cofactors, lowest first, whether or not they certify.
    pub(super) minima: Vec<Minimum>,
    /// The degrees that were lifted; a second lift would end the same way.
    pub(super) lifted: Vec<usize>,
    pub(super) has_scanned_relations: bool,
    pub(super) has_projected: bool,
    pub(super) random: fastrand::Rng,
    /// The degree of the divisor, if the last start was refined to a fit.
    pub(crate) last_fit: Option<usize>,
}

pub(super) struct Minimum {
    pub(super) divisor: ComplexOperator,
    pub(super) shape: Shape,
    objective: f64,
    /// Whether its neighbouring degrees have been tried.
    pub(super) explored: bool,
}

impl History {
    pub(crate) fn new() -> Self {
        Self {
            sweeps: vec![],
            minima: vec![],
            lifted: vec![],
            has_scanned_relations: false,
            has_projected: false,
            random: fastrand::Rng::with_seed(0),
            last_fit: None,
        }
    }

    pub(crate) fn remember(&mut self, divisor: &ComplexOperator, shape: Shape, objective: f64) {
        let is_same = |known: &Minimum| {
            known.shape == shape && (known.objective / objective - 1.0).abs() < SAME_DEPTH
        };
        if !self.minima.iter().any(is_same) {
            let position = self.minima.partition_point(|known| known.objective < objective);
            self.minima.insert(
                position,
                Minimum { divisor: divisor.clone(), shape, objective, explored: false },
            );
        }
    }
}
