//! Operators with complex coefficients, as their real and imaginary parts.
//!
//! Both commutation rules have real coefficients. So a linear map acts on each part alone, and a product takes four
//! real ones. An operator without an imaginary part costs what a real one does.

use std::borrow::Cow;
use std::ops::{Add, Neg, Sub};

use gcrd_poly::{Complex64, euclidean_norm};

use crate::{Algebra, Operator};

/// An operator Σ cᵢⱼ·tʲ·Dⁱ with complex coefficients, or the coefficients of such a recurrence.
///
/// ```
/// use gcrd_ore::{Algebra, Complex64, ComplexOperator};
///
/// let factor = ComplexOperator::from_rows(&[[Complex64::I], [Complex64::ONE]]); // D + i
/// let square = factor.times(&factor, Algebra::Differential);
/// assert_eq!(square.coefficient(1, 0), Complex64::new(0.0, 2.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexOperator {
    re: Operator,
    /// The imaginary part, unless it is zero.
    im: Option<Operator>,
}

impl ComplexOperator {
    /// The operator `re` + i·`im`.
    pub fn new(re: Operator, im: Operator) -> Self {
        Self { re, im: Some(im).filter(|im| !im.is_zero()) }
    }

    /// The operator in which `rows[i][j]` is the coefficient of tʲDⁱ. Rows may be ragged.
    pub fn from_rows<Row: AsRef<[Complex64]>>(rows: &[Row]) -> Self {
        let width = rows.iter().map(|row| row.as_ref().len()).max().unwrap_or(0);
        Self::from_fn(rows.len().saturating_sub(1), width.saturating_sub(1), |i, j| {
            rows.get(i).and_then(|row| row.as_ref().get(j)).copied().unwrap_or_default()
        })
    }

    /// The real part and the imaginary part.
    pub fn into_parts(self) -> (Operator, Operator) {
        (self.re, self.im.unwrap_or_else(Operator::zero))
    }

    /// The highest power of D; 0 for the zero operator.
    pub fn order(&self) -> usize {
        self.re.order().max(self.im.as_ref().map_or(0, Operator::order))
    }

    /// The highest power of t; 0 for the zero operator.
    pub fn degree(&self) -> usize {
        self.re.degree().max(self.im.as_ref().map_or(0, Operator::degree))
    }

    /// The coefficient of tʲDⁱ, which is 0 beyond the order or the degree.
    #[inline]
    pub fn coefficient(&self, i: usize, j: usize) -> Complex64 {
        let im = self.im.as_ref().map_or(0.0, |im| im.coefficient(i, j));
        Complex64::new(self.re.coefficient(i, j), im)
    }

    /// Each non-zero term as (i, j, coefficient of tʲDⁱ), ascending in i and then in j.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, usize, Complex64)> + Clone {
        let degree = self.degree();
        let row = move |i| (0..degree + 1).map(move |j| (i, j, self.coefficient(i, j)));
        (0..self.order() + 1).flat_map(row).filter(|term| term.2 != Complex64::ZERO)
    }

    /// The 2-norm of all coefficients.
    pub fn norm(&self) -> f64 {
        self.im.as_ref().map_or_else(|| self.re.norm(), |im| self.re.norm().hypot(im.norm()))
    }

    /// The product in this `algebra`, which applies `right` first.
    pub fn times(&self, right: &Self, algebra: Algebra) -> Self {
        let by_real = right.map_parts(|part| algebra.multiply(&self.re, part));
        let Some(im) = &self.im else { return by_real };
        &by_real + &right.map_parts(|part| algebra.multiply(im, part)).times_i()
    }
}

/// What the solver needs. This is internal to `gcrd`.
#[doc(hidden)]
impl ComplexOperator {
    pub fn from_fn(
        order: usize,
        degree: usize,
        mut coefficient: impl FnMut(usize, usize) -> Complex64,
    ) -> Self {
        let mut imaginary = Vec::with_capacity((order + 1) * (degree + 1));
        let re = Operator::from_fn(order, degree, |i, j| {
            let c = coefficient(i, j);
            imaginary.push(c.im);
            c.re
        });
        Self::new(re, Operator::trimmed(imaginary, degree + 1))
    }

    pub fn zero() -> Self {
        Operator::zero().into()
    }

    pub fn one() -> Self {
        Operator::one().into()
    }

    pub fn is_zero(&self) -> bool {
        self.im.is_none() && self.re.is_zero()
    }

    pub fn into_re(self) -> Operator {
        self.re
    }

    /// The polynomial that multiplies Dⁱ, as an operator of order 0.
    pub fn polynomial(&self, i: usize) -> Self {
        self.map_parts(|part| Operator::from_rows(&[part.row(i)]))
    }

    /// The polynomial that multiplies the highest power of D, as an operator of order 0.
    pub fn leading(&self) -> Self {
        self.polynomial(self.order())
    }

