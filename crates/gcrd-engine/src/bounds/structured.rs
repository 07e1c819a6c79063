//! A lower bound that uses the structure of the perturbation, at O(N³) for each coefficient.
//!
//! Let U, Σ, W be the leading N − r + 1 singular triples of the scaled V(z). For a GCRD of order r,
//! Σ + Uᴴ·ΔV·W is singular, so E = Σ^(−1/2)·Uᴴ·ΔV·W·Σ^(−1/2) has the eigenvalue −1, and every
//! matrix similar to E has Frobenius norm at least 1. Cancellation inside Uᴴ·ΔV·W often makes this
//! a hundred times tighter than the singular values alone.

use gcrd_poly::Complex64;
use gcrd_sylvester::{Field, Layout, multiply_jet_in};
use ndarray::{Array1, Array2, Array3, Axis, s};

use crate::evidence::sampler::Sample;
use crate::problem::balanced::Balanced;

/// Balancing and shearing both gain little after this many sweeps.
const SIMILARITY_SWEEPS: usize = 5;

/// Shears mix each index with this many of the last, whose singular values are the smallest.
const SHEARED: usize = 3;

/// A shear takes less than the Newton step, since the norm is quartic in it.
const SHEAR_DAMPING: f64 = 1.5;

/// The rounding in a change, for each entry of the matrix and relative to the gain.
const CHANGE_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Uᴴ·ΔV·W at one point, for a unit change in each coefficient.
pub(crate) struct Changes<'a> {
    sample: &'a Sample,
    field: Field,
    /// Indexed by row, column and coefficient.
    changes: Array3<Complex64>,
    /// The squared norms along the last axis.
    variances: Array2<f64>,
}

/// A similarity S, as the factors S⁻¹·Σ^(−1/2) and Σ^(−1/2)·S on either side of a change.
struct Similarity {
    left: Array2<Complex64>,
    right: Array2<Complex64>,
}

impl<'a> Changes<'a> {
    pub(crate) fn new(balanced: &Balanced, layout: &Layout, sample: &'a Sample) -> Self {
        let (size, count) = (layout.columns(), balanced.unknowns());
        let scaled = |factors: &[f64]| Array1::from_iter(factors.iter().map(Complex64::from));
        let left = sample.svd.left.t().mapv(|x| x.conj()) * scaled(sample.scaling.rows());
        let solutions = sample.svd.right.mapv(|x| x.conj()) * scaled(sample.scaling.columns());
        let mut changes = Array3::zeros((size, size, count));
        let mut slots = changes.axis_iter_mut(Axis(2));
        for (cover, block) in balanced.cover.iter().zip(layout.blocks()) {
            for i in 0..=cover.shape().order {
                let mut jets =
                    solutions.slice(s![.., i..i + block.len()]).as_standard_layout().into_owned();
                for &w in cover.row(i) {
                    if let Some(mut slot) = (w != 0.0).then(|| slots.next()).flatten() {
                        slot.assign(&(left.slice(s![.., block.clone()]).dot(&jets.t()) * w));
                    }
                    for mut jet in jets.rows_mut() {
                        let entries = jet.as_slice_mut().expect("a row-major matrix");
                        multiply_jet_in(balanced.ring.algebra, entries, sample.point);
                    }
                }
            }
        }
        let variances =
            changes.map_axis(Axis(2), |entry| entry.iter().map(Complex64::norm_sqr).sum());
        Self { sample, field: balanced.ring.field, changes, variances }
    }

    /// The bound on the distance to a GCRD of this order, in balanced units, under the best
    /// diagonal similarity.
    pub(crate) fn bound(&self, order: usize) -> f64 {
        let (factors, squares) = self.balance(order);
        let largest = |side: fn(&(f64, f64)) -> f64| factors.iter().map(side).fold(0.0, f64::max);
        self.conclude(squares.sqrt(), largest(|pair| pair.0) * largest(|pair| pair.1))
    }

