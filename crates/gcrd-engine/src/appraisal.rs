//! The condition and the next order's bound for an answer that was found by other means, where one
//! Jacobian and one sample are cheap.
//!
//! The condition is ‖∂h/∂y‖ for the Jacobian at the given factors, and the bound is the plain one of a single sample.
//! Neither needs a search, since the factors satisfy their identities already.

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_sylvester::Shape;

use crate::certify::condition::condition;
use crate::problem::balanced::Balanced;
use crate::problem::binary::at_unit_scale;
use crate::problem::{Problem, Side};
use crate::refine::left_sizes;
use crate::refine::model::Model;
use crate::search::quick_bound;
use crate::{Answer, ComplexAnswer};

/// The largest Sylvester matrix, and the most equations for one operator: a millisecond or so.
const MOST_COLUMNS: usize = 24;
const MOST_EQUATIONS: usize = 100;

/// Large enough for zeros to stay zero, and small enough for rounding not to matter.
const PENALTY: f64 = 1e6;

/// The `answer` with its condition and the bound for the next order, if the `problem` is small.
pub fn appraised(problem: &Problem, answer: Answer) -> Answer {
    appraised_complex(problem, answer.into_complex()).into_real()
}

/// [`appraised`] over either field.
pub fn appraised_complex(problem: &Problem, mut answer: ComplexAnswer) -> ComplexAnswer {
    let most =
        |size: fn(&ComplexOperator) -> usize| problem.operators().map(size).max().unwrap_or(0);
    if problem.inputs.len() * most(ComplexOperator::order) > MOST_COLUMNS
        || most(ComplexOperator::degree) > MOST_EQUATIONS
    {
        return answer;
    }
    let (balanced, clock) = (Balanced::new(problem), Clock::default());
    if answer.next_order_bound.is_some() {
        answer.next_order_bound = quick_bound(&balanced, answer.gcrd.order() + 1, &clock);
    }
    if answer.gcrd.order() > 0 && problem.ring.side == Side::Right {
        answer.condition = conditioning(&balanced, &answer, &clock).filter(|x| x.is_finite());
    }
    answer
}

fn conditioning(balanced: &Balanced, answer: &ComplexAnswer, clock: &Clock) -> Option<f64> {
    let denominator =
        |cofactor: &crate::Cofactor<_, ComplexOperator>| match cofactor.denominator.degree() {
            0 => ComplexOperator::one(),
            _ => at_unit_scale(&cofactor.denominator, balanced.t_exponent),
        };
    let model = Model {
        shape: Shape::of_parts(&answer.gcrd),
        divisor: at_unit_scale(&answer.gcrd, balanced.t_exponent),
        denominators: answer.cofactors.iter().map(denominator).collect(),
        fixed: false,
    };
    let operands = 0..model.denominators.len();
    if operands.clone().any(|index| model.product(balanced, index).dimension() > MOST_EQUATIONS) {
        return None;
    }
    let sizes: Vec<Vec<f64>> = operands.map(|index| left_sizes(balanced, &model, index)).collect();
    let error_units: Vec<Vec<f64>> =
        sizes.iter().map(|sizes| sizes.iter().map(|size| size / PENALTY).collect()).collect();
    let state = model.fit_cofactors(balanced, &error_units, clock)?;
    Some(condition(balanced, &state.model, &state.linearize(balanced, &sizes, clock)?))
}

/// `answer` with the bound for the next order that a single sample gives, which may prove the operators coprime.
pub fn with_quick_bound(problem: &Problem, answer: Answer, clock: &Clock) -> Answer {
    let bound = quick_bound(&Balanced::new(problem), answer.order() + 1, clock);
    answer.with_bound(bound)
}
