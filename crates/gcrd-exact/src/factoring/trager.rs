//! The irreducible factors of a polynomial g over ℚ(α), after Trager (1976).
//!
//! For all but a few integers s, the norm of a squarefree g(x − s·α) is squarefree too. Then each of its factors over ℚ
//! shares one irreducible factor with g(x − s·α). Most polynomials that occur here need none of this: they are a
//! rational polynomial times at most one linear factor.

use dashu_base::Gcd;

use super::number_field::{Number, NumberField, cleared};
use crate::integer::Poly;
use crate::{Error, Integer, Rational};

/// The highest degree of a norm, whose power sums take some seconds.
const MOST_NORM_DEGREE: usize = 128;

/// Ascending coefficients, with no zero at the top.
type Polynomial = Vec<Number>;

/// A monic irreducible polynomial over ℚ(α), and how often it divides another.
pub(super) struct Divisor {
    poly: Polynomial,
    pub(super) multiplicity: usize,
}

impl Divisor {
    pub(super) fn degree(&self) -> usize {
        self.poly.len() - 1
    }

    /// The mean of the roots, which for a linear polynomial is its root.
    pub(super) fn mean_root(&self) -> Number {
        self.poly[self.degree() - 1].scaled(Rational::NEG_ONE / Integer::from(self.degree()))
    }
}

impl NumberField<'_> {
    /// The irreducible factors of `poly`, whose highest coefficient is not zero.
    pub(super) fn factors(&self, poly: &[Number]) -> Result<Vec<Divisor>, Error> {
        let whole = self.monic(poly)?;
        let coordinate =
            |power| cleared(&whole.iter().map(|c| c.coordinate(power)).collect::<Vec<_>>());
        let coordinates: Vec<Poly> =
            (0..self.degree()).map(coordinate).filter(|poly| !poly.is_zero()).collect();
        let rational = match &coordinates[..] {
            [only] => only.clone(),
            _ => self.solver.split_content(&coordinates)?.content,
        };
        let mut divisors = Vec::new();
        for factor in self.solver.irreducible_factors(&rational)? {
            // A field can split only a polynomial whose degree shares a divisor with its own.
            let polys = match factor.poly.degree().gcd(self.degree()) {
                1 => vec![embedded(&factor.poly)],
                _ => self.of_squarefree(embedded(&factor.poly))?,
            };
            divisors.extend(
                polys.into_iter().map(|poly| Divisor { poly, multiplicity: factor.multiplicity }),
            );
        }
        if rational.degree() + 1 < whole.len() {
            self.add_factors(self.divide(whole, &embedded(&rational)).0, &mut divisors)?;
        }
        Ok(divisors)
    }

    /// Adds the irreducible factors of a monic `poly` to the `known` ones.
    fn add_factors(&self, mut poly: Polynomial, known: &mut Vec<Divisor>) -> Result<(), Error> {
        while poly.len() > 1 {
            let derivative = poly.iter().enumerate().skip(1).map(|(k, c)| c.scaled(k)).collect();
            let repeated = self.gcd(poly.clone(), derivative)?;
            for factor in self.of_squarefree(self.divide(poly, &repeated).0)? {
                match known.iter_mut().find(|divisor| divisor.poly == factor) {
                    Some(divisor) => divisor.multiplicity += 1,
                    None => known.push(Divisor { poly: factor, multiplicity: 1 }),
                }
            }
            poly = repeated;
        }
        Ok(())
    }

    fn of_squarefree(&self, poly: Polynomial) -> Result<Vec<Polynomial>, Error> {
        if poly.len() == 2 {
            return Ok(vec![poly]);
        }
        let norm_degree = (poly.len() - 1) * self.degree();
        gcrd_limits::at_most(
            "the degree of an exponent at a singular point",
            norm_degree,
            MOST_NORM_DEGREE,
        )?;
        let alpha = self.value(&Poly::linear(1, 0));
        let mut shift = Number::rational(0);
        loop {
            let shifted = self.translated(poly.clone(), &shift.scaled(-1));
            let norm_factors = self.solver.irreducible_factors(&self.norm(&shifted)?)?;
            if norm_factors.iter().all(|factor| factor.multiplicity == 1) {
                if norm_factors.len() == 1 {
                    return Ok(vec![poly]);
                }
                let shared = norm_factors
                    .iter()
                    .map(|factor| self.gcd(embedded(&factor.poly), shifted.clone()));
                return shared.map(|factor| Ok(self.translated(factor?, &shift))).collect();
            }
            shift = shift.plus(&alpha);
        }
    }

    /// The product of the conjugates of a monic `poly`. The power sums of its roots are the traces of those of `poly`,
    /// and Newton's identities lead from coefficients to power sums and back.
    fn norm(&self, poly: &[Number]) -> Result<Poly, Error> {
        let degree = poly.len() - 1;
        let (mut sums, mut traces) = (Vec::<Number>::new(), Vec::new());
        let mut descending = vec![Rational::ONE];
        for k in 1..=degree * self.degree() {
            self.solver.proceed()?;
            let first = if k <= degree { poly[degree - k].scaled(k) } else { Number::rational(0) };
            let earlier = poly[..degree].iter().rev().zip(sums.iter().rev());
            sums.push(
                earlier.fold(first, |sum, (c, power)| sum.plus(&self.product(c, power))).scaled(-1),
            );
            traces.push(self.trace(&sums[k - 1]));
            let terms = descending.iter().zip(traces.iter().rev()).map(|(c, trace)| c * trace);
            descending.push(-terms.fold(Rational::ZERO, |sum, term| sum + term) / Integer::from(k));
        }
        descending.reverse();
        Ok(cleared(&descending))
    }

    fn monic(&self, poly: &[Number]) -> Result<Polynomial, Error> {
        poly.iter().map(|c| self.quotient(c, &poly[poly.len() - 1])).collect()
    }

    /// The quotient and the remainder by a monic `divisor`.
    fn divide(&self, mut rest: Polynomial, divisor: &[Number]) -> (Polynomial, Polynomial) {
        let degree = divisor.len() - 1;
        for top in (degree..rest.len()).rev() {
            for (j, c) in divisor[..degree].iter().enumerate() {
                rest[top - degree + j] = rest[top - degree + j].minus(&self.product(&rest[top], c));
            }
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        while rest.pop_if(|last| last.is_zero()).is_some() {}
        (quotient, rest)
    }

    /// The monic GCD, where `older` is monic.
    fn gcd(&self, mut older: Polynomial, mut newer: Polynomial) -> Result<Polynomial, Error> {
        while !newer.is_empty() {
            self.solver.proceed()?;
            let divisor = self.monic(&newer)?;
            newer = self.divide(older, &divisor).1;
            older = divisor;
        }
        Ok(older)
    }

    /// `poly` at x + `shift`.
    fn translated(&self, mut poly: Polynomial, shift: &Number) -> Polynomial {
        for start in (0..poly.len() - 1).rev() {
            for j in start..poly.len() - 1 {
                poly[j] = poly[j].plus(&self.product(&poly[j + 1], shift));
            }
        }
        poly
    }
}

