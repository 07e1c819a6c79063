//! The modified Gram–Schmidt process in fixed point.
//!
//! Each step errs by one unit, so A + δ = Q·R with δ of about as many units as there are columns. No
//! column may be shorter than 2²⁰ units at its turn, which rows of the identity ensure.

use dashu_base::SquareRoot;
use dashu_int::UBig;
use gcrd_exact::Integer;

use super::budget::Budget;
use super::fixed::{double, log2, most_bits};
use super::limbs::{LIMB_BITS, Limbs};
use crate::Error;

pub(super) struct Orthogonal {
    /// The columns of Q.
    pub(super) directions: Vec<Vec<f64>>,
    /// The logarithms of the diagonal of R.
    pub(super) profile: Vec<f64>,
    /// The last column, less its projection on the others.
    pub(super) rest: Vec<Integer>,
}

/// Orthogonalizes the `columns` in turn. A column counts as ending in zeros, and none is shorter than one before it.
pub(super) fn orthogonalize(
    columns: Vec<Vec<Integer>>,
    budget: &Budget<'_>,
) -> Result<Orthogonal, Error> {
    // The stride leaves room for the norm of a column.
    let stride = most_bits(columns.iter().flatten()) / LIMB_BITS + 3;
    let mut columns: Vec<Limbs> = columns.iter().map(|column| Limbs::new(column, stride)).collect();
    let (mut directions, mut profile, mut rest) = (Vec::new(), Vec::new(), Vec::new());
    for k in 0..columns.len() {
        rest = columns[k].entries();
        // Rounded up, so that no entry of the direction reaches 1.
        let norm = Integer::from(rest.iter().map(Integer::sqr).sum::<UBig>().sqrt()) + 1;
        let later = &mut columns[k + 1..];
        let length = later.iter().map(Limbs::length).max().unwrap_or(1);
        let direction: Vec<Integer> =
            rest.iter().map(|x| (x << (length * LIMB_BITS)) / &norm).collect();
        let direction = Limbs::new(&direction, length);
        later.iter_mut().for_each(|other| other.project_out(&direction));
        budget.spend(later.len() * rest.len() * (length + 4).pow(2) * 3 / 2)?;
        budget.spend_on_products((4 + stride) * rest.len(), [stride * LIMB_BITS, 1])?;
        profile.push(log2(&norm));
        let size = most_bits([&norm]) as isize;
        directions.push(rest.iter().map(|x| double(x, size) / double(&norm, size)).collect());
    }
    Ok(Orthogonal { directions, profile, rest })
}
