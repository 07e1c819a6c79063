//! From images modulo primes to integers: the Chinese remainder theorem, then rational
//! reconstruction over one common denominator.
//!
//! For b bits, each coefficient costs O(b²). Reconstruction is tried at counts of primes that grow
//! geometrically, so that failed attempts cost no more than a few times the last.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::UBig;

use super::field::{Field, Residues};
use crate::integer::Poly;
use crate::{Error, Integer, Solver};

/// A fraction is believed if it is this many bits shorter than the modulus. Chance gives one in
/// about 2⁻²⁰ of attempts, and that fails its verification.
const MARGIN_BITS: usize = 24;

/// Once this many images in a row are less lucky than those kept, the kept ones were the accident.
const MOST_DISCARDS: usize = 32;

/// Polynomials modulo one prime, of which the last is monic.
pub(crate) struct Image {
    pub(crate) polys: Vec<Residues>,
    /// The order or the degree of a common factor, which an unlucky prime can only raise.
    pub(crate) shared: usize,
}

impl Image {
    /// Higher is luckier. An unlucky prime may also lower the degree of the last polynomial.
    fn luck(&self) -> (std::cmp::Reverse<usize>, usize) {
        (std::cmp::Reverse(self.shared), self.polys.last().map_or(0, Vec::len))
    }
}

impl Solver<'_> {
    /// What `verify` makes of the first candidate that it accepts. Candidates are the integer
    /// polynomials without common factor that are proportional to the images so far.
    pub(crate) fn lift<T>(
        &self,
        image: impl Fn(&Field) -> Result<Option<Image>, Error>,
        verify: impl Fn(Vec<Poly>) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        let (mut field, mut remainders) = (Field::new(self.first_prime), Remainders::new());
        let (mut luck, mut discards, mut next_attempt) = (None, 0, 0);
        loop {
            self.proceed()?;
            if let Some(image) = image(&field)? {
                if Some(image.luck()) > luck || discards == MOST_DISCARDS {
                    (remainders, luck, next_attempt) = (Remainders::new(), Some(image.luck()), 0);
                }
                discards = if Some(image.luck()) == luck { 0 } else { discards + 1 };
                if discards == 0 {
                    remainders.add(&field, &image.polys);
                }
            }
            let bits = remainders.modulus.bit_len();
            if luck.is_some() && bits > next_attempt {
                next_attempt = bits + bits / 5;
                if let Some(found) = remainders.integers().map(&verify).transpose()?.flatten() {
                    return Ok(found);
                }
            }
            field = field.next();
        }
    }
}

struct Remainders {
    modulus: UBig,
    polys: Vec<Vec<UBig>>,
}

impl Remainders {
    fn new() -> Self {
        Self { modulus: UBig::ONE, polys: Vec::new() }
    }

    fn add(&mut self, field: &Field, image: &[Residues]) {
        let residue = |value: &UBig| field.integer(value.as_ibig());
        let inverse = if self.modulus.is_one() {
            field.small(1)
        } else {
            field.invert(residue(&self.modulus))
        };
        self.polys.resize(image.len(), Vec::new());
        for (known, new) in self.polys.iter_mut().zip(image) {
            known.resize(known.len().max(new.len()), UBig::ZERO);
            for (j, value) in known.iter_mut().enumerate() {
                let difference = field.sub(new.get(j).copied().unwrap_or(0), residue(value));
                *value += &self.modulus * field.plain(field.mul(difference, inverse));
            }
        }
        self.modulus *= field.prime;
    }

    fn integers(&self) -> Option<Vec<Poly>> {
        let most_bits = self.modulus.bit_len().checked_sub(MARGIN_BITS)?;
        let mut denominator = UBig::ONE;
        for value in self.polys.iter().flatten() {
            let room = most_bits.checked_sub(denominator.bit_len())?;
            denominator *= self.denominator_of(value * &denominator % &self.modulus, room)?;
        }
        let half = &self.modulus >> 1;
        let balanced = |value: &UBig| {
            Integer::from((value * &denominator + &half) % &self.modulus)
                - Integer::from(half.clone())
        };
        Some(self.polys.iter().map(|poly| Poly::new(poly.iter().map(balanced).collect())).collect())
    }

    /// The least d of at most `room` bits for which d·`value` is clearly short, by Euclid's algorithm.
    fn denominator_of(&self, value: UBig, room: usize) -> Option<UBig> {
        let most_bits = self.modulus.bit_len() - MARGIN_BITS;
        let (mut older, mut newer) = ((self.modulus.clone(), Integer::ZERO), (value, Integer::ONE));
        loop {
            let factor = (&newer.1).unsigned_abs();
            if factor.bit_len() > room {
                return None;
            }
            if newer.0.bit_len() + factor.bit_len() <= most_bits {
                return Some(factor);
            }
            let (quotient, remainder) = (&older.0).div_rem(&newer.0);
            let next = (remainder, older.1 - &newer.1 * quotient);
            older = std::mem::replace(&mut newer, next);
        }
    }
}
