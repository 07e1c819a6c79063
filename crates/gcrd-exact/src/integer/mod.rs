//! Polynomials and operators over the integers.

mod division;
mod poly;
mod rows;

pub(crate) use division::Quotient;
pub(crate) use poly::Poly;
pub(crate) use rows::Rows;
