//! The equation L·y + f = 0, for a rational function f, as one of one order more without f.
//!
//! With the denominators cleared, f is a polynomial. Let X be D, or S − 1. Then X·f⁻¹ annihilates f,
//! and so does its numerator M. Every solution satisfies M·L·y = 0.

use dashu_ratio::RBig;
use gcrd_ore::Algebra;

use super::fraction::Fraction;
use super::terms::Terms;
use super::work::{Exceeded, Work};

/// L·y = r, without denominators.
pub(crate) struct Inhomogeneous {
    pub(crate) operator: Terms,
    pub(crate) right_side: Terms,
}

impl Inhomogeneous {
    pub(super) fn new(operator: &Fraction, free: &Fraction, work: &Work) -> Result<Self, Exceeded> {
        let free = Fraction::from(operator.below()).times(free, work)?;
        let operator = free.below().times(&operator.numerator, work)?;
        Ok(Self { operator, right_side: free.numerator.negated() })
    }

    /// M·L, where M has a monic leading coefficient.
    pub(super) fn homogeneous(&self, work: &Work) -> Result<Fraction, Exceeded> {
        let constant = if work.algebra == Algebra::Shift { RBig::NEG_ONE } else { RBig::ZERO };
        let difference =
            Fraction::monomial(RBig::ONE, 1, 0).plus(Fraction::number(constant), work)?;
        let inverse = Fraction::from(self.right_side.clone()).inverse(work)?;
        let annihilator = difference.times(&inverse, work)?.numerator;
        let monic = annihilator.clone().divided(&annihilator.top(), work)?.0;
        monic.times(&self.operator, work).map(Fraction::from)
    }
}
