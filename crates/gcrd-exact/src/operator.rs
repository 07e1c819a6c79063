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

    /// The operator 1.
    pub fn one() -> Self {
        Self::from_rows([[1]])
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

    /// The coefficient of tʲDⁱ.
    pub fn coefficient(&self, i: usize, j: usize) -> &Rational {
        self.rows.get(i).and_then(|row| row.get(j)).unwrap_or(const { &Rational::ZERO })
    }

    /// The coefficient of the highest power of t in the highest row; 0 for the zero operator.
    pub fn leading_coefficient(&self) -> &Rational {
        self.rows.last().and_then(|row| row.last()).unwrap_or(const { &Rational::ZERO })
    }

    /// Each coefficient c of tʲDⁱ that is not zero, as (i, j, c), by ascending i and then j.
    pub fn terms(&self) -> impl Iterator<Item = (usize, usize, &Rational)> + Clone {
        let rows = self.rows.iter().enumerate();
        let all = rows.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, c)| (i, j, c)));
        all.filter(|(_, _, c)| !c.is_zero())
    }

    /// The operator with `change(i, j, c)` in place of each of its [terms](Self::terms).
    pub fn map<C: Into<Rational>>(&self, change: impl Fn(usize, usize, &Rational) -> C) -> Self {
        let changed =
            &|i, j, c: &Rational| if c.is_zero() { c.clone() } else { change(i, j, c).into() };
        let rows = self.rows.iter().enumerate();
        Self::from_rows(
            rows.map(|(i, row)| row.iter().enumerate().map(move |(j, c)| changed(i, j, c))),
        )
    }

    /// The table with its rows and columns swapped. A polynomial in t becomes one in D, and the reverse.
    pub fn transposed(&self) -> Self {
        let column = |j| (0..=self.order()).map(move |i| self.coefficient(i, j).clone());
        Self::from_rows((0..=self.degree()).map(column))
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
        let (rows, denominator) = self.cleared(watch)?;
        Self::over(&rows.adjoint(algebra, watch)?, &denominator, watch)
    }

    /// The product in this `algebra`, which applies `right` first.
    pub fn times(&self, right: &Self, algebra: Algebra) -> Self {
        Watch::unstopped(|watch| self.times_in(right, algebra, watch))
    }

    pub(crate) fn times_in(
        &self,
        right: &Self,
        algebra: Algebra,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let ((left, below_left), (right, below_right)) =
            (self.cleared(watch)?, right.cleared(watch)?);
        Self::over(&left.times(&right, algebra, watch)?, &(below_left * below_right), watch)
    }

    /// The least common denominator; `None` once it has more than `most_bits`.
    pub(crate) fn denominator(
        &self,
        most_bits: usize,
        watch: Watch<'_>,
    ) -> Result<Option<UBig>, Error> {
        let mut common = UBig::ONE;
        for below in
            self.rows.iter().flatten().map(Rational::denominator).filter(|below| !below.is_one())
        {
            watch.before_using(&common)?;
            common = below / (&common).gcd(below) * common;
            if common.bit_len() > most_bits {
                return Ok(None);
            }
        }
        Ok(Some(common))
    }

    /// The operator times its least common denominator, and that denominator.
    pub(crate) fn cleared(&self, watch: Watch<'_>) -> Result<(Rows, Integer), Error> {
        let common = self.denominator(usize::MAX, watch)?.unwrap_or(UBig::ONE);
        let cleared = |c: &Rational| match common.is_one() {
            true => Ok(c.numerator().clone()),
            false => {
                watch.before_using(&common).map(|()| c.numerator() * (&common / c.denominator()))
            }
        };
        let row =
            |row: &Vec<Rational>| row.iter().map(cleared).collect::<Result<_, _>>().map(Poly::new);
        let rows = self.rows.iter().map(row).collect::<Result<_, _>>()?;
        Ok((Rows::new(rows), common.into()))
    }

    /// `rows` divided by a number, in lowest terms.
    pub(crate) fn over(
        rows: &Rows,
        denominator: &Integer,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let divided = |c: &Integer| {
            watch.before_using(denominator)?;
            Ok(Rational::from_parts_signed(c.clone(), denominator.clone()))
        };
        let row =
            |row: &Poly| row.coefficients().iter().map(divided).collect::<Result<Vec<_>, Error>>();
        Ok(Self::from_rows(rows.polys().iter().map(row).collect::<Result<Vec<_>, _>>()?))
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
