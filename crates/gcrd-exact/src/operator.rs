//! Operators with rational coefficients.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use crate::integer::{Poly, Rows};
use crate::watch::Watch;
use crate::{Algebra, Error, Integer, Rational};

/// A linear differential operator Σ cᵢⱼ·tʲ·Dⁱ with rational coefficients. The default is zero.
///
/// Where an [`Algebra`] is given, it may also hold the coefficients of a recurrence.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Operator {
    /// No row ends in zero, and the last is not empty.
    rows: Vec<Vec<Rational>>,
}

impl Operator {
    /// The operator in which `rows[i][j]` is the coefficient of tʲDⁱ. Rows may be ragged.
    pub fn from_rows<C: Into<Rational>>(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = C>>,
    ) -> Self {
        let mut rows: Vec<Vec<Rational>> =
            rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        for row in &mut rows {
            while row.pop_if(|last| last.is_zero()).is_some() {}
        }
        while rows.pop_if(|last| last.is_empty()).is_some() {}
        Self { rows }
    }

    /// The fractions that the doubles of `operator` are; `None` if one is not finite.
    pub fn from_floats(operator: &gcrd_ore::Operator) -> Option<Self> {
        let row = |row: Vec<f64>| {
            row.into_iter().map(|c| Rational::try_from(c).ok()).collect::<Option<Vec<_>>>()
        };
        operator.to_rows().into_iter().map(row).collect::<Option<Vec<_>>>().map(Self::from_rows)
    }

    /// Each coefficient rounded to the nearest double; `None` if one would overflow or vanish.
    pub fn to_floats(&self) -> Option<gcrd_ore::Operator> {
        let rounded = |c: &Rational| {
            let float =
                if c.denominator().is_one() { c.numerator().to_f64() } else { c.to_f64() }.value();
            (float.is_finite() && (float != 0.0 || c.is_zero())).then_some(float)
        };
        let rows = self.rows.iter().map(|row| row.iter().map(rounded).collect::<Option<Vec<_>>>());
        Some(gcrd_ore::Operator::from_rows(&rows.collect::<Option<Vec<_>>>()?))
    }

    /// The rows, without trailing zeros. The zero operator has none.
    pub fn rows(&self) -> &[Vec<Rational>] {
        &self.rows
    }

    /// The highest power of D; 0 for the zero operator.
    pub fn order(&self) -> usize {
        self.rows.len().saturating_sub(1)
    }

    /// The highest power of t; 0 for the zero operator.
    pub fn degree(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(1) - 1
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.rows.is_empty()
    }

    /// The operator times a number.
    pub fn scaled(&self, factor: &Rational) -> Self {
        Self::from_rows(self.rows.iter().map(|row| row.iter().map(|c| c * factor)))
    }

    /// The formal adjoint Σ (−D)ⁱ·pᵢ(t) of Σ pᵢ(t)·Dⁱ. It reverses products.
    pub fn adjoint(&self) -> Self {
        Watch::unstopped(|watch| self.adjoint_in(Algebra::Differential, watch))
    }

    pub(crate) fn adjoint_in(&self, algebra: Algebra, watch: Watch<'_>) -> Result<Self, Error> {
        let (rows, denominator) = self.cleared();
        Ok(Self::over(&rows.adjoint(algebra, watch)?, &denominator))
    }

    /// The product in either ring, which applies `right` first.
    pub fn times(&self, right: &Self, algebra: Algebra) -> Self {
        Watch::unstopped(|watch| self.times_in(right, algebra, watch))
    }

    pub(crate) fn times_in(
        &self,
        right: &Self,
        algebra: Algebra,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let ((left, below_left), (right, below_right)) = (self.cleared(), right.cleared());
        Ok(Self::over(&left.times(&right, algebra, watch)?, &(below_left * below_right)))
    }

    /// The least common denominator; `None` once it has more than `most_bits`.
    pub(crate) fn denominator(&self, most_bits: usize) -> Option<UBig> {
        let mut denominators = self.rows.iter().flatten().map(Rational::denominator);
        denominators.try_fold(UBig::ONE, |common, own| {
            let common = if own.is_one() { common } else { own / (&common).gcd(own) * common };
            (common.bit_len() <= most_bits).then_some(common)
        })
    }

    /// The operator times its least common denominator, and that denominator.
    pub(crate) fn cleared(&self) -> (Rows, Integer) {
        let common = self.denominator(usize::MAX).unwrap_or(UBig::ONE);
        let cleared = |c: &Rational| match common.is_one() {
            true => c.numerator().clone(),
            false => c.numerator() * (&common / c.denominator()),
        };
        let rows = self.rows.iter().map(|row| Poly::new(row.iter().map(cleared).collect()));
        (Rows::new(rows.collect()), common.into())
    }

    pub(crate) fn over(rows: &Rows, denominator: &Integer) -> Self {
        let divided = |c: &Integer| Rational::from_parts_signed(c.clone(), denominator.clone());
        Self::from_rows(rows.polys().iter().map(|row| row.coefficients().iter().map(divided)))
    }
}

impl From<Rows> for Operator {
    fn from(rows: Rows) -> Self {
        Self::from_rows(rows.into_polys().into_iter().map(Poly::into_coefficients))
    }
}

impl Add for &Operator {
    type Output = Operator;

    fn add(self, other: Self) -> Operator {
        let mut rows = self.rows.clone();
        rows.resize(rows.len().max(other.rows.len()), Vec::new());
        for (sum, row) in rows.iter_mut().zip(&other.rows) {
            sum.resize(sum.len().max(row.len()), Rational::ZERO);
            sum.iter_mut().zip(row).for_each(|(sum, c)| *sum += c);
        }
        Operator::from_rows(rows)
    }
}

impl Neg for &Operator {
    type Output = Operator;

    fn neg(self) -> Operator {
        self.scaled(&Rational::NEG_ONE)
    }
}

impl Sub for &Operator {
    type Output = Operator;

    fn sub(self, other: Self) -> Operator {
        self + &-other
    }
}

/// Composition: `&a * &b` applies b first.
impl Mul for &Operator {
    type Output = Operator;

    fn mul(self, right: Self) -> Operator {
        self.times(right, Algebra::Differential)
    }
}
