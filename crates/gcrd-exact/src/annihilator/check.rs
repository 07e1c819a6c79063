//! The check of an equation on every term, in integers.

use dashu_base::Gcd;
use dashu_int::UBig;

use super::{Annihilator, Sequence};
use crate::integer::{Poly, Rows};
use crate::{Algebra, Error, Integer, Rational, Solver};

/// The number of equations that share one denominator. The common denominator of all terms can be far longer than any
/// term.
const EQUATIONS_PER_BLOCK: usize = 128;

/// The cancel hook is polled after this many equations, since one with long terms takes milliseconds.
const EQUATIONS_PER_POLL: usize = 16;

impl Solver<'_> {
    /// Applies `operator` to the sequence. The first `needed` terms determined it, and so do not confirm it. `None`
    /// if it fails by a multiple of the `modulus` from which it was lifted: its true coefficients are then longer.
    pub(super) fn check(
        &self,
        operator: Rows,
        sequence: Sequence<'_>,
        needed: usize,
        modulus: &UBig,
    ) -> Result<Option<Annihilator>, Error> {
        let is_series = self.algebra != Algebra::Shift;
        let converted = is_series.then(|| self.recurrence(&operator)).transpose()?;
        let recurrence = converted.as_ref().unwrap_or(&operator);
        let (order, count) = (recurrence.order(), sequence.terms.len());
        let (mut failures, mut spare) = (Vec::new(), 0);
        // Each equation is numbered by the position of its last term. A series has zeros before its first.
        for block in (if is_series { 0 } else { order }..count).step_by(EQUATIONS_PER_BLOCK) {
            let (from, to) = (block.saturating_sub(order), count.min(block + EQUATIONS_PER_BLOCK));
            let integers = cleared(&sequence.terms[from..to]);
            for last in block..to {
                if last % EQUATIONS_PER_POLL == 0 {
                    self.proceed()?;
                }
                let index = sequence.offset + last as i64;
                let window =
                    recurrence.polys().iter().rev().zip(integers[..=last - from].iter().rev());
                let (mut sum, mut is_trivial) = (Integer::ZERO, true);
                for (poly, term) in window.filter(|(_, term)| !term.is_zero()) {
                    let product = poly.at(index - order as i64) * term;
                    is_trivial &= product.is_zero();
                    sum += product;
                }
                if !sum.is_zero() {
                    if (sum % modulus).is_zero() {
                        return Ok(None);
                    }
                    failures.push(index);
                } else if !is_trivial && last >= needed {
                    spare += 1;
                }
            }
        }
        Ok(Some(Annihilator { operator: operator.into(), failures, spare }))
    }

    /// The recurrence L in `recurrence` = Sᵏ·L, for the largest k.
    pub(super) fn without_shift(&self, recurrence: Rows) -> Result<Rows, Error> {
        let shift = recurrence.polys().iter().take_while(|poly| poly.is_zero()).count();
        if shift == 0 || self.algebra != Algebra::Shift {
            return Ok(recurrence);
        }
        let argument = Poly::new(vec![-Integer::from(shift), Integer::ONE]);
        let moved = |poly: &Poly| {
            poly.coefficients().iter().try_rfold(Poly::default(), |higher, c| {
                let mut sum = Poly::constant(c.clone());
                sum.add_product(&higher, &argument, self.watch).map(|()| sum)
            })
        };
        Ok(Rows::new(recurrence.polys()[shift..].iter().map(moved).collect::<Result<_, _>>()?))
    }
}

/// The terms times their least common denominator.
fn cleared(terms: &[Rational]) -> Vec<Integer> {
    // The last denominator is most often a multiple of the others.
    let common = terms.iter().map(Rational::denominator).rfold(UBig::ONE, |common, below| {
        if (&common % below).is_zero() { common } else { below / (&common).gcd(below) * common }
    });
    terms.iter().map(|term| term.numerator() * (&common / term.denominator())).collect()
}
