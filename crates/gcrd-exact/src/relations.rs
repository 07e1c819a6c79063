//! Relations Σ xₖ·pₖ = 0 of known orders: the LCLM and Bézout's identity.
//!
//! For orders m and n and a GCRD h of order r, a·f + b·g = 0 has one solution of orders n − r and
//! m − r, up to scale, and a·f + b·g + c·h = 0 has one of orders one less. Its values are the
//! combination of rows that elimination turns to zero.

use crate::integer::{Poly, Quotient, Rows};
use crate::modular::field::Field;
use crate::modular::lifting::Image;
use crate::modular::matrix::{Matrix, Shifts};
use crate::{Error, Solver, limits};

impl Solver<'_> {
    /// The LCLM without content, and its quotient by each operator.
    pub(crate) fn common_multiple(
        &self,
        operators: &[Rows],
    ) -> Result<(Rows, Vec<Quotient>), Error> {
        // Each multiplier times its operator is the multiple so far.
        let (mut multiple, mut multipliers) = (operators[0].clone(), vec![Rows::one()]);
        for operator in &operators[1..] {
            limits::check_relation(&multiple, operator)?;
            let order = self.of_pair(&multiple, operator)?.0.order();
            let counts = [operator.order() - order + 1, multiple.order() - order + 1];
            let found = self.relation(&[(&multiple, counts[0]), (operator, counts[1])])?;
            for multiplier in multipliers.iter_mut().chain([&mut multiple]) {
                *multiplier = found[0].times(multiplier, self.algebra, self.watch)?;
            }
            multipliers.push(found[1].negated());
        }
        if multiple.is_negative() {
            multiple = multiple.negated();
            multipliers.iter_mut().for_each(|multiplier| *multiplier = multiplier.negated());
        }
        let split = self.split_content(multiple.polys())?;
        let quotient = |numerator| Quotient { numerator, denominator: split.content.clone() };
        let quotients = multipliers.into_iter().map(quotient).collect();
        Ok((Rows::new(split.parts), quotients))
    }

    /// Multipliers, and their combination of the operators, which is a polynomial times the GCRD.
    pub(crate) fn combination(&self, operators: &[Rows]) -> Result<(Vec<Rows>, Rows), Error> {
        let (mut sum, mut multipliers) = (operators[0].clone(), vec![Rows::one()]);
        for operator in &operators[1..] {
            limits::check_relation(&sum, operator)?;
            let divisor = self.of_pair(&sum, operator)?.0;
            let order = divisor.order();
            let (left, right) = if order == sum.order() {
                (Rows::one(), Rows::default())
            } else if order == operator.order() {
                sum = operator.clone();
                (Rows::default(), Rows::one())
            } else {
                let terms = [
                    (&sum, operator.order() - order),
                    (operator, sum.order() - order),
                    (&divisor, 1),
                ];
                let mut found = self.relation(&terms)?;
                sum = found[2].times(&divisor, self.algebra, self.watch)?.negated();
                (found.remove(0), found.remove(0))
            };
            for multiplier in &mut multipliers {
                *multiplier = left.times(multiplier, self.algebra, self.watch)?;
            }
            multipliers.push(right);
        }
        Ok((multipliers, sum))
    }

    /// The multipliers, each with the number of coefficients that stands beside its operator.
    fn relation(&self, terms: &[(&Rows, usize)]) -> Result<Vec<Rows>, Error> {
        let width = terms.iter().map(|(known, count)| known.order() + count).max().unwrap_or(0);
        let image = |field: &Field| {
            let blocks: Vec<Shifts> = terms
                .iter()
                .map(|&(known, count)| Shifts::new(field, self.algebra, known, count))
                .collect();
            let values_at =
                |point| Matrix::at(field, &blocks, point, width).with_history().last_row(width);
            Ok(self.interpolate(field, values_at)?.map(|polys| Image { polys, shared: 0 }))
        };
        let verify = |mut candidate: Vec<Poly>| {
            let (mut multipliers, mut sum) = (Vec::new(), Rows::default());
            for (index, &(known, count)) in terms.iter().enumerate() {
                self.proceed()?;
                multipliers.push(Rows::new(candidate.drain(..count).collect()));
                sum.add_product(&multipliers[index], known, self.algebra, self.watch)?;
            }
            Ok(sum.polys().is_empty().then_some(multipliers))
        };
        self.lift(image, verify)
    }
}
