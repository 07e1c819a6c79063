//! The condition and the next order's bound for an answer that was found by other means, where one
//! Jacobian and one sample are cheap.

use gcrd_ore::{Operator, Polynomial};
use gcrd_sylvester::Shape;

use crate::engine::certify::condition::condition;
use crate::engine::problem::frame::Frame;
use crate::engine::problem::{Problem, Side};
use crate::engine::refine::left_sizes;
use crate::engine::refine::model::Model;
use crate::engine::search::quick_bound;
use crate::types::binary::balanced;
use crate::types::budget::Budget;
use crate::{Answer, Options};

/// The largest Sylvester matrix, and the most equations for one operator: a millisecond or so.
const MOST_COLUMNS: usize = 24;
const MOST_EQUATIONS: usize = 100;

/// Small enough for zeros to stay zero, and large enough for rounding not to matter.
const SLACK: f64 = 1e-6;

pub(crate) fn appraise(problem: &Problem, answer: &mut Answer) {
    let most = |size: fn(&Operator) -> usize| problem.operators.iter().map(size).max().unwrap_or(0);
    if problem.operators.len() * most(Operator::order) > MOST_COLUMNS
        || most(Operator::degree) > MOST_EQUATIONS
    {
        return;
    }
    let (frame, budget) = (Frame::new(problem), Budget::start(&Options::new()));
    if answer.next_order_bound.is_some() {
        answer.next_order_bound = quick_bound(&frame, answer.order() + 1, &budget);
    }
    if answer.order() > 0 && problem.ring.side == Side::Right {
        answer.condition = conditioning(&frame, answer, &budget).filter(|x| x.is_finite());
    }
}

fn conditioning(frame: &Frame, answer: &Answer, budget: &Budget) -> Option<f64> {
    let denominator = |cofactor: &crate::Cofactor| match cofactor.denominator.degree() {
        0 => Polynomial::one(),
        _ => balanced(&Operator::from(&cofactor.denominator), frame.time).leading(),
    };
    let model = Model {
        shape: Shape::of(&answer.gcrd),
        divisor: balanced(&answer.gcrd, frame.time),
        denominators: answer.cofactors.iter().map(denominator).collect(),
        fixed: false,
    };
    let operands = 0..model.denominators.len();
    if operands.clone().any(|index| model.product(frame, index).dimension() > MOST_EQUATIONS) {
        return None;
    }
    let sizes: Vec<Vec<f64>> = operands.map(|index| left_sizes(frame, &model, index)).collect();
    let slacks: Vec<Vec<f64>> =
        sizes.iter().map(|own| own.iter().map(|size| size * SLACK).collect()).collect();
    let state = model.project(frame, &slacks, budget)?;
    Some(condition(frame, &state.model, &state.linearize(frame, &sizes, budget)?))
}
