//! Sparse operators with exact coefficients, under a limit on work.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use gcrd_exact::{ComplexOperator, Operator, Solver};

use super::cancellation::{Excess, Powers, Sizes};
use super::work::{Exceeded, TOO_MUCH, Work};
use crate::gaussian::Gaussian;
use crate::limits::MOST_POWER;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Terms {
    /// The non-zero coefficients.
    pub(crate) values: BTreeMap<Powers, Gaussian>,
    pub(crate) excess: Excess,
}

impl Terms {
    pub(crate) fn monomial(coefficient: impl Into<Gaussian>, order: u32, degree: u32) -> Self {
        let term = Some(((order, degree), coefficient.into())).filter(|term| !term.1.is_zero());
        Self { values: term.into_iter().collect(), excess: Excess::default() }
    }

    pub(crate) fn order(&self) -> u32 {
        self.values.last_key_value().map_or(0, |(powers, _)| powers.0)
    }

    /// The powers of D that have a term.
    pub(crate) fn orders(&self) -> impl Iterator<Item = u32> {
        let first_from = |i| self.values.range((i, 0)..).next().map(|(powers, _)| powers.0);
        std::iter::successors(first_from(0), move |i| first_from(i + 1))
    }

    pub(crate) fn degree(&self) -> u32 {
        self.values.keys().map(|powers| powers.1).max().unwrap_or(0)
    }

    pub(crate) fn constant(&self) -> Option<Gaussian> {
        match self.values.last_key_value() {
            None => Some(Gaussian::default()),
            Some((powers, value)) => (*powers == (0, 0)).then(|| value.clone()),
        }
    }

    pub(crate) fn is_real(&self) -> bool {
        self.values.values().all(Gaussian::is_real)
    }

    pub(crate) fn real_part(&self) -> Operator {
        self.part(Gaussian::re)
    }

    pub(crate) fn to_complex(&self) -> ComplexOperator {
        ComplexOperator::new(self.real_part(), self.part(Gaussian::im))
    }

    fn part(&self, of_number: fn(&Gaussian) -> &RBig) -> Operator {
        let mut rows = vec![Vec::new(); self.order() as usize + 1];
        for (&(i, j), c) in &self.values {
            rows[i as usize].resize(j as usize, RBig::ZERO);
            rows[i as usize].push(of_number(c).clone());
        }
        Operator::from_rows(rows)
    }

    /// The polynomial that multiplies Dⁱ.
    pub(crate) fn row(&self, i: u32) -> Self {
        let row = self.values.range((i, 0)..(i + 1, 0));
        let excess = self.excess.0.range((i, 0)..(i + 1, 0));
        Self {
            values: row.map(|(powers, c)| ((0, powers.1), c.clone())).collect(),
            excess: Excess(excess.map(|(powers, &excess)| ((0, powers.1), excess)).collect()),
        }
    }

    pub(crate) fn negated(mut self) -> Self {
        self.values.values_mut().for_each(|c| *c = -std::mem::take(c));
        self
    }

    pub(crate) fn plus(mut self, other: Self, work: &Work) -> Result<Self, Exceeded> {
        other.excess.0.into_iter().for_each(|(powers, excess)| self.excess.add(powers, excess));
        other.values.into_iter().try_for_each(|(powers, c)| self.add_term(powers, c, work))?;
        Ok(self)
    }

    fn add_term(
        &mut self,
        powers: Powers,
        coefficient: Gaussian,
        work: &Work,
    ) -> Result<(), Exceeded> {
        let sum = self.values.entry(powers).or_default();
        self.excess.note_sum(powers, sum, &coefficient);
        *sum += coefficient;
        sum.parts().try_for_each(|part| work.pay(part))?;
        if sum.is_zero() {
            self.values.remove(&powers);
        }
        Ok(())
    }

