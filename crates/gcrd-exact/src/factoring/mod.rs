//! Complete factorizations over the rationals, with proofs of irreducibility.

mod local;
mod number_field;
mod polygon;
mod trager;
