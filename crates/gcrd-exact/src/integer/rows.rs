//! Operators over the integers. Products rest on one primitive, left multiplication by the generator.

use gcrd_ore::Algebra;

use super::Poly;
use crate::Integer;

/// The polynomial of each power of D. No zero at the top; the zero operator is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rows(Vec<Poly>);

impl Rows {
    pub(crate) fn new(mut rows: Vec<Poly>) -> Self {
        while rows.pop_if(|last| last.is_zero()).is_some() {}
        Self(rows)
    }

    pub(crate) fn one() -> Self {
        Poly::constant(1).into()
    }

    pub(crate) fn polys(&self) -> &[Poly] {
        &self.0
    }

    pub(crate) fn into_polys(self) -> Vec<Poly> {
        self.0
    }

    pub(crate) fn order(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.iter().map(Poly::degree).max().unwrap_or(0)
    }

    /// Whether the highest term is.
    pub(crate) fn is_negative(&self) -> bool {
        self.0.last().is_some_and(Poly::is_negative)
    }

    pub(crate) fn negated(&self) -> Self {
        Self(self.0.iter().map(Poly::negated).collect())
    }

    /// X·`self`.
    pub(crate) fn shifted(&self, algebra: Algebra) -> Self {
        let mut rows = vec![Vec::new()];
        for (i, row) in self.0.iter().enumerate() {
            let (mut raised, rest) = (row.coefficients().to_vec(), &mut rows[i]);
            rest.resize(rest.len().max(raised.len()), Integer::ZERO);
            algebra.commute(&mut raised, rest, |sum, k, c| *sum += c * k);
            rows.push(raised);
        }
        Self::new(rows.into_iter().map(Poly::new).collect())
    }

    /// Adds `factor`·`other`.
    pub(crate) fn add_multiple(&mut self, factor: &Poly, other: &Self) {
        if !factor.is_zero() {
            self.0.resize(self.0.len().max(other.0.len()), Poly::default());
            self.0.iter_mut().zip(&other.0).for_each(|(sum, row)| sum.add_product(factor, row));
            *self = Self::new(std::mem::take(&mut self.0));
        }
    }

    /// Adds `left`·`right`.
    pub(crate) fn add_product(&mut self, left: &Self, right: &Self, algebra: Algebra) {
        let mut shift = right.clone();
        for (i, factor) in left.0.iter().enumerate() {
            if i > 0 {
                shift = shift.shifted(algebra);
            }
            self.add_multiple(factor, &shift);
        }
    }

    pub(crate) fn times(&self, right: &Self, algebra: Algebra) -> Self {
        let mut product = Self::default();
        product.add_product(self, right, algebra);
        product
    }

    /// `factor`·`self`.
    pub(crate) fn scaled(&self, factor: &Poly) -> Self {
        Self::new(self.0.iter().map(|row| factor.times(row)).collect())
    }

    pub(crate) fn adjoint(&self, algebra: Algebra) -> Self {
        self.0.iter().enumerate().rfold(Self::default(), |sum, (i, row)| {
            let signed = |(j, c): (usize, &Integer)| {
                if algebra.adjoint_negates(i, j) { -c } else { c.clone() }
            };
            let mut next = sum.shifted(algebra);
            next.add_multiple(
                &Poly::new(row.coefficients().iter().enumerate().map(signed).collect()),
                &Self::one(),
            );
            next
        })
    }

    /// Swaps the roles of t and D, which turns a polynomial into an operator with constant
    /// coefficients and back.
    pub(crate) fn transposed(&self) -> Self {
        let column = |j| {
            self.0
                .iter()
                .map(|row| row.coefficients().get(j).cloned().unwrap_or_default())
                .collect()
        };
        Self::new((0..=self.degree()).map(|j| Poly::new(column(j))).collect())
    }
}

impl From<Poly> for Rows {
    fn from(poly: Poly) -> Self {
        Self::new(vec![poly])
    }
}
