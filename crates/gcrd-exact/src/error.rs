use gcrd_limits::TooLarge;

/// Why there is no answer. Operators are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No operator was given.
    #[error("there is no operator")]
    NoOperator,
    /// The operator at this position is zero.
    #[error("operator {0} is zero")]
    ZeroOperator(usize),
    /// The operator at this position has a derivation, where a polynomial is due.
    #[error("input {0} is a differential operator, not a polynomial")]
    NotAPolynomial(usize),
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
    /// More primes were tried than any result can need. No input should cause this.
    #[error(
        "no exact result passed its proof within the bound on the primes; this is a fault in \
         gcrd, please report the input"
    )]
    Unverified,
    /// The cancel hook fired.
    #[error("stopped before there was an answer")]
    Interrupted,
}

impl From<TooLarge> for Error {
    fn from(TooLarge { quantity, value, limit }: TooLarge) -> Self {
        Self::TooLarge { quantity, value, limit }
    }
}
