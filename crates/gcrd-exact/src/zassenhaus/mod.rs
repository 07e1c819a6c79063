//! The irreducible factors of a polynomial over the integers, after Zassenhaus (1969).
//!
//! [`cantor`] factors the polynomial modulo a small prime, [`hensel`] lifts those factors to a power of the prime
//! beyond Mignotte's bound, and products of them are tried by division. That last step is exponential in the number of
//! factors modulo the prime that belong to one factor over the integers, so it has a limit.

mod cantor;
mod hensel;
mod prime_field;

use dashu_base::BitTest;

use self::cantor::DistinctDegrees;
use self::hensel::{Lifted, balanced};
use self::prime_field::PrimeField;
use crate::integer::Poly;
use crate::{Error, Integer, Solver};

/// The integers up to this magnitude are tried as roots first. Most local exponents are among them.
const SMALL_ROOT: i64 = 8;

/// Primes from here up seldom merge two roots of a polynomial with small coefficients.
const LEAST_PRIME: u64 = 1000;

/// The factors modulo up to this many primes are counted, and the prime with the fewest is lifted.
const MOST_PRIMES: usize = 5;

/// With at most this many factors modulo a prime, trying their products is cheaper than another prime.
const FEW_FACTORS: usize = 8;

/// The most products of lifted factors that are tried: about a second.
const MOST_PRODUCTS: usize = 1 << 20;

/// An irreducible and primitive polynomial of positive degree, and how often it divides another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Irreducible {
    pub(crate) poly: Poly,
    pub(crate) multiplicity: usize,
}

impl Solver<'_> {
    /// The irreducible factors of a polynomial that is not zero, by ascending degree.
    pub(crate) fn irreducible_factors(&self, poly: &Poly) -> Result<Vec<Irreducible>, Error> {
        let (mut factors, rest) = without_small_roots(poly.primitive());
        if rest.degree() > 1 {
            let squarefree = &self.split_content(&[rest.clone(), rest.derivative()])?.parts[0];
            factors.extend(self.of_squarefree(squarefree.primitive())?);
        } else if rest.degree() == 1 {
            factors.push(rest);
        }
        factors.sort_by_key(Poly::degree);
        let counted =
            |factor: Poly| Irreducible { multiplicity: poly.multiplicity(&factor), poly: factor };
        Ok(factors.into_iter().map(counted).collect())
    }

    fn of_squarefree(&self, mut rest: Poly) -> Result<Vec<Poly>, Error> {
        let modular = self.fewest_factors(&rest)?;
        let mut small = modular.factors(self.watch)?;
        // The factor of the highest degree is not lifted: it belongs to what is left in the end.
        small.pop();
        let lift = |factor: &Vec<u64>| Lifted::new(modular.field, &rest, factor);
        let mut lifted: Vec<Lifted> = small.iter().map(lift).collect();
        let (mut modulus, whole) = (Integer::from(modular.field.0), rest.clone());
        let mut factors = Vec::new();
        while !lifted.is_empty() {
            // Mignotte's bound holds for a factor at the scale where its highest coefficient is that of `rest`.
            let degree: usize = lifted.iter().map(|each| each.factor.degree()).sum();
            let is_final = modulus.bit_len() > rest.norm_bits() + degree + 2;
            let most_size = if is_final { lifted.len() } else { 1 };
            factors.extend(self.recombine(&mut rest, &mut lifted, &modulus, most_size)?);
            if is_final {
                break;
            }
            let square = &modulus * &modulus;
            for each in &mut lifted {
                self.proceed()?;
                each.double(&whole, &modulus, &square);
            }
            modulus = square;
        }
        factors.push(rest);
        Ok(factors)
    }

    /// The factors of a squarefree `poly` modulo a prime at which they are few, and still distinct.
    fn fewest_factors(&self, poly: &Poly) -> Result<DistinctDegrees, Error> {
        let (mut tried, derivative) = (Vec::new(), poly.derivative());
        for field in PrimeField::all_from(LEAST_PRIME) {
            self.proceed()?;
            let image = field.monic(&field.image(poly));
            if image.len() > poly.degree() && field.gcd(&image, &field.image(&derivative)) == [1] {
                let modular = DistinctDegrees::new(field, &image, self.watch)?;
                let count = modular.degrees().count();
                tried.push(modular);
                if count <= FEW_FACTORS || tried.len() == MOST_PRIMES {
                    break;
                }
            }
        }
        tried.into_iter().min_by_key(|modular| modular.degrees().count()).ok_or(Error::Unverified)
    }

    /// Divides `rest` by the products of up to `most_size` of the `lifted` factors, the smaller products first, and
    /// returns those that divide it. Their lifted factors are removed.
    fn recombine(
        &self,
        rest: &mut Poly,
        lifted: &mut Vec<Lifted>,
        modulus: &Integer,
        most_size: usize,
    ) -> Result<Vec<Poly>, Error> {
        let (mut factors, mut tried) = (Vec::new(), 0);
        for size in 1..=most_size {
            let mut subset: Vec<usize> = (0..size).collect();
            while subset[size - 1] < lifted.len() {
                tried += 1;
                gcrd_limits::at_most(
                    "the number of products tried to factor a polynomial",
                    tried,
                    MOST_PRODUCTS,
                )?;
                self.proceed()?;
                let parts: Vec<&Poly> = subset.iter().map(|&index| &lifted[index].factor).collect();
                match true_factor(rest, &parts, modulus) {
                    Some((factor, cofactor)) => {
                        factors.push(factor);
                        *rest = cofactor;
                        for &index in subset.iter().rev() {
                            lifted.remove(index);
                        }
                        subset = (subset[0]..).take(size).collect();
                    }
                    None => advance(&mut subset, lifted.len()),
                }
            }
        }
        Ok(factors)
    }
}

