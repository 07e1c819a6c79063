//! What is asked of an answer in long numbers.

use crate::engine::problem::Problem;
use crate::{Norm, Proof};

/// Below this relative accuracy, the rounding that the rule allows doubles outweighs the tolerance.
pub(crate) const RESOLUTION: f64 = 1e-15;

/// No refinement aims lower than this, which is still a normal number after its margins.
const FINEST: f64 = 1e-301;

/// Results have this many digits more than the accuracy, since the terms of u·h cancel.
const GUARD_DIGITS: u32 = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Aim {
    /// The tolerance, relative to the operators.
    pub(crate) accuracy: f64,
    pub(crate) proof: Proof,
}

impl Aim {
    pub(crate) fn of(problem: &Problem) -> Self {
        let scale = match problem.norm {
            Norm::Relative | Norm::Coefficientwise => 1.0,
            Norm::Absolute | Norm::Weighted => problem.scale().max(1.0),
        };
        let accuracy = problem.tolerance().map_or(1.0, |own| own / scale);
        Self { accuracy, proof: problem.proof }
    }

    /// Whether double precision cannot serve it.
    pub(crate) fn is_long(self) -> bool {
        self.accuracy < RESOLUTION
    }

    /// Whether the answer is the one in fractions, and the doubles are rounded from it.
    pub(crate) fn is_precise(self) -> bool {
        self.is_long() || self.proof == Proof::Precise
    }

    /// The relative error that long numbers have to stay below.
    pub(crate) fn working_accuracy(self) -> f64 {
        self.accuracy.clamp(FINEST, RESOLUTION)
    }

    /// See [`Precise::digits`](crate::Precise::digits).
    pub(crate) fn digits(self) -> Option<u32> {
        self.is_long().then(|| self.kept_digits() - GUARD_DIGITS)
    }

    /// The significant digits of a result.
    pub(crate) fn kept_digits(self) -> u32 {
        -self.working_accuracy().log10() as u32 + 1 + GUARD_DIGITS
    }
}
