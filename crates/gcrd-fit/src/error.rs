//! Why samples are refused. That no equation fits them is an outcome, and no error.

/// Why there is no fit. Records and samples are counted from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The samples have no record.
    #[error("there is no record: give a column t, and one column for each record")]
    NoRecord,
    /// The record at this position has another length than t.
    #[error("record {0} does not have one value for each t")]
    Length(usize),
    /// The t of this sample is infinite or NaN.
    #[error("t is not finite in sample {0}")]
    TimeNotFinite(usize),
    /// In the record at the first position, the sample at the second is infinite or NaN.
    #[error("record {0} is not finite in sample {1}")]
    NotFinite(usize, usize),
    /// All values of the record at this position are equal.
    #[error("record {0} is constant, so it shows neither a rate nor its noise")]
    Constant(usize),
    /// The samples are too few for the smallest shape that may be tried.
    #[error(
        "too few samples: each record needs {needed} values at different t for this fit, and one has {given}"
    )]
    #[non_exhaustive]
    TooFewSamples {
        /// The number of different t in the shortest record.
        given: usize,
        /// The number that each record needs.
        needed: usize,
    },
    /// A recurrence was asked of samples that are not evenly spaced, as this t shows.
    #[error(
        "a recurrence needs evenly spaced samples, with few gaps, but t = {0} is off their grid"
    )]
    Uneven(f64),
    /// The setting of this name is outside the range that the text gives.
    #[error("{0} must {1}")]
    Setting(&'static str, &'static str),
    /// The problem is past a limit or the range of doubles, or it was stopped before any shape was fitted.
    #[error(transparent)]
    Solver(#[from] gcrd_solve::Error),
}
