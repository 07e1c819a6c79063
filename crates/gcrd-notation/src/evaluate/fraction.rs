//! Operators with rational functions as coefficients, as denominator⁻¹·numerator in lowest terms.

use dashu_base::BitTest;
use dashu_ratio::RBig;
use gcrd_ore::Algebra;

use super::terms::Terms;
use super::work::{Exceeded, Work};
use crate::gaussian::Gaussian;
use crate::limits::MOST_POWER;

#[derive(Clone, Debug, Default)]
pub(crate) struct Fraction {
    pub(crate) numerator: Terms,
    /// A monic polynomial of positive degree.
    pub(crate) denominator: Option<Terms>,
}

impl From<Terms> for Fraction {
    fn from(numerator: Terms) -> Self {
        Self { numerator, denominator: None }
    }
}

impl Fraction {
    pub(crate) fn monomial(coefficient: impl Into<Gaussian>, order: u32, degree: u32) -> Self {
        Self { numerator: Terms::monomial(coefficient, order, degree), denominator: None }
    }

    pub(crate) fn number(value: impl Into<Gaussian>) -> Self {
        Self::monomial(value, 0, 0)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.values.is_empty()
    }

    pub(crate) fn is_function(&self) -> bool {
        self.numerator.order() == 0
    }

    pub(crate) fn constant(&self) -> Option<Gaussian> {
        self.numerator.constant().filter(|_| self.denominator.is_none())
    }

    /// The k for which this is Dᵏ.
    pub(crate) fn power_of_generator(&self) -> Option<u32> {
        let order = self.numerator.order();
        (self.denominator.is_none() && self.numerator == Terms::monomial(RBig::ONE, order, 0))
            .then_some(order)
    }

    pub(crate) fn negated(self) -> Self {
        Self { numerator: self.numerator.negated(), ..self }
    }

    pub(crate) fn plus(self, other: Self, work: &Work) -> Result<Self, Exceeded> {
        if self.denominator.is_none() && other.denominator.is_none() {
            return self.numerator.plus(other.numerator, work).map(Self::from);
        }
        let common = self.below().common_factor(&other.below(), work)?;
        let (ours, theirs) =
            (self.below().divided(&common, work)?.0, other.below().divided(&common, work)?.0);
        let numerator =
            theirs.times(&self.numerator, work)?.plus(ours.times(&other.numerator, work)?, work)?;
        Self::reduced(numerator, theirs.times(&self.below(), work)?, work)
    }

    pub(crate) fn times(&self, right: &Self, work: &Work) -> Result<Self, Exceeded> {
        if self.denominator.is_none() && right.denominator.is_none() {
            return self.numerator.times(&right.numerator, work).map(Self::from);
        }
        // No derivative meets a denominator here.
        if right.denominator.is_none() || self.is_function() {
            let numerator = self.numerator.times(&right.numerator, work)?;
            return Self::reduced(numerator, self.below().times(&right.below(), work)?, work);
        }
        let (mut product, mut shift) = (Self::default(), right.clone());
        for i in 0..=self.numerator.order() {
            if i > 0 {
                shift = shift.shifted(work)?;
            }
            let numerator = self.numerator.row(i).times(&shift.numerator, work)?;
            product = product.plus(
                Self::reduced(numerator, self.below().times(&shift.below(), work)?, work)?,
                work,
            )?;
        }
        Ok(product)
    }

    /// The product if D were an ordinary symbol.
    pub(crate) fn times_commuting(&self, right: &Self, work: &Work) -> Result<Self, Exceeded> {
        let mut numerator = Terms::default();
        for i in self.numerator.orders() {
            let raised = right.numerator.times(&Terms::monomial(RBig::ONE, i, 0), work)?;
            numerator = numerator.plus(self.numerator.row(i).times(&raised, work)?, work)?;
        }
        Self::reduced(numerator, self.below().times(&right.below(), work)?, work)
    }