/// The linear factors of `poly` for its small integer roots, and the rest.
fn without_small_roots(mut poly: Poly) -> (Vec<Poly>, Poly) {
    let mut factors = Vec::new();
    for root in -SMALL_ROOT..=SMALL_ROOT {
        if poly.degree() > 1 && poly.at(root).is_zero() {
            let linear = Poly::linear(1, -root);
            while let Some(quotient) = poly.exact_quotient(&linear) {
                poly = quotient;
            }
            factors.push(linear);
        }
    }
    (factors, poly)
}

/// The factor of `poly` that is congruent to a multiple of the product of `parts`, and its cofactor.
fn true_factor(poly: &Poly, parts: &[&Poly], modulus: &Integer) -> Option<(Poly, Poly)> {
    let product = |part: fn(&Poly) -> Poly| {
        let top = Poly::constant(poly.top().clone());
        parts.iter().fold(top, |product, next| balanced(&(&product * &part(next)), modulus))
    };
    // The constant term alone refutes most products.
    let constant = product(|part| Poly::constant(part.coefficient(0).clone()));
    if !constant.is_zero() && !(poly.coefficient(0) * poly.top() % constant.top()).is_zero() {
        return None;
    }
    let factor = product(Poly::clone).primitive();
    poly.exact_quotient(&factor).map(|cofactor| (factor, cofactor))
}

/// Steps to the next subset of 0..`count` in lexicographic order. After the last, the subset reaches `count`.
fn advance(subset: &mut [usize], count: usize) {
    let size = subset.len();
    let position = (0..size).rfind(|&k| subset[k] + size - k < count).unwrap_or(0);
    let first = subset[position] + 1;
    subset[position..].iter_mut().zip(first..).for_each(|(index, next)| *index = next);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn poly(coefficients: &[i64]) -> Poly {
        Poly::new(coefficients.iter().map(|&c| c.into()).collect())
    }

    fn factors(poly: &Poly) -> Vec<Irreducible> {
        Solver::new().irreducible_factors(poly).unwrap()
    }

    /// A polynomial that is irreducible by Eisenstein's criterion at 2, and often sparse.
    fn eisenstein(random: &mut fastrand::Rng) -> Poly {
        let size = 1 << random.u32(1..50);
        let mut coefficients = vec![4 * random.i64(-size..size) + 2];
        for _ in 0..random.usize(0..8) {
            coefficients.push(2 * random.i64(-size..size) * random.i64(0..2));
        }
        coefficients.push(2 * random.i64(0..size) + 1);
        poly(&coefficients).primitive()
    }

    #[test]
    fn products_of_irreducible_polynomials_come_apart() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let parts: Vec<Poly> =
                (0..random.usize(1..6)).map(|_| eisenstein(&mut random)).collect();
            let parts = [&parts[..], &parts[..random.usize(0..2)], &[poly(&[0, 1])]].concat();
            let found = factors(&parts.iter().fold(poly(&[-6]), |product, part| &product * part));
            assert_eq!(found.iter().map(|factor| factor.multiplicity).sum::<usize>(), parts.len());
            for factor in found {
                assert_eq!(
                    factor.multiplicity,
                    parts.iter().filter(|part| **part == factor.poly).count()
                );
            }
        }
    }

    #[test]
    fn a_difference_of_powers_has_a_cyclotomic_factor_for_each_divisor() {
        let difference = &poly(&[0, 1]).power(60) - &poly(&[1]);
        let degrees: Vec<usize> =
            factors(&difference).iter().map(|factor| factor.poly.degree()).collect();
        assert_eq!(degrees, [1, 1, 2, 2, 2, 4, 4, 4, 8, 8, 8, 16]);
    }

    #[test]
    fn a_polynomial_that_splits_modulo_every_prime_stays_whole() {
        // The minimal polynomial of √2 + √3 + √5.
        let minimal = poly(&[576, 0, -960, 0, 352, 0, -40, 0, 1]);
        assert_eq!(factors(&minimal), [Irreducible { poly: minimal.clone(), multiplicity: 1 }]);
        assert_eq!(factors(&(&minimal * &minimal.translated(&Integer::ONE))).len(), 2);
    }
}
