//! The commands on complex operators as they were typed. This module is internal to `gcrd`.

use gcrd_engine::{Input, Problem, RESOLUTION, limits, nearest_complex_multiple, solve_complex};
use gcrd_ore::ComplexOperator;
use gcrd_sylvester::Field;

pub use super::exactly::{exact_adjoint, exact_find, exact_polynomial_gcd, exact_product};
use super::{Answer, Division, PolynomialGcd};
use crate::commands::gcd::as_operators;
use crate::commands::shared::polynomials::with_caveat;
use crate::{Error, Method, Options, Proof};

/// [`find`](super::find) on operators of which at least one is complex.
pub fn find(inputs: &[Input], options: &Options) -> Result<Answer, Error> {
    check_options(options)?;
    let (clock, pose) = (options.clock(), |options: &Options| options.pose_tuple(inputs));
    let problem = pose(options)?;
    Ok(solve_complex(&problem, options.fallback(&problem, pose)?.as_ref(), &clock))
}

/// [`polynomial_gcd`](super::polynomial_gcd) on polynomials of which at least one is complex.
pub fn polynomial_gcd(inputs: &[Input], options: &Options) -> Result<PolynomialGcd, Error> {
    if let Some(index) = inputs.iter().position(|input| input.complex_doubles().order() > 0) {
        return Err(Error::NotAPolynomial(index + 1));
    }
    let (operators, options) = as_operators(inputs, options);
    Ok(as_polynomials(with_caveat(find(&operators, &options)?)))
}

/// [`divide`](super::divide) on a dividend and a divisor of which at least one is complex.
pub fn divide(inputs: &[Input], options: &Options) -> Result<Division, Error> {
    check_options(options)?;
    limits::check_operators(inputs.iter().map(Input::complex_doubles))?;
    options.digits.map(crate::pose::tolerance_of_digits).transpose()?;
    let mut problem: Problem = options.for_distances().pose(&inputs[..1])?;
    problem.ring.field = Field::Complex;
    nearest_complex_multiple(&problem, &inputs[1], &options.clock()).map(Division::of)
}

/// Refuses the options that only real coefficients have.
pub fn check_options(options: &Options) -> Result<(), Error> {
    let is_long = options.digits > Some(f64::DIGITS);
    let is_below_rounding = options.tolerance.is_some_and(|tol| (0.0..RESOLUTION).contains(&tol));
    let asked = [
        (is_long, "a precision above 15 digits"),
        (is_below_rounding, "a tolerance below 1e-15"),
        (options.is_measured(), "a covariance or a level"),
        (options.method != Method::Certified, "the svd method"),
        (options.recognize, "recognize"),
        (options.proof == Proof::Precise, "precise"),
        (options.nearest, "nearest"),
    ];
    asked
        .into_iter()
        .find(|option| option.0)
        .map_or(Ok(()), |option| Err(Error::NotForComplex(option.1)))
}

/// The result of an `answer` for the polynomials read in D.
pub(super) fn as_polynomials(answer: Answer) -> PolynomialGcd {
    let in_variable = |operator: &ComplexOperator| {
        ComplexOperator::from_fn(0, operator.order(), |_, j| operator.coefficient(j, 0))
    };
    let nearby = answer.nearby.iter().map(in_variable).collect();
    let cofactors =
        answer.cofactors.iter().map(|cofactor| in_variable(&cofactor.numerator)).collect();
    PolynomialGcd { gcd: in_variable(&answer.gcrd), nearby, cofactors, answer }
}
