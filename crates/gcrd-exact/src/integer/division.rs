//! Right division with the least denominator, at the cost of the product that it undoes.

use super::{Poly, Rows};
use crate::{Error, Solver};

/// `denominator`·dividend = `numerator`·divisor.
#[derive(Clone, Debug)]
pub(crate) struct Quotient {
    pub(crate) numerator: Rows,
    pub(crate) denominator: Poly,
}

impl Solver<'_> {
    /// The right quotient of `dividend` by `divisor`; `None` if a remainder is left.
    pub(crate) fn quotient(
        &self,
        dividend: &Rows,
        divisor: &Rows,
    ) -> Result<Option<Quotient>, Error> {
        if divisor.is_negative() {
            return self.quotient(&dividend.negated(), &divisor.negated());
        }
        let watch = self.watch;
        let Some(steps) = dividend.order().checked_sub(divisor.order()) else { return Ok(None) };
        let mut shifts = vec![divisor.clone()];
        for step in 0..steps {
            shifts.push(shifts[step].shifted(self.algebra, watch)?);
        }
        // A row of the rest, negated, is formed only when it is due: from the top down, and then all that must be zero.
        let excess = |terms: &[Poly], denominator: &Poly, row: usize| {
            let of_shifts = terms
                .iter()
                .zip(&shifts)
                .filter_map(|(term, shift)| Some([term, shift.polys().get(row)?]));
            let negated = denominator.negated();
            let pairs: Vec<_> = of_shifts
                .filter(|[term, _]| !term.is_zero())
                .chain([[&negated, &dividend.polys()[row]]])
                .collect();
            self.proceed().and_then(|()| Poly::sum_of_products(&pairs, watch))
        };
        let (mut terms, mut denominator) = (vec![Poly::default(); steps + 1], Poly::constant(1));
        for (step, shift) in shifts.iter().enumerate().rev() {
            let (top, lead) = (
                excess(&terms, &denominator, shift.order())?.negated(),
                &shift.polys()[shift.order()],
            );
            terms[step] = match top.divided(lead, watch)? {
                Some(term) => term,
                None => {
                    let mut parts = self.split_content(&[top, lead.clone()])?.parts;
                    let missing = parts.remove(1);
                    for term in terms.iter_mut().chain([&mut denominator]) {
                        *term = term.times(&missing, watch)?;
                    }
                    parts.remove(0)
                }
            };
        }
        for row in 0..divisor.order() {
            if !excess(&terms, &denominator, row)?.is_zero() {
                return Ok(None);
            }
        }
        Ok(Some(Quotient { numerator: Rows::new(terms), denominator }))
    }
}
