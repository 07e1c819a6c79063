//! Exact arithmetic on operators q⁻¹·N with a polynomial q.
//!
//! Everything rests on moving a denominator to the left: right division of A by a polynomial p gives
//! s·A = B·p, and so A·p⁻¹ = s⁻¹·B.

use gcrd_ore::{Algebra, Operator};
use gcrd_solve::exact::{self, ComplexOperator, Error, Rational, Solver};

use super::operand::Operand;

/// `denominator`⁻¹·`numerator`, which is not zero.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub(crate) numerator: ComplexOperator,
    pub(crate) denominator: ComplexOperator,
}

impl Fraction {
    pub(crate) fn of(operand: &Operand) -> Self {
        Self { numerator: operand.complex_numbers(), denominator: operand.below() }
    }

    pub(crate) fn times(&self, right: &Self, solver: Solver<'_>) -> Result<Self, Error> {
        let moved = over(&self.numerator, &right.denominator, solver)?;
        let numerator = solver.complex_product(&[moved.numerator, right.numerator.clone()])?;
        let denominator = solver.complex_product(&[moved.denominator, self.denominator.clone()])?;
        Self { numerator, denominator }.reduced(solver)
    }

    pub(crate) fn adjoint(&self, solver: Solver<'_>) -> Result<Self, Error> {
        let numerator = solver.complex_adjoint(&self.numerator)?;
        over(&numerator, &solver.complex_adjoint(&self.denominator)?, solver)?.reduced(solver)
    }

    /// The fraction in lowest terms, with the least integers in the denominator.
    fn reduced(self, solver: Solver<'_>) -> Result<Self, Error> {
        let rows = (0..=self.numerator.order()).map(|i| self.numerator.polynomial(i));
        let polynomials: Vec<_> = [self.denominator].into_iter().chain(rows).collect();
        let given: Vec<_> =
            polynomials.iter().filter(|polynomial| !polynomial.is_zero()).cloned().collect();
        let lowest = solver.complex_polynomial_gcd(&given)?.cofactors.remove(0).numerator;
        let denominator = solver.complex_polynomial_gcd(&[lowest])?.divisor;
        // Polynomials are divided as operators in D.
        let divided = |polynomial: &ComplexOperator, divisor: &ComplexOperator| {
            if polynomial.is_zero() {
                return Ok(ComplexOperator::default());
            }
            let quotient =
                solver.complex_divide(&polynomial.transposed(), &divisor.transposed())?;
            let quotient = quotient.expect("the factor is common to all");
            Ok(quotient
                .numerator
                .transposed()
                .scaled(&(Rational::ONE / quotient.denominator.leading_real_part())))
        };
        let cancelled = divided(&polynomials[0], &denominator)?;
        let rows = polynomials[1..].iter().map(|row| divided(row, &cancelled));
        let rows: Vec<ComplexOperator> = rows.collect::<Result<_, Error>>()?;
        let part = |of_row: fn(&ComplexOperator) -> &exact::Operator| {
            exact::Operator::from_rows(rows.iter().map(|row| of_row(row).rows().concat()))
        };
        let numerator = ComplexOperator::new(part(ComplexOperator::re), part(ComplexOperator::im));
        Ok(Self { numerator, denominator })
    }
}

/// `operator`·`polynomial`⁻¹.
fn over(
    operator: &ComplexOperator,
    polynomial: &ComplexOperator,
    solver: Solver<'_>,
) -> Result<Fraction, Error> {
    if *polynomial == exact::Operator::one().into() {
        return Ok(Fraction { numerator: operator.clone(), denominator: polynomial.clone() });
    }
    let quotient =
        solver.complex_divide(operator, polynomial)?.expect("a polynomial divides every operator");
    Ok(Fraction { numerator: quotient.numerator, denominator: quotient.denominator })
}

/// For a real operand, the operand M and the polynomial p, in the place of its denominator, with q⁻¹·N = M·p⁻¹. They
/// are the adjoints of the parts of the adjoint.
pub(crate) fn cleared_on_the_right(
    operand: &Operand,
    algebra: Algebra,
    solver: Solver<'_>,
) -> Result<Operand, Error> {
    let Some(left) = &operand.denominator else { return Ok(operand.clone()) };
    let adjoint = Fraction::of(operand).adjoint(solver)?;
    let [mut cleared, mut right] =
        [solver.adjoint(adjoint.numerator.re())?, solver.adjoint(adjoint.denominator.re())?];
    if *right.leading_coefficient() < Rational::ZERO {
        (cleared, right) = (-&cleared, -&right);
    }
    let moved = Operand::new(cleared, operand.is_exact).with_remarks(operand.remarks.clone());
    let term_sizes =
        term_sizes(operand, left.re(), &right, &moved, algebra).unwrap_or_else(Operator::zero);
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
