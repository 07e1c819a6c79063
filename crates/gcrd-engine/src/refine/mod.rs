//! Refinement of a model to the nearest tuple that satisfies it: the least ‖y‖ with q·(f + Δf) = u·h.
//!
//! Coefficients that may not move are constraints, often redundant ones. They are met by a quadratic penalty. The
//! objective is ‖y‖² + Σ (error/unit)², where the error unit of an equation is its size divided by the penalty. Each
//! stage descends to the minimum and raises the penalty, until the equations hold to rounding. For m equations and n
//! unknowns in the divisor, each step costs O(m·n²).

pub(crate) mod arrow;
mod deflation;
pub(crate) mod denominators;
pub(crate) mod descent;
pub(crate) mod linearization;
pub(crate) mod model;
pub(crate) mod simplify;
pub(crate) mod whitening;

use gcrd_limits::Clock;
use gcrd_ore::{Algebra, Parts};
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;

use self::descent::{Descent, Outcome, Stop};
use self::linearization::Linearization;
use self::model::{CofactorFit, Model, State, times};
use crate::problem::balanced::{Balanced, Operand};

/// Equations whose root-mean-square error, relative to their terms, is below this hold to rounding.
const HOLDING_ERROR: f64 = 4.0 * f64::EPSILON;

/// The relative error in the equations that is still accepted at the largest penalty.
const ACCEPTED: f64 = 1e-13;

/// Above this penalty, rounding in the constraints outweighs the other equations.
const MOST_PENALTY: f64 = 1e11;

/// The penalty where every coefficient may move. There are no constraints then, so any large value
/// serves.
const UNCONSTRAINED_PENALTY: f64 = 1e9;

/// A close start begins at this many times √(cutoff/`HOLDING_ERROR`), the penalty under which the
/// equations of a fit at the cutoff would just hold.
const CLOSE_PENALTY: f64 = 100.0 / 3.0;

/// An objective above this is not put down to rounding, however much the terms of u·h cancel.
const MOST_ROUNDING: f64 = 1e-9;

/// Input whose error is below this satisfies the equations as it is.
const EXACT_ERROR: f64 = f64::EPSILON;

/// The penalty grows to this many times what should just make the equations hold.
const PENALTY_MARGIN: f64 = 3.0;

/// One stage multiplies the penalty p by at most `GROWTH_PER_PENALTY`·p, and by at most
/// `MOST_GROWTH`. So the first stages are short, while the model still has far to move.
const GROWTH_PER_PENALTY: f64 = 10.0;
const MOST_GROWTH: f64 = 100.0;

/// A start is dropped if its preliminary descent ends above both `HOPELESS` times the cutoff and
/// `SMALL_OBJECTIVE`.
const HOPELESS: f64 = 30.0;
const SMALL_OBJECTIVE: f64 = 1e-3;

/// A descent ends once a step can remove no more than this share of the squared objective: `ROUGH`
/// while the penalty still grows, and `FINE` at the end.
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
pub(crate) fn refine(balanced: &Balanced, model: Model, cutoff: f64, clock: &Clock) -> Refined {
    let is_free = balanced.normwise && is_unconstrained(balanced, &model);
    from_penalty(balanced, model, if is_free { UNCONSTRAINED_PENALTY } else { 1.0 }, cutoff, clock)
}

/// [`refine`] for a model that is likely to be close, and so can begin at about the last penalty.
pub(crate) fn refine_close(
    balanced: &Balanced,
    model: Model,
    cutoff: f64,
    clock: &Clock,
) -> Refined {
    if balanced.normwise || cutoff.is_infinite() {
        return refine(balanced, model, cutoff, clock);
    }
    let penalty = (CLOSE_PENALTY * (cutoff / HOLDING_ERROR).sqrt()).min(MOST_PENALTY);
    match from_penalty(balanced, model.clone(), penalty, cutoff, clock) {
        Refined::Fit(fit) => Refined::Fit(fit),
        _ => refine(balanced, model, cutoff, clock),
    }
}

