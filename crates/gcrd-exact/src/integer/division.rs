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
        let (mut rest, mut denominator) = (dividend.clone(), Poly::constant(1));
        let mut terms = vec![Poly::default(); steps + 1];
        for (step, shift) in shifts.iter().enumerate().rev() {
            self.proceed()?;
            let (Some(top), Some(lead)) = (rest.polys().get(shift.order()), shift.polys().last())
            else {
                continue;
            };
            terms[step] = match top.divided(lead, watch)? {
                Some(term) => term,
                None => {
                    let mut parts = self.split_content(&[top.clone(), lead.clone()])?.parts;
                    let missing = parts.remove(1);
                    rest = rest.multiplied(&missing, watch)?;
                    for term in terms.iter_mut().chain([&mut denominator]) {
                        *term = term.times(&missing, watch)?;
                    }
                    parts.remove(0)
                }
            };
            rest.add_multiple(&terms[step].negated(), shift, watch)?;
        }
        Ok(rest.polys().is_empty().then(|| Quotient { numerator: Rows::new(terms), denominator }))
    }
}
