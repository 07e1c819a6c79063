//! The certified method: the nearest operators fₖ + Δfₖ with a common right factor h, so that qₖ·(fₖ + Δfₖ) = uₖ·h
//! for polynomials qₖ and operators uₖ.
//!
//! This crate is internal. Its items may change in any release, but for the types that `gcrd-solve` re-exports.
//!
//! There are two ways in. [`solve()`] takes a [`Problem`], and [`solve_from_start`] takes a problem and a start for
//! h. Data then flow one way through the folders: `problem`, `evidence`, `bounds` and `starts`, `refine`, `certify`.
//! One loop in `search` drives them by a schedule. `precise` takes an answer on to long numbers, and `long_search`
//! serves the tolerances that need them.
//!
//! The search holds every operator as a `ComplexOperator`, and the problem's `Field` says whether imaginary parts are
//! among the unknowns. Either way its vectors and matrices are real. `precise` and `long_search` are for real problems.
//!
//! The *defect* of an identity is q·f − u·h, and the *cutoff* is the distance beyond which a fit is of no use.
//! Thresholds affect time and what is found, never what is proved, unless they stand in [`rule`] or bound a rounding
//! error.

mod answer;
mod appraisal;
mod bounds;
mod certify;
mod evidence;
mod factored;
mod from_start;
mod long_search;
mod multiple;
mod precise;
mod problem;
mod recognize;
mod refine;
pub mod roots;
mod search;
mod solve;
mod starts;

pub use answer::error::Error;
pub use answer::note::Note;
pub use answer::precise::Precise;
pub use answer::retyped::Retyped;
pub use answer::root::{Root, characteristic_roots};
pub use answer::statistics::{Rejection, Statistics};
pub use answer::step::Step;
pub use answer::{Answer, Cofactor, ComplexAnswer, Status, new};
pub use appraisal::{appraised, appraised_complex, with_quick_bound};
pub use certify::notes::POORLY_DETERMINED;
pub use certify::wide::Wide;
pub use certify::{rule, unit_coefficient};
pub use evidence::degree_sweep::{Candidate, DegreeSweep};
pub use factored::{Factored, Multiple};
pub use from_start::{cofactor_from_start, descent_from_random, solve_from_start, wider_radii};
pub use multiple::{nearest_complex_multiple, nearest_multiple};
pub use precise::aim::{Aim, Proof, RESOLUTION};
pub use precise::refine::Given;
pub use precise::refined;
pub use problem::balanced::Balanced;
pub use problem::binary::weight;
pub use problem::coefficients::Coefficient;
pub use problem::norm::{EXACT_TOLERANCE, Norm, Support};
pub use problem::{Goal, Input, Problem, Ring, Side, limits};
pub use search::further::nearer_answer;
pub use search::policy::WORK_LIMIT;
pub use search::steps::{Ending, Record};
pub use search::{bound_for_order, solve_each_order, solve_in_doubles};
pub use solve::{dividing_itself, in_fractions, search_to, solve, solve_complex};
