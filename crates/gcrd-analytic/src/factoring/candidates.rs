//! What becomes of a candidate divisor: it is screened, tried at once or put off, and recorded.

use std::cell::OnceCell;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::RangeInclusive;

use gcrd_engine::{
    Answer, Balanced, Ending, Problem, Record, Side, cofactor_from_start, solve_from_start,
};
use gcrd_limits::Clock;
use gcrd_ore::Operator;

use super::adjoint;
use super::plane::Plane;
use super::remainder::remainder;

/// A candidate is tried at once if its remainder is below `CLEAR_REMAINDER`, or `REMAINDER_OVER_NOISE` times the
/// noise. It is dropped above `MOST_REMAINDER`.
const CLEAR_REMAINDER: f64 = 1e-7;
const REMAINDER_OVER_NOISE: f64 = 10.0;
const MOST_REMAINDER: f64 = 3e-2;

/// This many of the candidates that were put off are tried in each round.
const DOUBTFUL_TRIES: usize = 6;

/// Candidates at a smaller angle than this count as one.
const SAME_CANDIDATE: f64 = 1e-9;

/// The factors that are sought.
#[derive(Clone)]
pub struct Wanted {
    /// The orders that a factor may have.
    pub orders: RangeInclusive<usize>,
    /// The highest degree that a factor may have.
    pub most_degree: usize,
}

/// What a caller makes of a certified factor, or why the search has to go on.
pub type Accept<'a, T> = &'a mut dyn FnMut(Answer, &Clock) -> Result<T, Ending>;

/// Where a candidate comes from.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    pub(super) name: &'static str,
    pub(super) side: Side,
    /// The plane of the operator, or on the left side the plane of its adjoint.
    pub(super) plane: &'a Plane,
}

pub(super) struct Candidates<'a, T> {
    problem: &'a Problem,
    pub(super) balanced: &'a Balanced,
    /// The balanced problem of a left factor, made when it is first needed.
    left: OnceCell<Balanced>,
    pub(super) wanted: Wanted,
    pub(super) clock: &'a Clock,
    accept: Accept<'a, T>,
    pub(super) record: Record,
    tried: Vec<(Side, Operator)>,
    /// Each with its remainder.
    doubtful: Vec<(f64, Origin<'a>, Operator)>,
}

impl<'a, T> Candidates<'a, T> {
    pub(super) fn new(
        problem: &'a Problem,
        balanced: &'a Balanced,
        wanted: Wanted,
        clock: &'a Clock,
        accept: Accept<'a, T>,
    ) -> Self {
        let record = Record::new(problem.explain);
        Self {
            problem,
            balanced,
            left: OnceCell::new(),
            wanted,
            clock,
            accept,
            record,
            tried: vec![],
            doubtful: vec![],
        }
    }

    pub(super) fn balanced_on(&self, side: Side) -> &Balanced {
        match side {
            Side::Right => self.balanced,
            Side::Left => self.left.get_or_init(|| Balanced::new(&self.problem.clone().on(side))),
        }
    }

    /// Whether a candidate of this order is of any use.
    pub(super) fn wants(&self, side: Side, order: usize) -> bool {
        self.wanted.orders.contains(&self.right_order(side, order)) && !self.clock.is_over()
    }

    fn right_order(&self, side: Side, order: usize) -> usize {
        if side == Side::Right { order } else { self.balanced.most_order().saturating_sub(order) }
    }

    pub(super) fn screen(&mut self, origin: Origin<'a>, divisor: Operator) -> ControlFlow<T> {
        let remainder = remainder(&origin.plane.operator, &divisor, self.balanced.radii());
        if remainder
            < CLEAR_REMAINDER.max(REMAINDER_OVER_NOISE * origin.plane.noise).min(MOST_REMAINDER)
        {
            return self.take_up(origin, divisor);
        }
        self.note(origin, &divisor, (Ending::Remainder, Some(remainder)));
        if remainder < MOST_REMAINDER {
            self.doubtful.push((remainder, origin, divisor));
        }
        Continue(())
    }

    pub(super) fn take_up_doubtful(&mut self) -> ControlFlow<T> {
        self.doubtful.sort_by(|a, b| b.0.total_cmp(&a.0));
        let best = self.doubtful.split_off(self.doubtful.len().saturating_sub(DOUBTFUL_TRIES));
        best.into_iter().rev().try_for_each(|(_, origin, divisor)| self.take_up(origin, divisor))
    }

    pub(super) fn take_up(&mut self, origin: Origin<'a>, divisor: Operator) -> ControlFlow<T> {
        let Self { problem, balanced, clock, .. } = *self;
        let is_same = |earlier: &(Side, Operator)| {
            earlier.0 == origin.side && earlier.1.angle_to(&divisor) < SAME_CANDIDATE
        };
        if !self.wants(origin.side, divisor.order()) || self.tried.iter().any(is_same) {
            return Continue(());
        }
        self.tried.push((origin.side, divisor.clone()));
        let most_degree = self.wanted.most_degree;
        let start = match origin.side {
            Side::Right => Some(divisor.clone()),
            Side::Left => {
                let left = self.balanced_on(Side::Left);
                let cofactor = cofactor_from_start(problem, left, &divisor, clock);
                cofactor
                    .and_then(|cofactor| adjoint::right_factor(left, &cofactor, most_degree, clock))
            }
        };
        let answer = start
            .filter(|start| start.order() == self.right_order(origin.side, divisor.order()))
            .ok_or(Ending::Unusable)
            .and_then(|start| solve_from_start(problem, balanced, &start, clock));
        let distance = answer.as_ref().ok().map(|answer| answer.distance);
        let accepted = answer.and_then(|answer| match answer.gcrd.degree() > most_degree {
            true => Err(Ending::DegreeTooHigh),
            false => (self.accept)(answer, clock),
        });
        let ending = accepted.as_ref().err().copied().unwrap_or(Ending::Best);
        self.note(origin, &divisor, (ending, distance));
        accepted.map_or(Continue(()), Break)
    }

    fn note(&mut self, origin: Origin<'_>, divisor: &Operator, outcome: (Ending, Option<f64>)) {
        let shape = (self.right_order(origin.side, divisor.order()), Some(divisor.degree()));
        self.record.add(origin.name, shape, outcome, self.clock.spent());
    }
}
