//! Refinement of a model to the nearest tuple that satisfies it.
//!
//! Coefficients that may not move are constraints, often redundant ones. They are met by giving
//! every equation a slack, descending to the minimum, and shrinking the slack until the equations
//! hold to rounding.

use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use super::descent::{Descent, FINE, Outcome, ROUGH};
use super::frame::{Frame, Operand};
use super::model::{Linearization, Model, State, times};
use crate::budget::Budget;

/// Equations whose root-mean-square error, relative to their terms, is below this hold to rounding.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The error that is still accepted once the slack can shrink no further.
const ACCEPTED: f64 = 1e-13;

/// Below this slack, rounding in the constraints drowns the other equations.
const LEAST_SLACK: f64 = 1e-11;

/// The slack where every coefficient is free: it then has no effect.
const IDLE_SLACK: f64 = 1e-9;

/// A refined model whose equations hold.
pub(crate) struct Fit {
    pub(crate) state: State,
    pub(crate) linearization: Linearization,
    /// Whether the input itself satisfies the equations to rounding.
    pub(crate) exact: bool,
}

/// Where a refinement that failed came to rest.
pub(crate) struct Miss {
    pub(crate) model: Model,
    pub(crate) objective: f64,
    /// About how far the equations are from holding, relative to their terms.
    pub(crate) error: f64,
    /// The operand whose equations held worst.
    pub(crate) worst: usize,
}

/// Refines `model`. Gives up once the distance is clearly going to exceed `limit`.
pub(crate) fn refine(
    frame: &Frame,
    mut model: Model,
    limit: f64,
    budget: &Budget,
) -> Result<Fit, Option<Miss>> {
    let mut magnitudes: Vec<Vec<f64>> =
        (0..model.denominators.len()).map(|index| left_sizes(frame, &model, index)).collect();
    let unconstrained = is_unconstrained(frame, &model);
    let mut slack = if unconstrained { IDLE_SLACK } else { 1.0 };
    let (mut accepted, mut miss) = (None, None);
    loop {
        let scaled = |(sizes, operand): (&Vec<f64>, &Operand)| {
            sizes.iter().map(|size| size * slack * operand.softness).collect()
        };
        let slacks: Vec<Vec<f64>> = magnitudes.iter().zip(&frame.operands).map(scaled).collect();
        let descent = Descent { frame, slacks: &slacks, magnitudes: &magnitudes, limit, budget };
        let Some(start) = descent.start(model) else { break };
        let mut outcome = descent.run(start, if unconstrained { FINE } else { ROUGH });
        let State { objective, model: ref reached, .. } = outcome.state;
        miss = Some(Miss {
            model: reached.clone(),
            objective,
            error: objective * slack,
            worst: outcome.state.worst_operand(),
        });
        if objective > limit {
            break;
        }
        let mut errors = Errors::of(frame, &outcome.state);
        if !unconstrained && errors.nearby <= ACCEPTED {
            outcome = descent.run(outcome, FINE);
            errors = Errors::of(frame, &outcome.state);
        }
        let Outcome { state, linearization } = outcome;
        (model, magnitudes) = (state.model.clone(), errors.magnitudes);
        if errors.nearby <= ACCEPTED {
            accepted = Some(Fit { state, linearization, exact: errors.input <= ROUNDING / 4.0 });
        }
        if errors.nearby <= ROUNDING || slack <= LEAST_SLACK || !errors.nearby.is_finite() {
            break;
        }
        // The error falls as the square of the slack. Steps are held back at first, while the
        // model still has far to move.
        let needed = slack * (ROUNDING / errors.nearby).sqrt() / 3.0;
        slack = needed.max(slack * (0.1 * slack).max(1e-2)).max(LEAST_SLACK);
    }
    accepted.ok_or(miss)
}

/// Brings a poor start closer. Under coefficientwise weights, giving up a coefficient altogether
/// costs little, so local minima abound. Halfway to flat weights there are fewer.
pub(crate) fn approach(frame: &Frame, model: Model, limit: f64, budget: &Budget) -> Option<State> {
    let flattened = |index: usize| {
        let sizes = left_sizes(frame, &model, index);
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        sizes.iter().map(|size| size.sqrt() * largest.sqrt()).collect()
    };
    let magnitudes: Vec<Vec<f64>> = (0..model.denominators.len()).map(flattened).collect();
    let descent = Descent { frame, slacks: &magnitudes, magnitudes: &magnitudes, limit, budget };
    Some(descent.run(descent.start(model)?, ROUGH).state)
}

/// How well the equations hold: root mean squares, each relative to the size of its terms.
struct Errors {
    nearby: f64,
    input: f64,
    magnitudes: Vec<Vec<f64>>,
}

impl Errors {
    fn of(frame: &Frame, state: &State) -> Self {
        let (model, absolute) =
            (&state.model, |operator: &Operator| operator.map(|_, _, c| c.abs()));
        let (mut nearby, mut input, mut magnitudes) = (0.0, 0.0, Vec::new());
        for (index, projection) in state.projections.iter().enumerate() {
            let product = model.product(frame, index);
            let mut sizes =
                product.flatten(&(&absolute(&projection.numerator) * &absolute(&model.divisor)));
            sizes
                .iter_mut()
                .zip(left_sizes(frame, model, index))
                .for_each(|(size, left)| *size = size.max(left));
            let closed = product
                .flatten(&times(&model.denominators[index], &state.value_change(frame, index)));
            for ((gap, closed), size) in projection.gap.iter().zip(closed).zip(&sizes) {
                nearby += ((gap + closed) / size).powi(2);
                input += (gap / size).powi(2);
            }
            magnitudes.push(sizes);
        }
        let count = magnitudes.iter().map(Vec::len).sum::<usize>() as f64;
        Self { nearby: (nearby / count).sqrt(), input: (input / count).sqrt(), magnitudes }
    }
}

/// The sizes of the coefficients of denominator·f.
pub(crate) fn left_sizes(frame: &Frame, model: &Model, index: usize) -> Vec<f64> {
    let denominator = Operator::from(&model.denominators[index]);
    let sizes = if denominator.degree() == 0 {
        denominator
    } else {
        frame.sizes(&denominator, Shape::of(&denominator))
    };
    model.product(frame, index).flatten(&times(&sizes.leading(), &frame.operands[index].size))
}

fn is_unconstrained(frame: &Frame, model: &Model) -> bool {
    let all_free =
        |operand: &Operand| operand.uncertainty.terms().count() == operand.shape.dimension();
    frame.normwise
        && model
            .denominators
            .iter()
            .zip(&frame.operands)
            .all(|(denominator, operand)| denominator.degree() == 0 && all_free(operand))
}
