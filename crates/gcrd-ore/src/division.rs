use crate::{Algebra, ComplexOperator, Operator, Polynomial};

/// The identity `multiplier`·dividend = `quotient`·divisor + `remainder`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PseudoDivision {
    /// A power of the divisor's leading coefficient; for recurrences, a product of its shifts.
    pub multiplier: Polynomial,
    /// The left factor.
    pub quotient: Operator,
    /// Zero, or of lower order than the divisor.
    pub remainder: Operator,
}

impl Operator {
    /// Right division without fractions; `None` for a zero divisor.
    ///
    /// Each step raises the degree in t and the rounding error, so this suits exact data of
    /// modest size.
    pub fn pseudo_divide(&self, divisor: &Self) -> Option<PseudoDivision> {
        Algebra::Differential.pseudo_divide(self, divisor)
    }
}

impl Algebra {
    /// [`Operator::pseudo_divide`] in this ring.
    pub fn pseudo_divide(self, dividend: &Operator, divisor: &Operator) -> Option<PseudoDivision> {
        let [dividend, divisor] = [dividend, divisor].map(|x| ComplexOperator::from(x.clone()));
        let [multiplier, quotient, remainder] =
            dividend.pseudo_divide(&divisor, self)?.map(ComplexOperator::into_re);
        Some(PseudoDivision { multiplier: multiplier.leading(), quotient, remainder })
    }
}

impl ComplexOperator {
    /// The multiplier, the quotient and the remainder of a [`PseudoDivision`]. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn pseudo_divide(&self, divisor: &Self, algebra: Algebra) -> Option<[Self; 3]> {
        if divisor.is_zero() {
            return None;
        }
        let (mut multiplier, mut quotient, mut remainder) =
            (Self::one(), Self::zero(), self.clone());
        while !remainder.is_zero() && remainder.order() >= divisor.order() {
            let top = remainder.order();
            let power = Self::from(Operator::monomial(top - divisor.order(), 0));
            let shift = power.times(divisor, algebra);
            let (lead, term) = (shift.leading(), remainder.leading());
            let reduced = &lead.times(&remainder, algebra) - &term.times(&shift, algebra);
            // The top row cancels in exact arithmetic; what is left of it is rounding.
            remainder = reduced.filtered(|i, _, _| i < top);
            quotient = &lead.times(&quotient, algebra) + &term.times(&power, algebra);
            multiplier = lead.times(&multiplier, algebra);
        }
        Some([multiplier, quotient, remainder])
    }
}
