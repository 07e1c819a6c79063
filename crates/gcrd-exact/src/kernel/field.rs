//! The integers modulo four primes: reduction, powers and inverses.

use std::array::from_fn;

use dashu_base::Signed;

use super::lanes::{LANES, Lanes, Residue, Residues};
use crate::{Integer, Rational};

/// Runs a block that computes with `$lanes`, in the processor's vector instructions.
macro_rules! vectorized {
    ($field:expr, |$lanes:ident| $kernel:expr) => {
        $field.vectorized(
            #[inline(always)]
            |$lanes| $kernel,
        )
    };
}
pub(crate) use vectorized;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(crate) primes: [u64; LANES],
    lanes: Lanes,
}

impl Field {
    pub(super) fn new(primes: [u64; LANES]) -> Self {
        Self { primes, lanes: Lanes::new(primes) }
    }

    /// The field that has the first of these primes in every lane.
    pub(crate) fn of_first_prime(&self) -> Self {
        Self::new([self.primes[0]; LANES])
    }

    /// This field, without vector instructions.
    #[cfg(test)]
    pub(crate) fn scalar(self) -> Self {
        Self { lanes: self.lanes.scalar(), ..self }
    }

    /// Runs `kernel` in vector instructions. Call it through [`vectorized!`].
    #[inline(always)]
    pub(crate) fn vectorized<T>(&self, kernel: impl FnOnce(Lanes) -> T) -> T {
        self.lanes.vectorized(kernel)
    }

    pub(crate) fn mul(&self, a: Residue, b: Residue) -> Residue {
        vectorized!(self, |lanes| lanes.mul(a, b))
    }

    /// Adds `factor`·`terms` to `sums`, as far as both go.
    pub(crate) fn add_multiple(&self, sums: &mut [Residue], factor: Residue, terms: &[Residue]) {
        vectorized!(self, |lanes| lanes.add_multiple(sums, factor, terms));
    }

    pub(crate) fn scale(&self, values: &mut [Residue], factor: Residue) {
        vectorized!(self, |lanes| lanes.scale(values, factor));
    }

    /// Multiplies each value by its own factor.
    pub(crate) fn multiply(&self, values: &mut [Residue], factors: &[Residue]) {
        vectorized!(self, |lanes| {
            for (value, &factor) in values.iter_mut().zip(factors) {
                *value = lanes.mul(*value, factor);
            }
        });
    }

    pub(crate) fn integer(&self, value: &Integer) -> Residue {
        self.residues([value])[0]
    }

