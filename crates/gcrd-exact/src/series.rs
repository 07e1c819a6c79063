//! From the differential equation of a series Σ a(n)·tⁿ to the recurrence of a, and back.
//!
//! On coefficients, t acts as S⁻¹ and Euler's operator θ = t·D as n.

use crate::integer::{EulerForm, Poly, Rows};
use crate::{Algebra, Error, Integer, Operator, Solver, limits};

impl Solver<'_> {
    /// For a differential operator, the recurrence that the coefficients of each series that it
    /// annihilates satisfy, with a(n) its lowest term. For a recurrence, a differential operator that
    /// annihilates the series of every sequence that satisfies it from n = 0 on.
    pub fn convert(&self, operator: &Operator) -> Result<Operator, Error> {
        limits::check_operators(std::slice::from_ref(operator), self.watch)?;
        let (order, degree) = (operator.order() as f64, operator.degree() as f64);
        match self.algebra {
            Algebra::Shift => {
                limits::check_product(Algebra::Shift, (order + degree, 0.0), (0.0, order + degree))?
            }
            // Each coefficient multiplies one polynomial, whose degree is at most the order.
            _ => limits::check_product(self.algebra, (order, degree), (0.0, order))?,
        }
        let (rows, denominator) = operator.cleared(self.watch)?;
        let converted = match self.algebra {
            Algebra::Shift => self.equation(&rows)?,
            _ => self.recurrence(&rows)?,
        };
        Operator::over(&converted, &denominator, self.watch)
    }

    /// The recurrence of a series that solves `equation`. The term a(n + i) meets the i-th polynomial from the end of
    /// the Euler form, at θ = n + i.
    pub(crate) fn recurrence(&self, equation: &Rows) -> Result<Rows, Error> {
        let EulerForm(polys) = EulerForm::of(equation, self.watch)?;
        let row = |(i, poly): (usize, &Poly)| self.proceed().map(|()| poly.translated(&i.into()));
        polys.iter().rev().enumerate().map(row).collect::<Result<_, _>>().map(Rows::new)
    }

    /// The differential equation of a series that solves `recurrence`. For order r, p(n)·Sⁱ becomes tʳ⁻ⁱ·p(θ − i).
    fn equation(&self, recurrence: &Rows) -> Result<Rows, Error> {
        // At n = −k the recurrence would constrain the first terms, unless it reads 0 = 0 there.
        let constrains =
            |&k: &usize| recurrence.polys()[k..].iter().any(|row| !row.at(-(k as i64)).is_zero());
        let mut factors = (1..=recurrence.order()).filter(constrains).map(|k| Poly::linear(1, k));
        let factor =
            factors.try_fold(Poly::constant(1), |all, next| all.times(&next, self.watch))?;
        let whole = recurrence.multiplied(&factor, self.watch)?;
        let lowered =
            |(i, row): (usize, &Poly)| self.proceed().map(|()| row.translated(&-Integer::from(i)));
        let polys = whole.polys().iter().enumerate().rev().map(lowered);
        EulerForm(polys.collect::<Result<_, _>>()?).to_rows(self.watch)
    }
}
