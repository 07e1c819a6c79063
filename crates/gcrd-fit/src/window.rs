//! The records as observations of the unknowns of a solution.

use ndarray::{Array1, Array2};

use crate::legendre::{self, Compressed};
use crate::signals::{Signal, grid_index};
use crate::smooth::{Smooth, TRAILING_TERMS};

/// A series has at least this many terms, which is more than any order.
const LEAST_TERMS: usize = 24;

/// What a solution is represented by.
#[derive(Clone, Copy)]
pub(crate) enum Unknowns {
    /// This many Legendre coefficients.
    Series { terms: usize },
    /// The values on a grid of this many steps over [−1, 1].
    Values { steps: usize },
}

pub(crate) struct Window {
    pub(crate) unknowns: Unknowns,
    pub(crate) records: Vec<Record>,
}

/// One record, whose sum of squares is `rest` + ‖`observed` − the observation of the unknowns‖².
pub(crate) struct Record {
    observation: Observation,
    pub(crate) observed: Array1<f64>,
    pub(crate) rest: f64,
    /// The unknowns as the record shows them without any equation.
    pub(crate) rough: Vec<f64>,
}

enum Observation {
    Matrix(Array2<f64>),
    /// The index of the unknown that each sample is.
    Picks(Vec<usize>),
}

impl Window {
    /// The window of functions with these polynomials.
    pub(crate) fn of_functions(smooth: &[Smooth]) -> Self {
        // A solution needs more terms than the noise lets show, and a hidden one all that there are.
        let needed = |smooth: &Smooth| match smooth.shows_signal() {
            true => (smooth.significant + 2 * TRAILING_TERMS).max(LEAST_TERMS),
            false => usize::MAX,
        };
        let available = smooth[0].compressed.triangle.ncols();
        let terms = smooth.iter().map(needed).max().unwrap_or(0).min(available);
        let record = |smooth: &Smooth| {
            let Compressed { triangle, coordinates, rest } = smooth.compressed.truncated(terms);
            let mut rough = smooth.series.clone();
            rough.resize(terms, 0.0);
            Record {
                observation: Observation::Matrix(triangle),
                observed: coordinates,
                rest,
                rough,
            }
        };
        Self { unknowns: Unknowns::Series { terms }, records: smooth.iter().map(record).collect() }
    }

    /// The window of sequences on a grid of this many `steps`. A gap is roughly the sample before it.
    pub(crate) fn of_sequences(signals: &[Signal], steps: usize) -> Self {
        let record = |Signal { x, y }: &Signal| {
            let (picks, mut rough): (Vec<usize>, _) =
                (x.iter().map(|&x| grid_index(x, steps)).collect(), Vec::new());
            for (&pick, &value) in picks.iter().zip(y) {
                rough.resize(pick, rough.last().copied().unwrap_or(value));
                rough.push(value);
            }
            rough.resize(steps + 1, rough.last().copied().unwrap_or(0.0));
            Record {
                observation: Observation::Picks(picks),
                observed: y.clone().into(),
                rest: 0.0,
                rough,
            }
        };
        Self { unknowns: Unknowns::Values { steps }, records: signals.iter().map(record).collect() }
    }

    /// The number of unknowns of one solution.
    pub(crate) fn size(&self) -> usize {
        match self.unknowns {
            Unknowns::Series { terms } => terms,
            Unknowns::Values { steps } => steps + 1,
        }
    }

    /// The values at the points `x` of the solution with these `unknowns`.
    pub(crate) fn values(&self, unknowns: &[f64], x: &[f64]) -> Vec<f64> {
        match self.unknowns {
            Unknowns::Series { .. } => legendre::values(unknowns, x),
            Unknowns::Values { steps } => {
                x.iter().map(|&x| unknowns[grid_index(x, steps)]).collect()
            }
        }
    }
}

impl Record {
    /// What this record would observe of each of these `solutions`, as columns.
    pub(crate) fn observe(&self, solutions: &Array2<f64>) -> Array2<f64> {
        match &self.observation {
            Observation::Matrix(matrix) => matrix.dot(solutions),
            Observation::Picks(picks) => {
                let picked = |(column, sample): (usize, usize)| solutions[[picks[sample], column]];
                Array2::from_shape_fn((solutions.ncols(), picks.len()), picked).reversed_axes()
            }
        }
    }
}
