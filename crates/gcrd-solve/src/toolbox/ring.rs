//! Products and adjoints, each checked by an identity that it was not computed from.

use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use crate::Error;
use crate::problem::limits;

/// An operator, with the relative error of an independent check.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Checked {
    /// The result.
    pub operator: Operator,
    /// The relative error in the check.
    pub residual: f64,
}

/// The product of `factors`, left to right, checked by applying it and the factors to a series.
pub fn product(factors: &[Operator]) -> Result<Checked, Error> {
    limits::check_operators(factors)?;
    let (order, degree) =
        (factors.iter().map(Operator::order).sum(), factors.iter().map(Operator::degree).sum());
    limits::check_shape(Shape { order, degree })?;
    let mut operator = Operator::one();
    for factor in factors.iter().rev() {
        limits::check_product(Shape::of(factor), Shape::of(&operator))?;
        operator = factor * &operator;
    }
    // The derivatives of this series stay near 1, so that every power of D is weighed alike.
    let mut series = vec![1.0];
    (1..=2 * order + degree)
        .for_each(|n| series.push(series[n - 1] * (1.0 + 0.5 * (n as f64).sin()) / n as f64));
    let direct = Operator::from_rows(&[operator.apply_to_series(&series)]);
    let composed = Operator::from_rows(&[factors
        .iter()
        .rfold(series, |image, factor| factor.apply_to_series(&image))]);
    let size = operator.norm().max(direct.norm());
    checked(operator, (&direct - &composed).norm() / size)
}

/// The formal adjoint, checked by taking it again.
pub fn adjoint(operator: &Operator) -> Result<Checked, Error> {
    limits::check_operators(std::slice::from_ref(operator))?;
    limits::check_product(Shape { order: operator.order(), degree: 0 }, Shape::of(operator))?;
    let adjoint = operator.adjoint();
    let residual = (&adjoint.adjoint() - operator).norm() / operator.norm();
    checked(adjoint, residual)
}

fn checked(operator: Operator, residual: f64) -> Result<Checked, Error> {
    if operator.is_finite() && residual.is_finite() {
        Ok(Checked { operator, residual })
    } else {
        Err(Error::OutOfRange)
    }
}
