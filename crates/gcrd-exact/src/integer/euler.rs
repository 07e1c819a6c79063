//! A differential operator as Σ xʲ·Qⱼ(θ) in Euler's operator θ = x·D, up to a power of x on the left.
//!
//! It maps xⁿ to Σ Qⱼ(n)·xⁿ⁺ʲ, so the Qⱼ are the recurrence of its series solutions at 0. Q₀ is the indicial
//! polynomial.

use super::{Poly, Rows};
use crate::watch::Watch;
use crate::{Error, Integer};

/// The polynomials Qⱼ. In the form [of](Self::of) an operator, the first and the last are not zero.
#[derive(Clone, Debug)]
pub(crate) struct EulerForm(pub(crate) Vec<Poly>);

impl EulerForm {
    /// The form of an operator that is not zero, by xⁱDⁱ = θ·(θ − 1)…(θ − i + 1).
    pub(crate) fn of(operator: &Rows, watch: Watch<'_>) -> Result<Self, Error> {
        let order = operator.order();
        let mut sums = vec![vec![Integer::ZERO; order + 1]; order + operator.degree() + 1];
        for ((i, row), falling) in operator.polys().iter().enumerate().zip(falling_factorials()) {
            watch.proceed()?;
            for (c, sum) in row.coefficients().iter().zip(&mut sums[order - i..]) {
                sum.iter_mut()
                    .zip(falling.coefficients())
                    .for_each(|(sum, stirling)| *sum += c * stirling);
            }
        }
        let polys = sums.into_iter().map(Poly::new).skip_while(Poly::is_zero);
        Ok(Self(Rows::new(polys.collect()).into_polys()))
    }

    /// The form in the variable 1/x, whose Euler operator is −θ.
    pub(crate) fn inverted(&self) -> Self {
        let signed = |(k, c): (usize, &Integer)| if k % 2 == 1 { -c } else { c.clone() };
        let reflected =
            |poly: &Poly| Poly::new(poly.coefficients().iter().enumerate().map(signed).collect());
        Self(self.0.iter().rev().map(reflected).collect())
    }

    /// The operator in powers of D, without a common power of x.
    pub(crate) fn to_rows(&self, watch: Watch<'_>) -> Result<Rows, Error> {
        let order = self.0.iter().map(Poly::degree).max().unwrap_or(0);
        let mut rows = vec![vec![Integer::ZERO; order + self.0.len()]; order + 1];
        for (j, poly) in self.0.iter().enumerate() {
            watch.proceed()?;
            for (k, c) in in_falling_factorials(poly).into_iter().enumerate() {
                rows[k][j + k] = c;
            }
        }
        let shared =
            rows.iter().filter_map(|row| row.iter().position(|c| !c.is_zero())).min().unwrap_or(0);
        Ok(Rows::new(rows.into_iter().map(|mut row| Poly::new(row.split_off(shared))).collect()))
    }
}

/// The polynomials 1, θ, θ·(θ − 1), …, whose coefficients are Stirling's numbers of the first kind.
pub(crate) fn falling_factorials() -> impl Iterator<Item = Poly> {
    std::iter::successors(Some(Poly::constant(1)), |last| {
        Some(last * &Poly::linear(1, -(last.degree() as i64)))
    })
}

/// The cₖ in p(θ) = Σ cₖ·xᵏDᵏ, by Horner's rule: θ·xᵏDᵏ = xᵏ⁺¹Dᵏ⁺¹ + k·xᵏDᵏ.
fn in_falling_factorials(poly: &Poly) -> Vec<Integer> {
    let mut sum: Vec<Integer> = Vec::new();
    for c in poly.coefficients().iter().rev() {
        sum.insert(0, c.clone());
        for k in 0..sum.len() - 1 {
            let term = &sum[k + 1] * k;
            sum[k] += term;
        }
    }
    sum
}
