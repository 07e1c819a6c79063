//! The QR factorization of the conditions A over the identity. R⁻¹ bounds the singular values of A, and the
//! rest of the last column solves least squares.

use gcrd_exact::Integer;

use super::budget::Budget;
use super::orthogonal::{Orthogonal, orthogonalize};
use crate::Error;

pub(super) struct Factors {
    /// The columns of R⁻¹, down to the diagonal. They are the lower rows of Q.
    pub(super) inverse: Vec<Vec<f64>>,
    /// The coefficients of least residual among those whose last is 1, in the units of the rows.
    pub(super) solution: Vec<Integer>,
    pub(super) height: usize,
}

impl Factors {
    /// The `rows` have `guard_bits` after the point.
    pub(super) fn new(
        rows: &[Vec<Integer>],
        guard_bits: usize,
        budget: &Budget<'_>,
    ) -> Result<Self, Error> {
        let height = rows.len();
        let column = |k: usize| {
            let unit = std::iter::repeat_n(Integer::ZERO, k).chain([Integer::ONE << guard_bits]);
            rows.iter().map(|row| row[k].clone()).chain(unit).collect()
        };
        let Orthogonal { directions, mut rest, .. } =
            orthogonalize((0..rows[0].len()).map(column).collect(), budget)?;
        let inverse = directions.into_iter().map(|mut column| column.split_off(height)).collect();
        Ok(Self { inverse, solution: rest.split_off(height), height })
    }

    /// Whether no real coefficients meet the conditions within their errors. For such of norm 1, |R·c|²
    /// would exceed the number of rows by 1 at most.
    pub(super) fn exclude(&self) -> bool {
        self.inverse.iter().flatten().map(|x| x * x).sum::<f64>() * (self.height + 2) as f64 <= 1.0
    }
}
