/// Why a problem was refused, or has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The line is not a JSON object with the fields of a problem.
    #[error(transparent)]
    Json(gcrd_notation::Error),
    /// The operator at this position, counted from 1, could not be read.
    #[error("operator {0}: {1}")]
    Operator(usize, gcrd_notation::Error),
    /// A setting has a value that it does not know.
    #[error("unknown {setting} `{given}`; the choices are {choices}")]
    #[non_exhaustive]
    UnknownChoice {
        /// The setting's name.
        setting: &'static str,
        /// The value that was given.
        given: String,
        /// The values that it knows.
        choices: String,
    },
    /// A reconstruction was given for the certified method.
    #[error("reconstruction applies to the svd method only")]
    ReconstructionWithoutSvd,
    /// Exact data were declared beside this setting for inexact ones.
    #[error("exact cannot be combined with {0}")]
    ExactWith(&'static str),
    /// A setting has a value of the wrong kind.
    #[error("{setting} must be a {expected}, not {given}")]
    #[non_exhaustive]
    Value {
        /// The setting's name.
        setting: &'static str,
        /// The kind of value that it takes.
        expected: &'static str,
        /// The value that was given.
        given: String,
    },
    /// No setting has this name.
    #[error(
        "unknown field `{0}`; the fields are id, command, operators and the flags, but for those on files and output"
    )]
    UnknownSetting(String),
    /// The file of this name could not be read as operators.
    #[error("{0}: {1}")]
    File(String, gcrd_notation::Error),
    /// The text that the setting of this name has could not be read.
    #[error("{0}: {1}")]
    InSetting(String, gcrd_notation::Error),
    /// The command takes another number of operators.
    #[error("{command} takes {expected}, not {given}")]
    #[non_exhaustive]
    Count {
        /// The command's name.
        command: &'static str,
        /// The number of operators that the command takes, in words.
        expected: &'static str,
        /// The number of operators that were given.
        given: usize,
    },
    /// The command of this name was given a tolerance or an order, and has no use for either.
    #[error("{0} reports distances however large, so it takes neither --tol nor --order")]
    Goal(&'static str),
    /// The input at this position has a denominator, where a polynomial is due.
    #[error("input {0} has a denominator, so it is not a polynomial")]
    Denominator(usize),
    /// The operator at this position does not fit double precision, and the problem is not exact.
    #[error("operator {0}: a coefficient is outside the range of double precision")]
    Range(usize),
    /// The terms in the arguments could not be read.
    #[error("terms: {0}")]
    Terms(gcrd_notation::Error),
    /// The text is the JSON result of a `guess` that found nothing.
    #[error("this result of guess has no equation, since none was found")]
    NothingGuessed,
    /// The uncertainties have the form of a covariance matrix.
    #[error(
        "the uncertainties are a square matrix with a row for each coefficient; give a covariance as `covariance`"
    )]
    CovarianceAsUncertainties,
    /// A radius in the operator at this position has no effect of first order on the cleared operator.
    #[error(
        "operator {0}: a number with a radius cancels from a denominator; multiply the operator by that first"
    )]
    Radius(usize),
    /// The operand at this position is a result, but not one that brings an operator and its covariance.
    #[error("operator {position}: this result {cause}")]
    #[non_exhaustive]
    Result {
        /// The position of the operand, from 1.
        position: usize,
        /// What the result lacks, or what it contradicts.
        cause: &'static str,
    },
    /// The command takes real operands only.
    #[error("{command} takes real coefficients only; complex ones are for {others}")]
    #[non_exhaustive]
    Complex {
        /// The command's name.
        command: &'static str,
        /// The commands that take complex coefficients.
        others: String,
    },
    /// The operand at this position is an object with `re` or `im`, but not a complex operator.
    #[error("operator {0}: a complex operator is an object with just the rows `re` and `im`")]
    ComplexObject(usize),
    /// `guess` refused the terms.
    #[error(transparent)]
    Guess(gcrd_guess::Error),
    /// `fit` refused the samples.
    #[error(transparent)]
    Fit(gcrd_fit::Error),
    /// The solver refused the problem, or was stopped.
    #[error(transparent)]
    Solver(#[from] gcrd_solve::Error),
}

impl From<gcrd_solve::exact::Error> for Error {
    fn from(error: gcrd_solve::exact::Error) -> Self {
        Self::Solver(error.into())
    }
}
