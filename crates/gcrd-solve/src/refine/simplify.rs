//! Removing what a fit does not need: content in the divisor, and factors of the denominators.
//! Each candidate costs a refinement from close by.

use gcrd_ore::Operator;
use gcrd_reconstruct::primitive_part;
use gcrd_sylvester::Shape;

use super::denominators::with_denominators;
use super::model::Model;
use super::{Fit, refine};
use crate::problem::budget::Budget;
use crate::problem::frame::Frame;
use crate::tuning::simplify::{
    CONTENT_STEP, FIRST_CONTENT_TOLERANCE, LARGEST_CONTENT_TOLERANCE, LAST_OVERSHOOT, MARGINS,
    SMALL_DISTANCE, TRIAL_ZERO,
};

/// By what factor a simpler answer may be further, and still win.
pub(crate) fn margin(distance: f64) -> f64 {
    if distance < SMALL_DISTANCE { MARGINS.0 } else { MARGINS.1 }
}

/// A fit of lower degrees that is about as near. `primitive` says that there is no content.
pub(crate) fn simplified(
    frame: &Frame,
    fit: &Fit,
    primitive: bool,
    budget: &Budget,
) -> Option<Fit> {
    let (model, objective) = (&fit.state.model, fit.state.objective);
    let mut divisors = vec![without_power_of_t(&frame.without_dust(&model.divisor, TRIAL_ZERO))];
    let mut tolerance = FIRST_CONTENT_TOLERANCE.0 * objective + FIRST_CONTENT_TOLERANCE.1;
    let equations = 2 * model.shape.dimension();
    while !primitive
        && tolerance < LAST_OVERSHOOT * LARGEST_CONTENT_TOLERANCE
        && model.shape.degree > 0
        && budget.factor(equations, equations / 2)
    {
        divisors.push(primitive_part(&divisors[0], tolerance.min(LARGEST_CONTENT_TOLERANCE)));
        tolerance *= CONTENT_STEP;
    }
    divisors.retain(|divisor| divisor.order() == model.shape.order);
    divisors.dedup_by_key(|divisor| divisor.degree());
    divisors.iter().rev().find_map(|divisor| {
        let simpler = with_divisor(frame, fit, divisor, budget)
            .filter(|simpler| simpler.complexity() < model.complexity())?;
        refine(frame, simpler, margin(objective) * objective + frame.rounding(), budget).fit()
    })
}

/// The content that shows without any arithmetic.
fn without_power_of_t(divisor: &Operator) -> Operator {
    let power = divisor.terms().map(|term| term.1).min().unwrap_or(0);
    Operator::from_fn(divisor.order(), divisor.degree() - power, |i, j| {
        divisor.coefficient(i, j + power)
    })
}

fn with_divisor(frame: &Frame, fit: &Fit, divisor: &Operator, budget: &Budget) -> Option<Model> {
    if fit.state.model.denominators.iter().all(|denominator| denominator.degree() == 0) {
        return Some(Model::polynomial(divisor, Shape::of(divisor), frame.values.len()));
    }
    let nearby = |(index, value): (usize, &Operator)| value + &fit.state.value_change(frame, index);
    with_denominators(
        frame,
        divisor,
        &frame.values.iter().enumerate().map(nearby).collect::<Vec<_>>(),
        budget,
    )
}
