//! A function h that solves an equation of order 1, given by the rational function X·h/h: the logarithmic derivative
//! h′/h, or the quotient h(n + 1)/h(n).

use crate::integer::{Poly, Rows};
use crate::{Algebra, Error, Integer, Solver};

/// X·h/h, not always in lowest terms.
#[derive(Clone, Debug)]
pub(in crate::factoring) struct Ratio {
    pub(super) numerator: Poly,
    pub(super) denominator: Poly,
}

impl Ratio {
    /// The ratio of the polynomial `poly`.
    pub(in crate::factoring) fn of_polynomial(poly: &Poly, algebra: Algebra) -> Self {
        let numerator = match algebra {
            Algebra::Shift => poly.translated(&Integer::ONE),
            _ => poly.derivative(),
        };
        Self { numerator, denominator: poly.clone() }
    }

    /// The ratio of 1/h.
    pub(in crate::factoring) fn of_reciprocal(self, algebra: Algebra) -> Self {
        match algebra {
            Algebra::Shift => Self { numerator: self.denominator, denominator: self.numerator },
            _ => Self { numerator: self.numerator.negated(), ..self },
        }
    }

    /// The ratio of the product of the two functions.
    pub(super) fn of_product(&self, other: &Self, algebra: Algebra) -> Self {
        let numerator = match algebra {
            Algebra::Shift => &self.numerator * &other.numerator,
            _ => &(&self.numerator * &other.denominator) + &(&other.numerator * &self.denominator),
        };
        Self { numerator, denominator: &self.denominator * &other.denominator }
    }

    /// The operator of order 1 that annihilates h.
    pub(super) fn annihilator(self) -> Rows {
        Rows::new(vec![self.numerator.negated(), self.denominator])
    }
}

impl Solver<'_> {
    /// A polynomial multiple of h⁻¹·`operator`·h, which annihilates y/h for each solution y of `operator`.
    pub(in crate::factoring) fn conjugated(
        &self,
        operator: &Rows,
        ratio: &Ratio,
    ) -> Result<Rows, Error> {
        let (Ratio { numerator, denominator }, watch) = (ratio, self.watch);
        // `power` is h⁻¹·Xⁱ·h times its denominator, and `sum` has been brought to the same denominator.
        let (mut power, mut sum) = (Rows::one(), Rows::from(operator.polys()[0].clone()));
        for (step, row) in operator.polys()[1..].iter().enumerate() {
            let raised = power.shifted(self.algebra, watch)?;
            if self.algebra == Algebra::Shift {
                sum = sum.multiplied(&denominator.translated(&step.into()), watch)?;
                power = raised.multiplied(numerator, watch)?;
            } else {
                sum = sum.multiplied(denominator, watch)?;
                power = power.multiplied(
                    &(numerator - &denominator.derivative().scaled(&step.into())),
                    watch,
                )?;
                power.add_multiple(denominator, &raised, watch)?;
            }
            sum.add_multiple(row, &power, watch)?;
        }
        Ok(sum)
    }
}
