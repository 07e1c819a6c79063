//! Images modulo primes and at points, and the way back to integers.
//!
//! [`matrix`] gives a vector of values at one point, [`interpolation`] the polynomials modulo one
//! prime, and [`lifting`] the integers.

pub(crate) mod field;
pub(crate) mod interpolation;
pub(crate) mod lifting;
pub(crate) mod matrix;
