//! What is asked of an answer in long numbers.
//!
//! The accuracy is the tolerance divided by the scale of the operators. Doubles meet the rule with errors near 1e-16
//! of their terms, so a smaller accuracy needs about −log₁₀(accuracy) digits, and guard digits.

use crate::Norm;
use crate::problem::Problem;

/// Below this relative accuracy, the rounding that the rule allows doubles outweighs the tolerance.
pub const RESOLUTION: f64 = 1e-15;

/// No refinement aims lower than this, which is still a normal number after its margins.
const FINEST: f64 = 1e-301;

/// Results have this many digits more than the accuracy, since the terms of u·h cancel.
const GUARD_DIGITS: u32 = 8;

/// Whether an answer is turned into fractions for which its identities hold exactly. They stand in its
/// field `precise`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// No exact identity is sought.
    #[default]
    None,
    /// An exact identity is sought with a few milliseconds of work. Where doubles serve the tolerance, the other
    /// fields stay as they are.
    IfCheap,
    /// An exact identity is sought with a few seconds of work, and the other fields are rounded from the fractions.
    /// Where none is reached, the fractions hold to more digits than doubles have.
    Precise,
}

/// The accuracy and the proof that an answer is to have.
#[derive(Clone, Copy, Debug)]
pub struct Aim {
    /// The tolerance, relative to the operators.
    pub accuracy: f64,
    /// Whether an identity that holds exactly is sought.
    pub proof: Proof,
}

impl Aim {
    /// What the tolerance and the proof of `problem` ask for.
    pub fn of(problem: &Problem) -> Self {
        let scale = match problem.norm {
            Norm::Relative | Norm::Coefficientwise => 1.0,
            Norm::Absolute | Norm::Weighted => problem.scale().max(1.0),
        };
        let accuracy = problem.tolerance().map_or(1.0, |tolerance| tolerance / scale);
        Self { accuracy, proof: problem.proof }
    }

    /// Whether double precision cannot serve the accuracy.
    pub fn is_long(self) -> bool {
        self.accuracy < RESOLUTION
    }

    /// Whether the answer is the one in fractions, and the doubles are rounded from it.
    pub fn is_precise(self) -> bool {
        self.is_long() || self.proof == Proof::Precise
    }

    /// The relative error that long numbers have to stay below.
    pub(crate) fn working_accuracy(self) -> f64 {
        self.accuracy.clamp(FINEST, RESOLUTION)
    }

    /// See [`Precise::digits`](crate::Precise::digits).
    pub fn digits(self) -> Option<u32> {
        self.is_long().then(|| self.kept_digits() - GUARD_DIGITS)
    }

    /// The significant digits of a result.
    pub fn kept_digits(self) -> u32 {
        -self.working_accuracy().log10() as u32 + 1 + GUARD_DIGITS
    }
}
