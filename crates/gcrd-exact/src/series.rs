//! From the differential equation of a series Σ a(n)·tⁿ to the recurrence of a, and back.
//!
//! On coefficients, t acts as S⁻¹ and Euler's operator θ = t·D as n.

use crate::integer::{Poly, Rows};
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

    /// The recurrence of a series that solves `equation`. The coefficient of tⁿ in tʲDⁱ·y is (n − j + 1)…(n − j +
    /// i)·a(n − j + i).
    pub(crate) fn recurrence(&self, equation: &Rows) -> Result<Rows, Error> {
        let lowest = terms(equation).map(|(i, j, _)| i - j).min().unwrap_or(0);
        let mut rows = vec![Poly::default(); equation.order() + equation.degree() + 1];
        for j in 0..=equation.degree() as i64 {
            self.proceed()?;
            let mut rising = Poly::constant(1);
            for (i, row) in (0..).zip(equation.polys()) {
                if let Some(c) = row.coefficients().get(j as usize).filter(|c| !c.is_zero()) {
                    let sum = &mut rows[(i - j - lowest) as usize];
                    sum.add_product(&Poly::constant(c.clone()), &rising, self.watch)?;
                }
                rising = rising.times(&linear(i + 1 - j - lowest), self.watch)?;
            }
        }
        Ok(Rows::new(rows))
    }

    /// The differential equation of a series that solves `recurrence`. For order r, p(n)·Sⁱ becomes tʳ·p(θ)·t⁻ⁱ.
    fn equation(&self, recurrence: &Rows) -> Result<Rows, Error> {
        let order = recurrence.order();
        // At n = −k the recurrence would constrain the first terms, unless it reads 0 = 0 there.
        let constrains =
            |&k: &usize| recurrence.polys()[k..].iter().any(|row| !row.at(-(k as i64)).is_zero());
        let mut factors = (1..=order).filter(constrains).map(|k| linear(k as i64));
        let factor =
            factors.try_fold(Poly::constant(1), |all, next| all.times(&next, self.watch))?;
        let whole = recurrence.multiplied(&factor, self.watch)?;
        let mut sum = vec![vec![Integer::ZERO; order + whole.degree() + 1]; whole.degree() + 1];
        for (i, row) in whole.polys().iter().enumerate() {
            self.proceed()?;
            for (k, c) in in_derivatives(row, i).into_iter().enumerate() {
                sum[k][order - i + k] += c;
            }
        }
        let sum = Rows::new(sum.into_iter().map(Poly::new).collect());
        let shared = terms(&sum).map(|term| term.1).min().unwrap_or(0) as usize;
        let lowered =
            |row: &Poly| Poly::new(row.coefficients().iter().skip(shared).cloned().collect());
        Ok(Rows::new(sum.polys().iter().map(lowered).collect()))
    }
}

/// The cₖ in p(θ − `offset`) = Σ cₖ·tᵏDᵏ, by Horner's rule: θ·tᵏDᵏ = tᵏ⁺¹Dᵏ⁺¹ + k·tᵏDᵏ.
fn in_derivatives(poly: &Poly, offset: usize) -> Vec<Integer> {
    let mut sum: Vec<Integer> = Vec::new();
    for c in poly.coefficients().iter().rev() {
        sum.insert(0, c.clone());
        for k in 0..sum.len() - 1 {
            let term = &sum[k + 1] * (k as i64 - offset as i64);
            sum[k] += term;
        }
    }
    sum
}

/// The variable plus a constant.
fn linear(constant: i64) -> Poly {
    Poly::new(vec![constant.into(), Integer::ONE])
}

/// The non-zero terms, with their order and degree.
fn terms(rows: &Rows) -> impl Iterator<Item = (i64, i64, &Integer)> {
    let all = (0..)
        .zip(rows.polys())
        .flat_map(|(i, row)| (0..).zip(row.coefficients()).map(move |(j, c)| (i, j, c)));
    all.filter(|term| !term.2.is_zero())
}
