//! Householder QR that grows by columns, in O(m·n²).
//!
//! It is written here because the matrices are small and banded, where LAPACK's overhead dominates,
//! and because searches over degrees add columns one block at a time.

use ndarray::{Array2, ArrayView2, ShapeBuilder, s};

use crate::reflect::{GROUP, LANES, Reflectors, dot, squared_norm};

/// A pivot below this share of its column's norm is raised to it, so that solves stay finite.
/// It lies well under rounding, so the matrix is not changed measurably.
const PIVOT_FLOOR: f64 = 1e-20;

/// Inverse iteration gains the squared ratio of the two smallest singular values at each step.
const INVERSE_STEPS: usize = 3;

/// The factorization A = Q·R of a real matrix whose entries can be squared without overflow.
///
/// Non-finite entries give non-finite results. Vectors that are too short are padded with zeros.
///
/// ```
/// let matrix = ndarray::array![[1.0, 0.0], [1.0, 1.0], [1.0, 2.0]];
/// let line = gcrd_svd::Qr::new(matrix.view()).solve(&[1.0, 3.0, 5.0]);
/// assert!((line[0] - 1.0).abs() < 1e-14 && (line[1] - 2.0).abs() < 1e-14);
/// ```
#[derive(Clone, Debug)]
pub struct Qr {
    rows: usize,
    reflectors: Reflectors,
    /// The columns of R, each down to its diagonal.
    triangle: Vec<f64>,
}

impl Qr {
    /// Factors `matrix`, which may have no columns yet.
    pub fn new(matrix: ArrayView2<f64>) -> Self {
        let mut qr =
            Self { rows: matrix.nrows(), reflectors: Reflectors::default(), triangle: Vec::new() };
        qr.extend(matrix);
        qr
    }

    /// Appends columns, at the cost that they would have had from the start.
    pub fn extend(&mut self, columns: ArrayView2<f64>) {
        let height = self.height();
        self.reflectors.reserve(columns.ncols(), height);
        self.triangle.reserve(columns.ncols() * (self.columns() + columns.ncols() + 1));
        for group in self.padded(columns).chunks_mut(GROUP * height) {
            let before = self.columns();
            self.reflectors.apply(0..before, group, height);
            for column in group.chunks_mut(height) {
                let index = self.columns();
                self.reflectors.apply(before..index, column, height);
                let above = &column[..index.min(height)];
                let diagonal = self.reflectors.push(column);
                let floor = PIVOT_FLOOR * (squared_norm(above) + diagonal * diagonal).sqrt();
                self.triangle.extend_from_slice(above);
                self.triangle.resize(index * (index + 3) / 2, 0.0);
                let floor = if floor > 0.0 { floor } else { PIVOT_FLOOR };
                self.triangle.push(if diagonal.abs() < floor { floor } else { diagonal });
            }
        }
    }

    /// The number of columns so far.
    pub fn columns(&self) -> usize {
        self.reflectors.count()
    }

    /// The 2-norm of each column of A.
    pub fn column_norms(&self) -> Vec<f64> {
        (0..self.columns()).map(|index| squared_norm(self.column(index)).sqrt()).collect()
    }

    /// Qᵀ·`matrix`. Its rows from `columns()` on are the part that A cannot fit.
    pub fn reduce(&self, matrix: ArrayView2<f64>) -> Array2<f64> {
        let mut padded = self.padded(matrix);
        self.reflectors.apply(0..self.columns(), &mut padded, self.height());
        let full = Array2::from_shape_vec((self.height(), matrix.ncols()).f(), padded);
        full.expect("the length matches").slice_move(s![..self.rows, ..])
    }

    /// Qᵀ·`vector`.
    pub fn reduce_vector(&self, vector: &[f64]) -> Vec<f64> {
        self.reflected(vector, 0..self.columns())
    }

    /// Q·`vector`.
    pub fn expand_vector(&self, vector: &[f64]) -> Vec<f64> {
        self.reflected(vector, (0..self.columns()).rev())
    }

