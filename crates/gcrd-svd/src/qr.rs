//! Householder QR that grows by columns, in O(m·n²).
//!
//! It is written here because the matrices are small and banded, where LAPACK's overhead dominates,
//! and because searches over degrees add columns one block at a time.

use ndarray::{Array1, Array2, ArrayView2, Axis, Order, ShapeBuilder, s};

use crate::reflect::{Aligned, Block, GROUP, LANES, dot, reflect, squared_norm};

/// A pivot below this share of its column's norm is raised to it, so that solves stay finite.
/// It lies well under rounding, so the matrix is not changed measurably.
pub(crate) const PIVOT_FLOOR: f64 = 1e-20;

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
    columns: usize,
    blocks: Vec<Block>,
    /// The columns of R, each down to its diagonal.
    triangle: Vec<f64>,
}

impl Qr {
    /// Factors `matrix`, which may have no columns yet.
    pub fn new(matrix: ArrayView2<f64>) -> Self {
        let mut qr =
            Self { rows: matrix.nrows(), columns: 0, blocks: Vec::new(), triangle: Vec::new() };
        qr.extend(matrix);
        qr
    }

    /// Appends columns, at the cost that they would have had from the start.
    pub fn extend(&mut self, columns: ArrayView2<f64>) {
        let height = self.height();
        self.triangle.reserve(columns.ncols() * (self.columns + columns.ncols() + 1));
        let mut group = Aligned::zeros(GROUP * height);
        let mut rest = columns;
        while rest.ncols() > 0 {
            let (complete, filled) = (self.columns / GROUP, self.columns % GROUP);
            let columns;
            (columns, rest) = rest.split_at(Axis(1), rest.ncols().min(GROUP - filled));
            let group = &mut group[..columns.ncols() * height];
            self.pad(columns, group);
            reflect(&self.blocks[..complete], false, group, height);
            for column in group.chunks_mut(height) {
                reflect(&self.blocks[complete..], false, column, height);
                self.push(column);
            }
        }
    }

    /// Appends a column to which all reflections so far have been applied.
    fn push(&mut self, column: &[f64]) {
        let index = self.columns;
        if index.is_multiple_of(GROUP) {
            self.blocks.push(Block::new(index, column.len()));
        }
        let diagonal = self.blocks[index / GROUP].push(index, column);
        let above = &column[..index.min(column.len())];
        let floor = PIVOT_FLOOR * (squared_norm(above) + diagonal * diagonal).sqrt();
        let floor = if floor > 0.0 { floor } else { PIVOT_FLOOR };
        self.triangle.extend_from_slice(above);
        self.triangle.resize(index * (index + 3) / 2, 0.0);
        self.triangle.push(if diagonal.abs() < floor { floor } else { diagonal });
        self.columns += 1;
    }

    /// The number of columns so far.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The upper triangle R, with as many rows as columns.
    pub fn triangle(&self) -> Array2<f64> {
        Array2::from_shape_fn((self.columns, self.columns), |(row, column)| {
            self.column(column).get(row).copied().unwrap_or(0.0)
        })
    }

    /// The 2-norm of each column of A.
    pub fn column_norms(&self) -> Vec<f64> {
        (0..self.columns()).map(|index| squared_norm(self.column(index)).sqrt()).collect()
    }

    /// Qᵀ·`matrix`. Its rows from `columns()` on are the part that A cannot fit.
    pub fn reduce(&self, matrix: ArrayView2<f64>) -> Array2<f64> {
        let shape = (self.height(), matrix.ncols());
        let mut padded = Aligned::zeros(shape.0 * shape.1);
        self.pad(matrix, &mut padded);
        reflect(&self.blocks, false, &mut padded, shape.0);
        let entries = Array1::from(padded.storage).slice_move(s![padded.start..]);
        let full = entries.into_shape_with_order((shape, Order::ColumnMajor));
        full.expect("the length matches").slice_move(s![..self.rows, ..])
    }

    /// Qᵀ·`vector`.
    pub fn reduce_vector(&self, vector: &[f64]) -> Vec<f64> {
        self.reflected(vector, false)
    }

    /// Q·`vector`.
    pub fn expand_vector(&self, vector: &[f64]) -> Vec<f64> {
        self.reflected(vector, true)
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
        let first = vector.iter().position(|&x| x != 0.0).unwrap_or(vector.len());
        for index in first..self.columns().min(vector.len()) {
            let column = self.column(index);
            vector[index] =
                (vector[index] - dot(&column[first..index], &vector[first..index])) / column[index];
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

    /// Copies the columns of `matrix` into padded ones.
    fn pad(&self, matrix: ArrayView2<f64>, padded: &mut [f64]) {
        let rows = matrix.nrows().min(self.rows);
        for (target, column) in padded.chunks_mut(self.height()).zip(matrix.columns()) {
            match column.as_slice() {
                Some(entries) => target[..rows].copy_from_slice(&entries[..rows]),
                None => target[..rows].iter_mut().zip(column).for_each(|(x, entry)| *x = *entry),
            }
            target[rows..].fill(0.0);
        }
    }

    fn reflected(&self, vector: &[f64], backwards: bool) -> Vec<f64> {
        let mut padded = vector[..vector.len().min(self.rows)].to_vec();
        padded.resize(self.height(), 0.0);
        reflect(&self.blocks, backwards, &mut padded, self.height());
        padded.truncate(self.rows);
        padded
    }
}
