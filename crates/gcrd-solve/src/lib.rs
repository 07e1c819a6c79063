//! Approximate greatest common right divisors (GCRDs) of linear differential operators.
//!
//! [`find()`] does the main job, [`profile()`] helps to choose its tolerance, and [`solutions()`] gives
//! the functions that the operators share. [`divide`], [`lclm`], [`gcld`], [`bezout`], [`primitive`]
//! and [`polynomial_gcd`] are the rest of the Euclidean toolbox. The module [`paper`] holds the
//! algorithms of Giesbrecht and Haraldson, and [`exact`] the same functions for exact data.
//!
//! ```
//! use gcrd_ore::Operator;
//! use gcrd_solve::{Options, Status, find};
//!
//! let divisor = Operator::from_rows(&[[-1.0, 0.0], [0.0, 1.0]]); // t·D - 1
//! let multiple = &Operator::from_rows(&[[1.0], [1.0]]) * &divisor;
//! let answer = find(&[Operator::monomial(2, 0), multiple], &Options::new())?;
//! assert_eq!(answer.status, Status::Found);
//! assert!(answer.gcrd.angle_to(&divisor) < 1e-14);
//! # Ok::<(), gcrd_solve::Error>(())
//! ```

mod answer;
mod binary;
mod budget;
mod certified;
mod certify;
mod error;
pub mod exact;
mod find;
mod limits;
mod options;
pub mod paper;
mod problem;
mod profile;
mod recognize;
mod roots;
mod solutions;
mod tidy;
mod toolbox;
mod uncertainties;

pub use answer::{Answer, Cofactor, Note, Status};
pub use error::Error;
pub use find::find;
pub use gcrd_reconstruct::Reconstruction;
pub use gcrd_svd::DeflatedRank;
pub use options::{Method, Norm, Options, Support};
pub use profile::{Profile, ProfileEntry, profile};
pub use solutions::{Interval, Solution, Solutions, shared, solutions, solutions_within};
pub use tidy::Tidy;
pub use toolbox::{
    Bezout, Checked, Division, Lclm, LeftAnswer, PolynomialGcd, Primitive, adjoint, bezout, divide,
    gcld, lclm, polynomial_gcd, primitive, product,
};
