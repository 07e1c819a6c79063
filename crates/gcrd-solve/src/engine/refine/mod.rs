//! Refinement of a model to the nearest tuple that satisfies it.
//!
//! Coefficients that may not move are constraints, often redundant ones. They are met by giving
//! every equation a slack, descending to the minimum, and shrinking the slack until the equations
//! hold to rounding. For m equations and n unknowns in the divisor, each step costs O(m·n²).

mod deflation;
pub(crate) mod denominators;
pub(crate) mod descent;
pub(crate) mod linearization;
pub(crate) mod model;
pub(crate) mod simplify;
pub(crate) mod whitening;

use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;

use self::descent::{Descent, Outcome, Stop};
use self::linearization::Linearization;
use self::model::{CofactorFit, Model, State, times};
use crate::engine::problem::balanced::{Balanced, Operand};
use crate::types::budget::Budget;

/// Equations whose root-mean-square error, relative to their terms, is below this hold to rounding.
const HOLDING_ERROR: f64 = 4.0 * f64::EPSILON;

/// The error that is still accepted once the slack can shrink no further.
const ACCEPTED: f64 = 1e-13;

/// Below this slack, rounding in the constraints drowns the other equations.
const LEAST_SLACK: f64 = 1e-11;

/// The slack where every coefficient is free: it then has no effect.
const IDLE_SLACK: f64 = 1e-9;

/// A close start begins at this share of the slack that would just suffice at the limit.
const CLOSE_SLACK: f64 = 0.03;

/// Cancellation that leaves more rounding than this in the objective leaves no answer either.
const MOST_ROUNDING: f64 = 1e-9;

/// Input whose error is below this satisfies the equations as it is.
const EXACT_ERROR: f64 = f64::EPSILON;

/// The slack shrinks to this share of what should just suffice.
const SLACK_MARGIN: f64 = 1.0 / 3.0;

/// In one stage it shrinks by at most this share of itself as a factor, but always by the second.
const SLACK_FALL: (f64, f64) = (0.1, 1e-2);

/// A start is dropped if its approach ends this many times above the limit, and is not small either.
const HOPELESS: f64 = 30.0;
const SMALL_OBJECTIVE: f64 = 1e-3;

/// How far a descent goes: until a step can remove no more than this share of the squared objective.
const ROUGH: f64 = 1e-3;
const FINE: f64 = 1e-10;

/// What came of a refinement.
pub(crate) enum Refined {
    Fit(Fit),
    Miss(Miss),
    /// The shapes do not fit, the numbers overflow, or the budget was over from the start.
    Unusable,
}

impl Refined {
    pub(crate) fn fit(self) -> Option<Fit> {
        if let Self::Fit(fit) = self { Some(fit) } else { None }
    }
}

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
    /// Why the last descent stopped.
    pub(crate) stop: Stop,
}

/// Refines `model`. Gives up once the distance is clearly going to exceed `cutoff`.
pub(crate) fn refine(balanced: &Balanced, model: Model, cutoff: f64, budget: &Budget) -> Refined {
    let is_free = balanced.normwise && is_unconstrained(balanced, &model);
    from_slack(balanced, model, if is_free { IDLE_SLACK } else { 1.0 }, cutoff, budget)
}

/// The same for a model that is likely to be close, and so can begin at about the last slack.
pub(crate) fn refine_close(
    balanced: &Balanced,
    model: Model,
    cutoff: f64,
    budget: &Budget,
) -> Refined {
    if balanced.normwise || cutoff.is_infinite() {
        return refine(balanced, model, cutoff, budget);
    }
    let slack = (CLOSE_SLACK * (HOLDING_ERROR / cutoff).sqrt()).max(LEAST_SLACK);
    match from_slack(balanced, model.clone(), slack, cutoff, budget) {
        Refined::Fit(fit) => Refined::Fit(fit),
        _ => refine(balanced, model, cutoff, budget),
    }
}

