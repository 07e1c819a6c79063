//! Common factors of measured operators, whose errors have a covariance C = B·Bᵀ.
//!
//! This crate is internal, and its items may change in any release.
//!
//! The operators change by B·y, and the distance is Mahalanobis's, the least such ‖y‖. The engine searches under the
//! marginal deviations √Cᵢᵢ alone, within a box that holds the ellipsoid of C. `refine` takes its answer to the nearest
//! tuple under C. If the true operators have such a factor, then ‖y‖² follows a χ² distribution, and `orders` goes down
//! from the highest order until that test passes.

mod chi_squared;
mod covariance;
mod orders;
mod problem;
mod proof;
mod refine;
mod starts;

pub use covariance::MOST_COEFFICIENTS;
pub use problem::{Criterion, Measured};
