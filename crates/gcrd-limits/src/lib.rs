//! What ends a computation of `gcrd` early: a [`Deadline`], a [`Clock`] that also counts work, and a stated limit
//! that a problem is [`TooLarge`] for.
//!
//! This crate is internal. Its items may change in any release, so depend on `gcrd` or on one of its layers.

mod clock;
mod deadline;
mod size;

pub use clock::{Clock, seconds_for};
pub use deadline::Deadline;
pub use size::{
    MEMORY_BYTES, MOST_DIGITS, MOST_FACTORIAL, MOST_INDEX, MOST_OPERATORS, MOST_POWER, TooLarge,
    at_most,
};
