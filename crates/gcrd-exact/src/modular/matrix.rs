//! Gaussian elimination from the highest column down, at several points at once.
//!
//! The first row that reaches a column is its pivot. So the shifts of the first operator, which are
//! triangular already, stay as they are, and for orders n ≤ m a point costs O(n·m²).

use crate::kernel::field::{Field, vectorized};
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::table::Table;
use crate::{Error, Solver};

/// A row has a line for each point. In each cleared column it keeps the multiple of that column's
/// pivot row that was added to it.
struct Row {
    index: usize,
    values: Table,
}

/// Rows in which the highest columns are cleared.
pub(crate) struct Matrix<'a> {
    field: &'a Field,
    /// The number of columns that are left.
    width: usize,
    rest: Vec<Row>,
    /// The pivot rows, from the highest column down.
    pivots: Vec<Row>,
    /// At each point, the determinant of the pivot rows in their columns, with the sign of their order.
    determinant: Residues,
}

impl Solver<'_> {
    /// Clears all but the `kept` lowest columns; `None` if a pivot is zero at only some points or
    /// primes.
    pub(crate) fn eliminate<'a>(
        &self,
        field: &'a Field,
        rows: Vec<Table>,
        kept: usize,
    ) -> Result<Option<Matrix<'a>>, Error> {
        let width = rows.iter().map(|row| row.width).max().unwrap_or(0);
        let determinant = vec![Residue::ONE; rows.first().map_or(0, Table::line_count)];
        let rest = rows.into_iter().enumerate().map(|(index, values)| Row { index, values });
        let mut matrix = Matrix { field, width, determinant, rest: rest.collect(), pivots: vec![] };
        while matrix.width > kept {
            self.proceed()?;
            if matrix.clear_column().is_none() {
                return Ok(None);
            }
        }
        Ok(Some(matrix))
    }
}

impl Matrix<'_> {
    fn clear_column(&mut self) -> Option<()> {
        self.width -= 1;
        let (field, column) = (self.field, self.width);
        let reaches = |row: &Row| {
            row.values.width > column && row.values.lines().any(|line| !line[column].is_zero())
        };
        let Some(position) = self.rest.iter().position(reaches) else { return Some(()) };
        let pivot = self.rest.remove(position);
        let mut inverses = pivot.values.column(column);
        field.multiply(&mut self.determinant, &inverses);
        if position % 2 == 1 {
            self.determinant.iter_mut().for_each(|x| *x = -*x);
        }
        field.invert_all(&mut inverses)?;
        for row in self.rest[position..].iter_mut().filter(|row| reaches(row)) {
            vectorized!(field, |lanes| {
                let above = pivot.values.lines().zip(&inverses);
                for (line, (pivot_line, &inverse)) in row.values.lines_mut().zip(above) {
                    let factor = -lanes.mul(line[column], inverse);
                    line[column] = factor;
                    lanes.add_multiple(&mut line[..column], factor, pivot_line);
                }
            });
        }
        self.pivots.push(pivot);
        Some(())
    }

    /// The rank of the cleared columns.
    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The pivot row of the lowest column that has one, at the first point, in its `width` lowest columns.
    pub(crate) fn last_pivot(&self, width: usize) -> Option<&[Residue]> {
        self.pivots.last()?.values.line(0).get(..width)
    }

    /// The one row that is left, in the columns that are left; `None` unless just one is.
    pub(crate) fn last_row(&self) -> Option<Table> {
        let [Row { values, .. }] = &self.rest[..] else { return None };
        let mut kept = Table::zeros(self.width, self.determinant.len());
        for (line, source) in kept.lines_mut().zip(values.lines()) {
            line.iter_mut().zip(source).for_each(|(entry, &x)| *entry = x);
        }
        Some(kept)
    }

    /// For k cleared columns and k + 1 rows, the multiples of the rows whose sum is zero in those
    /// columns. They are the k×k minors, with alternating signs, and so are polynomials.
    pub(crate) fn minors(&self) -> Option<Table> {
        let [last] = &self.rest[..] else { return None };
        let (count, kept) = (self.pivots.len(), self.width);
        // By column, the multiple of its pivot row, as that was when it became one.
        let mut multiples = Table::zeros(kept + count, self.determinant.len());
        let mut minors = Table::zeros(count + 1, self.determinant.len());
        vectorized!(self.field, |lanes| {
            let lines = multiples.lines_mut().zip(last.values.lines());
            for ((sums, line), &determinant) in lines.zip(&self.determinant) {
                lanes.add_multiple(sums, determinant, line);
            }
            for (pivot, column) in self.pivots.iter().rev().zip(kept..) {
                let lines = multiples.lines_mut().zip(pivot.values.lines());
                for ((sums, line), minors) in lines.zip(minors.lines_mut()) {
                    let multiple = sums[column];
                    minors[pivot.index] = multiple;
                    lanes.add_multiple(&mut sums[column + 1..], multiple, &line[column + 1..]);
                }
            }
        });
        minors.set_column(last.index, &self.determinant);
        Some(minors)
    }
}
