//! Exact arithmetic on operators q⁻¹·N with a polynomial q.
//!
//! Everything rests on moving a denominator to the left: right division of A by a polynomial p gives
//! s·A = B·p, and so A·p⁻¹ = s⁻¹·B.

use gcrd_ore::{Algebra, Operator};
use gcrd_solve::exact::{self, Error, Rational, Solver};

use super::operand::Operand;

/// `denominator`⁻¹·`numerator`, which is not zero.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub(crate) numerator: exact::Operator,
    pub(crate) denominator: exact::Operator,
}

impl Fraction {
    pub(crate) fn of(operand: &Operand) -> Self {
        let denominator = operand.denominator.clone().unwrap_or_else(exact::Operator::one);
        Self { numerator: operand.numbers(), denominator }
    }

    pub(crate) fn times(&self, right: &Self, solver: Solver<'_>) -> Result<Self, Error> {
        let moved = over(&self.numerator, &right.denominator, solver)?;
        let numerator = solver.product(&[moved.numerator, right.numerator.clone()])?;
        let denominator = solver.product(&[moved.denominator, self.denominator.clone()])?;
        Self { numerator, denominator }.reduced(solver)
    }

    pub(crate) fn adjoint(&self, solver: Solver<'_>) -> Result<Self, Error> {
        over(&solver.adjoint(&self.numerator)?, &solver.adjoint(&self.denominator)?, solver)?
            .reduced(solver)
    }

    /// The fraction in lowest terms, with the least integers in the denominator.
    fn reduced(self, solver: Solver<'_>) -> Result<Self, Error> {
        // What the two share is the content of an operator with the denominator as one more row.
        let rows = self.numerator.rows().iter().chain(self.denominator.rows()).cloned();
        let stacked = solver.primitive(&exact::Operator::from_rows(rows))?.divisor;
        let (upper, last) = stacked.rows().split_at(stacked.order());
        let [numerator, scaled] =
            [upper, last].map(|rows| exact::Operator::from_rows(rows.to_vec()));
        let denominator = solver.polynomial_gcd(std::slice::from_ref(&scaled))?.divisor;
        let scale = denominator.leading_coefficient() / scaled.leading_coefficient();
        Ok(Self { numerator: numerator.scaled(&scale), denominator })
    }
}

/// `operator`·`polynomial`⁻¹.
fn over(
    operator: &exact::Operator,
    polynomial: &exact::Operator,
    solver: Solver<'_>,
) -> Result<Fraction, Error> {
    if *polynomial == exact::Operator::one() {
        return Ok(Fraction { numerator: operator.clone(), denominator: exact::Operator::one() });
    }
    let quotient =
        solver.divide(operator, polynomial)?.expect("a polynomial divides every operator");
    Ok(Fraction { numerator: quotient.numerator, denominator: quotient.denominator })
}

/// The operand M and the polynomial p, in the place of its denominator, with q⁻¹·N = M·p⁻¹. They are
/// the adjoints of the parts of the adjoint.
pub(crate) fn cleared_on_the_right(
    operand: &Operand,
    algebra: Algebra,
    solver: Solver<'_>,
) -> Result<Operand, Error> {
    let Some(left) = &operand.denominator else { return Ok(operand.clone()) };
    let adjoint = Fraction::of(operand).adjoint(solver)?;
    let [mut cleared, mut right] =
        [solver.adjoint(&adjoint.numerator)?, solver.adjoint(&adjoint.denominator)?];
    if *right.leading_coefficient() < Rational::ZERO {
        (cleared, right) = (-&cleared, -&right);
    }
    let moved = Operand::new(cleared, operand.is_exact).with_remarks(operand.remarks.clone());
    let term_sizes =
        term_sizes(operand, left, &right, &moved, algebra).unwrap_or_else(Operator::zero);
    Ok(moved.with_denominator(right).with_term_sizes(term_sizes))
}

/// The sizes of the terms of M = q⁻¹·N·p. As in the reader, what cancels in N·p counts, and is
/// carried through the division by the highest term of q.
fn term_sizes(
    operand: &Operand,
    left: &exact::Operator,
    right: &exact::Operator,
    cleared: &Operand,
    algebra: Algebra,
) -> Option<Operator> {
    let (left, right) = (left.to_floats()?, right.to_floats()?);
    let absolute = |operator: &Operator| operator.map(|_, _, c| c.abs());
    let product = algebra.multiply(operand.doubles()?, &right);
    let excess =
        &algebra.multiply(operand.input.term_sizes(), &absolute(&right)) - &absolute(&product);
    let (doubles, highest) = (cleared.doubles()?, left.coefficient(0, left.degree()).abs());
    Some(Operator::from_fn(doubles.order(), doubles.degree(), |i, j| {
        doubles.coefficient(i, j).abs()
            + excess.coefficient(i, j + left.degree()).max(0.0) / highest
    }))
}
