use gcrd_ore::Operator;

use crate::{Cofactor, Norm, Note, Precise};

/// The identity `quotient.denominator`·`nearby` = `quotient.numerator`·divisor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Division<T = Operator> {
    /// The left multiple of the divisor.
    pub nearby: T,
    /// The left factor.
    pub quotient: Cofactor<T>,
    /// From the dividend to `nearby`, in `norm`.
    pub distance: f64,
    /// The relative error in the identity.
    pub residual: f64,
    /// The norm used.
    pub norm: Norm,
    /// The same in long numbers: see [`Answer::precise`](crate::Answer::precise). The quotient is its one cofactor.
    pub precise: Option<Precise>,
    /// Remarks on the answer.
    pub notes: Vec<Note>,
}
