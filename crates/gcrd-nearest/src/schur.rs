//! The Schur complement at one point, and the quadratic inequalities that it gives.
//!
//! Let N(y) have the blocks I + F and B above, and A and C below. On the unit ball ‖F‖ ≤ η < 1, so a tuple with a
//! factor has C = A·(I + F)⁻¹·B + E, where E holds all rounding. Every block is affine in y, and so linear in
//! ŷ = (y, 1). Norms of blocks are Frobenius's.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use gcrd_poly::Complex64;
use ndarray::{Array2, Array3, ArrayView2, ArrayView3, s};

use crate::enclosure::Enclosure;
use crate::form::QuadraticForm;
use crate::rounding::{LEAST_ALLOWANCE, above, below, gamma, norm_above};

/// A point is of little use beyond this η, since its remainders grow as 1/(1 − η).
const LARGEST_ETA: f64 = 0.9;

/// Below this η, a sharper norm of F is not worth its cost.
const SMALL_ETA: f64 = 0.01;

/// Rounding enters a form as a constant, and not as a curvature. So it weighs this much more in a point's remainder.
const ROUNDING_WEIGHT: f64 = 30.0;

/// In the confinement, C is scaled to at most this norm, so that the rounding of its square stays small.
const STEEPEST_CONFINEMENT: f64 = 1e4;

/// (a + b)² ≤ (1 + `SPLIT`)·a² + (1 + 1/`SPLIT`)·b².
const SPLIT: f64 = 0.125;

/// The blocks A, B and C at one point.
pub(crate) struct Complement {
    /// The block A, with a row for each entry of ŷ. Each row holds the real and imaginary parts of a matrix in turn.
    lower_left: Array2<f64>,
    /// The block C, in the layout of A.
    pub(crate) corner: Array2<f64>,
    /// The block B, as one matrix for each entry of ŷ.
    upper_right: Array3<Complex64>,
    /// The bound η/(1 − η) on ‖(I + F)⁻¹ − I‖₂.
    deviation: f64,
    /// The bound ν on ‖A‖/(1 − η).
    gain: f64,
    /// The bound ε on ‖E‖.
    rounding: f64,
    /// How large C may be for a tuple with a factor. A multiplier costs in proportion to it.
    pub(crate) remainder: f64,
}

impl Complement {
    /// The complement of the leading block of this `rank`; `None` if that block may be singular within the ball.
    pub(crate) fn of(Enclosure { mut terms, errors }: Enclosure, rank: usize) -> Option<Self> {
        let (count, rows, columns) = terms.dim();
        let (leading, lower, later) = (0..rank, rank..rows, rank..columns);
        terms.slice_mut(s![count - 1, ..rank, ..rank]).diag_mut().mapv_inplace(|entry| entry - 1.0);
        let block = |rows: &Range<usize>, columns: &Range<usize>| {
            let error = norm_above(errors.slice(s![rows.clone(), columns.clone()]));
            (in_reals(terms.slice(s![.., rows.clone(), columns.clone()])), error + LEAST_ALLOWANCE)
        };
        let (change, change_error) = block(&leading, &leading);
        let fixed = norm_above(change.row(count - 1)) + change_error;
        let eta = above(fixed + spectral_norm_above(change.slice(s![..count - 1, ..])));
        if !(..LARGEST_ETA).contains(&eta) {
            return None;
        }
        let [(lower_left, a_error), (upper_right, b_error), (corner, c_error)] =
            [block(&lower, &leading), block(&leading, &later), block(&lower, &later)];
        // On the ball ‖ŷ‖ ≤ √2.
        let [a_size, b_size] = [&lower_left, &upper_right].map(|block| SQRT_2 * norm_above(block));
        // B will be multiplied by a multiplier, in complex sums of r terms.
        let b_error = b_error + 2.0 * gamma(2 * later.len() + 2) * b_size;
        let gain = above((a_size + a_error) / (1.0 - eta));
        let rounding = above(c_error + gain * b_error + a_error * b_size / (1.0 - eta));
        Some(Self {
            lower_left,
            upper_right: terms.slice(s![.., leading, later]).to_owned(),
            corner,
            deviation: above(eta / (1.0 - eta)),
            gain,
            rounding,
            remainder: gain * b_size / 2.0 + ROUNDING_WEIGHT * rounding,
        })
        .filter(|complement| complement.remainder.is_finite())
    }

