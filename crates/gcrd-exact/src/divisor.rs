//! The GCRD of operators over the integers.
//!
//! For orders m and n, the Sylvester matrix has rank m + n − r, and at a point modulo a prime no
//! more. So one rank proves that the order is at most r, and a candidate of that order which divides
//! both is the GCRD. Its values come from the m + n − 2r rows of the subresultant.

use dashu_base::Gcd;

use crate::integer::{Poly, Quotient, Rows};
use crate::kernel::euclid::gcd;
use crate::kernel::field::Field;
use crate::kernel::lanes::Residue;
use crate::kernel::table::Table;
use crate::modular::interpolation::Witness;
use crate::modular::lifting::{Candidate, Image};
use crate::modular::reconstruction::Vector;
use crate::modular::shifts::{Shifts, reduced};
use crate::{Algebra, Error, Integer, Solver};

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

    /// The GCRD of operators with constant coefficients, which commute and are polynomials in D.
    fn of_constants(&self, operators: &[Rows]) -> Result<(Rows, Vec<Quotient>), Error> {
        let polys: Vec<Poly> = operators.iter().flat_map(|f| f.transposed().into_polys()).collect();
        let split = self.split_content(&polys)?;
        let integer = Poly::integer_content([&split.content], self.watch)?;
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
        let verify = |mut candidate: Candidate| {
            let divisor = Rows::new(candidate.vectors.remove(0));
            Ok(self.quotients([f, g].into_iter(), &divisor)?.map(|quotients| (divisor, quotients)))
        };
        // Unless a cofactor has a denominator, the GCRD's highest coefficient divides `top`, which halves the primes.
        let top = Integer::from(f.top().gcd(g.top()));
        let image = |solver: &Solver<'_>, field: &Field| {
            let found = solver.divisor_in(field, &reduced(field, f), &reduced(field, g))?;
            Ok(found.and_then(|divisor| {
                let vector = Vector::of_columns(field, &divisor, divisor.width)?;
                Some(Image {
                    vectors: vec![vector.with_top(field, &top)?],
                    shared: divisor.width - 1,
                })
            }))
        };
        self.lift(self.sylvester_minors([f, g]), image, verify)
    }

    /// The GCRD in one field, without content; `None` if the field is unlucky.
    pub(crate) fn divisor_in(
        &self,
        field: &Field,
        f: &Table,
        g: &Table,
    ) -> Result<Option<Table>, Error> {
        let (f, g) = if f.width <= g.width { (f, g) } else { (g, f) };
        let (m, n) = (f.width - 1, g.width - 1);
        let point = self.witness_point(field);
        let sylvester = self.rows(&[Shifts::new(f, n), Shifts::new(g, m)], &point, &(0..1))?;
        let Some(echelon) = self.eliminate(field, sylvester, 0)? else { return Ok(None) };
        let order = m + n - echelon.rank();
        if order == 0 {
            return Ok(Some(Table::single(vec![Residue::ONE])));
        }
        // The last row of the echelon form is the GCRD at that point.
        let Some(values) = echelon.last_pivot(order + 1).filter(|_| order <= m) else {
            return Ok(None);
        };
        let witness = Witness { point, values: values.to_vec() };
        let counts = if order == m { [1, 0] } else { [n - order, m - order] };
        let shifts = [Shifts::new(f, counts[0]), Shifts::new(g, counts[1])];
        let last_row = |solver: &Solver<'_>, rows| {
            Ok(solver.eliminate(field, rows, order + 1)?.and_then(|matrix| matrix.last_row()))
        };
        // In a product, the factors often have half the degree.
        let count = f.line_count().min(g.line_count()) + 1;
        let most_degree = counts[0] * f.line_count() + counts[1] * g.line_count();
        // If both are products with polynomial cofactors, the GCRD's leading coefficient divides both of theirs.
        let leading = |operator: &Table| operator.column(operator.width - 1);
        let likely_leading = (self.algebra == Algebra::Differential)
            .then(|| gcd(field, leading(f), leading(g)))
            .flatten();
        self.interpolate_ratios(&witness, likely_leading, count, most_degree, |points, range| {
            self.at_points(&shifts, points, range, last_row)
        })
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
