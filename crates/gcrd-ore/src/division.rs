use crate::{Operator, Polynomial};

/// The identity `multiplier`·dividend = `quotient`·divisor + `remainder`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PseudoDivision {
    /// A power of the divisor's leading coefficient.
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
        if divisor.is_zero() {
            return None;
        }
        let lead = Self::from(&divisor.leading());
        let (mut multiplier, mut quotient) = (Self::one(), Self::zero());
        let mut remainder = self.clone();
        while !remainder.is_zero() && remainder.order() >= divisor.order() {
            let top = remainder.order();
            let step =
                &Self::from(&remainder.leading()) * &Self::monomial(top - divisor.order(), 0);
            let reduced = &(&lead * &remainder) - &(&step * divisor);
            // The top row cancels in exact arithmetic; what is left of it is rounding.
            remainder = reduced.map(|i, _, c| if i < top { c } else { 0.0 });
            quotient = &(&lead * &quotient) + &step;
            multiplier = &lead * &multiplier;
        }
        Some(PseudoDivision { multiplier: multiplier.leading(), quotient, remainder })
    }
}
