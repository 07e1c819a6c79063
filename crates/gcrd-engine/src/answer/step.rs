//! The record of one step of a search.

/// One bound or one start that a search tried.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The order that the step concerns.
    pub order: usize,
    /// The degree of the divisor, for a start.
    pub degree: Option<usize>,
    /// The name of the strategy or of the bound. The set of names may change between releases.
    pub strategy: &'static str,
    /// How the step ended, in a few words.
    pub outcome: &'static str,
    /// The bound that was proved, or the distance that was reached; `None` if there is none.
    pub value: Option<f64>,
    /// The floating-point operations since the step before, as the work limit counts them.
    pub work: f64,
}
