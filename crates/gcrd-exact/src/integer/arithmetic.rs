//! Arithmetic on polynomials that no cancel hook stops, for formulas whose caller polls between them.

use std::ops::{Add, Mul, Sub};

use super::Poly;
use crate::Integer;
use crate::watch::Watch;

impl Poly {
    /// `slope`·x + `constant`.
    pub(crate) fn linear(slope: impl Into<Integer>, constant: impl Into<Integer>) -> Self {
        Self::new(vec![constant.into(), slope.into()])
    }

    /// The coefficient of x to this `power`.
    pub(crate) fn coefficient(&self, power: usize) -> &Integer {
        self.coefficients().get(power).unwrap_or(const { &Integer::ZERO })
    }

    /// The highest coefficient; 0 for the zero polynomial.
    pub(crate) fn top(&self) -> &Integer {
        self.coefficient(self.degree())
    }

    pub(crate) fn derivative(&self) -> Self {
        Self::new(self.coefficients().iter().enumerate().skip(1).map(|(j, c)| c * j).collect())
    }

    pub(crate) fn power(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::constant(1), |power, _| &power * self)
    }

    /// This polynomial at x + `shift`.
    pub(crate) fn translated(&self, shift: &Integer) -> Self {
        let mut coefficients = self.coefficients().to_vec();
        for start in (0..self.degree()).rev() {
            for j in start..self.degree() {
                let term = &coefficients[j + 1] * shift;
                coefficients[j] += term;
            }
        }
        Self::new(coefficients)
    }

    /// The quotient by a number that divides every coefficient.
    pub(crate) fn over(&self, divisor: &Integer) -> Self {
        Self::new(self.coefficients().iter().map(|c| c / divisor).collect())
    }

    /// The multiple with coprime coefficients, of which the highest is positive.
    pub(crate) fn primitive(&self) -> Self {
        let content = Watch::unstopped(|watch| Self::integer_content([self], watch));
        self.over(&if self.is_negative() { -content } else { content })
    }

    /// The quotient, if the division is exact over the integers.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        Watch::unstopped(|watch| self.divided(divisor, watch))
    }

    /// How often a primitive `factor` of positive degree divides this polynomial, which must not be zero.
    pub(crate) fn multiplicity(&self, factor: &Self) -> usize {
        let divided = |rest: &Self| rest.exact_quotient(factor);
        std::iter::successors(divided(self), divided).count()
    }

    fn termwise(&self, other: &Self, combine: fn(&Integer, &Integer) -> Integer) -> Self {
        let term = |j| combine(self.coefficient(j), other.coefficient(j));
        Self::new((0..=self.degree().max(other.degree())).map(term).collect())
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: Self) -> Poly {
        self.termwise(other, |a, b| a + b)
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: Self) -> Poly {
        self.termwise(other, |a, b| a - b)
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: Self) -> Poly {
        Watch::unstopped(|watch| self.times(other, watch))
    }
}
