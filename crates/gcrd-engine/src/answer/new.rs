//! Constructors for the crates above. The released types are `#[non_exhaustive]`, so only their own crate can write
//! their literals, and a method on them would be public too.

use gcrd_ore::{ComplexOperator, Operator};

use crate::answer::statistics::{Rejection, Statistics};
use crate::{Answer, Cofactor, ComplexAnswer, Error, Norm, Note};

/// The left factor `denominator`⁻¹·`numerator`.
pub fn cofactor<T, P>(numerator: T, denominator: P) -> Cofactor<T, P> {
    Cofactor { numerator, denominator }
}

/// The answer for `operators` that exact arithmetic has shown to be coprime.
pub fn coprime(operators: &[Operator]) -> Answer {
    complex_coprime(&operators.iter().cloned().map(Into::into).collect::<Vec<_>>()).into_real()
}

/// [`coprime`] with complex coefficients.
pub fn complex_coprime(operators: &[ComplexOperator]) -> ComplexAnswer {
    ComplexAnswer::trivial(operators, Norm::Coefficientwise, Some(0.0)).with_bound(None)
}

/// See [`Error::FactorOrder`].
pub fn factor_order(order: usize, of: usize) -> Error {
    Error::FactorOrder { order, of }
}

/// The note on values at these `places` that have no correct digit, if there are any.
pub fn no_correct_digit(places: &[f64]) -> Option<Note> {
    let from = places.iter().copied().reduce(f64::min)?;
    let to = places.iter().copied().fold(from, f64::max);
    Some(Note::NoCorrectDigit { count: places.len(), from, to })
}

/// The statistics of a factor whose coefficients have this `covariance`, in the order of these `rows`.
pub fn statistics(
    chi2: f64,
    dof: usize,
    p_value: f64,
    rows: &[Vec<f64>],
    covariance: Vec<Vec<f64>>,
) -> Statistics {
    let mut deviations = covariance.iter().enumerate().map(|(index, row)| row[index].sqrt());
    let errors = rows.iter().map(|row| deviations.by_ref().take(row.len()).collect()).collect();
    Statistics { chi2, dof, p_value, errors, covariance, next: None }
}

/// The test of an `answer` that the data reject, if it has statistics.
pub fn rejection(answer: &Answer) -> Option<Rejection> {
    let Statistics { chi2, dof, p_value, .. } = *answer.statistics.as_ref()?;
    Some(Rejection { order: answer.order(), chi2, dof, p_value })
}

/// See [`Error::Covariance`].
pub fn bad_covariance(cause: String) -> Error {
    Error::Covariance { cause }
}
