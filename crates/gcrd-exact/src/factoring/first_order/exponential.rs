//! The choices for a solution of a first-order differential factor: one class of formal solutions at each point.
//!
//! At a root α, the class gives h′/h = Σ cₛ/(t − α)ˢ⁺¹ + e/(t − α) with its least exponent e, summed over the
//! conjugates.

use super::{Choice, Choices, Ratio};
use crate::Integer;
use crate::factoring::local::{Class, Singularity};
use crate::factoring::number_field::{Number, NumberField};
use crate::integer::Poly;

impl Choices {
    /// The choices for a differential operator with these `singularities`, among which is infinity.
    pub(in crate::factoring) fn exponential(singularities: &[Singularity<'_>]) -> Self {
        let choices = |point: &Singularity<'_>| {
            let choice = |class: &Class| Choice {
                ratio: if point.is_infinite {
                    at_infinity(class)
                } else {
                    at_roots(&point.field, class)
                },
                exponent: point.field.trace(&class.exponent),
                growth: 0,
            };
            point.classes.iter().map(choice).collect()
        };
        let finite = singularities.iter().filter(|point| !point.is_infinite);
        Self {
            by_point: singularities.iter().map(choices).collect(),
            cancelling: finite.map(|point| point.field.modulus.clone()).collect(),
        }
    }
}

/// The polynomial −Σ cₛ·tˢ⁻¹.
fn at_infinity(class: &Class) -> Ratio {
    let term = |(slope, c): &(usize, Number)| {
        Number::new(&c.numerator * &Poly::linear(1, 0).power(slope - 1), c.denominator.clone())
    };
    let sum = class.polar_part.iter().fold(Number::rational(0), |sum, next| sum.minus(&term(next)));
    Ratio { numerator: sum.numerator, denominator: Poly::constant(sum.denominator) }
}

/// The sum of the poles at the conjugates of α, by Horner's rule: 1/(t − α)ˢ⁺¹ is −1/s times the derivative of
/// 1/(t − α)ˢ.
fn at_roots(field: &NumberField<'_>, class: &Class) -> Ratio {
    let (modulus, steepest) = (&field.modulus, class.polar_part.first().map_or(0, |term| term.0));
    // The sum so far is `sum` over the minimal polynomial to this `power`.
    let (mut sum, mut power) = (Number::rational(0), 0);
    for slope in (0..=steepest).rev() {
        let Number { numerator, denominator } = &sum;
        let derivative = &(&numerator.derivative() * modulus)
            - &(numerator * &modulus.derivative()).scaled(&power.into());
        sum = Number::new(derivative, denominator * -Integer::from(slope + 1));
        let polar_term = class.polar_part.iter().find(|term| term.0 == slope).map(|term| &term.1);
        if let Some(c) = polar_term.or((slope == 0).then_some(&class.exponent)) {
            let pole = field.over_modulus(c);
            sum = sum.plus(&Number::new(&pole.numerator * &modulus.power(power), pole.denominator));
        }
        power += usize::from(!sum.is_zero());
    }
    Ratio { denominator: modulus.power(power).scaled(&sum.denominator), numerator: sum.numerator }
}
