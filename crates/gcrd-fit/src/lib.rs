//! From noisy samples of a function or a sequence to its linear equation with polynomial coefficients.

#![expect(dead_code)]

mod band;
mod error;
mod legendre;
mod samples;
mod signals;
mod smooth;
mod terms;
mod window;

pub use error::Error;
pub use samples::Samples;
