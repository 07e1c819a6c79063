//! A quotient of polynomials as it was typed, with nothing cancelled.

use dashu_ratio::RBig;

use super::fraction::Fraction;
use super::{Evaluator, limit};
use crate::error::Fault;
use crate::grammar::{Form, Node};

impl Evaluator<'_> {
    pub(super) fn numerator_and_denominator(
        &self,
        node: &Node<'_>,
    ) -> Result<Vec<Fraction>, Fault> {
        let mut parts = vec![Fraction::monomial(RBig::ONE, 0, 0); 2];
        self.distribute(node, false, &mut parts)?;
        Ok(parts)
    }

    /// Multiplies the quotient of the two `parts` by `node`, or divides it.
    fn distribute(
        &self,
        node: &Node<'_>,
        divides: bool,
        parts: &mut [Fraction],
    ) -> Result<(), Fault> {
        match &node.form {
            Form::Product(factors) => {
                return factors
                    .iter()
                    .try_for_each(|own| self.distribute(&own.1, own.0 != divides, parts));
            }
            Form::Bracket('(' | '{', items) if items.len() == 1 => {
                return self.distribute(&items[0], divides, parts);
            }
            // A sum of one term is its negative.
            Form::Sum(terms) if terms.len() == 1 => {
                parts[0] = std::mem::take(&mut parts[0]).negated();
                return self.distribute(&terms[0].1, divides, parts);
            }
            _ => {}
        }
        let factor = self.function(node)?;
        let own = [factor.numerator.clone(), factor.below()];
        for (index, polynomial) in own.into_iter().enumerate() {
            let part = &mut parts[index ^ usize::from(divides)];
            *part = part.times(&polynomial.into(), self.work).map_err(limit(node.at))?;
        }
        Ok(())
    }
}