    /// The operator with each non-zero coefficient c of tʲDⁱ replaced by `change(i, j, c)`.
    pub fn map(&self, mut change: impl FnMut(usize, usize, Complex64) -> Complex64) -> Self {
        Self::from_fn(self.order(), self.degree(), |i, j| match self.coefficient(i, j) {
            Complex64::ZERO => Complex64::ZERO,
            c => change(i, j, c),
        })
    }

    /// The operator of the terms for which `is_kept(i, j, modulus)` holds.
    pub fn filtered(&self, is_kept: impl Fn(usize, usize, f64) -> bool) -> Self {
        let sizes = self.up_to_phase();
        let kept = |i, j, c| if is_kept(i, j, sizes.coefficient(i, j).abs()) { c } else { 0.0 };
        self.map_parts(|part| part.map(kept))
    }

    pub fn times_i(&self) -> Self {
        Self::new(self.im.as_ref().map_or_else(Operator::zero, |im| -im), self.re.clone())
    }

    pub fn scaled(&self, factor: impl Into<Complex64>) -> Self {
        match factor.into() {
            Complex64 { re, im: 0.0 } => self.map_parts(|part| part.scaled(re)),
            factor => self.map(|_, _, c| c * factor),
        }
    }

    /// The operator over a number. A coefficient that equals that number becomes exactly 1.
    pub fn divided(&self, divisor: Complex64) -> Self {
        if divisor.im == 0.0 {
            return self.map_parts(|part| part.map(|_, _, c| c / divisor.re));
        }
        // The square of the divisor's modulus might overflow.
        let size = divisor.l1_norm();
        self.map(|_, _, c| (c / size) / (divisor / size))
    }

    /// The operator at norm 1; zero stays zero.
    pub fn normalized(&self) -> Self {
        self.divided(self.norm().into())
    }
}

/// An operator with real or with complex coefficients. This is internal to `gcrd`.
#[doc(hidden)]
pub trait Parts: Clone {
    fn re(&self) -> &Operator;

    /// The imaginary part, unless it is zero.
    fn im(&self) -> Option<&Operator>;

    /// The image under a `linear` map with real coefficients.
    fn map_parts(&self, linear: impl Fn(&Operator) -> Operator) -> Self;

    /// The product in this `algebra`, which applies `right` first.
    fn product(&self, right: &Self, algebra: Algebra) -> Self;

    /// The modulus of each coefficient.
    fn moduli(&self) -> Operator {
        let (re, Some(im)) = (self.re(), self.im()) else {
            return self.re().map(|_, _, c| c.abs());
        };
        Operator::from_fn(re.order().max(im.order()), re.degree().max(im.degree()), |i, j| {
            euclidean_norm([re.coefficient(i, j), im.coefficient(i, j)])
        })
    }

    /// A real operator whose coefficients have the same moduli. For a real operator, that is itself.
    fn up_to_phase(&self) -> Cow<'_, Operator> {
        if self.im().is_some() { Cow::Owned(self.moduli()) } else { Cow::Borrowed(self.re()) }
    }
}

impl Parts for Operator {
    fn re(&self) -> &Operator {
        self
    }

    fn im(&self) -> Option<&Operator> {
        None
    }

    fn map_parts(&self, linear: impl Fn(&Operator) -> Operator) -> Self {
        linear(self)
    }

    fn product(&self, right: &Self, algebra: Algebra) -> Self {
        algebra.multiply(self, right)
    }
}

impl Parts for ComplexOperator {
    fn re(&self) -> &Operator {
        &self.re
    }

    fn im(&self) -> Option<&Operator> {
        self.im.as_ref()
    }

    fn map_parts(&self, linear: impl Fn(&Operator) -> Operator) -> Self {
        let re = linear(&self.re);
        Self { re, im: self.im.as_ref().map(linear).filter(|im| !im.is_zero()) }
    }

    fn product(&self, right: &Self, algebra: Algebra) -> Self {
        self.times(right, algebra)
    }
}

impl From<Operator> for ComplexOperator {
    fn from(re: Operator) -> Self {
        Self { re, im: None }
    }
}

impl ComplexOperator {
    fn combined(&self, other: &Self, combine: fn(&Operator, &Operator) -> Operator) -> Self {
        let re = combine(&self.re, &other.re);
        if self.im.is_none() && other.im.is_none() {
            return re.into();
        }
        let zero = &Operator::zero();
        Self::new(re, combine(self.im().unwrap_or(zero), other.im().unwrap_or(zero)))
    }
}

impl Add for &ComplexOperator {
    type Output = ComplexOperator;

    fn add(self, other: Self) -> ComplexOperator {
        self.combined(other, |a, b| a + b)
    }
}

impl Sub for &ComplexOperator {
    type Output = ComplexOperator;

    fn sub(self, other: Self) -> ComplexOperator {
        self.combined(other, |a, b| a - b)
    }
}

impl Neg for &ComplexOperator {
    type Output = ComplexOperator;

    fn neg(self) -> ComplexOperator {
        self.scaled(-1.0)
    }
}