/// The monic multiple of a polynomial over the integers.
fn embedded(poly: &Poly) -> Polynomial {
    let over_top = |c| Number::new(Poly::constant(Clone::clone(c)), poly.top().clone());
    poly.coefficients().iter().map(over_top).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Solver;

    fn poly(coefficients: &[i64]) -> Poly {
        Poly::new(coefficients.iter().map(|&c| c.into()).collect())
    }

    /// The degree and the multiplicity of each factor, over the field of a root of `modulus`.
    fn pattern(modulus: &[i64], coefficients: &[&[i64]]) -> Vec<(usize, usize)> {
        let field = NumberField { solver: &Solver::new(), modulus: poly(modulus) };
        let numbers: Polynomial = coefficients.iter().map(|c| field.value(&poly(c))).collect();
        let factors = field.factors(&numbers).unwrap();
        for factor in &factors {
            assert_eq!(field.divide(numbers.clone(), &factor.poly).1, []);
        }
        let mut pattern: Vec<_> =
            factors.iter().map(|factor| (factor.degree(), factor.multiplicity)).collect();
        pattern.sort();
        pattern
    }

    #[test]
    fn a_rational_polynomial_splits_as_far_as_the_field_holds_its_roots() {
        assert_eq!(pattern(&[1, 0, 4], &[&[1], &[], &[9]]), [(1, 1), (1, 1)]);
        assert_eq!(pattern(&[-2, 0, 1], &[&[1], &[], &[1]]), [(2, 1)]);
        assert_eq!(pattern(&[-2, 0, 1], &[&[1], &[], &[], &[], &[1]]), [(2, 1), (2, 1)]);
        assert_eq!(pattern(&[-2, 0, 0, 3], &[&[-16], &[], &[], &[3]]), [(1, 1), (2, 1)]);
    }

    #[test]
    fn a_root_counts_once_though_it_is_in_the_rational_part_and_in_the_rest() {
        // α·(x² + 1)·(x − α) for α = i.
        assert_eq!(pattern(&[1, 0, 1], &[&[1], &[0, 1], &[1], &[0, 1]]), [(1, 1), (1, 2)]);
    }
}
