//! Given linear differential operators whose coefficients are only approximately known, `gcrd`
//! finds the nearest operators that share solutions, and the operator of those shared solutions:
//! their greatest common right divisor (GCRD).
//!
//! ```
//! let f = gcrd::parse("(1 + 0.0043*t)*D^2 + (3*t - 0.0003)*D + 2*t^2 + 1")?;
//! let g = gcrd::parse("t^2*D^2 + (t^3 - 0.0004*t + 0.0001)*D + t^2")?;
//! let answer = gcrd::find(&[f, g], &gcrd::Options::new().with_tolerance(5e-3))?;
//!
//! assert_eq!(answer.status, gcrd::Status::Found);
//! assert_eq!(format!("{:.6}", answer.gcrd), "D + 1.000077*t + 0.000071");
//! assert!((answer.distance - 1.11887e-3).abs() < 1e-8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Saying what you know
//!
//! | The data | [`Options`] |
//! |---|---|
//! | Integers and fractions of any size | the functions of [`exact`] |
//! | Exact, to double precision | `new()` |
//! | Rounded to some significant digits | `with_digits` |
//! | Noise of a known overall size | `with_tolerance`, and perhaps `with_norm` |
//! | An uncertainty for each coefficient | `with_uncertainties` and `with_tolerance` |
//! | Standard errors, or a covariance | `with_uncertainties` and `with_level`, or `with_covariance` |
//! | A factor of known order | `with_order` |
//! | Nothing is known | call [`profile`] first |
//! | One operator, and the question whether it factors | [`factor()`] |
//! | The terms of a sequence, and no operator | the module [`guess`] |
//! | Noisy samples of a function or a sequence | the module [`fit`] |
//!
//! The module [`recurrence`] has most of these functions for a [`Recurrence`], and [`complex`] has some for a
//! [`ComplexOperator`]. The module [`dispatch`] runs them by name on text, as the command line does, and so keeps long
//! numbers and denominators.
//!
//! # Checking an answer
//!
//! An [`Answer`] holds the nearby operators and their cofactors, so one multiplication confirms a
//! factor. `Coprime` rests on a lower bound. Where neither is at hand, the status is `Undecided`.
//!
//! # The layers
//!
//! Each module below is a crate of its own, which can be used without the others above it.
//!
//! # Linking
//!
//! OpenBLAS is linked statically from the system (Debian: `libopenblas-dev` and `pkg-config`). The
//! feature `openblas-static` builds it from source instead; `openblas-system` links it dynamically.

pub use {
    gcrd_dispatch as dispatch, gcrd_fit as fit, gcrd_guess as guess, gcrd_json as json,
    gcrd_notation as notation, gcrd_ore as ore, gcrd_poly as poly, gcrd_reconstruct as reconstruct,
    gcrd_svd as svd, gcrd_sylvester as sylvester,
};

pub use gcrd_notation::{Document, Notation, Writer, parse, parse_complex, parse_recurrence};
pub use gcrd_ore::{Operator, Polynomial};
pub use gcrd_solve::*;

/// Runs the Rust samples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/reference/rust.md")]
struct Manual;
