//! Complete factorizations over the rationals, with proofs of irreducibility.

mod analysis;
mod echelon;
mod first_order;
mod frobenius;
mod local;
mod number_field;
mod polygon;
mod series;
mod trager;
mod unrolling;

use dashu_base::Abs;

use crate::Integer;
use crate::integer::Rows;

/// The operator of least order, then of least degree, and then with the least integers.
fn simplest(operators: Vec<Rows>) -> Option<Rows> {
    operators.into_iter().min_by_key(|operator| {
        let integers: Vec<Integer> =
            operator.polys().iter().flat_map(|row| row.coefficients()).cloned().collect();
        (
            operator.order(),
            operator.degree(),
            integers.iter().map(Abs::abs).sum::<Integer>(),
            integers,
        )
    })
}
