//! A quadratic form Q in ŷ = (y, 1) that is not negative on the tuples with a factor, and the ball that it excludes.
//!
//! For t ≥ 0, those tuples have ‖y‖² ≥ ‖y‖² − t·ŷᵀ·Q·ŷ = ŷᵀ·K·ŷ. If K = G·Gᵀ with G lower triangular, the last entry of
//! Gᵀ·ŷ is the last pivot of G, whatever y is. So one Cholesky factorization proves that ‖y‖ is at least that pivot.

use gcrd_svd::cholesky;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, aview1, s};

use crate::rounding::{above, below, gamma, norm_above};

/// The multiples t that are tried. The multipliers aim at t = 1, and a smaller t tolerates more curvature.
const MULTIPLES: [f64; 10] = [1.0, 0.95, 0.9, 0.8, 0.7, 0.55, 0.4, 0.25, 0.1, 0.03];

/// A sum of products of linear forms in ŷ, with what is needed to bound its rounding.
#[derive(Clone)]
pub(crate) struct QuadraticForm {
    /// Q is the symmetric part of this matrix.
    matrix: Array2<f64>,
    /// A bound on Frobenius's norm of the sum of the magnitudes of the terms.
    magnitude: f64,
    /// No term has been rounded more often.
    roundings: usize,
}

impl QuadraticForm {
    /// The form 0 in this many entries of ŷ.
    pub(crate) fn zero(size: usize) -> Self {
        Self { matrix: Array2::zeros((size, size)), magnitude: 0.0, roundings: 0 }
    }

    /// Adds `weight`·(ŷᵀ·`left`)·(ŷᵀ·`right`)ᵀ.
    pub(crate) fn add_product(
        &mut self,
        weight: f64,
        left: ArrayView2<'_, f64>,
        right: ArrayView2<'_, f64>,
    ) {
        general_mat_mul(weight, &left, &right.t(), 1.0, &mut self.matrix);
        self.count(weight.abs() * norm_above(left) * norm_above(right), left.ncols());
    }

    /// Adds `weight`·‖ŷᵀ·`factor`‖².
    pub(crate) fn add_square(&mut self, weight: f64, factor: ArrayView2<'_, f64>) {
        self.add_product(weight, factor, factor);
    }

    /// Adds `weight`·ŷᵀ·`left`·`vector`.
    pub(crate) fn add_linear(&mut self, weight: f64, left: ArrayView2<'_, f64>, vector: &[f64]) {
        self.matrix.slice_mut(s![.., -1]).scaled_add(weight, &left.dot(&aview1(vector)));
        self.count(weight.abs() * norm_above(left) * norm_above(vector), vector.len());
    }

    pub(crate) fn add_constant(&mut self, constant: f64) {
        let last = self.matrix.nrows() - 1;
        self.matrix[[last, last]] += constant;
        self.count(constant.abs(), 1);
    }

    /// This form plus `weight` times the `other`.
    pub(crate) fn plus(&self, weight: f64, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.matrix.scaled_add(weight, &other.matrix);
        sum.count(weight.abs() * other.magnitude, other.roundings);
        sum
    }

    /// Accounts for a weighted sum of this `magnitude` and `length`.
    fn count(&mut self, magnitude: f64, length: usize) {
        self.magnitude += magnitude;
        self.roundings += length + 2;
    }

    /// A lower bound on ‖y‖ for all y in the unit ball at which the exact form is not negative.
    pub(crate) fn excluded_radius(&self) -> f64 {
        let mut best = 0.0;
        for multiple in MULTIPLES {
            let radius = self.radius_under(multiple);
            // The squared radius is concave in t.
            if radius < best {
                break;
            }
            best = radius;
        }
        best
    }

    /// The radius that one `multiple` t proves, which is 0 if K is not positive definite.
    fn radius_under(&self, multiple: f64) -> f64 {
        let size = self.matrix.nrows();
        let mut factor = (&self.matrix + &self.matrix.t()) * (-0.5 * multiple);
        factor.slice_mut(s![..-1, ..-1]).diag_mut().mapv_inplace(|entry| entry + 1.0);
        let trace = factor.diag().sum();
        if cholesky::factor(&mut factor, |_| true) != Some(size) {
            return 0.0;
        }
        // Both allowances bound a spectral norm. That of the factorization is γ·‖G‖², and ‖G‖² ≤ 2·trace.
        let in_form = gamma(self.roundings + 3) * (multiple * self.magnitude + 1.0);
        let in_factorization = gamma(size + 8) * 2.0 * trace;
        let square =
            below(factor[[size - 1, size - 1]].powi(2)) - 2.0 * above(in_form + in_factorization);
        if square > 0.0 { below(square.sqrt()).min(1.0) } else { 0.0 }
    }
}
