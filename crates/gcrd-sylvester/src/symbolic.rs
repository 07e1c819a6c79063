//! V(t) and its inflation, as Giesbrecht and Haraldson define them.

use gcrd_ore::Operator;
use gcrd_poly::Polynomial;
use ndarray::Array2;

use crate::Layout;

/// The differential Sylvester matrix V(t).
#[derive(Clone, Debug)]
pub struct Sylvester {
    rows: Vec<Operator>,
    inflation: Inflation,
}

/// The dimensions of an inflated Sylvester matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inflation {
    /// N, the number of columns of V.
    pub size: usize,
    /// d, the highest degree in t.
    pub degree: usize,
    /// μ + 1, the height of the block of one entry, where μ = 2·N·d.
    pub block_rows: usize,
    /// μ + d + 1, the width of that block.
    pub block_columns: usize,
}

impl Inflation {
    /// The dimensions for these operators. Nothing of that size is allocated.
    pub fn new(operators: &[Operator]) -> Self {
        let size = Layout::new(operators).columns();
        let degree = operators.iter().map(Operator::degree).max().unwrap_or(0);
        let block_rows = 2 * size * degree + 1;
        Self { size, degree, block_rows, block_columns: block_rows + degree }
    }
}

impl Sylvester {
    /// The matrix with the rows of [`Layout::new`]: for f and g of orders m and n, first Dˢ·f for
    /// s < n, then Dˢ·g for s < m.
    pub fn new(operators: &[Operator]) -> Self {
        let layout = Layout::new(operators);
        let blocks = operators.iter().zip(layout.blocks());
        let rows = blocks.flat_map(|(operator, block)| operator.shifts().take(block.len()));
        Self { rows: rows.collect(), inflation: Inflation::new(operators) }
    }

    /// The rows, each as an operator.
    pub fn rows(&self) -> &[Operator] {
        &self.rows
    }

    /// One entry; zero outside the matrix.
    pub fn entry(&self, row: usize, column: usize) -> Polynomial {
        self.rows.get(row).map(|shift| shift.polynomial(column)).unwrap_or_default()
    }

    /// The real matrix in which each entry p of V becomes the block with rows p, t·p, …, t^μ·p.
    ///
    /// It has about 4·N⁴·d² entries; [`Inflation`] gives the exact size beforehand.
    pub fn inflate(&self) -> Array2<f64> {
        let Inflation { size, block_rows, block_columns, .. } = self.inflation;
        let mut inflated = Array2::zeros((self.rows.len() * block_rows, size * block_columns));
        for (row, shift) in self.rows.iter().enumerate() {
            for (i, j, c) in shift.terms() {
                for power in 0..block_rows {
                    inflated[[row * block_rows + power, i * block_columns + j + power]] = c;
                }
            }
        }
        inflated
    }
}
