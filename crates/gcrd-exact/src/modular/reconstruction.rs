//! From a vector of polynomials in several fields, known up to scale, to the least integers.
//!
//! The *top* is the highest coefficient of the last polynomial. One combination of all coefficients
//! tells whether the primes suffice, and most of what the top is in integers. Where the images are those
//! of one integer vector, b bits of primes serve b bits of result. Otherwise the combination over the top is
//! a fraction to reconstruct, which takes 2b.

use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::UBig;

use crate::integer::Poly;
use crate::kernel::euclid::trimmed;
use crate::kernel::field::{Field, vectorized};
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::remainders::Remainders;
use crate::kernel::table::Table;
use crate::{Error, Integer, Solver};

/// A number is believed if it is this many bits shorter than the modulus. Chance gives one in about
/// 2⁻²⁰ of attempts, and that fails its verification.
const MARGIN_BITS: usize = 24;

/// Lehmer's steps are read from this many leading bits, which leave room for their sums in 128.
const LEADING_BITS: usize = 120;

/// Lifting one integer from k fields costs about `LIFT_WORK` + `LIFT_WORK_PER_PAIR`·k² products of residues.
const LIFT_WORK: usize = 50;
const LIFT_WORK_PER_PAIR: usize = 8;

/// With more fields than this, the cancel hook is polled for each integer, and else for each polynomial.
const MOST_FIELDS_UNWATCHED: usize = 8;

/// Polynomials in one field.
pub(crate) struct Vector {
    polys: Vec<Residues>,
    top_inverse: Residue,
    /// The coefficients with small weights, which are the same in every field, over the top.
    ratio: Residue,
    /// The top at a scale that may be that of integers.
    scaled_top: Residue,
    spare_bits: usize,
}

impl Vector {
    /// The vector of `polys`; `None` if the top is zero modulo some prime.
    pub(crate) fn new(field: &Field, polys: Vec<Residues>) -> Option<Self> {
        let polys: Vec<Residues> = polys.into_iter().map(trimmed).collect();
        let top = *polys.last()?.last()?;
        let mut sums = [Residue::ZERO; 4];
        vectorized!(field, |lanes| {
            for (poly, seed) in polys.iter().zip(0..) {
                let mut random = fastrand::Rng::with_seed(seed);
                // Several sums, so that no product waits for the one before.
                for chunk in poly.chunks(sums.len()) {
                    for ((sum, &c), weight) in
                        sums.iter_mut().zip(chunk).zip(random.u32(..).to_le_bytes())
                    {
                        *sum = lanes.mul_add(c, Residue::small(u32::from(weight) + 1), *sum);
                    }
                }
            }
            for index in 1..sums.len() {
                sums[0] = lanes.mul_add(sums[index], Residue::ONE, sums[0]);
            }
        });
        let top_inverse = field.invert(top)?;
        let ratio = field.mul(sums[0], top_inverse);
        Some(Self { polys, top_inverse, ratio, scaled_top: top, spare_bits: 0 })
    }

    pub(crate) fn of_columns(field: &Field, table: &Table, count: usize) -> Option<Self> {
        Self::new(field, (0..count).map(|index| table.column(index)).collect())
    }

    /// Records that the top in integers likely divides `top`; `None` if `top` is zero modulo some prime.
    pub(crate) fn with_top(self, field: &Field, top: &Integer) -> Option<Self> {
        let scaled_top = field.integer(top);
        scaled_top.is_unit().then_some(Self { scaled_top, ..self })
    }

    /// Records that the proof will need the modulus to be about this many bits longer than the integers.
    pub(crate) fn with_spare_bits(self, spare_bits: usize) -> Self {
        Self { spare_bits, ..self }
    }

    pub(super) fn last_length(&self) -> usize {
        self.polys.last().map_or(0, Vec::len)
    }

    pub(super) fn size(&self) -> usize {
        self.polys.iter().map(Vec::len).sum()
    }
}

