//! Complete factorizations over the rationals, with proofs of irreducibility.

mod number_field;
mod trager;
