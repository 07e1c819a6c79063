//! The GCD of ordinary polynomials, as the GCRD of operators with constant coefficients.

use gcrd_engine::{Input, Side};
use gcrd_exact::{self as exact, CommonDivisor};
use gcrd_ore::{Operator, Polynomial};

use super::find::typed_find;
use super::profile::{Profile, typed_profile};
use super::shared::exactly::{ExactResult, finish, several, solve};
use super::shared::polynomials::{in_variable, with_caveat};
use super::shared::rounding::Rounder;
use crate::{Answer, Error, Options, Support};

/// The identities `nearby[k]` = `cofactors[k]`·`gcd`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PolynomialGcd<P = Polynomial, A = Answer> {
    /// The common factor; 1 where there is none.
    pub gcd: P,
    /// The nearby polynomials.
    pub nearby: Vec<P>,
    /// The cofactor of each nearby polynomial.
    pub cofactors: Vec<P>,
    /// The answer for the polynomials as operators in D, with the status, distance, residual and bound.
    pub answer: A,
}

/// The approximate GCD of ordinary polynomials. An order in `options` is the degree of the GCD.
///
/// In a normwise norm every coefficient up to the degree may move, unless the support is sparse.
pub fn polynomial_gcd(
    polynomials: &[Polynomial],
    options: &Options,
) -> Result<PolynomialGcd, Error> {
    typed_polynomial_gcd(&inputs(polynomials, options), options)
}

/// [`polynomial_gcd`] on polynomials as they were typed, each an operator of order 0.
pub fn typed_polynomial_gcd(inputs: &[Input], options: &Options) -> Result<PolynomialGcd, Error> {
    let (operators, options) = as_operators(inputs, options);
    Ok(PolynomialGcd::of(with_caveat(typed_find(&operators, &options)?)))
}

/// [`profile`](crate::profile()) for [`polynomial_gcd`]. Its orders are degrees, and its operators are
/// the polynomials read in D.
pub fn polynomial_profile(polynomials: &[Polynomial], options: &Options) -> Result<Profile, Error> {
    typed_polynomial_profile(&inputs(polynomials, options), options)
}

/// [`polynomial_profile`] on polynomials as they were typed, each an operator of order 0.
pub fn typed_polynomial_profile(inputs: &[Input], options: &Options) -> Result<Profile, Error> {
    let (operators, options) = as_operators(inputs, options);
    typed_profile(&operators, &options)
}

fn inputs(polynomials: &[Polynomial], options: &Options) -> Vec<Input> {
    options.inputs(&polynomials.iter().map(Operator::from).collect::<Vec<_>>())
}

/// The polynomials read in D, and the options under which every coefficient up to the degree may move.
pub(crate) fn as_operators(inputs: &[Input], options: &Options) -> (Vec<Input>, Options) {
    let support = if options.support == Support::Sparse { Support::Sparse } else { Support::Dense };
    let operators = inputs.iter().map(|input| input.row_in_derivation(0)).collect();
    (operators, Options { algebra: None, support, ..options.clone() })
}

impl PolynomialGcd {
    /// The result of an `answer` for the polynomials read in D.
    fn of(answer: Answer) -> Self {
        let nearby = answer.nearby.iter().map(in_variable).collect();
        let cofactors = answer.cofactors.iter().map(|cofactor| in_variable(&cofactor.numerator));
        Self { gcd: in_variable(&answer.gcrd), nearby, cofactors: cofactors.collect(), answer }
    }
}

/// The GCD of two or more polynomials, each an operator of order 0.
pub fn exact_polynomial_gcd(
    polynomials: &[exact::Operator],
    options: &Options,
) -> ExactResult<CommonDivisor, PolynomialGcd> {
    let found = solve(several(polynomials)?, options, |solver| solver.polynomial_gcd(polynomials))?;
    Ok(finish(options, found.divisor.degree(), found, |rounder, found| {
        rounded(rounder, polynomials, found)
    }))
}

fn rounded(
    rounder: &mut Rounder,
    polynomials: &[exact::Operator],
    found: &CommonDivisor,
) -> Option<PolynomialGcd> {
    let mut turned = found.clone();
    let numerators = turned.cofactors.iter_mut().map(|cofactor| &mut cofactor.numerator);
    numerators.chain([&mut turned.divisor]).for_each(|factor| *factor = factor.transposed());
    let operators: Vec<_> = polynomials.iter().map(exact::Operator::transposed).collect();
    rounder.answer(&operators, &turned, Side::Right).map(PolynomialGcd::of)
}
