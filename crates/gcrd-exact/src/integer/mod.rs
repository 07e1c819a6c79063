//! Polynomials and operators over the integers.

mod arithmetic;
mod division;
mod euler;
mod kronecker;
mod poly;
mod rows;
mod words;

pub(crate) use division::Quotient;
pub(crate) use euler::{EulerForm, falling_factorials};
pub(crate) use poly::Poly;
pub(crate) use rows::Rows;
pub(crate) use words::from_twos_complement;
