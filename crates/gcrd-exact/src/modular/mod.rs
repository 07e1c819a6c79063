//! Images of operators modulo primes and at points, and the way back to integers.
//!
//! [`shifts`] gives a Sylvester matrix at points, [`matrix`] a vector of values from it,
//! [`interpolation`] the polynomials modulo the primes of one field, and [`lifting`] and
//! [`reconstruction`] the integers, from as many primes as [`bound`] allows.

pub(crate) mod bound;
pub(crate) mod interpolation;
pub(crate) mod lifting;
pub(crate) mod matrix;
pub(crate) mod reconstruction;
pub(crate) mod shifts;
