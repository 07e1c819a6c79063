//! The terms of a series xᵉ·Σ yₙ·xⁿ modulo primes, from the recurrence Σ Qⱼ(e + n − j)·yₙ₋ⱼ = 0 of an Euler form.

use crate::integer::EulerForm;
use crate::kernel::field::{Field, vectorized};
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::table::Table;
use crate::watch::Watch;
use crate::{Error, Rational};

/// The cancel hook is polled after this many terms.
const TERMS_PER_POLL: usize = 64;

pub(super) struct Unrolling<'a> {
    field: &'a Field,
    /// A column for each Qⱼ.
    polys: Table,
    /// The exponents e + n of the terms.
    pub(super) exponents: Residues,
    /// For each term, the inverse of Q₀(e + n), or zero where Q₀ vanishes and leaves the term free.
    inverses: Residues,
}

/// A truncated series, and the coefficients of the operator applied to it.
pub(super) struct Unrolled {
    pub(super) terms: Residues,
    pub(super) residual: Residues,
}

impl<'a> Unrolling<'a> {
    /// The recurrence for the first `count` terms; `None` if the field is unlucky.
    pub(super) fn new(
        field: &'a Field,
        form: &EulerForm,
        exponent: &Rational,
        count: usize,
    ) -> Option<Self> {
        let columns: Vec<Residues> =
            form.0.iter().map(|poly| field.residues(poly.coefficients())).collect();
        let mut exponents = vec![field.fractions(std::slice::from_ref(exponent))?[0]; count];
        field.add_multiple(
            &mut exponents,
            Residue::ONE,
            &(0..count as u32).map(Residue::small).collect::<Residues>(),
        );
        let mut indicial = vec![Residue::ZERO; count];
        vectorized!(field, |lanes| {
            for &c in columns[0].iter().rev() {
                for (value, &at) in indicial.iter_mut().zip(&exponents) {
                    *value = lanes.mul_add(*value, at, c);
                }
            }
        });
        let mut inverses: Residues =
            indicial.iter().map(|&c| if c.is_zero() { Residue::ONE } else { c }).collect();
        field.invert_all(&mut inverses)?;
        inverses
            .iter_mut()
            .zip(indicial)
            .filter(|pair| pair.1.is_zero())
            .for_each(|pair| *pair.0 = Residue::ZERO);
        Some(Self { field, polys: Table::from_columns(&columns), exponents, inverses })
    }

    /// The indices of the terms that the recurrence leaves free.
    pub(super) fn free_terms(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.inverses.len()).filter(|&n| self.inverses[n].is_zero())
    }

    /// The series that begins with the `initial` terms, and whose later free terms are zero.
    pub(super) fn series(&self, initial: &[Residue], watch: Watch<'_>) -> Result<Unrolled, Error> {
        let (count, width) = (self.exponents.len(), self.polys.width);
        let (mut terms, mut residual) =
            (Vec::with_capacity(count), vec![Residue::ZERO; count + width]);
        let mut values = vec![Residue::ZERO; width];
        for (n, (&at, &inverse)) in self.exponents.iter().zip(&self.inverses).enumerate() {
            if n % TERMS_PER_POLL == 0 {
                watch.proceed()?;
            }
            let term =
                initial.get(n).copied().unwrap_or_else(|| -self.field.mul(residual[n], inverse));
            terms.push(term);
            if term.is_zero() {
                continue;
            }
            values.fill(Residue::ZERO);
            vectorized!(self.field, |lanes| {
                for line in self.polys.lines().rev() {
                    for (value, &c) in values.iter_mut().zip(line) {
                        *value = lanes.mul_add(*value, at, c);
                    }
                }
                lanes.add_multiple(&mut residual[n..], term, &values);
            });
        }
        Ok(Unrolled { terms, residual })
    }
}