    /// The residues of `values`, by Horner's rule in the base 2⁶⁴, with each word in two halves.
    pub(crate) fn residues<'a>(
        &self,
        values: impl IntoIterator<Item = &'a Integer, IntoIter: ExactSizeIterator>,
    ) -> Residues {
        let values = values.into_iter();
        let half_base = Residue([(1_u64 << 32) as f64; LANES]);
        let mut residues = vec![Residue::ZERO; values.len()];
        vectorized!(self, |lanes| {
            let base = lanes.mul(half_base, half_base);
            for (residue, value) in residues.iter_mut().zip(values) {
                let mut sum = Residue::ZERO;
                for &word in value.as_sign_words().1.iter().rev() {
                    let (high, low) =
                        (Residue::small((word >> 32) as u32), Residue::small(word as u32));
                    sum = lanes.mul_add(sum, base, lanes.mul_add(high, half_base, low));
                }
                *residue = if value.is_negative() { -sum } else { sum };
            }
        });
        residues
    }

    /// The residues of fractions; `None` if a prime divides a denominator.
    pub(crate) fn fractions(&self, values: &[Rational]) -> Option<Residues> {
        let mut residues = self.residues(values.iter().map(Rational::numerator));
        if !values.iter().all(|value| value.denominator().is_one()) {
            let mut inverses =
                self.residues(values.iter().map(|value| value.denominator().as_ibig()));
            self.invert_all(&mut inverses)?;
            self.multiply(&mut residues, &inverses);
        }
        Some(residues)
    }

    pub(super) fn power(&self, base: Residue, exponents: [u64; LANES]) -> Residue {
        let bits = exponents.iter().fold(0, |all, exponent| all | exponent).ilog2() + 1;
        vectorized!(self, |lanes| {
            let (mut power, mut square) = (Residue::ONE, base);
            for bit in 0..bits {
                let chosen =
                    |lane| if exponents[lane] >> bit & 1_u64 == 1 { square.0[lane] } else { 1.0 };
                power = lanes.mul(power, Residue(from_fn(chosen)));
                square = lanes.mul(square, square);
            }
            power
        })
    }

    /// The inverse by Fermat's theorem, in the time of some 500 products that do not wait for each other.
    pub(crate) fn invert(&self, value: Residue) -> Option<Residue> {
        value.is_unit().then(|| self.power(value, self.primes.map(|prime| prime - 2)))
    }

    /// Inverts all values with one inversion, and three products each.
    pub(crate) fn invert_all(&self, values: &mut [Residue]) -> Option<()> {
        // A binary tree of products, as a heap. The products of one level do not wait for each other.
        let count = values.len();
        let mut tree = [&*values, values].concat();
        vectorized!(self, |lanes| {
            for node in (1..count).rev() {
                tree[node] = lanes.mul(tree[2 * node], tree[2 * node + 1]);
            }
        });
        if let Some(root) = tree.get_mut(1) {
            *root = self.invert(*root)?;
        }
        vectorized!(self, |lanes| {
            for node in 1..count {
                let (inverse, left, right) = (tree[node], tree[2 * node], tree[2 * node + 1]);
                tree[2 * node] = lanes.mul(inverse, right);
                tree[2 * node + 1] = lanes.mul(inverse, left);
            }
        });
        values.copy_from_slice(&tree[count..]);
        Some(())
    }

    /// Numbers that have nothing to do with the data, and differ from field to field.
    pub(crate) fn random(&self, seed: u64) -> impl FnMut() -> Residue + use<> {
        let mut random = fastrand::Rng::with_seed(self.primes[0] ^ seed);
        move || Residue([random.u64(1..1 << 49) as f64; LANES])
    }

    /// The representatives in 0..p.
    pub(crate) fn plain(&self, value: Residue) -> [u64; LANES] {
        from_fn(|lane| {
            let signed = value.0[lane] as i64;
            (signed + (signed >> 63 & self.primes[lane] as i64)) as u64
        })
    }
}

#[cfg(test)]
mod tests {
    use dashu_base::RemEuclid;

    use super::*;
    use crate::kernel::primes::fields;

    #[test]
    fn residues_and_inverses_are_those_of_integers() {
        let first = fields().next().unwrap();
        for (field, count) in [(first, 1), (first, 7), (first.scalar(), 12)] {
            let integers: Vec<Integer> =
                (0..count).map(|k| Integer::from(-3).pow(67 * k)).collect();
            let residues = field.residues(&integers);
            let mut inverses = residues.clone();
            field.invert_all(&mut inverses).unwrap();
            for ((integer, residue), inverse) in integers.iter().zip(residues).zip(inverses) {
                let expected = field.primes.map(|prime| integer.rem_euclid(Integer::from(prime)));
                assert_eq!(field.plain(residue).map(dashu_int::UBig::from), expected);
                assert_eq!(field.plain(field.mul(residue, inverse)), [1; LANES]);
            }
        }
    }

    #[test]
    fn a_multiple_of_one_prime_has_no_inverse() {
        let field = fields().next().unwrap();
        let multiple = field.integer(&(Integer::from(field.primes[2]) * -12345));
        assert!(!multiple.is_zero());
        assert!(field.invert_all(&mut [Residue::ONE, multiple, Residue::ONE]).is_none());
    }
}
