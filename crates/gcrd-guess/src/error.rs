use gcrd_limits::TooLarge;

/// Why the terms were refused, or there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No term was given.
    #[error("there are no terms")]
    NoTerms,
    /// The number of significant digits is out of range.
    #[error("digits must lie between 1 and 300, not {0}")]
    Digits(u32),
    /// The term of this index is not zero, and has no positive error.
    #[error("the error of term {0} must be positive")]
    Uncertainty(i64),
    /// An exponential series was to begin at this negative index.
    #[error("an exponential series has no term of index {0}")]
    NegativeIndex(i64),
    /// The problem is past a stated limit.
    #[error("{}", TooLarge { quantity, value: *value, limit: *limit })]
    #[non_exhaustive]
    TooLarge {
        /// What is limited.
        quantity: &'static str,
        /// The value of the quantity in this problem.
        value: usize,
        /// The limit.
        limit: usize,
    },
    /// The exact solver refused the problem, or the cancel hook fired.
    #[error(transparent)]
    Exact(#[from] gcrd_exact::Error),
}

impl From<TooLarge> for Error {
    fn from(TooLarge { quantity, value, limit }: TooLarge) -> Self {
        Self::TooLarge { quantity, value, limit }
    }
}
