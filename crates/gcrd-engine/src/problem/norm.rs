//! How the distance between tuples is measured, and which coefficients may move.

/// "Exact to double precision": covers data printed with 15 digits, and a few roundings.
pub const EXACT_TOLERANCE: f64 = 1e-14;

/// How the distance between two tuples of operators is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Norm {
    /// √(Σ ‖Δfₖ‖² / ‖fₖ‖²).
    Relative,
    /// √(Σ ‖Δfₖ‖²).
    Absolute,
    /// The root mean square of Δc/c over all non-zero coefficients c. Zeros stay zero.
    Coefficientwise,
    /// √(Σ (Δc/w)²), for the uncertainties w of `Options::with_uncertainties`; or Mahalanobis's distance, under
    /// `Options::with_covariance`.
    Weighted,
}

/// Which coefficients may move, in the relative and absolute norms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Support {
    /// No coefficient's degree in t rises.
    #[default]
    Degrees,
    /// All coefficients up to the operator's degree in t.
    Dense,
    /// The coefficients that are not zero.
    Sparse,
}

impl Norm {
    /// The name in JSON and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Relative => "relative",
            Self::Absolute => "absolute",
            Self::Coefficientwise => "coefficientwise",
            Self::Weighted => "weighted",
        }
    }
}
