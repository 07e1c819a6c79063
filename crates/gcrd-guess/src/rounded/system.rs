//! The linear conditions on the coefficients of one shape, each over its own rounding error.
//!
//! A recurrence is written in the basis (n + i)ʲ·Sⁱ, in which its integers tend to be least.

use gcrd_exact::{Algebra, Integer, Operator, Rational};

use super::fixed::{log2, log2_of_fraction, quotient, shifted};
use crate::{Shape, Terms};

/// tʲ·Dⁱ or (n + i)ʲ·Sⁱ.
#[derive(Clone, Copy)]
pub(super) struct Monomial {
    algebra: Algebra,
    order: usize,
    degree: usize,
}

impl Monomial {
    pub(super) fn all(algebra: Algebra, shape: Shape) -> Vec<Self> {
        let of_degree =
            |degree| (0..=shape.order).map(move |order| Self { algebra, order, degree });
        (0..=shape.degree).flat_map(of_degree).collect()
    }

    /// The monomial takes the term this far after a(n), at the index or the power n.
    pub(super) fn reach(self) -> i64 {
        self.order as i64 - if self.algebra == Algebra::Shift { 0 } else { self.degree as i64 }
    }

    /// What the monomial multiplies the term of this `index` by.
    pub(super) fn factor(self, index: i64) -> Integer {
        match self.algebra {
            Algebra::Shift => Integer::from(index).pow(self.degree),
            _ => (0..self.order as i64).map(|k| Integer::from(index - k)).product(),
        }
    }
}

/// The operator with these coefficients.
pub(super) fn operator(monomials: &[Monomial], coefficients: &[Integer]) -> Operator {
    let size = |part: fn(&Monomial) -> usize| monomials.iter().map(part).max().unwrap_or(0) + 1;
    let mut rows = vec![vec![Integer::ZERO; size(|term| term.degree)]; size(|term| term.order)];
    monomials
        .iter()
        .zip(coefficients)
        .for_each(|(term, c)| rows[term.order][term.degree] = c.clone());
    for (i, row) in rows.iter_mut().enumerate().filter(|_| monomials[0].algebra == Algebra::Shift) {
        // Taylor's shift, from powers of n + i to those of n.
        for done in 0..row.len() {
            for j in (done..row.len() - 1).rev() {
                let carried = &row[j + 1] * i;
                row[j] += carried;
            }
        }
    }
    Operator::from_rows(rows)
}

/// The terms in binary.
pub(super) struct Data {
    offset: i64,
    /// The terms; `None` for a zero.
    terms: Vec<Option<Term>>,
    /// The most by which a term exceeds its error.
    pub(super) bits: usize,
    guard_bits: usize,
}

/// About `mantissa`·2^`exponent`.
struct Term {
    mantissa: Integer,
    exponent: isize,
    log_error: f64,
}

impl Data {
    /// Errors are raised to where a term has `most_bits`, and it is kept to `guard_bits` more.
    pub(super) fn new(terms: &Terms, most_bits: usize, guard_bits: usize) -> Self {
        let mut bits = 0;
        let binary = |(position, value): (usize, &Rational)| {
            let size = Some(value).filter(|value| !value.is_zero()).map(log2_of_fraction)?;
            let log_error = log2_of_fraction(terms.error(position)).max(size - most_bits as f64);
            bits = bits.max((size - log_error).ceil() as usize);
            let exponent = log_error.floor() as isize - guard_bits as isize;
            let mantissa = quotient(value.numerator(), value.denominator().as_ibig(), -exponent);
            Some(Term { mantissa, exponent, log_error })
        };
        let converted = terms.values.iter().enumerate().map(binary).collect();
        Self { offset: terms.offset, terms: converted, bits, guard_bits }
    }

    /// A row for each condition that does not read 0 = 0, with the guard bits after the point. For
    /// coefficients of at most 1, its error is at most 1.
    pub(super) fn rows(&self, monomials: &[Monomial]) -> impl Iterator<Item = Vec<Integer>> {
        let reach = monomials.iter().map(|monomial| monomial.reach()).max().unwrap_or(0);
        let first = if monomials[0].algebra == Algebra::Shift { 0 } else { -reach };
        (first..self.terms.len() as i64 - reach).filter_map(|row| self.row(row, monomials))
    }

    fn row(&self, row: i64, monomials: &[Monomial]) -> Option<Vec<Integer>> {
        let entry = |monomial: &Monomial| {
            let position = row + monomial.reach();
            let term = self.terms[usize::try_from(position).ok()?].as_ref()?;
            Some((monomial.factor(self.offset + position), term)).filter(|entry| !entry.0.is_zero())
        };
        let entries: Vec<Option<(Integer, &Term)>> = monomials.iter().map(entry).collect();
        let logs: Vec<f64> =
            entries.iter().flatten().map(|(factor, term)| log2(factor) + term.log_error).collect();
        let largest = logs.iter().copied().reduce(f64::max)?;
        let log_error = largest + logs.iter().map(|log| (log - largest).exp2()).sum::<f64>().log2();
        let unit = log_error.ceil() as isize - self.guard_bits as isize;
        let scaled = |(factor, term): (Integer, &Term)| {
            shifted(factor * &term.mantissa, term.exponent - unit)
        };
        Some(entries.into_iter().map(|entry| entry.map(scaled).unwrap_or_default()).collect())
    }
}
