//! What `solutions` returns.

use gcrd_engine::Note;
use gcrd_exact::Rational;

/// A basis of the solutions of a GCRD.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solutions {
    /// The expansion point.
    pub point: f64,
    /// The points at which there are values.
    pub grid: Vec<f64>,
    /// Solution k has k-th derivative 1 at `point`, and its other derivatives below the order 0.
    pub basis: Vec<Solution>,
    /// About how many evenly spaced points it takes to draw the solutions. Far fewer may alias.
    pub resolving_points: usize,
    /// The solution that the [conditions](crate::Interval::with_conditions) pick, if they pick one.
    pub solution: Option<Solution>,
    /// The Taylor coefficients at 0 that values there pick, from `exact::solutions`.
    /// They are given at a singular point too.
    pub taylor: Option<Vec<Rational>>,
    /// Why the conditions pick no solution, why there is no basis, or where values have no correct digit.
    pub notes: Vec<Note>,
}

impl Solutions {
    /// No solution yet, on this grid.
    pub(super) fn none(point: f64, grid: Vec<f64>, resolving_points: usize) -> Self {
        Self {
            point,
            grid,
            basis: Vec::new(),
            resolving_points,
            solution: None,
            taylor: None,
            notes: Vec::new(),
        }
    }

    pub(super) fn pick(&mut self, solution: Result<Solution, Note>) {
        match solution {
            Ok(solution) => self.solution = Some(solution),
            Err(note) => self.notes.push(note),
        }
    }
}

/// One shared solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The coefficients of (t − point)ⁿ.
    pub series: Vec<f64>,
    /// The values on the grid.
    pub values: Vec<f64>,
    /// For each value, an estimate of its absolute error, which is meant to cover it. It counts rounding, and
    /// to first order the error of the GCRD. Initial values count as exact.
    pub errors: Vec<f64>,
    /// For each given operator f, the largest |f·y| on the grid, relative to the largest product of
    /// the norms of f's coefficients and of y's derivatives.
    pub residuals: Vec<f64>,
    /// The terms in fractions, from `exact::solutions`. Their `values` are
    /// infinite where they are too large for doubles.
    pub terms: Option<Vec<Rational>>,
}

impl Solution {
    pub(super) fn is_finite(&self) -> bool {
        self.series.iter().chain(&self.values).chain(&self.residuals).all(|x| x.is_finite())
    }
}
