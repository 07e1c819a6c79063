//! Images of operators modulo primes and at points, and the way back to integers.
//!
//! [`shifts`] gives a Sylvester matrix at points, [`matrix`] a vector of values from it,
//! [`interpolation`] the polynomials modulo the primes of one field, and [`lifting`] and
//! [`reconstruction`] the integers, from as many primes as [`bound`] allows.
//! An [`order_basis`] gives the operators that annihilate a series or a sequence.

pub(crate) mod bound;
pub(crate) mod interpolation;
pub(crate) mod lifting;
pub(crate) mod matrix;
pub(crate) mod order_basis;
pub(crate) mod reconstruction;
pub(crate) mod shifts;
