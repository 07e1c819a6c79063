//! The choices for a solution of a first-order factor of a recurrence Σ aᵢ(n)·Sⁱ of order r, after van Hoeij (1999).
//!
//! By Petkovšek's theorem the solution is h times a polynomial, where h(n + 1)/h(n) = z·A(n)/B(n), A divides a₀(n), and
//! B divides aᵣ(n − r + 1). Among the shifts f(n + k) of one irreducible polynomial, only the number in A less the
//! number in B is a choice: if A takes the lowest shifts and B the highest, the polynomial makes up for the rest. At
//! infinity the quotient is z·nˢ·(1 + e/n + …), where s is a slope of the Newton polygon and z a root on that side.

use std::collections::{BTreeMap, BTreeSet};

use dashu_base::DivEuclid;

use super::{Choice, Choices, Ratio};
use crate::factoring::number_field::{Number, NumberField};
use crate::factoring::polygon::{Point, Side, sides};
use crate::integer::{Poly, Rows};
use crate::{Error, Integer, Rational, Solver};

/// The shifts f(n + k) of one irreducible polynomial f.
struct Orbit {
    representative: Poly,
    /// For each k, how often f(n + k) may stand in A, and how often in B.
    counts: BTreeMap<Integer, [i64; 2]>,
}

impl Solver<'_> {
    /// The sides of the Newton polygon at infinity of a `recurrence` whose lowest coefficient is not zero.
    pub(in crate::factoring) fn growth_rates(&self, recurrence: &Rows) -> Result<Vec<Side>, Error> {
        let point = |(order, row): (usize, &Poly)| Point {
            order,
            height: -(row.degree() as i64),
            coefficient: Number::rational(row.top().clone()),
        };
        let points: Vec<Point> = recurrence
            .polys()
            .iter()
            .enumerate()
            .filter(|row| !row.1.is_zero())
            .map(point)
            .collect();
        sides(&NumberField::rationals(self), &points, i64::MAX)
    }

    /// The choices for a `recurrence` whose lowest coefficient is not zero.
    pub(in crate::factoring) fn hypergeometric(&self, recurrence: &Rows) -> Result<Choices, Error> {
        let mut at_infinity = Vec::new();
        for side in self.growth_rates(recurrence)? {
            for (root, _) in side.roots() {
                at_infinity.extend(self.asymptotic_choices(recurrence, side.rise, root)?);
            }
        }
        let orbits = if at_infinity.is_empty() { Vec::new() } else { self.orbits(recurrence)? };
        Ok(Choices {
            by_point: orbits.iter().map(Orbit::choices).chain([at_infinity]).collect(),
            cancelling: orbits.iter().flat_map(Orbit::cancelling).collect(),
        })
    }

    /// The choices whose quotient is `base`·n^`growth`·(1 + e/n + …): the highest e of each class modulo integers.
    fn asymptotic_choices(
        &self,
        recurrence: &Rows,
        growth: i64,
        base: Number,
    ) -> Result<Vec<Choice>, Error> {
        let power = |exponent: i64| Poly::linear(1, 0).power(exponent.max(0) as usize);
        let ratio =
            Ratio { numerator: base.numerator, denominator: Poly::constant(base.denominator) };
        let factorial = Ratio { numerator: power(growth), denominator: power(-growth) };
        let conjugated =
            self.conjugated(recurrence, &ratio.of_product(&factorial, self.algebra))?;
        let at_infinity = self.action_on_polynomials(&conjugated)?.inverted();
        let factors = self.irreducible_factors(&at_infinity.0[0])?;
        let linear = factors.iter().filter(|factor| factor.poly.degree() == 1);
        let mut exponents: Vec<Rational> =
            linear.map(|factor| -sum_of_shifts(&factor.poly)).collect();
        exponents.sort_by_cached_key(|exponent| (exponent - exponent.floor(), exponent.clone()));
        exponents.dedup_by(|higher, lower| (&*higher - &*lower).is_int());
        Ok(exponents
            .into_iter()
            .map(|exponent| Choice { ratio: ratio.clone(), exponent, growth: -growth })
            .collect())
    }

    fn orbits(&self, recurrence: &Rows) -> Result<Vec<Orbit>, Error> {
        let (rows, order) = (recurrence.polys(), recurrence.order());
        let mut orbits: Vec<Orbit> = Vec::new();
        for (end, poly) in
            [&rows[0], &rows[order].translated(&(Integer::ONE - order))].into_iter().enumerate()
        {
            for factor in self.irreducible_factors(poly)? {
                let degree = factor.poly.degree();
                let shift =
                    factor.poly.coefficient(degree - 1).div_euclid(factor.poly.top() * degree);
                let representative = factor.poly.translated(&-&shift);
                let known = orbits.iter().position(|orbit| orbit.representative == representative);
                let index = known.unwrap_or(orbits.len());
                orbits.extend(
                    known.is_none().then(|| Orbit { representative, counts: BTreeMap::new() }),
                );
                orbits[index].counts.entry(shift).or_default()[end] = factor.multiplicity as i64;
            }
        }
        Ok(orbits)
    }
}

impl Orbit {
    fn choices(&self) -> Vec<Choice> {
        let [above, below] =
            [0, 1].map(|end| self.counts.values().map(|count| count[end]).sum::<i64>());
        (-below..=above).map(|excess| self.choice(excess, below)).collect()
    }

    /// The choice in which A has `excess` more of these shifts than B, which can have up to `below`.
    fn choice(&self, excess: i64, mut below: i64) -> Choice {
        let (mut numerator, mut denominator) = (Poly::constant(1), Poly::constant(1));
        let (mut exponent, mut above, mut taken) = (Rational::ZERO, 0, 0);
        for (shift, count) in &self.counts {
            (above, below) = (above + count[0], below - count[1]);
            // The excess among the shifts up to this one is as high as both A and B allow.
            let power = above.min(excess + below) - taken;
            taken += power;
            let factor = self.representative.translated(shift);
            exponent += sum_of_shifts(&factor) * Rational::from(power);
            let (part, other) = if power > 0 {
                (&mut numerator, &mut denominator)
            } else {
                (&mut denominator, &mut numerator)
            };
            let factor = factor.power(power.unsigned_abs() as usize);
            (*part, *other) = (&*part * &factor, other.scaled(factor.top()));
        }
        let growth = excess * self.representative.degree() as i64;
        Choice { ratio: Ratio { numerator, denominator }, exponent, growth }
    }

    /// The divisors of the polynomial part p that put one of these shifts into p(n) or p(n + 1).
    fn cancelling(&self) -> impl Iterator<Item = Poly> {
        let shifts: BTreeSet<Integer> =
            self.counts.keys().flat_map(|shift| [shift - 1, shift.clone()]).collect();
        shifts.into_iter().map(|shift| self.representative.translated(&shift))
    }
}

/// The sum of the cⱼ, where `poly` is a multiple of Π (n + cⱼ).
fn sum_of_shifts(poly: &Poly) -> Rational {
    Rational::from_parts_signed(poly.coefficient(poly.degree() - 1).clone(), poly.top().clone())
}
