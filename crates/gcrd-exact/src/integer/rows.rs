//! Operators over the integers. Products rest on one primitive, left multiplication by the generator.

use gcrd_ore::Algebra;

use super::Poly;
use crate::watch::Watch;
use crate::{Error, Integer};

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

    /// Whether the highest term is negative.
    pub(crate) fn is_negative(&self) -> bool {
        self.0.last().is_some_and(Poly::is_negative)
    }

    /// The highest term's coefficient; 0 for the zero operator.
    pub(crate) fn top(&self) -> &Integer {
        self.0
            .last()
            .and_then(|lead| lead.coefficients().last())
            .unwrap_or(const { &Integer::ZERO })
    }

    /// The sum of the magnitudes of the coefficients is below 2 to this power.
    pub(crate) fn norm_bits(&self) -> usize {
        Poly::norm_bits_of(&self.0)
    }

    pub(crate) fn negated(&self) -> Self {
        Self(self.0.iter().map(Poly::negated).collect())
    }

    /// X·`self`.
    pub(crate) fn shifted(&self, algebra: Algebra, watch: Watch<'_>) -> Result<Self, Error> {
        let mut rows = vec![Vec::new()];
        for (i, row) in self.0.iter().enumerate() {
            // The shift of a polynomial is quadratic in its degree.
            if i == 0 || algebra == Algebra::Shift && row.degree() > 0 {
                watch.proceed()?;
            }
            let (mut raised, rest) = (row.coefficients().to_vec(), &mut rows[i]);
            rest.resize(rest.len().max(raised.len()), Integer::ZERO);
            algebra.commute(&mut raised, rest, |sum, k, c| *sum += c * k);
            rows.push(raised);
        }
        Ok(Self::new(rows.into_iter().map(Poly::new).collect()))
    }

    /// Adds `factor`·`other`.
    pub(crate) fn add_multiple(
        &mut self,
        factor: &Poly,
        other: &Self,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        if !factor.is_zero() {
            self.0.resize(self.0.len().max(other.0.len()), Poly::default());
            for (sum, row) in self.0.iter_mut().zip(&other.0) {
                sum.add_product(factor, row, watch)?;
            }
            *self = Self::new(std::mem::take(&mut self.0));
        }
        Ok(())
    }

    /// Adds `left`·`right`.
    pub(crate) fn add_product(
        &mut self,
        left: &Self,
        right: &Self,
        algebra: Algebra,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let mut shift = right.clone();
        for (i, factor) in left.0.iter().enumerate() {
            if i > 0 {
                shift = shift.shifted(algebra, watch)?;
            }
            self.add_multiple(factor, &shift, watch)?;
        }
        Ok(())
    }

    pub(crate) fn times(
        &self,
        right: &Self,
        algebra: Algebra,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let mut product = Self::default();
        product.add_product(self, right, algebra, watch).map(|()| product)
    }

    /// `factor`·`self`.
    pub(crate) fn multiplied(&self, factor: &Poly, watch: Watch<'_>) -> Result<Self, Error> {
        let mut product = Self::default();
        product.add_multiple(factor, self, watch).map(|()| product)
    }

    pub(crate) fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.0.iter().map(|row| row.scaled(factor)).collect())
    }

    pub(crate) fn adjoint(&self, algebra: Algebra, watch: Watch<'_>) -> Result<Self, Error> {
        self.0.iter().enumerate().try_rfold(Self::default(), |sum, (i, row)| {
            let signed = |(j, c): (usize, &Integer)| {
                if algebra.adjoint_negates(i, j) { -c } else { c.clone() }
            };
            let row = Poly::new(row.coefficients().iter().enumerate().map(signed).collect());
            let mut next = sum.shifted(algebra, watch)?;
            next.add_multiple(&row, &Self::one(), watch).map(|()| next)
        })
    }

    /// Swaps the roles of t and D, which turns a polynomial into an operator with constant
    /// coefficients and back.
    pub(crate) fn transposed(&self) -> Self {
        let entry = |row: &Poly, j: usize| row.coefficients().get(j).cloned().unwrap_or_default();
        let column = |j| self.0.iter().map(|row| entry(row, j)).collect();
        Self::new((0..=self.degree()).map(|j| Poly::new(column(j))).collect())
    }
}

impl From<Poly> for Rows {
    fn from(poly: Poly) -> Self {
        Self::new(vec![poly])
    }
}
