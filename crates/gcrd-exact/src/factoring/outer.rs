//! Factors of order 1 on either side. A left factor is a right factor of the adjoint.

use super::first_order::{Choices, Ratio};
use crate::integer::{Quotient, Rows};
use crate::{Error, Solver};

/// A first-order right factor of an operator or of its adjoint.
pub(super) struct Outer<'a> {
    factor: Rows,
    /// The operator or the adjoint that the factor divides.
    multiple: &'a Rows,
    is_adjoint: bool,
}

impl Outer<'_> {
    pub(super) fn degree(&self) -> usize {
        self.factor.degree()
    }

    /// The right factor of the operator itself.
    pub(super) fn right_factor(self, solver: &Solver<'_>) -> Result<Rows, Error> {
        if self.is_adjoint {
            solver.complement(self.multiple, &self.factor)
        } else {
            Ok(self.factor)
        }
    }
}

impl Solver<'_> {
    /// A factor of order 1 on the right or on the left of the first of the `pair`, an operator and its adjoint, as far
    /// as the `orders` of a right factor allow. What is excluded is struck from them. `choices` takes an index in the
    /// pair.
    pub(super) fn outer_factor<'a>(
        &self,
        pair: [&'a Rows; 2],
        choices: impl Fn(usize) -> Result<Choices, Error>,
        orders: &mut Vec<usize>,
    ) -> Result<Option<Outer<'a>>, Error> {
        let (mut found, mut obstacle) = (Vec::<Outer<'a>>::new(), None);
        // At order 2 a left factor comes with a right one.
        for (side, order) in
            [1, pair[0].order() - 1].into_iter().enumerate().take(pair[0].order() - 1)
        {
            // A right factor of a higher degree than the operator may well have a simpler rival on the left.
            if orders.contains(&order)
                && found.iter().all(|right| right.degree() > pair[0].degree())
            {
                match choices(side)
                    .and_then(|choices| self.first_order_factor(pair[side], &choices))
                {
                    Ok(Some(factor)) => {
                        found.push(Outer { factor, multiple: pair[side], is_adjoint: side == 1 })
                    }
                    Ok(None) => orders.retain(|&other| other != order),
                    Err(error) => obstacle = Some(error),
                }
            }
        }
        match obstacle {
            Some(error) if found.is_empty() => Err(error),
            _ => Ok(found.into_iter().min_by_key(Outer::degree)),
        }
    }

    /// The right factor of an operator L that is left when its `adjoint` has the right factor `divisor`. From
    /// q·L* = Q·R follows L = R*·Q*·(1/q*).
    pub(super) fn complement(&self, adjoint: &Rows, divisor: &Rows) -> Result<Rows, Error> {
        let Quotient { numerator, denominator } = self.cofactor_of(adjoint, divisor)?;
        let denominator =
            &Rows::from(denominator).adjoint(self.algebra, self.watch)?.into_polys()[0];
        let reciprocal =
            Ratio::of_polynomial(denominator, self.algebra).of_reciprocal(self.algebra);
        let factor = self.conjugated(&numerator.adjoint(self.algebra, self.watch)?, &reciprocal)?;
        Ok(self.primitive_part(&factor)?.0)
    }
}
