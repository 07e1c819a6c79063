//! A matrix by the non-zero entries of its columns.

use ndarray::{Array2, ShapeBuilder};

/// A matrix in compressed columns.
#[derive(Clone, Debug)]
pub struct Sparse {
    height: usize,
    /// Where each column begins, and where the last ends.
    starts: Vec<usize>,
    /// Each value after its row.
    entries: Vec<(usize, f64)>,
}

impl Sparse {
    /// A matrix without columns.
    pub fn new(height: usize) -> Self {
        Self { height, starts: vec![0], entries: Vec::new() }
    }

    /// Appends a column with these entries, each a row and a value.
    pub fn push_column(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        self.entries.extend(entries);
        self.starts.push(self.entries.len());
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.starts.len() - 1
    }

    /// The entries of one column, each a row and a value.
    pub fn column(&self, index: usize) -> &[(usize, f64)] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    /// The mean number of entries in a column.
    pub(crate) fn column_length(&self) -> usize {
        self.entries.len() / self.width().max(1)
    }

    /// The matrix of these `columns`.
    pub fn selected(&self, columns: &[usize]) -> Self {
        let mut chosen = Self::new(self.height);
        columns.iter().for_each(|&index| chosen.push_column(self.column(index).iter().copied()));
        chosen
    }

    /// Multiplies each row by its factor.
    pub fn scale_rows(&mut self, factors: &[f64]) {
        self.entries.iter_mut().for_each(|(row, value)| *value *= factors[*row]);
    }

    /// The dense matrix, column-major.
    pub fn to_dense(&self) -> Array2<f64> {
        let mut dense = vec![0.0; self.height * self.width()];
        for (index, column) in dense.chunks_mut(self.height.max(1)).enumerate() {
            self.column(index).iter().for_each(|&(row, value)| column[row] = value);
        }
        Array2::from_shape_vec((self.height, self.width()).f(), dense).expect("the length matches")
    }
}

impl From<&Array2<f64>> for Sparse {
    fn from(dense: &Array2<f64>) -> Self {
        let mut sparse = Self::new(dense.nrows());
        for column in dense.columns() {
            sparse.push_column(column.iter().copied().enumerate().filter(|entry| entry.1 != 0.0));
        }
        sparse
    }
}
