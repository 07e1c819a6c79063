//! From noisy samples of a function or a sequence to its linear equation with polynomial coefficients.

#![expect(dead_code)]

mod error;
mod legendre;
mod samples;
mod signals;
mod smooth;

pub use error::Error;
pub use samples::Samples;
