//! From text and rows to operands, with nothing rounded and no denominator lost.

pub(crate) mod complex;
pub(crate) mod covariance;
pub(crate) mod fitted;
pub(crate) mod fraction;
mod initial;
pub(crate) mod operand;
pub(crate) mod operands;
mod rows;
pub(crate) mod samples;
pub(crate) mod terms;
pub(crate) mod uncertainties;
