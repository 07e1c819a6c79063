//! Approximate greatest common right divisors (GCRDs) of linear differential operators.
//!
//! [`find()`] does the main job, [`profile()`] helps to choose its tolerance, and [`solutions()`] gives
//! the functions that the operators share. [`divide`], [`lclm`], [`gcld`], [`bezout`], [`primitive`]
//! and [`polynomial_gcd`] are the rest of the Euclidean toolbox. The module [`paper`] holds the
//! algorithms of Giesbrecht and Haraldson, and [`exact`] the same functions for exact data. The module
//! [`recurrence`] has them for recurrences.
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
//!
//! # Inside the search
//!
//! Data flow one way: `problem`, `evidence`, `bounds` and `starts`, `refine`, `certify`. One loop in
//! `search` drives them by a schedule, and `tuning` holds every threshold. These words have one meaning:
//!
//! | Word | Meaning |
//! |---|---|
//! | Frame | The problem with t and each operator scaled by powers of two |
//! | Sample | The SVD of the equilibrated Sylvester matrix at one point |
//! | Gap | The ratio of one order's lower bound or distance to that of the order before |
//! | Edge | The leading coefficients in D, or those in t, which multiply as ordinary polynomials |
//! | Shell | The coefficients that lie equally far in from the edges |
//! | Ladder | For one order, the divisor of each degree that fits the samples' null spaces best |
//! | Sharp | Of a rung of the ladder: its misfit fell so far that its degree is beyond doubt |
//! | Landing | Moving the inputs onto a tuple with a GCRD, without knowing its degree |
//! | Defect | q·f − u·h, which a change in f has to close |
//! | Slack | The error that an equation is allowed, for now, at the cost of a unit of distance |
//! | Limit | The distance beyond which a fit is of no use |
//! | Dust | A coefficient that rounding or noise has left where a zero belongs |
//! | Settled | Of an answer: more starts are unlikely to find a nearer tuple of its order |

mod commands;
mod engine;
pub mod exact;
mod linalg;
pub mod paper;
pub mod recurrence;
mod solutions;
mod tuning;
mod types;

pub use commands::find::find;
pub use commands::profile::{Profile, ProfileEntry, profile};
pub use commands::{
    Bezout, Checked, Division, Lclm, LeftAnswer, PolynomialGcd, Primitive, adjoint, adjoint_with,
    bezout, divide, gcld, lclm, polynomial_gcd, primitive, product, product_with,
};
pub use gcrd_ore::{Algebra, Recurrence};
pub use gcrd_reconstruct::Reconstruction;
pub use gcrd_svd::DeflatedRank;
pub use solutions::{Interval, Solution, Solutions, shared, solutions, solutions_within};
pub use types::answer::{Answer, Cofactor, Note, Status};
pub use types::error::Error;
pub use types::options::{Method, Norm, Options, Support};
pub use types::step::Step;
pub use types::tidy::Tidy;
