//! The rows Dˢ·f of a Sylvester matrix at a point, and elimination in them.
//!
//! Entry k of row s is Σ C(s, l)·f⁽ˡ⁾ₖ₋ₛ₊ₗ(z), or for a recurrence fₖ₋ₛ(z + s). For N columns and degree d,
//! the rows cost O(N²·d) and the elimination O(N³).

use gcrd_ore::Algebra;

use super::field::{Field, Residues};
use crate::integer::Rows;

/// An operator modulo a prime, with the derivatives of its coefficients.
pub(crate) struct Shifts {
    /// By derivative, then by power of D.
    derivatives: Vec<Vec<Residues>>,
    count: usize,
    algebra: Algebra,
}

impl Shifts {
    /// For the rows f, D·f, …, `count` of them.
    pub(crate) fn new(field: &Field, algebra: Algebra, operator: &Rows, count: usize) -> Self {
        let rows = operator.polys().iter().map(|row| field.residues(row.coefficients()));
        let derivative = |row: &Residues| {
            row.iter().zip(0..).skip(1).map(|(&c, j)| field.mul(c, field.small(j))).collect()
        };
        let mut derivatives: Vec<Vec<Residues>> = vec![rows.collect()];
        let depth = if algebra == Algebra::Shift { 1 } else { count.min(operator.degree() + 1) };
        for l in 1..depth {
            derivatives.push(derivatives[l - 1].iter().map(derivative).collect());
        }
        Self { derivatives, count, algebra }
    }

    /// The values of the derivatives at `point`.
    fn values(&self, field: &Field, point: u64) -> Vec<Residues> {
        let length = self.derivatives[0].iter().map(Vec::len).max().unwrap_or(0);
        let powers: Residues =
            std::iter::successors(Some(field.small(1)), |&power| Some(field.mul(power, point)))
                .take(length)
                .collect();
        let values =
            |rows: &Vec<Residues>| rows.iter().map(|row| field.dot(row, &powers)).collect();
        self.derivatives.iter().map(values).collect()
    }

    /// The rows at `point`, each padded to `width`.
    fn at(&self, field: &Field, point: u64, width: usize) -> impl Iterator<Item = Residues> {
        let mut values = self.values(field, point);
        let mut binomials = vec![0; values.len()];
        binomials[0] = field.small(1);
        (0..self.count).map(move |s| {
            if self.algebra == Algebra::Shift && s > 0 {
                values = self.values(field, field.add(point, field.small(s as u64)));
            }
            let mut row = vec![0; width];
            for (l, (values, &binomial)) in values.iter().zip(&binomials).enumerate().take(s + 1) {
                for (sum, &value) in row[s - l..].iter_mut().zip(values) {
                    *sum = field.add(*sum, field.mul(binomial, value));
                }
            }
            for l in (1..binomials.len()).rev() {
                binomials[l] = field.add(binomials[l], binomials[l - 1]);
            }
            row
        })
    }
}

/// Rows of one length, whose last columns are eliminated in turn.
pub(crate) struct Matrix<'a> {
    field: &'a Field,
    pub(crate) rows: Vec<Residues>,
}

impl<'a> Matrix<'a> {
    pub(crate) fn at(field: &'a Field, blocks: &[Shifts], point: u64, width: usize) -> Self {
        Self {
            field,
            rows: blocks.iter().flat_map(|block| block.at(field, point, width)).collect(),
        }
    }

    /// Puts the identity before the columns, so that each row records what it is a combination of.
    pub(crate) fn with_history(mut self) -> Self {
        let (count, one) = (self.rows.len(), self.field.small(1));
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.splice(..0, (0..count).map(|k| if k == index { one } else { 0 }));
        }
        self
    }

    /// Removes the last `count` columns, and for each the row that cleared it, if any was needed.
    /// Returns how many rows that were, which is the rank of those columns.
    pub(crate) fn eliminate(&mut self, count: usize) -> usize {
        (0..count).filter(|_| self.eliminate_last()).count()
    }

    fn eliminate_last(&mut self) -> bool {
        let position = self.rows.iter().position(|row| row.last().is_some_and(|&x| x != 0));
        let mut pivot = position.map_or_else(Vec::new, |position| self.rows.swap_remove(position));
        let lead = pivot.pop().unwrap_or(0);
        for row in &mut self.rows {
            // Without fractions, since the scale of a row is of no account.
            if let Some(entry) = row.pop().filter(|&entry| entry != 0) {
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(x, &p)| *x = self.field.cross(lead, *x, entry, p));
            }
        }
        position.is_some()
    }

    /// The one row that is left after `count` columns, if just one is.
    pub(crate) fn last_row(mut self, count: usize) -> Option<Residues> {
        self.eliminate(count);
        self.rows.pop().filter(|_| self.rows.is_empty())
    }
}
