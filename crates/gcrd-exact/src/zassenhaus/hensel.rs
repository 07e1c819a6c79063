//! Hensel lifting of one monic factor g of f = g·h, from a modulus m to m².
//!
//! With s·h ≡ 1 modulo g, Newton's step is g ← g + s·f and s ← s·(2 − s·h), with both products taken modulo g.

use super::prime_field::PrimeField;
use crate::Integer;
use crate::integer::Poly;

/// A factor of f modulo a power of a prime.
pub(super) struct Lifted {
    pub(super) factor: Poly,
    /// The inverse of the cofactor modulo `factor`, which is right to the modulus before the present one.
    inverse: Poly,
}

impl Lifted {
    pub(super) fn new(field: PrimeField, whole: &Poly, factor: &[u64]) -> Self {
        let cofactor = field.divide(field.image(whole), factor).0;
        let inverse = field.inverse_modulo(&cofactor, factor);
        Self { factor: PrimeField::lifted(factor), inverse: PrimeField::lifted(&inverse) }
    }

    /// Lifts the factor of `whole` from this `modulus` to its `square`.
    pub(super) fn double(&mut self, whole: &Poly, modulus: &Integer, square: &Integer) {
        let reduce = |poly: &Poly, modulus| divide(poly, &self.factor, modulus).1;
        let (cofactor, rest) = divide(whole, &self.factor, square);
        let near_one = reduce(&(&self.inverse * &reduce(&cofactor, modulus)), modulus);
        self.inverse = reduce(&(&self.inverse * &(&Poly::constant(2) - &near_one)), modulus);
        let step = reduce(&(&self.inverse * &rest.over(modulus)), modulus);
        self.factor = &self.factor + &step.scaled(modulus);
    }
}

/// The polynomial with coefficients of the least magnitude that is congruent to `poly`.
pub(super) fn balanced(poly: &Poly, modulus: &Integer) -> Poly {
    let half = modulus >> 1;
    let least = |c: &Integer| (c % modulus + modulus + &half) % modulus - &half;
    Poly::new(poly.coefficients().iter().map(least).collect())
}

/// The quotient and the remainder by a monic `divisor`, up to multiples of `modulus`.
fn divide(dividend: &Poly, divisor: &Poly, modulus: &Integer) -> (Poly, Poly) {
    let (mut rest, degree) = (dividend.coefficients().to_vec(), divisor.degree());
    let mut quotient = vec![Integer::ZERO; rest.len().saturating_sub(degree)];
    for (shift, term) in quotient.iter_mut().enumerate().rev() {
        *term = rest.pop().unwrap_or_default() % modulus;
        rest[shift..].iter_mut().zip(divisor.coefficients()).for_each(|(c, d)| *c -= &*term * d);
    }
    (Poly::new(quotient), Poly::new(rest.into_iter().map(|c| c % modulus).collect()))
}
