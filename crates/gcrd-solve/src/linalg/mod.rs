//! Linear algebra that knows nothing of the search.

pub(crate) mod arrow;
mod band;
pub(crate) mod cholesky;

pub(crate) mod least_squares;
pub(crate) mod quotient;
pub(crate) mod roots;
pub(crate) mod sparse;
