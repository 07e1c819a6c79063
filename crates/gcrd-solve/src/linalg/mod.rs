//! Linear algebra that knows nothing of the search.

pub(crate) mod arrow;
#[allow(dead_code)]
mod band;
pub(crate) mod exact_system;
pub(crate) mod quotient;
pub(crate) mod roots;
