//! A lower bound that uses the structure of the perturbation, at O(N³) for each coefficient.
//!
//! Let U, Σ, W be the leading N − r + 1 singular triples of the scaled V(z). For a GCRD of order r,
//! Σ + Uᴴ·ΔV·W is singular, so E = Σ^(−1/2)·Uᴴ·ΔV·W·Σ^(−1/2) has the eigenvalue −1, and every
//! matrix similar to E has Frobenius norm at least 1. Cancellation inside Uᴴ·ΔV·W often makes this
//! a hundred times tighter than the singular values alone.

use gcrd_poly::Complex64;
use gcrd_sylvester::{Layout, multiply_jet_by_t};
use ndarray::{Array1, Array2, Axis, s};

use super::frame::Frame;
use super::sampler::Sample;

const BALANCING_SWEEPS: usize = 5;

/// The variance of each entry of Uᴴ·ΔV·W, for independent unit changes in y.
pub(crate) fn projected_variances(frame: &Frame, layout: &Layout, sample: &Sample) -> Array2<f64> {
    let size = layout.columns();
    let scaled = |factors: &[f64]| Array1::from_iter(factors.iter().map(Complex64::from));
    let left = sample.svd.left.t().mapv(|x| x.conj()) * scaled(sample.scaling.rows());
    let solutions = sample.svd.right.mapv(|x| x.conj()) * scaled(sample.scaling.columns());
    let mut variances = Array2::zeros((size, size));
    for (cover, block) in frame.cover.iter().zip(layout.blocks()) {
        for i in 0..=cover.order() {
            let mut jets =
                solutions.slice(s![.., i..i + block.len()]).as_standard_layout().into_owned();
            for &w in cover.row(i) {
                if w != 0.0 {
                    let change = left.slice(s![.., block.clone()]).dot(&jets.t());
                    variances.zip_mut_with(&change, |sum: &mut f64, x| *sum += (x * w).norm_sqr());
                }
                for mut jet in jets.rows_mut() {
                    multiply_jet_by_t(
                        jet.as_slice_mut().expect("a row-major matrix"),
                        sample.point,
                    );
                }
            }
        }
    }
    // The products above were rounded too.
    let rounding = (4.0 * size as f64 * f64::EPSILON * sample.scaling.gain()).powi(2);
    variances + rounding * size as f64
}

/// The bound on the distance to a GCRD of this order, in the frame's units.
pub(crate) fn structured_bound(variances: &Array2<f64>, sample: &Sample, order: usize) -> f64 {
    let size = variances.nrows() + 1 - order;
    let values = &sample.svd.values[..size];
    let mut entries =
        Array2::from_shape_fn((size, size), |(a, b)| variances[[a, b]] / values[a] / values[b]);
    // Osborne's balancing finds the diagonal similarity of least norm.
    let mut similarity = vec![1.0; size];
    for index in (0..BALANCING_SWEEPS).flat_map(|_| 0..size) {
        let off_diagonal = |axis| {
            entries
                .index_axis(axis, index)
                .iter()
                .enumerate()
                .filter(|entry| entry.0 != index)
                .map(|entry| entry.1)
                .sum::<f64>()
        };
        let factor = (off_diagonal(Axis(1)) / off_diagonal(Axis(0))).sqrt();
        if factor.is_normal() {
            entries.row_mut(index).mapv_inplace(|x| x * factor);
            entries.column_mut(index).mapv_inplace(|x| x / factor);
            similarity[index] *= factor;
        }
    }
    let largest = |power: i32| {
        values
            .iter()
            .zip(&similarity)
            .map(|(value, factor)| factor.powi(power) / value)
            .fold(0.0, f64::max)
    };
    let from_rounding = sample.rounding * (largest(1) * largest(-1)).sqrt();
    (1.0 - from_rounding) / entries.sum().sqrt()
}