    /// The operator product.
    pub(crate) fn times(&self, right: &Self, work: &Work) -> Result<Self, Exceeded> {
        for (name, power) in
            [("order", self.order() + right.order()), ("degree", self.degree() + right.degree())]
        {
            if power > MOST_POWER {
                return Err(format!("the {name} reaches {power}, above the limit of {MOST_POWER}"));
            }
        }
        let mut product = Self::default();
        if !self.excess.0.is_empty() || !right.excess.0.is_empty() {
            product.excess = Excess::of_product(self.sizes(), right.sizes(), work)?;
        }
        for (&(i, j), a) in &self.values {
            for (&(k, m), b) in &right.values {
                let (mut term, mut powers) = (a * b, (i + k, j + m));
                for ((order, degree), (above, below)) in work.algebra.reordered(i, m) {
                    let next = &term * &RBig::from_parts(above.into(), below.into()).into();
                    product.add_term(powers, std::mem::replace(&mut term, next), work)?;
                    powers = (order + k, degree + j);
                }
                product.add_term(powers, term, work)?;
            }
        }
        Ok(product)
    }

    fn sizes(&self) -> Sizes {
        let mut sizes: Sizes =
            self.values.iter().map(|(&powers, c)| (powers, (c.modulus(), 0.0))).collect();
        for (&powers, &excess) in &self.excess.0 {
            sizes.entry(powers).or_default().1 = excess;
        }
        sizes
    }

    /// The quotient and the remainder of each coefficient by a non-zero polynomial.
    pub(crate) fn divided(
        mut self,
        polynomial: &Self,
        work: &Work,
    ) -> Result<(Self, Self), Exceeded> {
        let (mut quotient, mut remainder) = (Self::default(), Self::default());
        let Some((&(_, degree), top)) = polynomial.values.last_key_value() else {
            return Ok((quotient, self));
        };
        // What cancels in the division itself does not come from the text, and so is not counted.
        quotient.excess =
            self.excess.moved(|(i, j)| Some(((i, j.checked_sub(degree)?), 1.0 / top.modulus())));
        let inverse = top.inverse();
        while let Some(((i, j), c)) = self.values.pop_last() {
            if j < degree {
                remainder.add_term((i, j), c, work)?;
                continue;
            }
            let factor = &c * &inverse;
            for (&(_, m), b) in polynomial.values.range(..(0, degree)) {
                self.add_term((i, j - degree + m), -(&factor * b), work)?;
            }
            quotient.add_term((i, j - degree), factor, work)?;
        }
        Ok((quotient, remainder))
    }

    /// The monic GCD of this non-zero polynomial and all coefficients of `other`, by a modular method.
    pub(crate) fn common_factor(&self, other: &Self, work: &Work) -> Result<Self, Exceeded> {
        let lowest_power = |terms: &Self| terms.values.keys().map(|powers| powers.1).min();
        if self.values.len() == 1 {
            let power = lowest_power(other).unwrap_or(u32::MAX).min(self.degree());
            return Ok(Self::monomial(RBig::ONE, 0, power));
        }
        let numbers = self.values.values().chain(other.values.values());
        numbers.flat_map(Gaussian::parts).try_for_each(|part| work.pay(part))?;
        let polynomials: Vec<_> =
            other.orders().map(|i| other.row(i)).chain([self.clone()]).collect();
        // Between two polls lies one Euclidean algorithm on words.
        let step = 1 + u64::from(self.degree() + other.degree()).pow(2) / 64;
        let is_spent = || work.spend(step).is_err();
        let solver = Solver::new().with_cancel(&is_spent);
        let divisor = if self.is_real() && other.is_real() {
            let real: Vec<_> = polynomials.iter().map(Self::real_part).collect();
            solver.polynomial_gcd(&real).map(|found| found.divisor.into())
        } else {
            let complex: Vec<_> = polynomials.iter().map(Self::to_complex).collect();
            solver.complex_polynomial_gcd(&complex).map(|found| found.divisor)
        };
        let divisor: ComplexOperator = divisor.map_err(|_| TOO_MUCH)?;
        let top = divisor.leading_real_part();
        let coefficient = |j: usize| {
            let [re, im] = [divisor.re(), divisor.im()].map(|part| part.coefficient(0, j) / top);
            ((0, j as u32), Gaussian::new(re, im))
        };
        let monic = (0..=divisor.degree()).map(coefficient).filter(|term| !term.1.is_zero());
        Ok(Self { values: monic.collect(), excess: Excess::default() })
    }

    /// The highest coefficient, as a constant.
    pub(crate) fn top(&self) -> Self {
        Self::monomial(
            self.values.last_key_value().map_or(RBig::ONE.into(), |term| term.1.clone()),
            0,
            0,
        )
    }
}