    /// The x that minimises ‖A·x − `target`‖.
    pub fn solve(&self, target: &[f64]) -> Vec<f64> {
        let mut solution = self.reduce_vector(target);
        solution.resize(self.columns(), 0.0);
        self.solve_triangle(&mut solution);
        solution
    }

    /// The x that minimises ‖A·x − `target`‖² + Σ (`damping[j]`·xⱼ)².
    pub fn solve_damped(&self, target: &[f64], damping: &[f64]) -> Vec<f64> {
        // Interleaving the rows of R and of the damping keeps the stack banded.
        let count = self.columns();
        let mut stack = Array2::zeros((2 * count, count).f());
        for (index, mut column) in stack.columns_mut().into_iter().enumerate() {
            self.column(index).iter().enumerate().for_each(|(row, &x)| column[2 * row] = x);
            column[2 * index + 1] = damping.get(index).copied().unwrap_or(0.0);
        }
        let spread: Vec<f64> =
            self.reduce_vector(target).iter().take(count).flat_map(|&x| [x, 0.0]).collect();
        Self::new(stack.view()).solve(&spread)
    }

    /// Replaces `vector` by R⁻¹·`vector`.
    pub fn solve_triangle(&self, vector: &mut [f64]) {
        for index in (0..self.columns().min(vector.len())).rev() {
            let column = self.column(index);
            let solved = vector[index] / column[index];
            vector[index] = solved;
            vector[..index].iter_mut().zip(column).for_each(|(x, r)| *x -= solved * r);
        }
    }

    /// Replaces `vector` by R⁻ᵀ·`vector`.
    pub fn solve_triangle_transposed(&self, vector: &mut [f64]) {
        for index in 0..self.columns().min(vector.len()) {
            let column = self.column(index);
            vector[index] =
                (vector[index] - dot(&column[..index], &vector[..index])) / column[index];
        }
    }

    /// Approximately the least ‖A·x‖ with Σ (`scales[j]`·xⱼ)² = 1, and its x, by inverse iteration.
    pub fn null_vector(&self, scales: &[f64]) -> (f64, Vec<f64>) {
        let rescale = |vector: &mut [f64], factor: f64| {
            vector.iter_mut().zip(scales).for_each(|(x, scale)| *x *= scale * factor);
        };
        // An irregular start, so that no symmetry makes it orthogonal to the answer.
        let mut vector: Vec<f64> =
            (1..=self.columns()).map(|j| (j as f64 * 0.754_877_666).fract() - 0.4).collect();
        let mut misfit = 1.0;
        for _ in 0..INVERSE_STEPS {
            rescale(&mut vector, misfit);
            self.solve_triangle_transposed(&mut vector);
            let length = squared_norm(&vector).sqrt();
            vector.iter_mut().for_each(|x| *x /= length);
            self.solve_triangle(&mut vector);
            rescale(&mut vector, 1.0);
            misfit = 1.0 / squared_norm(&vector).sqrt();
        }
        vector.iter_mut().zip(scales).for_each(|(x, scale)| *x *= misfit / scale);
        (misfit, vector)
    }

    fn height(&self) -> usize {
        self.rows.max(1).next_multiple_of(LANES)
    }

    fn column(&self, index: usize) -> &[f64] {
        &self.triangle[index * (index + 1) / 2..][..=index]
    }

    fn padded(&self, matrix: ArrayView2<f64>) -> Vec<f64> {
        let mut padded = Vec::with_capacity(self.height() * matrix.ncols());
        for (index, column) in matrix.columns().into_iter().enumerate() {
            match column.as_slice() {
                Some(entries) => padded.extend_from_slice(&entries[..entries.len().min(self.rows)]),
                None => padded.extend(column.iter().take(self.rows)),
            }
            padded.resize((index + 1) * self.height(), 0.0);
        }
        padded
    }

    fn reflected(&self, vector: &[f64], which: impl Iterator<Item = usize> + Clone) -> Vec<f64> {
        let mut padded = Vec::with_capacity(self.height());
        padded.extend_from_slice(&vector[..vector.len().min(self.rows)]);
        padded.resize(self.height(), 0.0);
        self.reflectors.apply(which, &mut padded, self.height());
        padded.truncate(self.rows);
        padded
    }
}
