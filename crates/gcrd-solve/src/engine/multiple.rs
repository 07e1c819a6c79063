//! The nearest left multiple of a given operator: the usual model with the divisor held fixed.

use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use crate::engine::certify::certify;
use crate::engine::problem::Problem;
use crate::engine::problem::frame::Frame;
use crate::engine::refine::denominators::{refine_raising, with_denominators};
use crate::engine::refine::model::Model;
use crate::engine::refine::refine;
use crate::engine::refine::simplify::margin;
use crate::engine::starts::land;
use crate::tuning::WORK_LIMIT;
use crate::types::budget::Budget;
use crate::{Answer, Error};

/// `problem` holds the dividend, and then the divisor with no uncertainty.
pub(crate) fn nearest(
    problem: &Problem,
    most_distance: f64,
    clock: &Budget,
) -> Result<Answer, Error> {
    let budget = &clock.portion(WORK_LIMIT);
    let frame = Frame::new(problem);
    let (divisor, most) = (&frame.values[1], frame.own_distance(most_distance) + frame.rounding());
    let polynomial = Model { fixed: true, ..Model::polynomial(divisor, Shape::of(divisor), 1) };
    let mut best = refine(&frame, polynomial, most, budget)
        .fit()
        .and_then(|fit| certify(problem, &frame, &fit, most, budget));
    for landing in [false, true] {
        // Denominators must earn their place by more than they gain from fitting noise.
        let limit = best.as_ref().map_or(most, |best| {
            let distance = frame.own_distance(best.distance);
            distance / margin(distance) - frame.rounding()
        });
        let with_denominator = || {
            let multiple: Vec<Operator> = if landing {
                land(&frame, divisor.order(), limit, budget)?
            } else {
                frame.values.clone()
            };
            let model = Model {
                fixed: true,
                ..with_denominators(&frame, divisor, &multiple[..1], budget)?
            };
            let fit = refine_raising(&frame, model, &multiple, limit, budget)?;
            certify(problem, &frame, &fit, limit, budget)
                .filter(|answer| frame.own_distance(answer.distance) <= limit)
        };
        if limit > 0.0 && divisor.leading().degree() > 0 {
            best = with_denominator().or(best);
        }
    }
    best.ok_or(if budget.is_over() { Error::Interrupted } else { Error::NoMultiple })
}
