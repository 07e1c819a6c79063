//! A result in long numbers.

use gcrd_exact::{self as exact, CommonDivisor};

/// A result in long numbers: where double precision cannot serve the tolerance, or where a
/// [`Proof`](crate::Proof) was asked for.
///
/// `result` has the form and the identities of the exact answer for the operators in `nearby`. Its
/// coefficients are fractions, at the scale of the floating-point fields beside it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Precise<T = CommonDivisor> {
    /// The divisor or the multiple, and its cofactors.
    pub result: T,
    /// The operators that have it. They keep to the support and the tolerance.
    pub nearby: Vec<exact::Operator>,
    /// Whether the identities hold exactly, which makes the answer a theorem. If not, they meet the
    /// rule for `found`, with a hundredth of the tolerance for its share of rounding.
    pub is_exact: bool,
    /// The largest relative error in the identities.
    pub residual: f64,
    /// The significant digits that the tolerance amounts to; `None` where doubles serve it.
    pub digits: Option<u32>,
}