pub(super) struct Reconstruction<'a> {
    remainders: Remainders<'a>,
}

impl<'a> Reconstruction<'a> {
    pub(super) fn new(fields: &'a [Field]) -> Self {
        Self { remainders: Remainders::new(fields) }
    }

    pub(super) fn modulus(&self) -> &UBig {
        self.remainders.modulus()
    }

    pub(super) fn bits(&self) -> usize {
        self.remainders.modulus().bit_len() - 1
    }

    /// A divisor of the top in integers, and seldom much less; `None` while the primes are too few.
    pub(super) fn likely_top(&self, images: &[&Vector]) -> Option<UBig> {
        let each = |part: fn(&Vector) -> Residue| -> Residues {
            images.iter().map(|image| part(image)).collect()
        };
        let (ones, ratios) = (each(|_| Residue::ONE), each(|image| image.ratio));
        let mut scaled = self.remainders.scaled_by(&each(|image| image.scaled_top));
        let (top, combination) = (scaled(&ones), scaled(&ratios));
        let (above, below) = if self.is_short(&top) && self.is_short(&combination) {
            let content = (&top).gcd(&combination);
            (combination.unsigned_abs() / &content, top.unsigned_abs() / content)
        } else {
            self.fraction(self.remainders.scaled_by(&ones)(&ratios), self.bits())?
        };
        (above.bit_len() + images[0].spare_bits <= self.bits()).then_some(below)
    }

    /// The least integers, given a divisor of their top; `None` if the primes are too few after all.
    pub(super) fn integers(
        &self,
        solver: &Solver<'_>,
        images: &[&Vector],
        top: UBig,
    ) -> Result<Option<Vec<Poly>>, Error> {
        let (indices, factors): (Vec<usize>, _) =
            ((0..images[0].polys.len()).collect(), self.factors(images, &top));
        let work = images[0].size() * (LIFT_WORK + LIFT_WORK_PER_PAIR * images.len().pow(2));
        let found = solver.map(&indices, work, |solver, &index| {
            self.poly(solver, images, index, (&top, &factors))
        })?;
        let Some(found) = found.into_iter().collect::<Option<Vec<(Poly, UBig)>>>() else {
            return Ok(None);
        };
        let common =
            found.iter().fold(UBig::ONE, |all, (_, below)| below / (&all).gcd(below) * all);
        // Modulo a prime of the top, the integers would say nothing of the image.
        let is_proportional = (top * &common).gcd(self.remainders.modulus()).is_one();
        let raised = |(poly, below): (Poly, UBig)| {
            if below == common { poly } else { poly.scaled(&(&common / below).into()) }
        };
        Ok(is_proportional.then(|| found.into_iter().map(raised).collect()))
    }

    /// For each field, the factor that scales its image to this `top`.
    fn factors(&self, images: &[&Vector], top: &UBig) -> Residues {
        let fields = self.remainders.fields.iter().zip(images);
        fields
            .map(|(field, image)| field.mul(image.top_inverse, field.integer(top.as_ibig())))
            .collect()
    }

    /// One polynomial in integers, and the factor by which `top` had to grow for it.
    fn poly(
        &self,
        solver: &Solver<'_>,
        images: &[&Vector],
        index: usize,
        (top, factors): (&UBig, &[Residue]),
    ) -> Result<Option<(Poly, UBig)>, Error> {
        let length = images.iter().map(|image| image.polys[index].len()).max().unwrap_or(0);
        let (mut integer, mut more) = (self.remainders.scaled_by(factors), UBig::ONE);
        let (mut integers, mut residues) = (Vec::<Integer>::with_capacity(length), Vec::new());
        for power in 0..length {
            if images.len() > MOST_FIELDS_UNWATCHED || power == 0 {
                solver.proceed()?;
            }
            residues.clear();
            let in_each_field = images.iter().map(|image| image.polys[index].get(power));
            residues.extend(in_each_field.map(|residue| residue.copied().unwrap_or_default()));
            let mut value = integer(&residues);
            if !self.is_short(&value) {
                let room = self.bits().saturating_sub(top.bit_len() + more.bit_len());
                let Some((_, denominator)) = self.fraction(value, room) else { return Ok(None) };
                integers.iter_mut().for_each(|earlier| *earlier *= &denominator);
                more *= denominator;
                integer = self.remainders.scaled_by(&self.factors(images, &(top * &more)));
                value = integer(&residues);
            }
            integers.push(value);
        }
        Ok(Some((Poly::new(integers), more)))
    }

