//! From names to their meanings: the derivation or the shift, the variable, and the unknown.

pub(crate) mod constants;
pub(crate) mod imaginary;
mod indexed;
mod leibniz;
pub(crate) mod names;
pub(crate) mod ring;
mod shifts;
mod unknown;
mod variable;