    /// The [bound](Self::bound) after Eberlein's norm-reducing shears, and with the spectral norm of the map from y
    /// to E. It is up to twice as tight, and several times as costly.
    pub(crate) fn sharp_bound(&self, order: usize) -> f64 {
        let factors = self.balance(order).0;
        let size = factors.len();
        let diagonal = |side: fn(&(f64, f64)) -> f64| {
            Array2::from_diag(
                &factors.iter().map(|pair| Complex64::from(side(pair))).collect::<Array1<_>>(),
            )
        };
        let mut similarity =
            Similarity { left: diagonal(|pair| pair.0), right: diagonal(|pair| pair.1) };
        let mut entries =
            self.changes.slice(s![..size, ..size, ..]).as_standard_layout().into_owned();
        entries.indexed_iter_mut().for_each(|((a, b, _), x)| *x *= factors[a].0 * factors[b].1);
        for last in (0..SIMILARITY_SWEEPS).flat_map(|_| size.saturating_sub(SHEARED)..size) {
            for other in 0..last {
                similarity.shear(&mut entries, last, other);
                similarity.shear(&mut entries, other, last);
            }
        }
        let count = entries.len_of(Axis(2));
        let basis = self.field.basis();
        let real = Array2::from_shape_fn((2 * size * size, basis.len() * count), |(row, c)| {
            let x = basis[c / count] * entries[[row / 2 / size, row / 2 % size, c % count]];
            [x.re, x.im][row % 2]
        });
        let norm = gcrd_svd::singular_values(real.view()).map_or(f64::INFINITY, |values| values[0]);
        self.conclude(
            norm,
            squared_norm(&similarity.left).sqrt() * squared_norm(&similarity.right).sqrt(),
        )
    }

    /// The bound 1/`norm`, less what rounding may have added. `amplification` bounds what the similarity does to an
    /// unstructured error, which both the sample and the changes have.
    fn conclude(&self, norm: f64, amplification: f64) -> f64 {
        let in_changes = CHANGE_ROUNDING * self.variances.len() as f64 * self.sample.scaling.gain();
        (1.0 - self.sample.rounding * amplification) / (norm + in_changes * amplification)
    }

    /// Osborne's balancing: the left and right factor of each index, and the squared norm under them.
    fn balance(&self, order: usize) -> (Vec<(f64, f64)>, f64) {
        let size = self.variances.nrows() + 1 - order;
        let values = &self.sample.svd.values[..size];
        let mut entries = Array2::from_shape_fn((size, size), |(a, b)| {
            self.variances[[a, b]] / values[a] / values[b]
        });
        let mut squares = vec![1.0; size];
        for index in (0..SIMILARITY_SWEEPS).flat_map(|_| 0..size) {
            let off_diagonal = |axis| {
                let line = entries.index_axis(axis, index);
                let others = line.iter().enumerate().filter(|(place, _)| *place != index);
                others.map(|(_, entry)| entry).sum::<f64>()
            };
            let factor = (off_diagonal(Axis(1)) / off_diagonal(Axis(0))).sqrt();
            if factor.is_normal() {
                entries.row_mut(index).mapv_inplace(|x| x * factor);
                entries.column_mut(index).mapv_inplace(|x| x / factor);
                squares[index] *= factor;
            }
        }
        let factors = squares
            .iter()
            .zip(values)
            .map(|(square, value)| ((square / value).sqrt(), (square * value).sqrt().recip()));
        (factors.collect(), entries.sum())
    }
}

impl Similarity {
    /// Subtracts a multiple of row b from row a, and adds it of column a to column b.
    fn shear(&mut self, entries: &mut Array3<Complex64>, a: usize, b: usize) {
        let (size, _, count) = entries.dim();
        let entries = entries.as_slice_mut().expect("a row-major array");
        let at = |row: usize, column: usize| {
            (row * size + column) * count..(row * size + column + 1) * count
        };
        let (mut slope, mut curvature) = (Complex64::ZERO, 0.0);
        for k in 0..size {
            let (in_row, in_column) = (&entries[at(b, k)], &entries[at(k, a)]);
            slope += inner(in_row, &entries[at(a, k)]) - inner(in_column, &entries[at(k, b)]);
            curvature += squared_norm(in_row) + squared_norm(in_column);
        }
        let step = slope / (SHEAR_DAMPING * curvature);
        if step.is_finite() {
            let rows = (0..size).map(|k| ([at(b, k), at(a, k)], -step));
            for (runs, factor) in rows.chain((0..size).map(|k| ([at(k, a), at(k, b)], step))) {
                let [source, target] = entries.get_disjoint_mut(runs).expect("two indices");
                target.iter_mut().zip(source).for_each(|(x, y)| *x += factor * *y);
            }
            add_multiple(&mut self.left, Axis(0), (b, a), -step);
            add_multiple(&mut self.right, Axis(1), (a, b), step);
        }
    }
}

fn inner(x: &[Complex64], y: &[Complex64]) -> Complex64 {
    x.iter().zip(y).map(|(x, y)| x.conj() * y).sum()
}

fn add_multiple(
    array: &mut Array2<Complex64>,
    axis: Axis,
    (from, to): (usize, usize),
    factor: Complex64,
) {
    let source = array.index_axis(axis, from).to_owned();
    array.index_axis_mut(axis, to).scaled_add(factor, &source);
}

fn squared_norm<'a>(entries: impl IntoIterator<Item = &'a Complex64>) -> f64 {
    entries.into_iter().map(Complex64::norm_sqr).sum()
}
