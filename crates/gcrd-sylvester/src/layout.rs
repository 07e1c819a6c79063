use std::ops::Range;

use gcrd_ore::{Algebra, Operator};
use gcrd_poly::Complex64;
use ndarray::Array2;

use crate::leibniz::{Leibniz, Scalar};

/// Which shifts of which operator make the rows of a Sylvester matrix.
///
/// With N columns, an operator of order m has the rows Dˢ·f for s < N − m.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    algebra: Algebra,
    columns: usize,
    blocks: Vec<Range<usize>>,
}

impl Layout {
    /// The smallest layout whose nullity is the order of the GCRD: the highest order plus the
    /// lowest. For two operators it is square.
    pub fn new(operators: &[Operator]) -> Self {
        Self::extended(operators, 0)
    }

    /// The layout with `extra` more shifts of every operator. The nullity is the same, and the
    /// other singular values are often larger.
    pub fn extended(operators: &[Operator], extra: usize) -> Self {
        Self::in_algebra(Algebra::Differential, operators, extra)
    }

    /// [`Layout::extended`] in either ring.
    pub fn in_algebra(algebra: Algebra, operators: &[Operator], extra: usize) -> Self {
        let orders = || operators.iter().map(Operator::order);
        let columns = orders().max().unwrap_or(0) + orders().min().unwrap_or(0) + extra;
        let mut end = 0;
        let blocks = orders().map(|order| {
            end += columns - order;
            end + order - columns..end
        });
        Self { algebra, columns, blocks: blocks.collect() }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.end)
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The rows that belong to each operator.
    pub fn blocks(&self) -> &[Range<usize>] {
        &self.blocks
    }

    /// V(`z`), in O(N²·d) for degree d. Terms above the orders of the layout are left out.
    pub fn evaluate(&self, operators: &[Operator], z: Complex64) -> Array2<Complex64> {
        self.assemble(operators, &self.leibniz(operators, z))
    }

    pub(crate) fn leibniz<T: Scalar>(&self, operators: &[Operator], z: Complex64) -> Leibniz<T> {
        let degree = operators.iter().map(Operator::degree).max().unwrap_or(0);
        Leibniz::new(self.algebra, z, degree, self.blocks.iter().map(Range::len).max().unwrap_or(0))
    }

    pub(crate) fn assemble<T: Scalar>(
        &self,
        operators: &[Operator],
        rule: &Leibniz<T>,
    ) -> Array2<T> {
        let mut entries = vec![T::from(0.0); self.rows() * self.columns];
        for (operator, block) in operators.iter().zip(&self.blocks) {
            let rows = &mut entries[block.start * self.columns..block.end * self.columns];
            rule.add_shifts(operator, rows, self.columns);
        }
        Array2::from_shape_vec((self.rows(), self.columns), entries).expect("the length matches")
    }
}
