//! Operators whose coefficients have rational real and imaginary parts.

use std::convert::Infallible;

use dashu_base::Abs;

use crate::{Algebra, Operator, Rational};

/// An operator with complex rational coefficients, or the coefficients of such a recurrence. The default is zero.
///
/// ```
/// use gcrd_exact::{ComplexOperator, Operator, Solver};
///
/// let factor = ComplexOperator::new(Operator::from_rows([[0], [1]]), Operator::one()); // D + i
/// let oscillator = Operator::from_rows([[1], [0], [1]]).into(); // D² + 1
/// assert_eq!(Solver::new().complex_gcrd(&[oscillator, factor.clone()])?.divisor, factor);
/// # Ok::<(), gcrd_exact::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ComplexOperator {
    re: Operator,
    im: Operator,
}

impl ComplexOperator {
    /// The operator `re` + i·`im`.
    pub fn new(re: Operator, im: Operator) -> Self {
        Self { re, im }
    }

    /// The real part.
    pub fn re(&self) -> &Operator {
        &self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> &Operator {
        &self.im
    }

    /// The highest power of D; 0 for the zero operator.
    pub fn order(&self) -> usize {
        self.re.order().max(self.im.order())
    }

    /// The highest power of t; 0 for the zero operator.
    pub fn degree(&self) -> usize {
        self.re.degree().max(self.im.degree())
    }

    /// The product in this `algebra`, which applies `right` first.
    pub fn times(&self, right: &Self, algebra: Algebra) -> Self {
        let Ok(product) = self.bilinear(right, |a, b| Ok::<_, Infallible>(a.times(b, algebra)));
        product
    }

    /// Each part rounded to the nearest double; `None` if one would overflow or vanish.
    pub fn to_floats(&self) -> Option<gcrd_ore::ComplexOperator> {
        Some(gcrd_ore::ComplexOperator::new(self.re.to_floats()?, self.im.to_floats()?))
    }

    /// The complex form of a map of two real operators that is linear in each.
    pub(super) fn bilinear<E>(
        &self,
        right: &Self,
        map: impl Fn(&Operator, &Operator) -> Result<Operator, E>,
    ) -> Result<Self, E> {
        let re = &map(&self.re, &right.re)? - &map(&self.im, &right.im)?;
        Ok(Self { re, im: &map(&self.re, &right.im)? + &map(&self.im, &right.re)? })
    }

    /// The rows of both parts as one table, which has their size and their common denominator.
    pub(super) fn stacked(&self) -> Operator {
        Operator::from_rows(self.re.rows().iter().chain(self.im.rows()).cloned())
    }
}

/// What the solver needs. This is internal to `gcrd`.
#[doc(hidden)]
impl ComplexOperator {
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn into_parts(self) -> (Operator, Operator) {
        (self.re, self.im)
    }

    /// The polynomial that multiplies Dⁱ.
    pub fn polynomial(&self, i: usize) -> Self {
        self.map_parts(|part| Operator::from_rows(part.rows().get(i).cloned()))
    }

    /// The image under a `linear` map with real coefficients.
    pub fn map_parts(&self, linear: impl Fn(&Operator) -> Operator) -> Self {
        Self { re: linear(&self.re), im: linear(&self.im) }
    }

    /// See [`Operator::transposed`].
    pub fn transposed(&self) -> Self {
        self.map_parts(Operator::transposed)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self.map_parts(|part| part.scaled(factor))
    }

    /// The sum of the magnitudes of both parts, which has the order, the degree and the zeros of the operator.
    pub fn majorant(&self) -> Operator {
        let [re, im] = [&self.re, &self.im].map(|part| part.map(|_, _, c| c.clone().abs()));
        &re + &im
    }

    /// The real part of the highest coefficient. In a divisor or a denominator of a result, that is all of it.
    pub fn leading_real_part(&self) -> &Rational {
        let order = self.order();
        let length = |part: &Operator| part.rows().get(order).map_or(1, Vec::len);
        self.re.coefficient(order, length(&self.re).max(length(&self.im)) - 1)
    }
}

impl From<Operator> for ComplexOperator {
    fn from(re: Operator) -> Self {
        Self { re, im: Operator::default() }
    }
}
