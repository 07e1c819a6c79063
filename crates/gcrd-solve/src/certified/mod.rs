//! The certified method. It never forms the inflated matrix.
//!
//! `search` orders the work. `bounds` closes orders, and `attempt` looks for a factor of one order:
//! from `starts`, `edges`, `hops` or `landing`, through `refine`, to a `certificate`. `standing`
//! keeps the best.

mod appraisal;
mod attempt;
mod bounds;
mod denominators;
mod descent;
mod division;
mod edges;
pub(crate) mod frame;
mod hops;
mod landing;
pub(crate) mod model;
pub(crate) mod refine;
mod sampler;
mod search;
pub(crate) mod simplify;
mod standing;
mod starts;
mod structured_bound;
pub(crate) mod whitening;

pub(crate) use self::appraisal::appraise;
pub(crate) use self::division::nearest_multiple;

use self::bounds::Bounds;
use self::frame::Frame;
use self::search::Search;
use crate::budget::{Budget, WORK_LIMIT};
use crate::problem::{Goal, Problem};
use crate::{Answer, Status};

pub(crate) fn solve(problem: &Problem, budget: &Budget) -> Answer {
    let frame = Frame::new(problem);
    Search::new(problem, &mut Bounds::new(&frame, budget, problem.most_order()), WORK_LIMIT).run()
}

/// A lower bound on the distance to a GCRD of this order, from a single point.
pub(crate) fn quick_bound(problem: &Problem, order: usize, budget: &Budget) -> Option<f64> {
    Bounds::new(&Frame::new(problem), budget, problem.most_order()).get(order)
}

/// For each order from 1 up, the lower bound and the nearest tuple found. They share the samples.
pub(crate) fn solve_each_order(problem: &Problem, budget: &Budget) -> Vec<(f64, Option<Answer>)> {
    let (frame, most) = (Frame::new(problem), problem.most_order());
    let mut bounds = Bounds::new(&frame, budget, most);
    let share = WORK_LIMIT / most as f64;
    let search = |order: usize| {
        budget.allow(share);
        bounds.tighten(order, f64::INFINITY);
        Search::new(&Problem { goal: Goal::Order(order), ..problem.clone() }, &mut bounds, share)
            .run()
    };
    let answers: Vec<Answer> = (1..=most).map(search).collect();
    let checked = |(order, answer): (usize, Answer)| {
        let is_certified = answer.status == Status::Found && bounds.admits(&answer);
        (bounds.get(order).unwrap_or(0.0), is_certified.then_some(answer))
    };
    (1..=most).zip(answers).map(checked).collect()
}
