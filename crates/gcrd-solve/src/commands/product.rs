//! The product, checked by an identity that it was not computed from.

use gcrd_engine::{Retyped, limits};
use gcrd_exact as exact;
use gcrd_ore::{Algebra, Operator, Recurrence};
use gcrd_sylvester::Shape;

use super::shared::checked::{Checked, checked, exactly_checked};
use super::shared::exactly::ExactResult;
use super::shared::recurrences::{shift, tables};
use crate::{Error, Options};

/// The product of `factors`, left to right, checked by applying it and the factors to a series.
pub fn product(factors: &[Operator]) -> Result<Checked, Error> {
    product_with(factors, &Options::new())
}

/// [`product`] in the algebra of `options`. Recurrences are applied to a sequence.
pub fn product_with(factors: &[Operator], options: &Options) -> Result<Checked, Error> {
    let algebra = options.algebra();
    limits::check_operators(factors)?;
    let (order, degree) =
        (factors.iter().map(Operator::order).sum(), factors.iter().map(Operator::degree).sum());
    limits::check_shape(Shape { order, degree })?;
    let (mut operator, clock) = (Operator::one(), options.clock());
    for factor in factors.iter().rev() {
        let work = limits::check_product(algebra, Shape::of(factor), Shape::of(&operator))?;
        limits::begin_product(work, &clock)?;
        operator = algebra.multiply(factor, &operator);
    }
    let apply = |operator: &Operator, terms: &[f64]| match algebra {
        Algebra::Shift => Recurrence::from_table(operator.clone()).apply_to_sequence(0, terms),
        _ => operator.apply_to_series(terms),
    };
    // The shifts or derivatives stay near 1, so that every power of the generator is weighed alike.
    let mut terms = vec![1.0];
    for n in (1..=2 * order + degree).map(|n| n as f64) {
        let last = if algebra == Algebra::Shift { 1.0 } else { terms[terms.len() - 1] / n };
        terms.push(last * (1.0 + 0.5 * n.sin()));
    }
    let direct = Operator::from_rows(&[apply(&operator, &terms)]);
    let composed =
        Operator::from_rows(&[factors.iter().rfold(terms, |image, factor| apply(factor, &image))]);
    let size = operator.norm().max(direct.norm());
    checked(operator, (&direct - &composed).norm() / size)
}

/// The product of `factors`, left to right.
pub fn exact_product(
    factors: &[exact::Operator],
    options: &Options,
) -> ExactResult<exact::Operator, Checked> {
    let sum = |size: fn(&exact::Operator) -> usize| factors.iter().map(size).sum();
    limits::check_shape(Shape {
        order: sum(exact::Operator::order),
        degree: sum(exact::Operator::degree),
    })?;
    exactly_checked(factors, options, |solver| solver.product(factors))
}

/// [`product`](crate::product()) for recurrences.
pub fn recurrence_product(factors: &[Recurrence]) -> Result<Checked<Recurrence>, Error> {
    product_with(&tables(factors), &shift(&Options::new())).map(Retyped::retyped)
}
