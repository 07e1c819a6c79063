//! Operators over the Gaussian integers, as pairs of operators over the integers.

use dashu_base::{Abs, Gcd};

use super::ComplexOperator;
use crate::integer::{Poly, Rows};
use crate::kernel::field::Field;
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::table::Table;
use crate::watch::Watch;
use crate::{Algebra, Error, Integer};

/// The operator `re` + i·`im`. A polynomial is an operator of order 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Gaussian {
    pub(super) re: Rows,
    pub(super) im: Rows,
}

/// The fraction `denominator`⁻¹·`numerator`, whose denominator is a polynomial.
pub(super) struct Quotient {
    pub(super) numerator: Gaussian,
    pub(super) denominator: Gaussian,
}

impl Gaussian {
    /// The `operator` times its least common denominator, and that denominator.
    pub(super) fn cleared(
        operator: &ComplexOperator,
        watch: Watch<'_>,
    ) -> Result<(Self, Integer), Error> {
        let ((re, of_re), (im, of_im)) =
            (operator.re().cleared(watch)?, operator.im().cleared(watch)?);
        let shared = Integer::from((&of_re).gcd(&of_im));
        let cleared =
            Self { re: re.scaled(&(&of_im / &shared)), im: im.scaled(&(&of_re / &shared)) };
        Ok((cleared, of_re / shared * of_im))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.polys().next().is_none()
    }

    pub(super) fn order(&self) -> usize {
        self.re.order().max(self.im.order())
    }

    pub(super) fn degree(&self) -> usize {
        self.re.degree().max(self.im.degree())
    }

    /// The polynomials of both parts.
    pub(super) fn polys(&self) -> impl Iterator<Item = &Poly> {
        self.re.polys().iter().chain(self.im.polys())
    }

    /// The real and the imaginary part of the polynomial that multiplies Dⁱ.
    pub(super) fn row(&self, i: usize) -> [Poly; 2] {
        [&self.re, &self.im].map(|part| part.polys().get(i).cloned().unwrap_or_default())
    }

    /// The polynomial that multiplies Dⁱ.
    pub(super) fn polynomial(&self, i: usize) -> Self {
        let [re, im] = self.row(i).map(Rows::from);
        Self { re, im }
    }

    /// The highest coefficient.
    pub(super) fn top(&self) -> Self {
        let leading = self.polynomial(self.order());
        leading.transposed().polynomial(leading.degree())
    }

    /// The sum of the magnitudes of both parts, which bounds the modulus of each coefficient.
    pub(super) fn majorant(&self) -> Rows {
        let absolute =
            |poly: Poly| Poly::new(poly.into_coefficients().into_iter().map(Abs::abs).collect());
        let row = |i| {
            let [re, im] = self.row(i).map(absolute);
            &re + &im
        };
        Rows::new((0..=self.order()).map(row).collect())
    }

    pub(super) fn map_parts(&self, linear: impl Fn(&Rows) -> Rows) -> Self {
        Self { re: linear(&self.re), im: linear(&self.im) }
    }

    pub(super) fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated() }
    }

    pub(super) fn scaled(&self, factor: &Integer) -> Self {
        self.map_parts(|part| part.scaled(factor))
    }

    pub(super) fn transposed(&self) -> Self {
        self.map_parts(Rows::transposed)
    }

    /// X·`self`.
    pub(super) fn shifted(&self, algebra: Algebra, watch: Watch<'_>) -> Result<Self, Error> {
        Ok(Self { re: self.re.shifted(algebra, watch)?, im: self.im.shifted(algebra, watch)? })
    }

    /// Adds `polynomial`·`other`.
    pub(super) fn add_multiple(
        &mut self,
        polynomial: &Self,
        other: &Self,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let [re, im] = polynomial.row(0);
        self.re.add_multiple(&re, &other.re, watch)?;
        self.re.add_multiple(&im.negated(), &other.im, watch)?;
        self.im.add_multiple(&re, &other.im, watch)?;
        self.im.add_multiple(&im, &other.re, watch)
    }

    /// `polynomial`·`self`.
    pub(super) fn multiplied(&self, polynomial: &Self, watch: Watch<'_>) -> Result<Self, Error> {
        if let ([re], []) = (polynomial.re.polys(), polynomial.im.polys())
            && re.is_one()
        {
            return Ok(self.clone());
        }
        let mut product = Self::default();
        product.add_multiple(polynomial, self, watch).map(|()| product)
    }

    /// The operator modulo the primes, with `root` for i; `None` if its highest coefficient vanishes modulo one.
    pub(super) fn reduced(&self, field: &Field, root: Residue) -> Option<Table> {
        let column = |i| -> Residues {
            let [mut re, im] = self.row(i).map(|part| field.residues(part.coefficients()));
            re.resize(re.len().max(im.len()), Residue::ZERO);
            field.add_multiple(&mut re, root, &im);
            re
        };
        let columns: Vec<Residues> = (0..=self.order()).map(column).collect();
        columns.last()?.last()?.is_unit().then(|| Table::from_columns(&columns))
    }
}

impl Quotient {
    pub(super) fn without_integer_content(self, watch: Watch<'_>) -> Result<Self, Error> {
        let all = self.denominator.polys().chain(self.numerator.polys());
        let content = Poly::integer_content(all, watch)?;
        if content.is_one() {
            return Ok(self);
        }
        let divided =
            |rows: &Rows| Rows::new(rows.polys().iter().map(|row| row.over(&content)).collect());
        let [numerator, denominator] =
            [self.numerator, self.denominator].map(|x| x.map_parts(divided));
        Ok(Self { numerator, denominator })
    }
}

impl From<Poly> for Gaussian {
    fn from(re: Poly) -> Self {
        Self { re: re.into(), im: Rows::default() }
    }
}

impl From<Gaussian> for ComplexOperator {
    fn from(Gaussian { re, im }: Gaussian) -> Self {
        Self::new(re.into(), im.into())
    }
}
