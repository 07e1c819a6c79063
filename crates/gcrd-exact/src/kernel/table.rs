//! A vector of polynomials, by coefficient or by point.

use std::ops::Range;
use std::slice::{ChunksExact, ChunksExactMut};

use super::field::{Field, vectorized};
use super::lanes::{Residue, Residues};

/// Line j holds the coefficients of tʲ of all polynomials, or their values at point j. So one step of
/// a transform or an elimination runs over contiguous memory.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The number of polynomials, at least 1.
    pub(crate) width: usize,
    pub(crate) entries: Residues,
}

impl Table {
    pub(crate) fn zeros(width: usize, lines: usize) -> Self {
        Self { width, entries: vec![Residue::ZERO; width * lines] }
    }

    pub(crate) fn single(entries: Residues) -> Self {
        Self { width: 1, entries }
    }

    /// The table of these polynomials, with short ones padded by zeros.
    pub(crate) fn from_columns(columns: &[Residues]) -> Self {
        let mut table = Self::zeros(columns.len(), columns.iter().map(Vec::len).max().unwrap_or(0));
        for (index, column) in columns.iter().enumerate() {
            table.set_column(index, column);
        }
        table
    }

    pub(crate) fn line_count(&self) -> usize {
        self.entries.len() / self.width
    }

    #[inline(always)]
    pub(crate) fn lines(&self) -> ChunksExact<'_, Residue> {
        self.entries.chunks_exact(self.width)
    }

    #[inline(always)]
    pub(crate) fn lines_mut(&mut self) -> ChunksExactMut<'_, Residue> {
        self.entries.chunks_exact_mut(self.width)
    }

    #[inline(always)]
    pub(crate) fn line(&self, index: usize) -> &[Residue] {
        &self.entries[index * self.width..][..self.width]
    }

    /// The columns in `range`, followed by the column `last` if there is one.
    pub(crate) fn columns(&self, range: Range<usize>, last: Option<&[Residue]>) -> Self {
        let width = range.len() + usize::from(last.is_some());
        let mut entries = Vec::with_capacity(width * self.line_count());
        for (index, line) in self.lines().enumerate() {
            entries.extend_from_slice(&line[range.clone()]);
            entries.extend(last.map(|column| column[index]));
        }
        Self { width, entries }
    }

    pub(crate) fn column(&self, index: usize) -> Residues {
        self.lines().map(|line| line[index]).collect()
    }

    pub(crate) fn set_column(&mut self, index: usize, column: &[Residue]) {
        self.lines_mut().zip(column).for_each(|(line, &entry)| line[index] = entry);
    }

    /// Multiplies each line by its own factor.
    pub(crate) fn scale_lines(&mut self, field: &Field, factors: &[Residue]) {
        vectorized!(field, |lanes| {
            for (line, &factor) in self.lines_mut().zip(factors) {
                lanes.scale(line, factor);
            }
        });
    }

    /// A random combination of the columns.
    pub(crate) fn combination(&self, field: &Field) -> Residues {
        let (mut random, mut sums) = (field.random(1), vec![Residue::ZERO; self.line_count()]);
        vectorized!(field, |lanes| {
            for index in 0..self.width {
                let weight = random();
                for (sum, line) in sums.iter_mut().zip(self.lines()) {
                    *sum = lanes.mul_add(line[index], weight, *sum);
                }
            }
        });
        sums
    }
}