    fn is_short(&self, value: &Integer) -> bool {
        value.bit_len() + MARGIN_BITS <= self.bits()
    }

    /// The magnitudes of the first clearly short fraction that is congruent to `value`, with a
    /// denominator of at most `room` bits, by Euclid's algorithm.
    fn fraction(&self, value: Integer, room: usize) -> Option<(UBig, UBig)> {
        let mut older = (self.remainders.modulus().clone(), UBig::ZERO);
        let mut newer = (value.unsigned_abs(), UBig::ONE);
        while newer.0.bit_len() + newer.1.bit_len() + MARGIN_BITS > self.bits() {
            if newer.0.is_zero() || newer.1.bit_len() > room {
                return None;
            }
            if let Some([[a, b], [c, d]]) = small_steps(&older.0, &newer.0) {
                let combined = |x: i128, y: i128| {
                    let remainder = older.0.as_ibig() * x + newer.0.as_ibig() * y;
                    (
                        remainder.unsigned_abs(),
                        &older.1 * x.unsigned_abs() + &newer.1 * y.unsigned_abs(),
                    )
                };
                (older, newer) = (combined(a, b), combined(c, d));
                continue;
            }
            let (quotient, remainder) = older.0.div_rem(&newer.0);
            let next = (remainder, older.1 + &newer.1 * quotient);
            older = std::mem::replace(&mut newer, next);
        }
        Some(newer)
    }
}

/// The matrix of the next steps of Euclid's algorithm, as far as the leading bits show them (Lehmer); `None` if they
/// show none. It ends before any large quotient, which is the sign of a short fraction.
fn small_steps(older: &UBig, newer: &UBig) -> Option<[[i128; 2]; 2]> {
    let shift = older.bit_len().checked_sub(LEADING_BITS).filter(|_| older >= newer)?;
    let (mut x, mut y) =
        (i128::try_from(older >> shift).ok()?, i128::try_from(newer >> shift).ok()?);
    let ([mut a, mut b], [mut c, mut d]) = ([1, 0], [0, 1]);
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) || quotient >> (MARGIN_BITS - 4) > 0 {
            break;
        }
        ([a, b], [c, d]) = ([c, d], [a - quotient * c, b - quotient * d]);
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([[a, b], [c, d]])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rational;
    use crate::kernel::primes::fields;

    #[test]
    fn a_fraction_is_found_as_soon_as_the_margin_allows() {
        let (fields, mut random) =
            (fields().take(6).collect::<Vec<_>>(), fastrand::Rng::with_seed(1));
        let reconstruction = Reconstruction::new(&fields);
        let room = reconstruction.bits() - MARGIN_BITS;
        for bits in (1..room).step_by(7) {
            let mut draw =
                |bits: usize| (1..bits).fold(UBig::ONE, |number, _| 2_u8 * number + random.u8(..2));
            let fraction = Rational::from_parts(draw(bits).into(), draw(room - bits));
            let image =
                |field: &Field| field.fractions(std::slice::from_ref(&fraction)).unwrap()[0];
            let residues: Residues = fields.iter().map(image).collect();
            let value = reconstruction.remainders.scaled_by(&[Residue::ONE; 6])(&residues);
            let (above, below) = fraction.into_parts();
            assert_eq!(reconstruction.fraction(value, room), Some((above.unsigned_abs(), below)));
        }
    }
}
