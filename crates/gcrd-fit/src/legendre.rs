//! Series in the polynomials √(2n + 1)·Pₙ, which are orthonormal in the mean over [−1, 1].
//!
//! With Φ their values at the samples and Φ = Q·R, a series a has ‖y − Φ·a‖² = ‖Qᵀ·y − R·a‖² + a rest. So R and Qᵀ·y
//! stand for all samples. They are built from one block of samples at a time, in O(N·M²) for M terms.

use gcrd_limits::Clock;
use gcrd_svd::Qr;
use ndarray::{Array1, Array2, ShapeBuilder, s};

/// A block has this many samples, which fit in the cache.
const BLOCK_SAMPLES: usize = 1024;

/// Samples, as far as series of some length can tell them apart.
#[derive(Clone)]
pub(crate) struct Compressed {
    /// R, without the rows beyond the number of samples.
    pub(crate) triangle: Array2<f64>,
    /// Qᵀ·y. White noise in y is white noise here.
    pub(crate) coordinates: Array1<f64>,
    /// The sum of squares that no such series explains.
    pub(crate) rest: f64,
}

impl Compressed {
    /// The samples `y` at `x`, for series of this many `terms`; `None` once the clock is over.
    pub(crate) fn new(x: &[f64], y: &[f64], terms: usize, clock: &Clock) -> Option<Self> {
        let mut known = Array2::zeros((0, terms + 1));
        for (x, y) in x.chunks(BLOCK_SAMPLES).zip(y.chunks(BLOCK_SAMPLES)) {
            let first = known.nrows();
            if !clock.factor(first + x.len(), terms + 1) {
                return None;
            }
            let mut stack = Array2::zeros((first + x.len(), terms + 1).f());
            stack.slice_mut(s![..first, ..]).assign(&known);
            for_each_term(x, terms, |n, values| {
                stack.slice_mut(s![first.., n]).assign(&ndarray::aview1(values))
            });
            stack.slice_mut(s![first.., terms]).assign(&ndarray::aview1(y));
            known = Qr::new(stack.view()).triangle();
        }
        let rows = terms.min(x.len());
        let rest = known.slice(s![rows.., terms]).fold(0.0, |sum, z| sum + z * z);
        Some(Self {
            triangle: known.slice(s![..rows, ..terms]).to_owned(),
            coordinates: known.slice(s![..rows, terms]).to_owned(),
            rest,
        })
    }

    /// The sum of squares that series of this many `terms` leave.
    pub(crate) fn rest_after(&self, terms: usize) -> f64 {
        self.rest + self.coordinates.iter().skip(terms).map(|z| z * z).sum::<f64>()
    }

    /// The samples for series of fewer `terms`.
    pub(crate) fn truncated(&self, terms: usize) -> Self {
        let rows = terms.min(self.coordinates.len());
        let triangle = self.triangle.slice(s![..rows, ..terms]).to_owned();
        Self {
            triangle,
            coordinates: self.coordinates.slice(s![..rows]).to_owned(),
            rest: self.rest_after(terms),
        }
    }

    /// The series of this many `terms` that fits the samples. The `damping` keeps it bounded in their gaps.
    pub(crate) fn series(&self, terms: usize, damping: f64) -> Vec<f64> {
        let Self { triangle, coordinates, .. } = self.truncated(terms);
        Qr::new(triangle.view()).solve_damped(&coordinates.to_vec(), &vec![damping; terms])
    }
}

/// The values of a `series` at the points `x`.
pub(crate) fn values(series: &[f64], x: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; x.len()];
    for (x, sums) in x.chunks(BLOCK_SAMPLES).zip(sums.chunks_mut(BLOCK_SAMPLES)) {
        for_each_term(x, series.len(), |n, values| {
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += series[n] * value)
        });
    }
    sums
}

/// Hands the values of each polynomial at the points `x` to `visit`, after its degree.
fn for_each_term(x: &[f64], terms: usize, mut visit: impl FnMut(usize, &[f64])) {
    // In x·pₙ = bₙ₊₁·pₙ₊₁ + bₙ·pₙ₋₁, this is bₙ.
    let coupling = |n: usize| n as f64 / ((4 * n * n) as f64 - 1.0).abs().sqrt();
    let (mut lower, mut current) = (vec![0.0; x.len()], vec![1.0; x.len()]);
    for n in 0..terms {
        visit(n, &current);
        let (below, above) = (coupling(n), coupling(n + 1).recip());
        for ((lower, current), x) in lower.iter_mut().zip(&current).zip(x) {
            *lower = (x * current - below * *lower) * above;
        }
        std::mem::swap(&mut lower, &mut current);
    }
}
