//! Functions of this crate for complex coefficients. Norms and the rule for a certificate take moduli.
//!
//! [`Options::with_algebra`] makes the operators recurrences. A polynomial, also a denominator, is an operator of
//! order 0. Exact data go to [`Solver::complex_gcrd`](crate::exact::Solver::complex_gcrd) and its neighbours. Long
//! numbers, recognition, proofs, statistics and the paper's method are for real coefficients, and are refused here.
//!
//! ```
//! use gcrd_solve::{Complex64, ComplexOperator, Options, complex};
//!
//! let polynomial = |coefficients: &[Complex64]| ComplexOperator::from_rows(&[coefficients]);
//! let (one, zero) = (Complex64::ONE, Complex64::ZERO);
//! let pair = [polynomial(&[one, zero, one]), polynomial(&[Complex64::new(0.0, -1.0001), one])];
//! let found = complex::polynomial_gcd(&pair, &Options::new().with_tolerance(1e-3))?;
//! assert!((found.gcd.coefficient(0, 0) + Complex64::I).norm() < 1e-3); // the GCD is near t − i
//! # Ok::<(), gcrd_solve::Error>(())
//! ```

mod exactly;
#[doc(hidden)]
pub mod typed;

use gcrd_engine::{Input, limits};
use gcrd_ore::{ComplexOperator, Operator, Parts};
use gcrd_sylvester::Shape;

use crate::{Checked, Error, Options, adjoint_with, product_with};

/// The result of [`find`].
pub type Answer = crate::Answer<ComplexOperator, ComplexOperator>;

/// The result of [`polynomial_gcd`].
pub type PolynomialGcd = crate::PolynomialGcd<ComplexOperator, Answer>;

/// The result of [`divide`].
pub type Division = crate::Division<ComplexOperator, ComplexOperator>;

/// [`find`](crate::find()) with complex coefficients. The nearby operators may be complex, even if all inputs are real.
pub fn find(operators: &[ComplexOperator], options: &Options) -> Result<Answer, Error> {
    typed::find(&inputs(operators, options), options)
}

/// [`polynomial_gcd`](crate::polynomial_gcd()) with complex coefficients.
pub fn polynomial_gcd(
    polynomials: &[ComplexOperator],
    options: &Options,
) -> Result<PolynomialGcd, Error> {
    typed::polynomial_gcd(&inputs(polynomials, options), options)
}

/// [`divide`](crate::divide()) with complex coefficients.
pub fn divide(
    dividend: &ComplexOperator,
    divisor: &ComplexOperator,
    options: &Options,
) -> Result<Division, Error> {
    typed::divide(&inputs([dividend, divisor], options), options)
}

/// [`product_with`] with complex coefficients. The residual is the largest of those of the products of the parts.
pub fn product(
    factors: &[ComplexOperator],
    options: &Options,
) -> Result<Checked<ComplexOperator>, Error> {
    limits::check_operators(factors)?;
    check_product_shape(factors.iter().map(Shape::of_parts))?;
    // All real products share one time limit.
    let options = &options.clone().with_deadline(options.deadline.clone().within(options.timeout));
    let one = Checked { operator: ComplexOperator::one(), residual: 0.0 };
    factors.iter().try_rfold(one, |right, factor| {
        let times_right = |left: &Operator| {
            of_parts(&right.operator, |part| product_with(&[left.clone(), part.clone()], options))
        };
        let zero = || Checked { operator: ComplexOperator::zero(), residual: 0.0 };
        let re = Some(factor.re()).filter(|re| !re.is_zero());
        let by_re = re.map(times_right).transpose()?.unwrap_or_else(zero);
        let by_im = factor.im().map(times_right).transpose()?.unwrap_or_else(zero);
        let operator = &by_re.operator + &by_im.operator.times_i();
        let residual = right.residual.max(by_re.residual).max(by_im.residual);
        let is_finite = operator.moduli().is_finite();
        is_finite.then_some(Checked { operator, residual }).ok_or(Error::OutOfRange)
    })
}

/// [`adjoint_with`] with complex coefficients, none of which is conjugated.
pub fn adjoint(
    operator: &ComplexOperator,
    options: &Options,
) -> Result<Checked<ComplexOperator>, Error> {
    limits::check_operators([operator])?;
    of_parts(operator, |part| adjoint_with(part, options))
}

/// The image under a checked `linear` map with real coefficients.
fn of_parts(
    operator: &ComplexOperator,
    linear: impl Fn(&Operator) -> Result<Checked, Error>,
) -> Result<Checked<ComplexOperator>, Error> {
    let of_part = |part: Operator| match part.is_zero() {
        true => Ok(Checked { operator: part, residual: 0.0 }),
        false => linear(&part),
    };
    let (re, im) = operator.clone().into_parts();
    let (re, im) = (of_part(re)?, of_part(im)?);
    let residual = re.residual.max(im.residual);
    Ok(Checked { operator: ComplexOperator::new(re.operator, im.operator), residual })
}

/// Refuses a product of factors with these `shapes` whose order or degree is too high.
fn check_product_shape(shapes: impl Iterator<Item = Shape> + Clone) -> Result<(), Error> {
    let order = shapes.clone().map(|shape| shape.order).sum();
    Ok(limits::check_shape(Shape { order, degree: shapes.map(|shape| shape.degree).sum() })?)
}

fn inputs<'a>(
    operators: impl IntoIterator<Item = &'a ComplexOperator>,
    options: &Options,
) -> Vec<Input> {
    options.with_errors(operators.into_iter().cloned().map(Input::from))
}
