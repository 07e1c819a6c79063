//! Arithmetic modulo four primes at once. It knows nothing of operators.
//!
//! A residue holds one number for each prime, so every algorithm reads as for one prime, and fills a
//! vector register. Where the primes disagree on whether a divisor is zero, one of them is unlucky:
//! the function returns `None`, and the caller takes four others.

pub(crate) mod euclid;
pub(crate) mod field;
pub(crate) mod lanes;
pub(crate) mod points;
pub(crate) mod primes;
pub(crate) mod remainders;
pub(crate) mod table;
