//! The modified Gram–Schmidt process in fixed point.
//!
//! Each step errs by one unit, so A + δ = Q·R with δ of about as many units as there are columns. No
//! column may be shorter than 2²⁰ units at its turn, which rows of the identity ensure.

use dashu_base::{SquareRoot, UnsignedAbs};
use gcrd_exact::Integer;

use super::budget::Budget;
use super::fixed::{double, most_bits};
use crate::Error;

pub(super) struct Orthogonal {
    /// The columns of R, down to the diagonal, in the units of the matrix.
    pub(super) triangle: Vec<Vec<Integer>>,
    /// The columns of Q.
    pub(super) directions: Vec<Vec<f64>>,
    /// The last column, less its projection on the others.
    pub(super) rest: Vec<Integer>,
}

/// A column counts as ending in zeros, and none is shorter than one before it.
pub(super) fn orthogonalize(
    mut columns: Vec<Vec<Integer>>,
    budget: &Budget<'_>,
) -> Result<Orthogonal, Error> {
    let mut triangle = vec![Vec::new(); columns.len()];
    let mut directions = Vec::new();
    for k in 0..columns.len() {
        let (column, later) = columns[k..].split_first_mut().expect("k is an index");
        let norm = Integer::from(dot(column, column).unsigned_abs().sqrt());
        let bits = most_bits(later.iter().flatten()).max(f64::MANTISSA_DIGITS as usize) + 4;
        let direction: Vec<Integer> = column.iter().map(|x| (x << bits) / &norm).collect();
        for (other, above) in later.iter_mut().zip(&mut triangle[k + 1..]) {
            let projection = dot(&direction, other) >> bits;
            other.iter_mut().zip(&direction).for_each(|(x, q)| *x -= (q * &projection) >> bits);
            above.push(projection);
        }
        budget.spend_on_products(2 * (later.len() + 2) * column.len(), [bits, bits])?;
        triangle[k].push(norm);
        // The rows of the identity can be far smaller than one unit of `direction`.
        let size = most_bits([&triangle[k][k]]) as isize;
        let length = double(&triangle[k][k], size);
        directions.push(column.iter().map(|x| double(x, size) / length).collect());
    }
    Ok(Orthogonal { triangle, directions, rest: columns.pop().unwrap_or_default() })
}

fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    a.iter().zip(b).fold(Integer::ZERO, |sum, (x, y)| sum + x * y)
}