    /// Adds −Re tr(C·Λᴴ) + Re tr(A·P) + ‖A‖·‖P‖·η/(1 − η) + ε·‖Λ‖ to `form`, with P = B·Λᴴ. That is not negative for a
    /// tuple with a factor. The `multiplier` Λ is in the order of a row of `corner`.
    pub(crate) fn add_inequality(&self, multiplier: &[f64], form: &mut QuadraticForm) {
        let (count, rank, order) = self.upper_right.dim();
        let rows = multiplier.len() / (2 * order);
        let adjoint = Array2::from_shape_fn((order, rows), |(column, row)| {
            let place = 2 * (row * order + column);
            Complex64::new(multiplier[place], -multiplier[place + 1])
        });
        let stacked = self.upper_right.to_shape((count * rank, order));
        let product = stacked.expect("the same number of entries").dot(&adjoint);
        // In real numbers, Re tr(A·P) is the inner product of A and Pᴴ.
        let product = Array3::from_shape_fn((count, rows, rank), |(term, row, index)| {
            product[[term * rank + index, row]].conj()
        });
        let (lower_left, product) = (self.lower_left.view(), in_reals(product.view()));
        form.add_linear(-1.0, self.corner.view(), multiplier);
        form.add_product(1.0, lower_left, product.view());
        // ‖A‖·‖P‖ ≤ (τ·‖A‖² + ‖P‖²/τ)/2 for any τ > 0.
        let tau =
            (norm_above(&product) + LEAST_ALLOWANCE) / (norm_above(lower_left) + LEAST_ALLOWANCE);
        form.add_square(above(self.deviation * tau / 2.0), lower_left);
        form.add_square(above(self.deviation / tau / 2.0), product.view());
        form.add_constant(above(self.rounding * norm_above(multiplier)));
    }

    /// Adds the *confinement* to `form`: a multiple of (ν·‖B‖ + ε)² − ‖C‖², which is not negative either. It says that
    /// tuples with a factor lie close to the tangent space C = 0, so that curvature across that space does no harm.
    pub(crate) fn add_confinement(&self, form: &mut QuadraticForm) {
        let scale = self.remainder + norm_above(&self.corner) / STEEPEST_CONFINEMENT;
        form.add_square(-below(scale.powi(-2)), self.corner.view());
        let [gain, rounding] = [self.gain, self.rounding].map(|size| (size / scale).powi(2));
        form.add_square(above((1.0 + SPLIT) * gain), in_reals(self.upper_right.view()).view());
        form.add_constant(above((1.0 + 1.0 / SPLIT) * rounding));
    }
}

/// Each matrix of `terms` as one row of real numbers.
fn in_reals(terms: ArrayView3<'_, Complex64>) -> Array2<f64> {
    let (count, rows, columns) = terms.dim();
    let mut parts = Vec::with_capacity(2 * terms.len());
    terms.iter().for_each(|entry| parts.extend([entry.re, entry.im]));
    Array2::from_shape_vec((count, 2 * rows * columns), parts).expect("two parts for each entry")
}

/// An upper bound on ‖M‖₂: Frobenius's norm where that is small, and else the root of ‖M·Mᵀ‖.
fn spectral_norm_above(matrix: ArrayView2<'_, f64>) -> f64 {
    let frobenius = norm_above(matrix);
    if frobenius < SMALL_ETA {
        return frobenius;
    }
    let is_wide = matrix.nrows() < matrix.ncols();
    let gram = if is_wide { matrix.dot(&matrix.t()) } else { matrix.t().dot(&matrix) };
    let rounding = gamma(matrix.nrows().max(matrix.ncols())) * frobenius.powi(2);
    above((norm_above(&gram) + rounding).sqrt())
}
