//! Products of the factors of an operator, and the rational function that stands before them.

use super::{Factor, Factorization};
use crate::integer::{Poly, Rows};
use crate::{Algebra, Cofactor, CommonDivisor, Error, Operator, Solver};

impl Solver<'_> {
    /// The factorization into `factors` whose product is a rational function times `operator`. The leading coefficients
    /// alone give that function.
    pub(super) fn factorization(
        &self,
        operator: &Operator,
        factors: Vec<Factor>,
    ) -> Result<Factorization, Error> {
        let (_, cleared_by) = operator.cleared(self.watch)?;
        let (mut leading, mut shift) = (Poly::constant(cleared_by), 0);
        for factor in &factors {
            leading = &leading * &self.leading_of(&factor.operator)?.translated(&shift.into());
            shift += if self.algebra == Algebra::Shift { factor.operator.order() } else { 0 };
        }
        let Cofactor { numerator, denominator } =
            self.fraction(self.leading_of(operator)?.into(), leading)?;
        Ok(Factorization { factors, numerator, denominator })
    }

    /// The product of the last `count` factors of the `whole` as a divisor, with the rest as its cofactor.
    #[doc(hidden)]
    pub fn last_factors(
        &self,
        whole: &Factorization,
        count: usize,
    ) -> Result<CommonDivisor, Error> {
        let (left, right) = whole.factors.split_at(whole.factors.len() - count);
        let (divisor, content) = self.primitive_part(&self.multiplied_out(right)?)?;
        let [above, below] =
            [&whole.numerator, &whole.denominator].map(|part| self.leading_of(part));
        let cofactor =
            self.multiplied_out(left)?.times(&content.into(), self.algebra, self.watch)?;
        let cofactor = self.fraction(cofactor.multiplied(&above?, self.watch)?, below?)?;
        Ok(CommonDivisor { divisor: divisor.into(), cofactors: vec![cofactor] })
    }

    pub(super) fn multiplied_out(&self, factors: &[Factor]) -> Result<Rows, Error> {
        factors.iter().try_rfold(Rows::one(), |product, factor| {
            factor.operator.cleared(self.watch)?.0.times(&product, self.algebra, self.watch)
        })
    }

    /// The leading coefficient of `operator`, once its denominators are cleared.
    fn leading_of(&self, operator: &Operator) -> Result<Poly, Error> {
        Ok(operator.cleared(self.watch)?.0.into_polys().pop().unwrap_or_default())
    }

    /// `numerator` over a `denominator` whose highest coefficient is positive, in lowest terms.
    fn fraction(&self, numerator: Rows, denominator: Poly) -> Result<Cofactor, Error> {
        let (mut numerators, denominator) = self.in_lowest_terms(vec![numerator], denominator)?;
        Ok(Cofactor {
            numerator: numerators.remove(0).into(),
            denominator: Rows::from(denominator).into(),
        })
    }
}
