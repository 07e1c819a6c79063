//! The field ℚ(α) of a root α of an irreducible polynomial f. With a linear f it is ℚ.

use dashu_base::Gcd;

use crate::integer::{Poly, Rows};
use crate::watch::Watch;
use crate::{Algebra, Error, Integer, Rational, Solver, limits};

/// A polynomial in α of a lower degree than f, over a positive integer, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Number {
    pub(super) numerator: Poly,
    pub(super) denominator: Integer,
}

impl Number {
    pub(super) fn new(numerator: Poly, denominator: Integer) -> Self {
        if denominator.is_one() {
            return Self { numerator, denominator };
        }
        let below = Poly::constant(denominator.clone());
        let shared = Watch::unstopped(|watch| Poly::integer_content([&below, &numerator], watch));
        let shared = shared * denominator.signum();
        Self { numerator: numerator.over(&shared), denominator: denominator / shared }
    }

    pub(super) fn rational(value: impl Into<Rational>) -> Self {
        let (numerator, denominator) = value.into().into_parts();
        Self { numerator: Poly::constant(numerator), denominator: denominator.into() }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(super) fn to_rational(&self) -> Option<Rational> {
        (self.numerator.degree() == 0).then(|| self.coordinate(0))
    }

    /// The coefficient of α to this `power`.
    pub(super) fn coordinate(&self, power: usize) -> Rational {
        Rational::from_parts_signed(
            self.numerator.coefficient(power).clone(),
            self.denominator.clone(),
        )
    }

    pub(super) fn scaled(&self, factor: impl Into<Rational>) -> Self {
        let (above, below) = factor.into().into_parts();
        Self::new(self.numerator.scaled(&above), &self.denominator * below)
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let shared = Integer::from((&self.denominator).gcd(&other.denominator));
        let (for_other, for_self) = (&self.denominator / &shared, &other.denominator / shared);
        Self::new(
            &self.numerator.scaled(&for_self) + &other.numerator.scaled(&for_other),
            for_other * &other.denominator,
        )
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(-1))
    }
}

pub(super) struct NumberField<'a> {
    pub(super) solver: &'a Solver<'a>,
    /// The minimal polynomial f.
    pub(super) modulus: Poly,
}

impl<'a> NumberField<'a> {
    pub(super) fn rationals(solver: &'a Solver<'a>) -> Self {
        Self { solver, modulus: Poly::linear(1, 0) }
    }

    pub(super) fn degree(&self) -> usize {
        self.modulus.degree()
    }

    /// The value of `poly` at α, by Horner's rule.
    pub(super) fn value(&self, poly: &Poly) -> Number {
        let (top, coefficients) = (self.modulus.top(), poly.coefficients());
        let (lower, upper) =
            coefficients.split_at(coefficients.len().saturating_sub(self.degree()));
        let (mut sum, mut denominator) = (upper.to_vec(), Integer::ONE);
        for c in lower.iter().rev() {
            sum.insert(0, c * &denominator);
            let excess = sum.pop().unwrap_or_default();
            if !excess.is_zero() {
                for (term, f) in sum.iter_mut().zip(self.modulus.coefficients()) {
                    *term = &*term * top - &excess * f;
                }
                denominator *= top;
            }
        }
        Number::new(Poly::new(sum), denominator)
    }

    pub(super) fn product(&self, a: &Number, b: &Number) -> Number {
        let Number { numerator, denominator } = self.value(&(&a.numerator * &b.numerator));
        Number::new(numerator, denominator * &a.denominator * &b.denominator)
    }

    /// a/b, where b is not zero.
    pub(super) fn quotient(&self, a: &Number, b: &Number) -> Result<Number, Error> {
        let (above, below) = (&a.numerator, &b.numerator);
        // At the singular points of real equations most quotients are rational, and need no inverse.
        if above.scaled(below.top()) == below.scaled(above.top()) {
            let numerator = Poly::constant(above.top() * &b.denominator);
            return Ok(Number::new(numerator, below.top() * &a.denominator));
        }
        Ok(self.product(a, &self.inverse(b)?))
    }

    /// The sum of the conjugates of `number`.
    pub(super) fn trace(&self, number: &Number) -> Rational {
        let fraction = self.over_modulus(number);
        fraction.coordinate(self.degree() - 1) / self.modulus.top()
    }

    /// The polynomial N in N(t)/f(t) = Σ c/(t − α), summed over the conjugates of α and of c = `number`.
    pub(super) fn over_modulus(&self, number: &Number) -> Number {
        self.product(number, &Number::new(self.modulus.derivative(), Integer::ONE))
    }

    /// The inverse from Bézout's identity, for which a polynomial is an operator with constant coefficients.
    fn inverse(&self, number: &Number) -> Result<Number, Error> {
        if let Some(rational) = number.to_rational() {
            return Ok(Number::rational(Rational::ONE / rational));
        }
        let [numerator, modulus] =
            [&number.numerator, &self.modulus].map(|poly| Rows::from(poly.clone()).transposed());
        limits::check_relation(&numerator, &modulus)?;
        let solver = self.solver.with_algebra(Algebra::Differential);
        let ([multiplier, _], scale) = solver.combination_of_coprime([&numerator, &modulus])?;
        let multiplier = &multiplier.transposed().into_polys()[0];
        Ok(Number::new(multiplier.scaled(&number.denominator), scale.top().clone()))
    }
}

/// The integers that are these `fractions` times their least common denominator.
pub(super) fn cleared(fractions: &[Rational]) -> Poly {
    let common = crate::long::common_denominator(fractions.iter());
    Poly::new(fractions.iter().map(|c| crate::long::cleared(c, &common)).collect())
}
