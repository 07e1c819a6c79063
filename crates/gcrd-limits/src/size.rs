//! Stated limits on the size of a problem.

/// The most memory that the matrices of one problem may take.
pub const MEMORY_BYTES: usize = 1 << 30;

/// The most operators in one problem of the solver. Its work grows with their square.
pub const MOST_OPERATORS: usize = 1000;

/// The highest order, and the highest degree, of an operator.
pub const MOST_POWER: usize = 1000;

/// The most significant digits of rounded data. A tolerance is a double, and 5e-300 leaves room for a few guard
/// digits below it.
pub const MOST_DIGITS: u32 = 300;

/// The largest magnitude of the first index of a sequence.
pub const MOST_INDEX: usize = 1_000_000_000;

/// The last index of an exponential series, since each term takes a factorial.
pub const MOST_FACTORIAL: usize = 5000;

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
