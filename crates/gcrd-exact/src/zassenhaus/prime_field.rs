//! Polynomials modulo one small prime, ascending, with no zero at the top. Every operation is the schoolbook one.

use crate::Integer;
use crate::integer::Poly;

/// Coefficients in 0..p.
pub(super) type Small = Vec<u64>;

/// The integers modulo an odd prime below 2²⁴, so that 2¹⁶ products add up within a word.
#[derive(Clone, Copy)]
pub(super) struct PrimeField(pub(super) u64);

impl PrimeField {
    /// The fields of the primes from `least` up.
    pub(super) fn all_from(least: u64) -> impl Iterator<Item = Self> {
        (least..1 << 24).filter(|&p| (2..=p.isqrt()).all(|divisor| p % divisor != 0)).map(Self)
    }

    pub(super) fn image(self, poly: &Poly) -> Small {
        let prime = self.0 as i64;
        self.reduced(poly.coefficients().iter().map(|c| (c % prime + prime) as u64).collect())
    }

    /// The polynomial with the same coefficients, as integers.
    pub(super) fn lifted(poly: &[u64]) -> Poly {
        Poly::new(poly.iter().map(|&c| Integer::from(c)).collect())
    }

    /// The polynomial whose coefficients are congruent to these `sums`.
    pub(super) fn reduced(self, mut sums: Vec<u64>) -> Small {
        sums.iter_mut().for_each(|sum| *sum %= self.0);
        while sums.pop_if(|last| *last == 0).is_some() {}
        sums
    }

    /// a + `factor`·b.
    pub(super) fn add_multiple(self, a: &[u64], factor: u64, b: &[u64]) -> Small {
        let mut sums = a.to_vec();
        sums.resize(a.len().max(b.len()), 0);
        accumulate(&mut sums, factor, b);
        self.reduced(sums)
    }

    pub(super) fn difference(self, a: &[u64], b: &[u64]) -> Small {
        self.add_multiple(a, self.0 - 1, b)
    }

    pub(super) fn product(self, a: &[u64], b: &[u64]) -> Small {
        self.reduced(unreduced_product(a, b))
    }

    pub(super) fn product_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Small {
        self.divide(unreduced_product(a, b), modulus).1
    }

    pub(super) fn power_modulo(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Small {
        (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
            let square = self.product_modulo(&power, &power, modulus);
            if exponent >> bit & 1 == 1 {
                self.product_modulo(&square, base, modulus)
            } else {
                square
            }
        })
    }

    /// The quotient and the remainder.
    pub(super) fn divide(self, mut rest: Vec<u64>, divisor: &[u64]) -> (Small, Small) {
        let (&top, lower) = divisor.split_last().expect("no divisor is zero");
        let inverse = self.inverse(top);
        let mut quotient = vec![0; rest.len().saturating_sub(lower.len())];
        for (shift, term) in quotient.iter_mut().enumerate().rev() {
            *term = rest[shift + lower.len()] % self.0 * inverse % self.0;
            accumulate(&mut rest[shift..], self.0 - *term, lower);
        }
        rest.truncate(lower.len());
        (quotient, self.reduced(rest))
    }

    pub(super) fn monic(self, poly: &[u64]) -> Small {
        self.add_multiple(&[], poly.last().map_or(0, |&top| self.inverse(top)), poly)
    }

    /// The monic GCD.
    pub(super) fn gcd(self, a: &[u64], b: &[u64]) -> Small {
        let (mut older, mut newer) = (a.to_vec(), b.to_vec());
        while !newer.is_empty() {
            let remainder = self.divide(older, &newer).1;
            older = std::mem::replace(&mut newer, remainder);
        }
        self.monic(&older)
    }

    /// The inverse of `poly` modulo a polynomial that is coprime to it.
    pub(super) fn inverse_modulo(self, poly: &[u64], modulus: &[u64]) -> Small {
        let (mut older, mut newer) = ((poly.to_vec(), vec![1]), (modulus.to_vec(), Vec::new()));
        while !newer.0.is_empty() {
            let (quotient, remainder) = self.divide(older.0, &newer.0);
            let cofactor = self.difference(&older.1, &self.product(&quotient, &newer.1));
            older = std::mem::replace(&mut newer, (remainder, cofactor));
        }
        self.add_multiple(&[], self.inverse(older.0[0]), &older.1)
    }

    fn inverse(self, value: u64) -> u64 {
        let (mut older, mut newer) = ((self.0 as i32, 0), (value as i32, 1));
        while newer.0 > 1 {
            let quotient = older.0 / newer.0;
            (older, newer) = (newer, (older.0 - quotient * newer.0, older.1 - quotient * newer.1));
        }
        newer.1.rem_euclid(self.0 as i32) as u64
    }
}

/// Adds `factor`·`terms` to `sums`, as far as both go, without a reduction.
pub(super) fn accumulate(sums: &mut [u64], factor: u64, terms: &[u64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

fn unreduced_product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut sums = vec![0; (a.len() + b.len()).saturating_sub(1)];
    for (shift, &factor) in a.iter().enumerate() {
        accumulate(&mut sums[shift..], factor, b);
    }
    sums
}
