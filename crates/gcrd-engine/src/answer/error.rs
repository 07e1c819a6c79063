//! The one error of the solver. Bad input is an error, and failing to converge is not.

use gcrd_limits::TooLarge;

/// Why a problem was refused. Operators are counted from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Fewer than two operators were given.
    #[error("two or more operators are needed, not {0}")]
    TooFewOperators(usize),
    /// The paper's method was given another number of operators than two.
    #[error("the svd method takes exactly two operators, not {0}")]
    NotAPair(usize),
    /// The operator at this position is zero.
    #[error("operator {0} is zero")]
    ZeroOperator(usize),
    /// The operator at this position has an infinite or NaN coefficient.
    #[error("operator {0} has a coefficient that is not finite")]
    NotFinite(usize),
    /// The tolerance is negative, infinite or NaN.
    #[error("tol must be a finite number, 0 or more, not {0}")]
    Tolerance(f64),
    /// There is a factor within this tolerance, but no doubles show it.
    #[error(
        "a factor lies within the tolerance {0:e}, but these operators are too large for double precision \
         to show it; ask for long numbers with --precise"
    )]
    BelowRounding(f64),
    /// The number of significant digits is out of range.
    #[error("digits must lie between 1 and 300, not {0}")]
    Digits(u32),
    /// No factor of the requested order can exist.
    #[error("order must lie between 1 and {most}, the lowest order of the operators, not {order}")]
    #[non_exhaustive]
    Order {
        /// The requested order.
        order: usize,
        /// The lowest order among the operators.
        most: usize,
    },
    /// No proper factor of one operator has the requested order.
    #[error("order must be 1 or more, and less than the operator's order {of}, not {order}")]
    #[non_exhaustive]
    FactorOrder {
        /// The requested order.
        order: usize,
        /// The order of the operator.
        of: usize,
    },
    /// A factor of one recurrence was asked for.
    #[error(
        "factor takes an inexact differential operator, not a recurrence; --exact reads its decimals as fractions, \
         and find gives the common factor of two recurrences"
    )]
    FactorOfRecurrence,
    /// The two named settings exclude each other.
    #[error("{0} cannot be combined with {1}")]
    Conflict(&'static str, &'static str),
    /// The uncertainties for the operator at this position are missing or invalid.
    #[error(
        "operator {0} needs one set of uncertainties: finite, not negative, and of at most its order"
    )]
    Uncertainties(usize),
    /// The covariance is not one of these operators.
    #[error("covariance: {cause}")]
    #[non_exhaustive]
    Covariance {
        /// What is wrong with it, and where.
        cause: String,
    },
    /// The level of the test is not a probability.
    #[error("level must lie between 0 and 1, not {0}")]
    Level(f64),
    /// A level was given for data that have no standard errors.
    #[error(
        "level needs standard errors: give uncertainties, a covariance, or radii such as [1.00 +/- 0.01]"
    )]
    LevelWithoutErrors,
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
    /// No left multiple of the divisor was found among the operators that the support allows.
    #[error("found no left multiple of the divisor with the order and degrees of the dividend")]
    NoMultiple,
    /// The identity of an LCLM or of Bézout, once rounded, has this relative error.
    #[error(
        "no identity holds at this precision (residual {0:.1e}): its terms cancel, as where the \
         operators nearly share a higher order; try a larger order or tolerance, or exact input"
    )]
    NoIdentity(f64),
    /// The operation exists for the certified method only.
    #[error("the svd method applies to finding a GCRD only")]
    MethodNotAvailable,
    /// The interval or the expansion point is empty or not finite.
    #[error("the interval and the expansion point must be finite, and the interval must ascend")]
    Interval,
    /// The solutions are singular at this point.
    #[error(
        "the solutions have a singular point at {0}; choose an interval or a point that avoids it"
    )]
    SingularPoint(f64),
    /// The paper's method was asked of recurrences.
    #[error("the svd method is for differential operators only")]
    NotForRecurrences,
    /// The named setting was asked of complex coefficients.
    #[error("{0} is for real coefficients only")]
    NotForComplex(&'static str),
    /// The leading coefficient of a recurrence vanishes at this index, so the next term is not determined.
    #[error("the leading coefficient vanishes at the index {0}; start after it")]
    SingularIndex(i64),
    /// The indices of a sequence are not whole numbers.
    #[error(
        "the first index and the ends of the interval must be integers, and the interval must begin at the first index"
    )]
    Indices,
    /// The input at this position has a derivation, where a polynomial is due.
    #[error("input {0} is a differential operator, not a polynomial")]
    NotAPolynomial(usize),
    /// The numbers left the range of double precision, or LAPACK gave up.
    #[error(
        "the computation left the range of double precision; rescale the operators or their variable"
    )]
    OutOfRange,
    /// The paper's method may take this many seconds, which is well past the time limit.
    #[error(
        "the svd method may take {0} s for this pair, and cannot be stopped once begun; raise the timeout"
    )]
    CannotBeStopped(u64),
    /// The exact solver tried more primes than any result can need. No input should cause this.
    #[error("{}", gcrd_exact::Error::Unverified)]
    Unverified,
    /// A computation that has no partial answer met the deadline, the cancel hook or the work limit.
    #[error("stopped by the limit on time or work before there was an answer")]
    Interrupted,
}

impl From<gcrd_svd::Error> for Error {
    fn from(_: gcrd_svd::Error) -> Self {
        Self::OutOfRange
    }
}

impl From<gcrd_exact::Error> for Error {
    fn from(error: gcrd_exact::Error) -> Self {
        use gcrd_exact::Error::{NoOperator, NotAPolynomial, TooLarge, Unverified, ZeroOperator};
        match error {
            NoOperator => Self::TooFewOperators(0),
            ZeroOperator(position) => Self::ZeroOperator(position),
            NotAPolynomial(position) => Self::NotAPolynomial(position),
            TooLarge { quantity, value, limit, .. } => Self::TooLarge { quantity, value, limit },
            Unverified => Self::Unverified,
            _ => Self::Interrupted,
        }
    }
}

impl From<TooLarge> for Error {
    fn from(TooLarge { quantity, value, limit }: TooLarge) -> Self {
        Self::TooLarge { quantity, value, limit }
    }
}
