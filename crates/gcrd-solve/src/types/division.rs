use gcrd_ore::Operator;

use crate::{Cofactor, Norm};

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
}
