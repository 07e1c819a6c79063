//! Linear algebra that knows nothing of the search.

pub(crate) mod arrow;

pub(crate) mod roots;
