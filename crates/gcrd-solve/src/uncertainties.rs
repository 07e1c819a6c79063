//! Every norm and support as an uncertainty for each coefficient.

use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use crate::binary::{self, times_power_of_two};
use crate::{Error, Norm, Support, limits};

/// The distance between neighbouring subnormal numbers is 2 to this power.
const SPACING_EXPONENT: i32 = -1074;

/// Uncertainties are kept below 2 to this power, which leaves room for sums and roots.
const LARGEST_EXPONENT: i32 = 1000;

/// Where a coefficient is subnormal, uncertainties are raised by 2 to this power, to keep their digits.
const SUBNORMAL_LIFT: i32 = 64;

pub(crate) fn checked(
    operators: &[Operator],
    given: &[Operator],
) -> Result<Vec<(Operator, i32)>, Error> {
    let check = |index: usize| match (operators.get(index), given.get(index)) {
        (Some(operator), Some(w))
            if w.is_finite()
                && w.terms().all(|term| term.2 > 0.0)
                && w.order() <= operator.order() =>
        {
            limits::check_shape(Shape::of(w)).map(|()| (w.clone(), 0))
        }
        _ => Err(Error::Uncertainties(index + 1)),
    };
    (0..operators.len().max(given.len())).map(check).collect()
}

/// Each coefficient's own size, or that of its `typed` terms, such that the distance is a root mean
/// square. Also counts the coefficients whose terms are the larger.
pub(crate) fn coefficientwise(
    operators: &[Operator],
    typed: &[Operator],
) -> (Vec<(Operator, i32)>, usize) {
    let (mut cancelled, none) = (0, Operator::zero());
    let size = |(index, operator): (usize, &Operator)| {
        let terms = typed.get(index).unwrap_or(&none);
        Operator::from_fn(operator.order(), operator.degree().max(terms.degree()), |i, j| {
            let (own, sum) = (operator.coefficient(i, j).abs(), terms.coefficient(i, j));
            let has_cancelled =
                sum.is_finite() && sum > own * (1.0 + crate::problem::EXACT_TOLERANCE);
            cancelled += usize::from(has_cancelled);
            if has_cancelled { sum } else { own }
        })
    };
    let sizes: Vec<Operator> = operators.iter().enumerate().map(size).collect();
    let count: usize = sizes.iter().map(|size| size.terms().count()).sum();
    let scaled = |size: &Operator| {
        let lift = if size.terms().any(|term| term.2.is_subnormal()) { SUBNORMAL_LIFT } else { 0 };
        let exponent = (binary::exponent(size) - LARGEST_EXPONENT).max(-lift);
        (binary::rescale(size, -exponent, 0).scaled((count as f64).sqrt()), exponent)
    };
    (sizes.iter().map(scaled).collect(), cancelled)
}

/// One uncertainty for all the coefficients that `support` lets move.
pub(crate) fn flat(operator: &Operator, norm: Norm, support: Support) -> (Operator, i32) {
    let (size, exponent) = if norm == Norm::Relative {
        let exponent = binary::exponent(operator);
        (binary::rescale(operator, -exponent, 0).norm(), exponent)
    } else {
        (1.0, 0)
    };
    let moves = |i: usize, j: usize| match support {
        Support::Degrees => operator.row(i)[j..].iter().any(|&c| c != 0.0),
        Support::Dense => true,
        Support::Sparse => operator.coefficient(i, j) != 0.0,
    };
    let uncertainty = |i, j| if moves(i, j) { size } else { 0.0 };
    (Operator::from_fn(operator.order(), operator.degree(), uncertainty), exponent)
}

/// A subnormal coefficient has fewer digits than the tolerance may assume. This lets all of them
/// move by their spacing within it.
pub(crate) fn cover_subnormals(
    operators: &[Operator],
    uncertainties: &mut [(Operator, i32)],
    tolerance: f64,
) {
    let count =
        operators.iter().flat_map(Operator::terms).filter(|term| term.2.is_subnormal()).count();
    if count == 0 {
        return;
    }
    let spacings = (count as f64).sqrt() / tolerance.max(f64::EPSILON);
    for (operator, (uncertainty, exponent)) in operators.iter().zip(uncertainties) {
        let least = times_power_of_two(spacings, SPACING_EXPONENT - *exponent);
        *uncertainty = uncertainty.map(|i, j, w| {
            if operator.coefficient(i, j).is_subnormal() { w.max(least) } else { w }
        });
    }
}
