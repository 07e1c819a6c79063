//! The GCRD of operators over the integers.
//!
//! For orders m and n, the Sylvester matrix has rank m + n − r, and at a point modulo a prime no
//! more. So one rank proves that the order is at most r, and a candidate of that order which divides
//! both is the GCRD. Its values come from the m + n − 2r rows of the subresultant.

use crate::integer::{Poly, Quotient, Rows};
use crate::modular::field::Field;
use crate::modular::lifting::Image;
use crate::modular::matrix::{Matrix, Shifts};
use crate::{Error, Solver};

impl Solver<'_> {
    /// The GCRD of one or more non-zero operators, and the quotient of each by it.
    pub(crate) fn common_divisor(
        &self,
        operators: &[Rows],
    ) -> Result<(Rows, Vec<Quotient>), Error> {
        if operators.iter().all(|operator| operator.degree() == 0) {
            return self.of_constants(operators);
        }
        let [first, others @ ..] = operators else { return Err(Error::NoOperator) };
        let (mut divisor, mut quotients) = self.of_pair(first, others.first().unwrap_or(first))?;
        if others.len() != 1 {
            for operator in others.iter().skip(1) {
                divisor = self.of_pair(&divisor, operator)?.0;
            }
            quotients =
                self.quotients(operators.iter(), &divisor)?.expect("each pair was verified");
        }
        Ok((divisor, quotients))
    }

    /// Operators with constant coefficients commute, and are polynomials in D.
    fn of_constants(&self, operators: &[Rows]) -> Result<(Rows, Vec<Quotient>), Error> {
        let polys: Vec<Poly> = operators.iter().flat_map(|f| f.transposed().into_polys()).collect();
        let split = self.split_content(&polys)?;
        let integer = Poly::integer_content([&split.content]);
        let quotient = |part: &Poly| Quotient {
            numerator: Rows::from(part.scaled(&integer)).transposed(),
            denominator: Poly::constant(1),
        };
        let divisor = split
            .content
            .divided(&Poly::constant(integer.clone()), self.watch)?
            .expect("the content divides");
        Ok((Rows::from(divisor).transposed(), split.parts.iter().map(quotient).collect()))
    }

    pub(crate) fn of_pair(&self, f: &Rows, g: &Rows) -> Result<(Rows, Vec<Quotient>), Error> {
        let verify = |candidate| {
            let divisor = Rows::new(candidate);
            Ok(self.quotients([f, g].into_iter(), &divisor)?.map(|quotients| (divisor, quotients)))
        };
        self.lift(|field| self.image(field, f, g), verify)
    }

    fn image(&self, field: &Field, f: &Rows, g: &Rows) -> Result<Option<Image>, Error> {
        let (m, n) = (f.order(), g.order());
        let order = self.most_order(field, f, g)?;
        if order == 0 {
            return Ok(Some(Image { polys: vec![vec![field.small(1)]], shared: 0 }));
        }
        let (blocks, width) = match order {
            _ if order > m.min(n) => return Ok(None),
            _ if order == m.min(n) => {
                (vec![Shifts::new(field, self.algebra, if m < n { f } else { g }, 1)], order + 1)
            }
            _ => (
                vec![
                    Shifts::new(field, self.algebra, f, n - order),
                    Shifts::new(field, self.algebra, g, m - order),
                ],
                m + n - order,
            ),
        };
        let values_at =
            |point| Matrix::at(field, &blocks, point, width).last_row(width - order - 1);
        Ok(self.interpolate(field, values_at)?.map(|polys| Image { polys, shared: order }))
    }

    /// The nullity of the Sylvester matrix at one point. Each prime has another, so that no point
    /// stays unlucky.
    pub(crate) fn most_order(&self, field: &Field, f: &Rows, g: &Rows) -> Result<usize, Error> {
        let size = f.order() + g.order();
        let blocks = [
            Shifts::new(field, self.algebra, f, g.order()),
            Shifts::new(field, self.algebra, g, f.order()),
        ];
        let mut matrix = Matrix::at(field, &blocks, self.point_for(field), size);
        let mut nullity = size;
        for _ in 0..size {
            self.proceed()?;
            nullity -= matrix.eliminate(1);
        }
        Ok(nullity)
    }

    fn quotients<'r>(
        &self,
        operators: impl Iterator<Item = &'r Rows>,
        divisor: &Rows,
    ) -> Result<Option<Vec<Quotient>>, Error> {
        let quotient = |operator: &Rows| match divisor.order() {
            0 => Ok(Some(Quotient { numerator: operator.clone(), denominator: Poly::constant(1) })),
            _ => self.quotient(operator, divisor),
        };
        operators.map(quotient).collect()
    }
}