fn from_slack(
    balanced: &Balanced,
    mut model: Model,
    mut slack: f64,
    cutoff: f64,
    budget: &Budget,
) -> Refined {
    let mut magnitudes: Vec<Vec<f64>> =
        (0..model.denominators.len()).map(|index| left_sizes(balanced, &model, index)).collect();
    let is_close = slack < 1.0;
    let (mut accepted, mut miss) = (None, None);
    loop {
        let scaled = |(sizes, operand): (&Vec<f64>, &Operand)| {
            sizes.iter().map(|size| size * slack * operand.relative_uncertainty).collect()
        };
        let slacks: Vec<Vec<f64>> = magnitudes.iter().zip(&balanced.operands).map(scaled).collect();
        let descent =
            Descent { balanced, slacks: &slacks, magnitudes: &magnitudes, cutoff, budget };
        let Some(start) = descent.start(model) else { break };
        let mut outcome = descent.run(start, if is_close { FINE } else { ROUGH });
        let State { objective, model: ref reached, .. } = outcome.state;
        miss = Some(Miss {
            model: reached.clone(),
            objective,
            error: objective * slack,
            worst: outcome.state.worst_operand(),
            stop: outcome.stop,
        });
        if objective > cutoff && objective > cutoff + rounding(balanced, &outcome.state) {
            break;
        }
        let mut errors = Errors::of(balanced, &outcome.state);
        if !is_close && errors.nearby <= ACCEPTED {
            outcome = descent.run(outcome, FINE);
            errors = Errors::of(balanced, &outcome.state);
        }
        let Outcome { state, linearization, .. } = outcome;
        (model, magnitudes) = (state.model.clone(), errors.magnitudes);
        if errors.nearby <= ACCEPTED {
            accepted = Some(Fit { state, linearization, exact: errors.input <= EXACT_ERROR });
        }
        if errors.nearby <= HOLDING_ERROR || slack <= LEAST_SLACK || !errors.nearby.is_finite() {
            break;
        }
        // The error falls as the square of the slack. Steps are held back at first, while the
        // model still has far to move.
        let needed = slack * (HOLDING_ERROR / errors.nearby).sqrt() * SLACK_MARGIN;
        slack = needed.max(slack * (SLACK_FALL.0 * slack).max(SLACK_FALL.1)).max(LEAST_SLACK);
    }
    accepted.map(Refined::Fit).or(miss.map(Refined::Miss)).unwrap_or(Refined::Unusable)
}

/// Brings a poor start closer. Under coefficientwise weights, giving up a coefficient altogether
/// costs little, so local minima abound. Halfway to flat weights there are fewer.
/// `None` where the start is hopeless.
pub(crate) fn preliminary_descent(
    balanced: &Balanced,
    model: Model,
    cutoff: f64,
    budget: &Budget,
) -> Option<Model> {
    let flattened = |index: usize| {
        let sizes = left_sizes(balanced, &model, index);
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        sizes.iter().map(|size| size.sqrt() * largest.sqrt()).collect()
    };
    let magnitudes: Vec<Vec<f64>> = (0..model.denominators.len()).map(flattened).collect();
    let descent =
        Descent { balanced, slacks: &magnitudes, magnitudes: &magnitudes, cutoff, budget };
    let state = descent.run(descent.start(model)?, ROUGH).state;
    (state.objective <= SMALL_OBJECTIVE.max(HOPELESS * cutoff)).then_some(state.model)
}

/// What rounding adds to a small objective. That is much where the terms of u·h cancel.
fn rounding(balanced: &Balanced, state: &State) -> f64 {
    if state.objective > MOST_ROUNDING {
        return 0.0;
    }
    let whitened = |(mut sizes, part): (Vec<f64>, &CofactorFit)| {
        part.whitening.apply(&mut sizes);
        euclidean_norm(sizes)
    };
    let each = Errors::of(balanced, state).magnitudes.into_iter().zip(&state.cofactors);
    f64::EPSILON * euclidean_norm(each.map(whitened))
}

/// How well the equations hold: root mean squares, each relative to the size of its terms.
struct Errors {
    nearby: f64,
    input: f64,
    magnitudes: Vec<Vec<f64>>,
}

impl Errors {
    fn of(balanced: &Balanced, state: &State) -> Self {
        let (model, absolute) =
            (&state.model, |operator: &Operator| operator.map(|_, _, c| c.abs()));
        let (mut nearby, mut input, mut magnitudes) = (0.0, 0.0, Vec::new());
        for (index, cofactor) in state.cofactors.iter().enumerate() {
            let product = model.product(balanced, index);
            let mut sizes = product.flatten(
                &balanced
                    .products()
                    .multiply(&absolute(&cofactor.numerator), &absolute(&model.divisor)),
            );
            sizes
                .iter_mut()
                .zip(left_sizes(balanced, model, index))
                .for_each(|(size, left)| *size = size.max(left));
            let closed = product
                .flatten(&times(&model.denominators[index], &state.value_change(balanced, index)));
            for ((defect, closed), size) in cofactor.defect.iter().zip(closed).zip(&sizes) {
                nearby += ((defect + closed) / size).powi(2);
                input += (defect / size).powi(2);
            }
            magnitudes.push(sizes);
        }
        let count = magnitudes.iter().map(Vec::len).sum::<usize>() as f64;
        Self { nearby: (nearby / count).sqrt(), input: (input / count).sqrt(), magnitudes }
    }
}

/// The sizes of the coefficients of denominator·f.
pub(crate) fn left_sizes(balanced: &Balanced, model: &Model, index: usize) -> Vec<f64> {
    let denominator = Operator::from(&model.denominators[index]);
    let sizes = if denominator.degree() == 0 {
        denominator
    } else {
        balanced.sizes(&denominator, Shape::of(&denominator))
    };
    model.product(balanced, index).flatten(&times(&sizes.leading(), &balanced.operands[index].size))
}

fn is_unconstrained(balanced: &Balanced, model: &Model) -> bool {
    let all_free =
        |operand: &Operand| operand.uncertainty.terms().count() == operand.shape.dimension();
    model
        .denominators
        .iter()
        .zip(&balanced.operands)
        .all(|(denominator, operand)| denominator.degree() == 0 && all_free(operand))
}
