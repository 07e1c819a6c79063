//! What several commands need.

pub(crate) mod checked;
pub(crate) mod exactly;
pub(crate) mod polynomials;
pub(crate) mod recurrences;
pub(crate) mod rounding;
