//! The unknowns of a certificate, on the side that the user asked for and in the balanced scale.
//!
//! The unknowns satisfy qₖ·(fₖ + Δfₖ) = uₖ·h. The change Δfₖ is kept apart from fₖ, since a change near rounding
//! would lose its digits in their sum.

use gcrd_ore::{ComplexOperator, Parts};
use gcrd_sylvester::Shape;

use crate::problem::balanced::Balanced;
use crate::refine::Fit;

/// denominatorₖ·(givenₖ + changeₖ) = numeratorₖ·divisor, or its mirror image for a left problem.
#[derive(Clone, Debug)]
pub(crate) struct Factors {
    pub(crate) divisor: ComplexOperator,
    /// Whether the divisor is given, and so may not change.
    pub(crate) fixed: bool,
    pub(crate) parts: Vec<Part>,
}

/// What belongs to one operand.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// The shape that holds both sides of the identity.
    pub(crate) product: Shape,
    pub(crate) given: ComplexOperator,
    pub(crate) change: ComplexOperator,
    pub(crate) numerator: ComplexOperator,
    /// A polynomial; a constant one is 1.
    pub(crate) denominator: ComplexOperator,
}

impl Factors {
    pub(crate) fn of(balanced: &Balanced, fit: &Fit) -> Self {
        let (state, model) = (&fit.state, &fit.state.model);
        let oriented = |operator: &ComplexOperator| balanced.ring.oriented(operator);
        let part = |index: usize| Part {
            product: model.product(balanced, index),
            given: balanced.operands[index].given.clone(),
            change: if fit.exact { ComplexOperator::zero() } else { state.change(balanced, index) },
            numerator: oriented(&state.cofactors[index].numerator),
            denominator: oriented(&model.denominators[index]),
        };
        let parts = (0..state.cofactors.len()).map(part).collect();
        Self { divisor: oriented(&model.divisor), fixed: model.fixed, parts }
    }

    /// The factors with `change` applied to the divisor, unless it is fixed, and to each cofactor.
    pub(crate) fn map(&self, change: impl Fn(&ComplexOperator) -> ComplexOperator) -> Self {
        let part = |part: &Part| Part {
            product: part.product,
            given: part.given.clone(),
            change: part.change.clone(),
            numerator: change(&part.numerator),
            denominator: change(&part.denominator),
        };
        let divisor = if self.fixed { self.divisor.clone() } else { change(&self.divisor) };
        Self { divisor, fixed: self.fixed, parts: self.parts.iter().map(part).collect() }
    }

    /// The divisor and the cofactors.
    pub(crate) fn unknowns(&self) -> impl Iterator<Item = &ComplexOperator> {
        let cofactors = self.parts.iter().flat_map(|part| [&part.numerator, &part.denominator]);
        [&self.divisor].into_iter().chain(cofactors)
    }

    /// The number of non-zero coefficients in the divisor and the cofactors.
    pub(crate) fn count(&self) -> usize {
        self.unknowns().map(|operator| operator.up_to_phase().terms().count()).sum()
    }
}

impl Part {
    pub(crate) fn nearby(&self) -> ComplexOperator {
        &self.given + &self.change
    }

    /// Makes a coefficient of the nearby operator zero where the change leaves less than this `share` of the norm,
    /// and less than the change itself.
    pub(crate) fn clear_negligible(&mut self, share: f64) {
        let least = share * self.given.norm();
        self.change = self.change.map(|i, j, change| {
            let given = self.given.coefficient(i, j);
            if (given + change).norm() <= least.min(change.norm()) { -given } else { change }
        });
    }
}
