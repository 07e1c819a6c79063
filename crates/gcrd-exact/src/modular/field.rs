//! Integers modulo an odd prime below 2⁶², in Montgomery's form: x is held as x·2⁶⁴.

use dashu_base::Signed;

use crate::Integer;

/// The largest prime below 2⁶². Sums of two products then fit 128 bits with room to reduce them.
pub(crate) const LARGEST_PRIME: u64 = (1 << 62) - 57;

/// Miller and Rabin's test with these bases is exact for 64 bits.
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Ascending coefficients in a [`Field`].
pub(crate) type Residues = Vec<u64>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(crate) prime: u64,
    /// prime⁻¹ modulo 2⁶⁴.
    inverse: u64,
    /// 2¹²⁸ modulo the prime.
    square: u64,
}

impl Field {
    pub(crate) fn new(prime: u64) -> Self {
        // Newton's iteration doubles the three bits that are right at the start.
        let inverse =
            (0..5).fold(prime, |x, _| x.wrapping_mul(2_u64.wrapping_sub(prime.wrapping_mul(x))));
        let square = ((u128::MAX % u128::from(prime) + 1) % u128::from(prime)) as u64;
        Self { prime, inverse, square }
    }

    /// The field of the next lower prime; after 3 come the largest again.
    pub(crate) fn next(self) -> Self {
        let mut odd = (3..self.prime - 1).rev().step_by(2).map(Self::new);
        odd.find(Self::is_prime).unwrap_or(Self::new(LARGEST_PRIME))
    }

    fn is_prime(&self) -> bool {
        if let Some(&factor) = WITNESSES.iter().find(|&&small| self.prime.is_multiple_of(small)) {
            return factor == self.prime;
        }
        let (twos, one) = ((self.prime - 1).trailing_zeros(), self.small(1));
        WITNESSES.iter().all(|&base| {
            let first = self.power(self.small(base), (self.prime - 1) >> twos);
            let mut squares =
                std::iter::successors(Some(first), |&x| Some(self.mul(x, x))).take(twos as usize);
            first == one || squares.any(|x| x == self.sub(0, one))
        })
    }

    pub(crate) fn small(&self, value: u64) -> u64 {
        self.mul(value, self.square)
    }

    pub(crate) fn integer(&self, value: &Integer) -> u64 {
        let base = self.square;
        let words = value.as_sign_words().1.iter();
        let magnitude =
            words.rfold(0, |sum, &word| self.add(self.mul(sum, base), self.small(word)));
        if value.is_negative() { self.sub(0, magnitude) } else { magnitude }
    }

    pub(crate) fn residues(&self, coefficients: &[Integer]) -> Residues {
        coefficients.iter().map(|c| self.integer(c)).collect()
    }

    /// The representative in 0..prime.
    pub(crate) fn plain(&self, x: u64) -> u64 {
        self.mul(x, 1)
    }

    #[inline]
    pub(crate) fn add(&self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline]
    pub(crate) fn sub(&self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(self.prime))
    }

    #[inline]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// a·x − b·y, with one reduction.
    #[inline]
    pub(crate) fn cross(&self, a: u64, x: u64, b: u64, y: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(x) + u128::from(self.prime - b) * u128::from(y))
    }

    /// Σ aₖ·bₖ, with one reduction for every four products.
    pub(crate) fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        a.chunks(4).zip(b.chunks(4)).fold(0, |sum, (a, b)| {
            let products = a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b));
            self.add(sum, self.reduce(products.sum()))
        })
    }

    /// The inverse of a non-zero element, by Fermat's theorem.
    pub(crate) fn invert(&self, x: u64) -> u64 {
        self.power(x, self.prime - 2)
    }

    /// Inverts non-zero elements, with one inversion in all.
    pub(crate) fn invert_all(&self, values: &mut [u64]) {
        let mut product = self.small(1);
        let mut earlier = Vec::with_capacity(values.len());
        for &value in values.iter() {
            earlier.push(product);
            product = self.mul(product, value);
        }
        let mut inverse = self.invert(product);
        for (value, earlier) in values.iter_mut().zip(earlier).rev() {
            (*value, inverse) = (self.mul(inverse, earlier), self.mul(inverse, *value));
        }
    }

    pub(crate) fn evaluate(&self, polynomial: &[u64], point: u64) -> u64 {
        polynomial.iter().rfold(0, |sum, &c| self.add(self.mul(sum, point), c))
    }

    /// The polynomial without zeros at the top, and with the highest coefficient 1.
    pub(crate) fn monic(&self, mut polynomial: Residues) -> Residues {
        while polynomial.pop_if(|last| *last == 0).is_some() {}
        let inverse = polynomial.last().map_or(0, |&top| self.invert(top));
        polynomial.iter_mut().for_each(|c| *c = self.mul(*c, inverse));
        polynomial
    }

    fn power(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rfold(self.small(1), |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `wide`·2⁻⁶⁴, for `wide` below prime·2⁶⁴.
    #[inline]
    fn reduce(&self, wide: u128) -> u64 {
        let multiple =
            u128::from((wide as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub((wide >> 64) as u64, (multiple >> 64) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_descend_and_arithmetic_is_that_of_integers() {
        let fields = std::iter::successors(Some(Field::new(43)), |field| Some(field.next()));
        let primes: Vec<u64> = fields.take(15).map(|field| field.prime).collect();
        assert_eq!(
            primes,
            [43, 41, 37, 31, 29, 23, 19, 17, 13, 11, 7, 5, 3, LARGEST_PRIME, (1 << 62) - 87]
        );
        for field in [Field::new(101), Field::new(LARGEST_PRIME)] {
            let (a, b) = (Integer::from(-3).pow(201), Integer::from(7).pow(90));
            let (x, y, prime) = (field.integer(&a), field.integer(&b), Integer::from(field.prime));
            let expected = ((&a * &b - &b * &b) % &prime + &prime) % &prime;
            assert_eq!(Integer::from(field.plain(field.cross(x, y, y, y))), expected);
            assert_eq!(field.plain(field.mul(x, field.invert(x))), 1);
        }
    }
}
