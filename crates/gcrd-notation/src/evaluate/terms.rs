//! Sparse operators with exact rational coefficients, under a limit on work.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use super::cancellation::{Excess, Powers, Sizes, magnitude};
use super::work::{Exceeded, TOO_MUCH, Work};
use crate::limits::MOST_POWER;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Terms {
    /// The non-zero coefficients.
    pub(crate) values: BTreeMap<Powers, RBig>,
    pub(crate) excess: Excess,
}

impl Terms {
    pub(crate) fn monomial(coefficient: RBig, order: u32, degree: u32) -> Self {
        let term = Some(((order, degree), coefficient)).filter(|term| !term.1.is_zero());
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

    pub(crate) fn constant(&self) -> Option<RBig> {
        match self.values.last_key_value() {
            None => Some(RBig::ZERO),
            Some((powers, value)) => (*powers == (0, 0)).then(|| value.clone()),
        }
    }

    pub(crate) fn to_operator(&self) -> gcrd_exact::Operator {
        let mut rows = vec![Vec::new(); self.order() as usize + 1];
        for (&(i, j), c) in &self.values {
            rows[i as usize].resize(j as usize, RBig::ZERO);
            rows[i as usize].push(c.clone());
        }
        gcrd_exact::Operator::from_rows(rows)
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

    fn add_term(&mut self, powers: Powers, coefficient: RBig, work: &Work) -> Result<(), Exceeded> {
        let sum = self.values.entry(powers).or_default();
        self.excess.note_sum(powers, sum, &coefficient);
        *sum += coefficient;
        work.pay(sum)?;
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
                    let next = &term * RBig::from_parts(above.into(), below.into());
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
            self.values.iter().map(|(&powers, c)| (powers, (magnitude(c), 0.0))).collect();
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
            self.excess.moved(|(i, j)| Some(((i, j.checked_sub(degree)?), 1.0 / magnitude(top))));
        while let Some(((i, j), c)) = self.values.pop_last() {
            if j < degree {
                remainder.add_term((i, j), c, work)?;
                continue;
            }
            let factor = c / top;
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
        self.values.values().chain(other.values.values()).try_for_each(|c| work.pay(c))?;
        let rows = other.orders().map(|i| other.row(i).to_operator());
        let polynomials: Vec<_> = rows.chain([self.to_operator()]).collect();
        // Between two polls lies one Euclidean algorithm on words.
        let step = 1 + u64::from(self.degree() + other.degree()).pow(2) / 64;
        let is_spent = || work.spend(step).is_err();
        let found = gcrd_exact::Solver::new().with_cancel(&is_spent).polynomial_gcd(&polynomials);
        let divisor = found.map_err(|_| TOO_MUCH)?.divisor;
        let coefficients = divisor.rows().iter().flatten();
        let top = coefficients.clone().next_back().cloned().unwrap_or(RBig::ONE);
        let monic = (0..)
            .zip(coefficients)
            .filter(|term| !term.1.is_zero())
            .map(|(j, c)| ((0, j), c / &top));
        Ok(Self { values: monic.collect(), excess: Excess::default() })
    }

    /// The highest coefficient, as a constant.
    pub(crate) fn top(&self) -> Self {
        Self::monomial(self.values.last_key_value().map_or(RBig::ONE, |term| term.1.clone()), 0, 0)
    }
}
