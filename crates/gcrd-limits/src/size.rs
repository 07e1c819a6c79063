//! Stated limits on the size of a problem.

/// The most memory that the matrices of one problem may take.
pub const MEMORY_BYTES: usize = 1 << 30;

/// A problem is past a stated limit. Each crate's error has a variant of this name, which is made from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{quantity} is {value}, above the limit of {limit}")]
pub struct TooLarge {
    /// What is limited.
    pub quantity: &'static str,
    /// The value of the quantity in this problem.
    pub value: usize,
    /// The largest value that is allowed.
    pub limit: usize,
}

/// Refuses a `value` above the `limit`.
pub fn at_most(quantity: &'static str, value: usize, limit: usize) -> Result<(), TooLarge> {
    if value > limit { Err(TooLarge { quantity, value, limit }) } else { Ok(()) }
}