    /// The operator with Euler's t·D in the place of D.
    pub(crate) fn in_theta(&self, work: &Work) -> Result<Self, Exceeded> {
        let (theta, mut numerator) = (Terms::monomial(RBig::ONE, 1, 1), Terms::default());
        for i in (0..=self.numerator.order()).rev() {
            numerator = numerator.times(&theta, work)?.plus(self.numerator.row(i), work)?;
        }
        Self::reduced(numerator, self.below(), work)
    }

    /// The product X·`self`. With X·b = σ(b)·X + δ(b), X·b⁻¹·B = (σ(b)·b)⁻¹·(b·X·B − δ(b)·B).
    fn shifted(&self, work: &Work) -> Result<Self, Exceeded> {
        let (below, generator) = (self.below(), Terms::monomial(RBig::ONE, 1, 0));
        let commuted = generator.times(&below, work)?;
        let rule = below.times(&generator, work)?.plus(commuted.row(0).negated(), work)?;
        let numerator = rule.times(&self.numerator, work)?;
        Self::reduced(numerator, commuted.row(1).times(&below, work)?, work)
    }

    /// The function that results from applying this operator to `function`.
    pub(crate) fn applied_to(&self, function: &Self, work: &Work) -> Result<Self, Exceeded> {
        let product = self.times(function, work)?;
        let numerator = &product.numerator;
        // D·1 = 0, while S·1 = 1.
        let mut rows = numerator.orders().filter(|&i| i == 0 || work.algebra == Algebra::Shift);
        let sum = rows.try_fold(Terms::default(), |sum, i| sum.plus(numerator.row(i), work))?;
        Self::reduced(sum, product.below(), work)
    }

    /// The inverse of a non-zero function.
    pub(crate) fn inverse(&self, work: &Work) -> Result<Self, Exceeded> {
        Self::reduced(self.below(), self.numerator.clone(), work)
    }

    pub(crate) fn power(
        &self,
        exponent: u32,
        work: &Work,
        times: impl Fn(&Self, &Self) -> Result<Self, Exceeded>,
    ) -> Result<Self, Exceeded> {
        let mut terms = self.numerator.values.iter();
        if let (Some((&(i, j), c)), None, None) = (terms.next(), terms.next(), &self.denominator)
            && c.is_one()
            && self.numerator.excess.0.is_empty()
            && i.min(j) == 0
            && (i + j).saturating_mul(exponent) <= MOST_POWER
        {
            return Ok(Self::monomial(RBig::ONE, i * exponent, j * exponent));
        }
        let mut power = Self::monomial(RBig::ONE, 0, 0);
        for _ in 0..exponent {
            work.pay(&RBig::ONE)?;
            power = times(self, &power)?;
        }
        Ok(power)
    }

    /// The numerator and the denominator, which has the least integer coefficients where those are
    /// exact in double precision. So 1/(3t + 1)·D + 1 becomes D + 3t + 1 over 3t + 1.
    pub(crate) fn cleared(self, work: &Work) -> Result<(Terms, Terms), Exceeded> {
        let (mut scale, below) = (RBig::ONE, self.below());
        let fits = below.values.values().flat_map(Gaussian::parts).all(|c| {
            scale *= RBig::from((c * &scale).denominator().clone());
            scale.numerator().bit_len() <= f64::MANTISSA_DIGITS as usize
        });
        if !fits || scale.is_one() {
            return Ok((self.numerator, below));
        }
        let scale = Terms::monomial(scale, 0, 0);
        Ok((scale.times(&self.numerator, work)?, scale.times(&below, work)?))
    }

    pub(crate) fn below(&self) -> Terms {
        self.denominator.clone().unwrap_or_else(|| Terms::monomial(RBig::ONE, 0, 0))
    }

    fn reduced(numerator: Terms, denominator: Terms, work: &Work) -> Result<Self, Exceeded> {
        let common = denominator.common_factor(&numerator, work)?;
        let common = denominator.top().times(&common, work)?;
        let denominator =
            Some(denominator.divided(&common, work)?.0).filter(|reduced| reduced.degree() > 0);
        Ok(Self { numerator: numerator.divided(&common, work)?.0, denominator })
    }
}
