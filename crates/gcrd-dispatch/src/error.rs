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
        /// Its value.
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
        /// Its value.
        given: String,
    },
    /// No setting has this name.
    #[error("unknown field `{0}`")]
    UnknownSetting(String),
}
