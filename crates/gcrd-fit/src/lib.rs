//! From noisy samples of a function or a sequence to its linear equation with polynomial coefficients.
//!
//! The equation is that of maximum likelihood under white noise: its solutions come nearest to the samples, in the sum
//! of squares. It is a model on the interval of the samples. Any smooth function has one, so it is no evidence of
//! a law.
//!
//! ```
//! use gcrd_fit::{Fitter, Samples};
//!
//! let t: Vec<f64> = (0..100).map(|k| f64::from(k) / 10.0).collect();
//! let rounded = t.iter().map(|t| (1e3 * (-0.2 * t).exp() * (2.0 * t).cos()).round() / 1e3);
//! let fit = Fitter::new().fit(&Samples::new(t.clone()).with_record(rounded))?;
//! assert_eq!(format!("{:.2}", fit.equation.unwrap().operator), "D^2 + 0.40*D + 4.04");
//! # Ok::<(), gcrd_fit::Error>(())
//! ```
//!
//! `smooth` finds the polynomial that resolves each record, and so the noise. `window` compresses the samples to the
//! coefficients of a solution, on which `terms` makes an operator a banded matrix. `descent` minimises the sum of
//! squares from each of the `starts`, `selection` tests the shapes in turn, and `estimate` gives the error bars.

mod band;
mod descent;
mod error;
mod estimate;
mod fit;
mod fitter;
mod legendre;
mod samples;
mod selection;
mod signals;
mod smooth;
mod starts;
mod terms;
mod window;

pub use error::Error;
pub use fit::{Equation, Fit, Note, find};
pub use fitter::Fitter;
pub use samples::Samples;
