//! From noisy samples of a function or a sequence to its linear equation with polynomial coefficients.

#![expect(dead_code)]

mod band;
mod descent;
mod error;
mod estimate;
mod legendre;
mod samples;
mod selection;
mod signals;
mod smooth;
mod starts;
mod terms;
mod window;

pub use error::Error;
pub use samples::Samples;
