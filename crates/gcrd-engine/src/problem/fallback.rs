//! The fallback to the relative norm, for floats that count as exact.
//!
//! Floating-point arithmetic leaves 1e-17 where a zero belongs, which the coefficientwise norm takes
//! at its word. So data that look like its results are also posed in the relative norm.

use gcrd_ore::{Algebra, ComplexOperator, Operator, Parts};
use gcrd_sylvester::Shape;

use super::Problem;
use crate::problem::Input;
use crate::problem::binary::{at_unit_scale, balancing_exponent};
use crate::problem::norm::EXACT_TOLERANCE;
use crate::{ComplexAnswer, Status};

/// Data count as well scaled if each coefficient is above this share of the norm, or else below
/// [`EXACT_TOLERANCE`], where it is the rounding of a zero.
const WELL_SCALED: f64 = 1e-9;

/// The problem in the relative norm.
pub(crate) struct Fallback {
    /// What is searched: without the rows above the true orders, where every operator has some.
    pub(crate) problem: Problem,
    /// The whole problem, if that differs.
    whole: Option<Problem>,
    has_negligible: bool,
}

impl Fallback {
    /// The fallback for the problem `posed`; `None` where its `strict` answer stands whatever the fallback would
    /// give.
    pub(crate) fn of(relative: &Problem, posed: &Problem, strict: &ComplexAnswer) -> Option<Self> {
        let has_negligible = rounding_traces(
            relative.ring.algebra,
            &relative.operators().cloned().collect::<Vec<_>>(),
        )?;
        let is_out_of_reach = |bound: f64| bound > EXACT_TOLERANCE * stretch(relative, posed);
        if !has_negligible && strict.next_order_bound.is_none_or(is_out_of_reach) {
            return None;
        }
        // Rounded zeros above the order of every operator would pass for a factor at infinity.
        if relative.operators().any(|operator| true_order(operator) == operator.order()) {
            return Some(Self { problem: relative.clone(), whole: None, has_negligible });
        }
        let mut problem = relative.clone();
        for Input { doubles: operator, uncertainty, .. } in &mut problem.inputs {
            let order = true_order(operator);
            *operator = operator.filtered(|i, _, _| i <= order);
            *uncertainty = uncertainty
                .rearranged(Shape { order, degree: uncertainty.degree() }, |i, j| (i, j));
        }
        Some(Self { problem, whole: Some(relative.clone()), has_negligible })
    }

    /// The better of the two answers, with the steps of both.
    pub(crate) fn choose(
        self,
        mut strict: ComplexAnswer,
        mut fallback: ComplexAnswer,
    ) -> ComplexAnswer {
        if let Some(whole) = self.whole {
            fallback.distance = whole.complex_distance(&fallback.nearby);
            fallback.next_order_bound = Some(0.0);
        }
        let both = strict.steps.take().zip(fallback.steps.take());
        let steps = both.map(|(first, second)| [first, second].concat());
        // At equal order, a divisor that fits the rounded zeros is the worse one.
        let is_better = fallback.status == Status::Found
            && fallback.gcrd.order() + usize::from(self.has_negligible) > strict.gcrd.order()
            && fallback.distance <= EXACT_TOLERANCE;
        ComplexAnswer { steps, ..if is_better { fallback } else { strict } }
    }
}

/// A distance in `posed` is at most this many times that in the `relative` norm. It is infinite where only
/// that norm lets a coefficient move.
fn stretch(relative: &Problem, posed: &Problem) -> f64 {
    let of_input = |(flat, posed): (&Input, &Input)| {
        let (Shape { order, degree }, norm) = (flat.shape(), flat.doubles.norm());
        let change = flat.uncertainty.movable(&Operator::from_fn(order, degree, |_, _| norm));
        posed.uncertainty.length_of(&change)
    };
    relative.inputs.iter().zip(&posed.inputs).map(of_input).sum()
}

/// For operators that look like the results of floating-point arithmetic at one scale, whether
/// they have coefficients that are rounded zeros; otherwise `None`.
fn rounding_traces(algebra: Algebra, operators: &[ComplexOperator]) -> Option<bool> {
    let sizes = |t_exponent: i32| {
        let unit = move |operator: &ComplexOperator| {
            at_unit_scale(operator, t_exponent).moduli().normalized()
        };
        operators.iter().flat_map(move |operator| {
            unit(operator).terms().map(|term| term.2.abs()).collect::<Vec<_>>()
        })
    };
    let fractional = operators
        .iter()
        .flat_map(ComplexOperator::terms)
        .any(|(_, _, c)| c.re.fract() != 0.0 || c.im.fract() != 0.0);
    if !fractional || sizes(0).any(|size| (EXACT_TOLERANCE..WELL_SCALED).contains(&size)) {
        return None;
    }
    let has_negligible = sizes(0).any(|size| size < EXACT_TOLERANCE);
    // Small coefficients that a change of unit for t makes large are not rounded zeros.
    (!has_negligible
        || sizes(balancing_exponent(algebra, operators)).any(|size| size < WELL_SCALED))
    .then_some(has_negligible)
}

fn true_order(operator: &ComplexOperator) -> usize {
    let unit = operator.moduli().normalized();
    unit.terms().rfind(|(_, _, c)| c.abs() > EXACT_TOLERANCE).map_or(0, |(order, ..)| order)
}
