use crate::{Algebra, Operator, Polynomial};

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
        if divisor.is_zero() {
            return None;
        }
        let (mut multiplier, mut quotient) = (Operator::one(), Operator::zero());
        let mut remainder = dividend.clone();
        while !remainder.is_zero() && remainder.order() >= divisor.order() {
            let top = remainder.order();
            let power = Operator::monomial(top - divisor.order(), 0);
            let shift = self.multiply(&power, divisor);
            // Polynomials multiply from the left alike in both rings.
            let [lead, term] = [&shift, &remainder].map(|x| Operator::from(&x.leading()));
            let reduced = &(&lead * &remainder) - &(&term * &shift);
            // The top row cancels in exact arithmetic; what is left of it is rounding.
            remainder = reduced.map(|i, _, c| if i < top { c } else { 0.0 });
            quotient = &(&lead * &quotient) + &(&term * &power);
            multiplier = &lead * &multiplier;
        }
        Some(PseudoDivision { multiplier: multiplier.leading(), quotient, remainder })
    }
}
