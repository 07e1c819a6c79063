//! A quotient of polynomials as it was typed, with no typed factor cancelled.

use dashu_ratio::RBig;

use super::fraction::Fraction;
use super::terms::Terms;
use super::{Evaluator, limit};
use crate::error::Fault;
use crate::grammar::{Form, Node};

/// One side of the quotient: the product of its factors' numerators, and the product of their denominators.
struct Side {
    numerator: Terms,
    denominator: Terms,
}

impl Evaluator<'_> {
    pub(super) fn numerator_and_denominator(
        &self,
        node: &Node<'_>,
    ) -> Result<Vec<Fraction>, Fault> {
        let one = Terms::monomial(RBig::ONE, 0, 0);
        let mut sides = [(); 2].map(|()| Side { numerator: one.clone(), denominator: one.clone() });
        self.distribute(node, false, &mut sides)?;
        // What only clears both sides, as z does in (1 + 1/z)/(1 - 1/z), is no common factor.
        let ([above, below], work) = (&sides, self.work);
        let shared =
            above.denominator.common_factor(&below.denominator, work).map_err(limit(node.at))?;
        let cleared = |side: &Side, other: &Side| {
            let (factor, _) = other.denominator.clone().divided(&shared, work)?;
            side.numerator.times(&factor, work).map(Fraction::from)
        };
        let numerator = cleared(above, below).map_err(limit(node.at))?;
        Ok(vec![numerator, cleared(below, above).map_err(limit(node.at))?])
    }

    /// Multiplies the quotient of the two `sides` by `node`, or divides it.
    fn distribute(
        &self,
        node: &Node<'_>,
        divides: bool,
        sides: &mut [Side; 2],
    ) -> Result<(), Fault> {
        match &node.form {
            Form::Product(factors) => {
                return factors
                    .iter()
                    .try_for_each(|factor| self.distribute(&factor.1, factor.0 != divides, sides));
            }
            Form::Bracket('(' | '{', items) if items.len() == 1 => {
                return self.distribute(&items[0], divides, sides);
            }
            // A sum of one term is its negative.
            Form::Sum(terms) if terms.len() == 1 => {
                sides[0].numerator = std::mem::take(&mut sides[0].numerator).negated();
                return self.distribute(&terms[0].1, divides, sides);
            }
            _ => {}
        }
        let (factor, side) = (self.function(node)?, &mut sides[usize::from(divides)]);
        side.numerator =
            side.numerator.times(&factor.numerator, self.work).map_err(limit(node.at))?;
        side.denominator =
            side.denominator.times(&factor.below(), self.work).map_err(limit(node.at))?;
        Ok(())
    }
}
