//! Linear algebra that knows nothing of the search.

pub(crate) mod arrow;
pub(crate) mod quotient;
pub(crate) mod roots;
