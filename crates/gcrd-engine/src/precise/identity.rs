//! From an identity that holds to rounding, to one that holds exactly.
//!
//! The nearby operator is taken to be q⁻¹·u·h. That must be a polynomial, with the typed value in each
//! coefficient that may not move. These conditions are linear in u, and in h.

use std::collections::BTreeMap;

use gcrd_exact::long::{Equation, correct};
use gcrd_exact::{self as exact, Rational};
use gcrd_limits::Clock;

use crate::factored::Factored;
use crate::problem::Problem;

/// The work of one operation on fractions.
const FRACTION_COST: f64 = 5e3;

/// What has to vanish for one operand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Condition {
    /// This coefficient of the remainder of u·h by q.
    Remainder(usize, usize),
    /// The change in this coefficient of the operator, which may not move.
    Held(usize, usize),
}

pub(crate) struct Identities<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) clock: &'a Clock,
}

impl Identities<'_> {
    /// `start` with each numerator corrected, and with the operators that it then gives exactly.
    pub(crate) fn by_numerators(
        &self,
        mut start: Factored<exact::Operator>,
    ) -> Option<Factored<exact::Operator>> {
        for (index, part) in start.multiples.iter_mut().enumerate() {
            let (divisor, denominator) = (&start.divisor, &part.denominator);
            let multiple =
                |numerator: &exact::Operator| self.multiple(numerator, divisor, denominator);
            if let Some(nearby) = self.admissible(index, multiple(&part.numerator)?) {
                part.nearby = nearby;
                continue;
            }
            let equations = self.equations(index, &part.numerator, multiple)?;
            let corrected = self.corrected(&part.numerator, &equations)?;
            part.nearby = self.admissible(index, multiple(&corrected)?)?;
            part.numerator = corrected;
        }
        Some(start)
    }

    /// `start` with its divisor corrected for the conditions that concern it alone, and then [its
    /// numerators](Self::by_numerators).
    pub(crate) fn by_divisor(
        &self,
        start: Factored<exact::Operator>,
    ) -> Option<Factored<exact::Operator>> {
        let mut equations = Vec::new();
        for (index, part) in start.multiples.iter().enumerate() {
            let multiple = |divisor: &exact::Operator| {
                self.multiple(&part.numerator, divisor, &part.denominator)
            };
            equations.extend(self.equations(index, &start.divisor, multiple)?);
        }
        // One coefficient keeps the scale, and so rules out the solution 0.
        let (place, (_, _, unit)) =
            start.divisor.terms().enumerate().filter(|term| term.1.2.is_one()).last()?;
        equations.push(Equation { terms: vec![(place, unit.clone())], target: unit.clone() });
        let divisor = self.corrected(&start.divisor, &equations)?;
        self.by_numerators(Factored { divisor, ..start })
    }

    /// The quotient of u·h by q, and its remainder.
    fn multiple(
        &self,
        numerator: &exact::Operator,
        divisor: &exact::Operator,
        denominator: &exact::Operator,
    ) -> Option<[exact::Operator; 2]> {
        let (ring, size) = (self.problem.ring, |x: &exact::Operator| x.terms().count() as f64);
        let coefficients =
            (numerator.order() + divisor.order() + 1) * (numerator.degree() + divisor.degree() + 1);
        let work = size(numerator) * size(divisor) + coefficients as f64 * size(denominator);
        if !self.clock.can_afford(FRACTION_COST * work) || !self.clock.begin(FRACTION_COST * work) {
            return None;
        }
        let product = ring.times(numerator, divisor);
        if denominator.degree() == 0 {
            return Some([product, exact::Operator::default()]);
        }
        let (product, below) =
            (ring.exactly_oriented(&product)?, ring.exactly_oriented(denominator)?);
        let (quotients, remainders): (Vec<_>, Vec<_>) =
            product.rows().iter().map(|row| divided(row, &below.rows()[0])).unzip();
        let quotient = ring.exactly_oriented(&exact::Operator::from_rows(quotients))?;
        Some([quotient, exact::Operator::from_rows(remainders)])
    }

    /// The values that a quotient and its remainder give the conditions, where they are not zero.
    fn conditions<'a>(
        &'a self,
        index: usize,
        [quotient, remainder]: &'a [exact::Operator; 2],
    ) -> impl Iterator<Item = (Condition, &'a Rational)> {
        let uncertainty = &self.problem.inputs[index].uncertainty;
        let held = quotient.terms().filter(|&(i, j, _)| uncertainty.is_held(i, j));
        let left_over = remainder.terms().map(|(i, j, c)| (Condition::Remainder(i, j), c));
        held.map(|(i, j, c)| (Condition::Held(i, j), c)).chain(left_over)
    }

    /// The value that each condition must have.
    fn targets(&self, index: usize) -> BTreeMap<Condition, Rational> {
        let typed = [self.problem.inputs[index].numbers().into_owned(), exact::Operator::default()];
        self.conditions(index, &typed).map(|(condition, c)| (condition, c.clone())).collect()
    }

    /// The quotient, if it meets the conditions.
    fn admissible(&self, index: usize, multiple: [exact::Operator; 2]) -> Option<exact::Operator> {
        let values = self.conditions(index, &multiple).map(|(condition, c)| (condition, c.clone()));
        let holds = values.collect::<BTreeMap<_, _>>() == self.targets(index);
        let [quotient, _] = multiple;
        holds.then_some(quotient)
    }

    /// The conditions, as equations for the non-zero coefficients of `factor`.
    fn equations(
        &self,
        index: usize,
        factor: &exact::Operator,
        multiple: impl Fn(&exact::Operator) -> Option<[exact::Operator; 2]>,
    ) -> Option<Vec<Equation>> {
        let with_target = |(condition, target)| (condition, Equation { terms: vec![], target });
        let mut equations: BTreeMap<_, _> =
            self.targets(index).into_iter().map(with_target).collect();
        for (unknown, (i, j, _)) in factor.terms().enumerate() {
            let monomial = gcrd_ore::Operator::monomial(i, j);
            let column = multiple(&exact::Operator::from_floats(&monomial)?)?;
            for (condition, c) in self.conditions(index, &column) {
                equations.entry(condition).or_default().terms.push((unknown, c.clone()));
            }
        }
        Some(equations.into_values().collect())
    }

    fn corrected(
        &self,
        factor: &exact::Operator,
        equations: &[Equation],
    ) -> Option<exact::Operator> {
        let mut point: Vec<Rational> = factor.terms().map(|term| term.2.clone()).collect();
        correct(&mut point, equations, self.clock)?;
        let mut rows = factor.rows().to_vec();
        factor.terms().zip(point).for_each(|((i, j, _), c)| rows[i][j] = c);
        Some(exact::Operator::from_rows(rows))
    }
}

/// The quotient and the remainder of two polynomials, ascending.
fn divided(dividend: &[Rational], divisor: &[Rational]) -> (Vec<Rational>, Vec<Rational>) {
    let (mut rest, degree) = (dividend.to_vec(), divisor.len() - 1);
    let mut quotient = vec![Rational::ZERO; rest.len().saturating_sub(degree)];
    for (j, term) in quotient.iter_mut().enumerate().rev() {
        *term = rest.pop().unwrap_or_default() / &divisor[degree];
        if !term.is_zero() {
            rest[j..].iter_mut().zip(divisor).for_each(|(c, below)| *c -= &*term * below);
        }
    }
    (quotient, rest)
}
