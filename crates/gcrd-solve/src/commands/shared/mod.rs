//! What several commands need.

pub(crate) mod checked;
pub(crate) mod exactly;
pub(crate) mod polynomials;
pub(crate) mod retyped;
pub(crate) mod rounding;
