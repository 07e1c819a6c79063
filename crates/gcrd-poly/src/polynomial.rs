use std::ops::{Add, Mul, Sub};

use crate::{Complex64, euclidean_norm};

/// A real polynomial. Exact zeros at the top are dropped; small coefficients never are.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial {
    coefficients: Vec<f64>,
}

impl Polynomial {
    /// The polynomial Σ `coefficients[j]`·tʲ.
    pub fn new(mut coefficients: Vec<f64>) -> Self {
        while coefficients.last() == Some(&0.0) {
            coefficients.pop();
        }
        Self { coefficients }
    }

    /// The constant 1.
    pub fn one() -> Self {
        Self::new(vec![1.0])
    }

    /// The coefficients, ascending; none for the zero polynomial.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The coefficient of t^`power`, which is 0 above the degree.
    pub fn coefficient(&self, power: usize) -> f64 {
        self.coefficients.get(power).copied().unwrap_or(0.0)
    }

    /// The degree; 0 for every constant, zero included.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The 2-norm of the coefficients.
    pub fn norm(&self) -> f64 {
        euclidean_norm(self.coefficients.iter().copied())
    }

    /// The value at a real point.
    pub fn evaluate(&self, t: f64) -> f64 {
        self.coefficients.iter().rfold(0.0, |sum, c| sum * t + c)
    }

    /// The coefficients of p(`centre` + s) in s, ascending. The first is the value at `centre`.
    pub fn expand_at(&self, centre: Complex64) -> Vec<Complex64> {
        let mut taylor: Vec<Complex64> = self.coefficients.iter().map(Complex64::from).collect();
        for done in 0..taylor.len() {
            for j in (done + 1..taylor.len()).rev() {
                let carried = centre * taylor[j];
                taylor[j - 1] += carried;
            }
        }
        taylor
    }

    /// The first derivative.
    pub fn derivative(&self) -> Self {
        Self::from_fn(self.degree(), |j| (j + 1) as f64 * self.coefficient(j + 1))
    }

    /// The polynomial times a number.
    pub fn scaled(&self, factor: f64) -> Self {
        Self::new(self.coefficients.iter().map(|c| c * factor).collect())
    }

    fn from_fn(degree: usize, coefficient: impl FnMut(usize) -> f64) -> Self {
        Self::new((0..=degree).map(coefficient).collect())
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        let degree = self.degree().max(other.degree());
        Polynomial::from_fn(degree, |j| self.coefficient(j) + other.coefficient(j))
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self + &other.scaled(-1.0)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        let mut product = vec![0.0; self.degree() + other.degree() + 1];
        for (j, a) in self.coefficients.iter().enumerate() {
            for (sum, b) in product[j..].iter_mut().zip(&other.coefficients) {
                *sum += a * b;
            }
        }
        Polynomial::new(product)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expansion_holds_the_scaled_derivatives() {
        let p = Polynomial::new(vec![1.0, -2.0, 0.0, 4.0]);
        let taylor: Vec<f64> = p.expand_at(2.0.into()).iter().map(|c| c.re).collect();
        assert_eq!(taylor, [p.evaluate(2.0), p.derivative().evaluate(2.0), 24.0, 4.0]);
    }

    #[test]
    fn only_exact_zeros_are_dropped() {
        assert_eq!(Polynomial::new(vec![1.0, 1e-300, 0.0]).degree(), 1);
        assert!((&Polynomial::one() - &Polynomial::one()).is_zero());
    }
}