fn from_penalty(
    balanced: &Balanced,
    mut model: Model,
    mut penalty: f64,
    cutoff: f64,
    clock: &Clock,
) -> Refined {
    let mut magnitudes: Vec<Vec<f64>> =
        (0..model.denominators.len()).map(|index| left_sizes(balanced, &model, index)).collect();
    let is_close = penalty > 1.0;
    let (mut accepted, mut miss) = (None, None);
    loop {
        let scaled = |(sizes, operand): (&Vec<f64>, &Operand)| {
            sizes.iter().map(|size| size / penalty * operand.relative_uncertainty).collect()
        };
        let error_units: Vec<Vec<f64>> =
            magnitudes.iter().zip(&balanced.operands).map(scaled).collect();
        let descent =
            Descent { balanced, error_units: &error_units, magnitudes: &magnitudes, cutoff, clock };
        let Some(start) = descent.start(model) else { break };
        let mut outcome = descent.run(start, if is_close { FINE } else { ROUGH });
        let State { objective, model: ref reached, .. } = outcome.state;
        miss = Some(Miss {
            model: reached.clone(),
            objective,
            error: objective / penalty,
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
        if errors.nearby <= HOLDING_ERROR || penalty >= MOST_PENALTY || !errors.nearby.is_finite() {
            break;
        }
        // The error is proportional to 1/penalty².
        let needed = PENALTY_MARGIN * penalty * (errors.nearby / HOLDING_ERROR).sqrt();
        penalty =
            needed.min(penalty * (GROWTH_PER_PENALTY * penalty).min(MOST_GROWTH)).min(MOST_PENALTY);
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
    clock: &Clock,
) -> Option<Model> {
    let flattened = |index: usize| {
        let sizes = left_sizes(balanced, &model, index);
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        sizes.iter().map(|size| size.sqrt() * largest.sqrt()).collect()
    };
    let magnitudes: Vec<Vec<f64>> = (0..model.denominators.len()).map(flattened).collect();
    let descent =
        Descent { balanced, error_units: &magnitudes, magnitudes: &magnitudes, cutoff, clock };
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
        let (model, field) = (&state.model, balanced.ring.field);
        let (mut nearby, mut input, mut magnitudes) = (0.0, 0.0, Vec::new());
        for (index, cofactor) in state.cofactors.iter().enumerate() {
            let product = model.product(balanced, index);
            let [numerator, divisor] = [&cofactor.numerator, &model.divisor].map(Parts::moduli);
            let mut sizes = field
                .repeated(product.flatten(&balanced.products().multiply(&numerator, &divisor)));
            sizes
                .iter_mut()
                .zip(left_sizes(balanced, model, index))
                .for_each(|(size, left)| *size = size.max(left));
            let closed = field.flatten(
                product,
                &times(&model.denominators[index], &state.value_change(balanced, index)),
            );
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

/// The size of each entry in the vector of denominator·f.
pub(crate) fn left_sizes(balanced: &Balanced, model: &Model, index: usize) -> Vec<f64> {
    let (denominator, operand) =
        (&model.denominators[index], balanced.operands[index].size.majorant());
    let sizes = match denominator.degree() {
        0 => operand.scaled(denominator.coefficient(0, 0).norm()),
        _ => {
            let sizes = balanced.sizes(denominator, Shape::of_parts(denominator));
            Algebra::Differential.multiply(sizes.majorant(), operand)
        }
    };
    balanced.ring.field.repeated(model.product(balanced, index).flatten(&sizes))
}

fn is_unconstrained(balanced: &Balanced, model: &Model) -> bool {
    let all_free =
        |operand: &Operand| operand.uncertainty.terms().count() == operand.shape.dimension();
    let mut parts = model.denominators.iter().zip(&balanced.operands);
    parts.all(|(denominator, operand)| denominator.degree() == 0 && all_free(operand))
}
