//! Guesses at a right factor or at one of its solutions, one strategy a file.

pub(super) mod constants;
pub(super) mod monodromy;
pub(super) mod polynomials;
pub(super) mod random;
pub(super) mod recessive;
