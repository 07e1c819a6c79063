//! The linear conditions on the coefficients of one shape, each over its own rounding error.
//!
//! A recurrence is written in the basis (n + i)ʲ·Sⁱ, in which its integers tend to be least. With the
//! conditions W·A, the columns are those of [W·A; I]. Its triangular factor R then serves three ends: R⁻¹
//! bounds the singular values, R is a basis of the lattice, and the last column solves least squares.

use gcrd_exact::{Algebra, Integer, Operator, Rational};

use super::budget::Budget;
use super::fixed::{GUARD_BITS, log2, log2_of_fraction, quotient, shifted};
use super::orthogonal::{Orthogonal, orthogonalize};
use crate::{Error, Shape, Terms};

/// The coefficient of tʲ·Dⁱ or of (n + i)ʲ·Sⁱ.
pub(super) type Monomial = (usize, usize);

pub(super) fn monomials(shape: Shape) -> Vec<Monomial> {
    (0..=shape.degree).flat_map(|j| (0..=shape.order).map(move |i| (i, j))).collect()
}

/// The terms in binary.
pub(super) struct Data {
    algebra: Algebra,
    offset: i64,
    /// `None` for a zero.
    terms: Vec<Option<Term>>,
    /// The most by which a term exceeds its error.
    pub(super) bits: usize,
}

/// About `mantissa`·2^`exponent`.
struct Term {
    mantissa: Integer,
    exponent: isize,
    log_error: f64,
}

/// One condition: for each monomial a factor and a term, unless their product is zero.
pub(super) struct Condition<'a>(Vec<Option<(Integer, &'a Term)>>);

impl Data {
    /// Errors are raised to where a term has `most_bits`, and it is kept to `guard_bits` more.
    pub(super) fn new(
        terms: &Terms,
        algebra: Algebra,
        most_bits: usize,
        guard_bits: usize,
    ) -> Self {
        let mut bits = 0;
        let binary = |(position, value): (usize, &Rational)| {
            let size = Some(value).filter(|own| !own.is_zero()).map(log2_of_fraction)?;
            let log_error = log2_of_fraction(terms.error(position)).max(size - most_bits as f64);
            bits = bits.max((size - log_error).ceil() as usize);
            let exponent = log_error.floor() as isize - guard_bits as isize;
            let mantissa = quotient(value.numerator(), value.denominator().as_ibig(), -exponent);
            Some(Term { mantissa, exponent, log_error })
        };
        let converted = terms.values.iter().enumerate().map(binary).collect();
        Self { algebra, offset: terms.offset, terms: converted, bits }
    }

    /// Those of an equation of this `order` that do not read 0 = 0.
    pub(super) fn conditions<'a>(
        &'a self,
        order: usize,
        monomials: &'a [Monomial],
    ) -> impl Iterator<Item = Condition<'a>> {
        let is_series = self.algebra != Algebra::Shift;
        let first = if is_series { -(order as i64) } else { 0 };
        let condition = move |row: i64| {
            let entry = |&(i, j): &Monomial| {
                let position = row + i as i64 - if is_series { j as i64 } else { 0 };
                let term = self.terms[usize::try_from(position).ok()?].as_ref()?;
                let index = self.offset + position;
                let factor = match is_series {
                    true => (0..i as i64).map(|k| Integer::from(index - k)).product(),
                    false => Integer::from(index).pow(j),
                };
                (!factor.is_zero()).then_some((factor, term))
            };
            Condition(monomials.iter().map(entry).collect())
        };
        let all = (first..self.terms.len() as i64 - order as i64).map(condition);
        all.filter(|own| own.0.iter().any(Option::is_some))
    }

    /// The operator with these coefficients.
    pub(super) fn operator(&self, monomials: &[Monomial], coefficients: &[Integer]) -> Operator {
        let size = |part: fn(&Monomial) -> usize| monomials.iter().map(part).max().unwrap_or(0) + 1;
        let mut rows = vec![vec![Integer::ZERO; size(|own| own.1)]; size(|own| own.0)];
        monomials.iter().zip(coefficients).for_each(|(&(i, j), c)| rows[i][j] = c.clone());
        for (i, row) in rows.iter_mut().enumerate().filter(|_| self.algebra == Algebra::Shift) {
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
}

impl Condition<'_> {
    /// The logarithm of its largest error, for coefficients whose magnitudes have these logarithms.
    pub(super) fn log_noise(&self, log_sizes: &[f64]) -> f64 {
        let each = self.0.iter().zip(log_sizes);
        let logs: Vec<f64> = each
            .filter_map(|(entry, size)| {
                entry.as_ref().map(|(factor, term)| size + log2(factor) + term.log_error)
            })
            .collect();
        let largest = logs.iter().copied().fold(f64::MIN, f64::max);
        largest + logs.iter().map(|log| (log - largest).exp2()).sum::<f64>().log2()
    }
}

/// [W·A; I], factored. Each row of W·A has an error of at most 1.
pub(super) struct System {
    pub(super) factors: Orthogonal,
    /// The number of rows of W·A.
    pub(super) height: usize,
}

impl System {
    /// For coefficients of at most 1.
    pub(super) fn new(conditions: &[Condition<'_>], budget: &Budget<'_>) -> Result<Self, Error> {
        let sizes = vec![0.0; conditions.first().map_or(0, |own| own.0.len())];
        Self::weighted(conditions, &sizes, GUARD_BITS, budget)
    }

    /// For coefficients of these sizes, and with `guard_bits` after the point.
    pub(super) fn weighted(
        conditions: &[Condition<'_>],
        log_sizes: &[f64],
        guard_bits: usize,
        budget: &Budget<'_>,
    ) -> Result<Self, Error> {
        let (height, mut columns) = (conditions.len(), vec![Vec::new(); log_sizes.len()]);
        for condition in conditions {
            let unit = condition.log_noise(log_sizes).ceil() as isize - guard_bits as isize;
            for (column, entry) in columns.iter_mut().zip(&condition.0) {
                let scaled = |(factor, term): &(Integer, &Term)| {
                    shifted(factor * &term.mantissa, term.exponent - unit)
                };
                column.push(entry.as_ref().map(scaled).unwrap_or_default());
            }
        }
        for (k, column) in columns.iter_mut().enumerate() {
            column.resize(height + k, Integer::ZERO);
            column.push(Integer::ONE << guard_bits);
        }
        Ok(Self { factors: orthogonalize(columns, budget)?, height })
    }

    /// The columns of R⁻¹, down to the diagonal. They are the lower rows of Q.
    pub(super) fn inverse(&self) -> impl Iterator<Item = &[f64]> {
        self.factors.directions.iter().map(|column| &column[self.height..])
    }

    /// Whether no real coefficients meet the conditions within their errors. For those of norm 1,
    /// |R·c|² would be at most the number of rows, and 1 more.
    pub(super) fn excludes(&self) -> bool {
        self.inverse().flatten().map(|x| x * x).sum::<f64>() * (self.height + 2) as f64 <= 1.0
    }
}
