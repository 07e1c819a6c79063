//! Sparse operators with exact rational coefficients, under a limit on work.

use std::cell::Cell;
use std::collections::BTreeMap;

use dashu_base::BitTest;
use dashu_ratio::RBig;

use crate::limits::{MOST_DIGITS, MOST_POWER};

/// Which limit an expansion met.
pub(crate) type Exceeded = String;

/// What is left of the work, in multiplications of small numbers.
pub(crate) struct Work(pub(crate) Cell<u64>);

impl Work {
    /// Pays for one operation that gave or took this number, with the gcd that follows it.
    pub(crate) fn pay(&self, number: &RBig) -> Result<(), Exceeded> {
        let bits = number.numerator().bit_len() + number.denominator().bit_len();
        if bits > 4 * MOST_DIGITS {
            return Err(format!("a number grows past the limit of {MOST_DIGITS} digits"));
        }
        let words = bits as u64 / 64;
        let left = self.0.get().checked_sub(1 + 2 * words + words * words / 16);
        self.0.set(left.ok_or("expanding this takes more arithmetic than the limit allows")?);
        Ok(())
    }
}

/// The non-zero coefficients, by (power of D, power of t).
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Terms(pub(crate) BTreeMap<(u32, u32), RBig>);

impl Terms {
    pub(crate) fn monomial(coefficient: RBig, order: u32, degree: u32) -> Self {
        Self(
            Some(((order, degree), coefficient))
                .into_iter()
                .filter(|term| !term.1.is_zero())
                .collect(),
        )
    }

    pub(crate) fn order(&self) -> u32 {
        self.0.last_key_value().map_or(0, |(powers, _)| powers.0)
    }

    pub(crate) fn degree(&self) -> u32 {
        self.0.keys().map(|powers| powers.1).max().unwrap_or(0)
    }

    pub(crate) fn constant(&self) -> Option<RBig> {
        match self.0.last_key_value() {
            None => Some(RBig::ZERO),
            Some((powers, value)) => (*powers == (0, 0)).then(|| value.clone()),
        }
    }

    /// The polynomial that multiplies Dⁱ.
    pub(crate) fn row(&self, i: u32) -> Self {
        Self(
            self.0
                .range((i, 0)..(i + 1, 0))
                .map(|(powers, c)| ((0, powers.1), c.clone()))
                .collect(),
        )
    }

    pub(crate) fn negated(mut self) -> Self {
        self.0.values_mut().for_each(|c| *c = -std::mem::take(c));
        self
    }

    pub(crate) fn plus(mut self, other: Self, work: &Work) -> Result<Self, Exceeded> {
        other.0.into_iter().try_for_each(|(powers, c)| self.add_term(powers, c, work))?;
        Ok(self)
    }

    fn add_term(
        &mut self,
        powers: (u32, u32),
        coefficient: RBig,
        work: &Work,
    ) -> Result<(), Exceeded> {
        let sum = self.0.entry(powers).or_default();
        *sum += coefficient;
        work.pay(sum)?;
        if sum.is_zero() {
            self.0.remove(&powers);
        }
        Ok(())
    }

    /// The operator product, by Dⁱ·tᵐ = Σ C(i, l)·m!/(m − l)!·tᵐ⁻ˡ·Dⁱ⁻ˡ.
    pub(crate) fn times(&self, right: &Self, work: &Work) -> Result<Self, Exceeded> {
        for (name, power) in
            [("order", self.order() + right.order()), ("degree", self.degree() + right.degree())]
        {
            if power > MOST_POWER {
                return Err(format!("the {name} reaches {power}, above the limit of {MOST_POWER}"));
            }
        }
        let mut product = Self::default();
        for (&(i, j), a) in &self.0 {
            for (&(k, m), b) in &right.0 {
                let mut term = a * b;
                for l in 0..i.min(m) {
                    let next = &term * RBig::from_parts(((i - l) * (m - l)).into(), (l + 1).into());
                    product.add_term(
                        (i + k - l, j + m - l),
                        std::mem::replace(&mut term, next),
                        work,
                    )?;
                }
                product.add_term((i + k - i.min(m), j + m - i.min(m)), term, work)?;
            }
        }
        Ok(product)
    }

    /// The derivative of each coefficient.
    pub(crate) fn derivative(&self) -> Self {
        let varying = self.0.iter().filter(|(powers, _)| powers.1 > 0);
        Self(varying.map(|(&(i, j), c)| ((i, j - 1), c * RBig::from(j))).collect())
    }

    /// The quotient and the remainder of each coefficient by a non-zero polynomial.
    pub(crate) fn divided(
        mut self,
        polynomial: &Self,
        work: &Work,
    ) -> Result<(Self, Self), Exceeded> {
        let (mut quotient, mut remainder) = (Self::default(), Self::default());
        let Some((&(_, degree), top)) = polynomial.0.last_key_value() else {
            return Ok((quotient, self));
        };
        while let Some(((i, j), c)) = self.0.pop_last() {
            if j < degree {
                remainder.add_term((i, j), c, work)?;
                continue;
            }
            let factor = c / top;
            for (&(_, m), b) in polynomial.0.range(..(0, degree)) {
                self.add_term((i, j - degree + m), -(&factor * b), work)?;
            }
            quotient.add_term((i, j - degree), factor, work)?;
        }
        Ok((quotient, remainder))
    }

    /// The monic greatest common divisor of two polynomials, of which this one is not zero.
    pub(crate) fn gcd(mut self, mut other: Self, work: &Work) -> Result<Self, Exceeded> {
        while !other.0.is_empty() {
            let divisor = other.monic(work)?;
            other = self.divided(&divisor, work)?.1;
            self = divisor;
        }
        self.monic(work)
    }

    /// The highest coefficient, as a constant.
    pub(crate) fn top(&self) -> Self {
        Self::monomial(self.0.last_key_value().map_or(RBig::ONE, |term| term.1.clone()), 0, 0)
    }

    fn monic(self, work: &Work) -> Result<Self, Exceeded> {
        let top = self.top();
        Ok(self.divided(&top, work)?.0)
    }
}
