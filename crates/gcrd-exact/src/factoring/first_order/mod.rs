//! Right factors of order 1, after Beke (1894) and, for recurrences, Petkovšek (1992).
//!
//! A solution of such a factor behaves in one of a few ways at each singular point. One choice for every point gives
//! a function h for which the solution is h times a polynomial, and a bound on the degree of that polynomial. Most
//! combinations fail because the bound is no natural number. [`exponential`] and [`hypergeometric`] list the choices.

mod exponential;
mod family;
mod hypergeometric;
mod polynomials;
mod ratio;

pub(super) use self::ratio::Ratio;
use super::simplest;
use crate::integer::{Poly, Rows};
use crate::{Error, Rational, Solver};

/// The most combinations of choices whose degree bound is computed, and the most that are then solved: some seconds
/// each.
const MOST_COMBINATIONS: usize = 1 << 22;
const MOST_SOLVED: usize = 1 << 12;

/// The highest degree of a polynomial solution that is excluded.
const MOST_DEGREE: usize = 100_000;

/// One way in which a solution can behave at one singular point, or at infinity.
struct Choice {
    /// A function that behaves this way here, and has no other finite singular point.
    ratio: Ratio,
    /// What this choice takes from the bound on the degree of the polynomial.
    exponent: Rational,
    /// For recurrences, what this choice adds to a power of n! that must cancel in the end.
    growth: i64,
}

/// The ways in which a solution of a first-order factor can behave.
pub(super) struct Choices {
    by_point: Vec<Vec<Choice>>,
    /// Irreducible polynomials. A solution has a simpler factor if its polynomial part has them as divisors.
    cancelling: Vec<Poly>,
}

/// One choice at each point, and the bound on the degree that follows.
struct Combination<'a> {
    choices: Vec<&'a Choice>,
    degree: Rational,
    growth: i64,
}

impl Choices {
    /// The combinations whose bound is a natural number.
    fn combinations(&self, solver: &Solver<'_>) -> Result<Vec<Combination<'_>>, Error> {
        let quantity = "the number of combinations of local exponents";
        let count = self
            .by_point
            .iter()
            .fold(1_usize, |count, choices| count.saturating_mul(choices.len()));
        gcrd_limits::at_most(quantity, count, MOST_COMBINATIONS)?;
        let (mut complete, mut pending) = (Vec::new(), Vec::new());
        pending.extend((count > 0).then(|| Combination {
            choices: Vec::new(),
            degree: Rational::ZERO,
            growth: 0,
        }));
        while let Some(partial) = pending.pop() {
            if let Some(choices) = self.by_point.get(partial.choices.len()) {
                solver.proceed()?;
                pending.extend(choices.iter().map(|choice| Combination {
                    choices: [&partial.choices[..], &[choice]].concat(),
                    degree: &partial.degree - &choice.exponent,
                    growth: partial.growth + choice.growth,
                }));
            } else if partial.growth == 0
                && partial.degree.is_int()
                && partial.degree >= Rational::ZERO
            {
                complete.push(partial);
                gcrd_limits::at_most(
                    "the number of equations for a polynomial solution",
                    complete.len(),
                    MOST_SOLVED,
                )?;
            }
        }
        Ok(complete)
    }
}

impl Solver<'_> {
    /// The simplest right factor of order 1; `None` proves that there is none.
    pub(super) fn first_order_factor(
        &self,
        operator: &Rows,
        choices: &Choices,
    ) -> Result<Option<Rows>, Error> {
        let (mut factors, mut obstacle) = (Vec::new(), None);
        for combination in choices.combinations(self)? {
            match self.factors_of(operator, &combination, &choices.cancelling) {
                Ok(found) => factors.extend(found),
                Err(error @ Error::TooLarge { .. }) => obstacle = Some(error),
                Err(error) => return Err(error),
            }
        }
        match obstacle {
            Some(error) if factors.is_empty() => Err(error),
            _ => Ok(simplest(factors)),
        }
    }

    /// The simple members of the family of factors whose solutions behave as `combination` says.
    fn factors_of(
        &self,
        operator: &Rows,
        combination: &Combination<'_>,
        cancelling: &[Poly],
    ) -> Result<Vec<Rows>, Error> {
        let one = Ratio::of_polynomial(&Poly::constant(1), self.algebra);
        let ratio = combination
            .choices
            .iter()
            .fold(one, |all, choice| all.of_product(&choice.ratio, self.algebra));
        let degree = usize::try_from(combination.degree.numerator()).unwrap_or(usize::MAX);
        let basis = self
            .polynomial_solutions(&self.conjugated(operator, &ratio)?, degree.min(MOST_DEGREE))?;
        if basis.is_empty() {
            gcrd_limits::at_most(
                "the bound on the degree of a polynomial solution",
                degree,
                MOST_DEGREE,
            )?;
        }
        let factor = |poly: &Poly| {
            let of_solution =
                ratio.of_product(&Ratio::of_polynomial(poly, self.algebra), self.algebra);
            Ok(self.primitive_part(&of_solution.annihilator())?.0)
        };
        self.special_members(basis, cancelling)?.iter().map(factor).collect()
    }
}
