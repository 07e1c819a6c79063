//! The problem in balanced coordinates: t and each operator are scaled by powers of two, so that
//! coefficients are near 1 and no digit changes.

use std::cell::OnceCell;

use gcrd_ore::Operator;
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Shape;

use crate::binary::{self, balanced_time, exponent_in, rescale};
use crate::problem::{Problem, Side};

/// One operator, of which only multiples f + Σ yₖ·moveₖ at distance ‖y‖ are considered.
pub(crate) struct Operand {
    pub(crate) shape: Shape,
    /// The user's operator in the frame's scale, also for a left problem.
    pub(crate) given: Operator,
    /// The power of two that takes it back to the user's scale.
    pub(crate) exponent: i32,
    /// The uncertainties of the user's own coefficients.
    pub(crate) uncertainty: Operator,
    /// Against what an error in each coefficient counts as small; all positive.
    pub(crate) size: Operator,
    /// Its largest uncertainty relative to the size; 1 for the most uncertain operand.
    pub(crate) softness: f64,
}

pub(crate) struct Frame {
    /// The operators that share a right factor: the adjoints, for a left problem.
    pub(crate) values: Vec<Operator>,
    /// Independent uncertainties of `values` that cover every allowed change.
    pub(crate) cover: Vec<Operator>,
    pub(crate) operands: Vec<Operand>,
    pub(crate) side: Side,
    pub(crate) normwise: bool,
    /// The user's t is 2^time times ours.
    pub(crate) time: i32,
    /// The user's distance is 2^unit times ours.
    unit: i32,
    radii: OnceCell<Radii>,
}

impl Frame {
    pub(crate) fn new(problem: &Problem) -> Self {
        let time = if problem.normwise { 0 } else { balanced_time(&problem.operators) };
        let exponents: Vec<i32> =
            problem.operators.iter().map(|operator| exponent_in(operator, time)).collect();
        let movable =
            problem.uncertainties.iter().zip(&exponents).filter(|((w, _), _)| !w.is_zero());
        let unit = -movable
            .map(|((w, own), exponent)| exponent_in(w, time) + own - exponent)
            .max()
            .unwrap_or(0);

        let balanced = problem
            .operators
            .iter()
            .zip(&exponents)
            .map(|(operator, exponent)| rescale(operator, -exponent, time));
        let values = match problem.side {
            Side::Right => balanced.collect(),
            Side::Left => balanced.map(|operator| operator.adjoint()).collect(),
        };
        let (side, normwise) = (problem.side, problem.normwise);
        let mut frame = Self {
            values,
            cover: vec![],
            operands: vec![],
            side,
            normwise,
            time,
            unit,
            radii: OnceCell::new(),
        };
        for (index, ((w, own), exponent)) in problem.uncertainties.iter().zip(exponents).enumerate()
        {
            let given = rescale(&problem.operators[index], -exponent, time);
            frame.push(
                problem.shape(index),
                given,
                rescale(w, own + unit - exponent, time),
                exponent,
            );
        }
        frame
    }

    fn push(&mut self, shape: Shape, given: Operator, uncertainty: Operator, exponent: i32) {
        let value = &self.values[self.operands.len()];
        let size = self.sizes(value, shape);
        let cover = match self.side {
            Side::Right => uncertainty.clone(),
            Side::Left => cover_adjoint(&uncertainty),
        };
        let softness =
            uncertainty.terms().map(|(i, j, w)| w / size.coefficient(i, j)).fold(0.0, f64::max);
        let softness = if softness > 0.0 { softness.clamp(1e-60, 1.0) } else { 1.0 };
        self.cover.push(cover);
        self.operands.push(Operand { shape, given, exponent, uncertainty, size, softness });
    }

    /// The frame of ordinary polynomials along one line of each operand. `length` gives their degree,
    /// and `line` the position (i, j) of their k-th coefficient.
    pub(crate) fn restricted(
        &self,
        length: fn(Shape) -> usize,
        line: fn(Shape, usize) -> (usize, usize),
    ) -> Self {
        let pick = |source: &Operator, shape: Shape| {
            Operator::from_fn(length(shape), 0, |k, _| {
                source.coefficient(line(shape, k).0, line(shape, k).1)
            })
        };
        let each = |sources: &[Operator]| {
            sources
                .iter()
                .zip(&self.operands)
                .map(|(source, operand)| pick(source, operand.shape))
                .collect()
        };
        let operand = |whole: &Operand| Operand {
            shape: Shape { order: length(whole.shape), degree: 0 },
            given: pick(&whole.given, whole.shape),
            uncertainty: pick(&whole.uncertainty, whole.shape),
            size: pick(&whole.size, whole.shape),
            ..*whole
        };
        Self {
            values: each(&self.values),
            cover: each(&self.cover),
            operands: self.operands.iter().map(operand).collect(),
            radii: OnceCell::new(),
            ..*self
        }
    }

    /// What an error in each coefficient of `operator` is measured against.
    pub(crate) fn sizes(&self, operator: &Operator, shape: Shape) -> Operator {
        if self.normwise {
            let norm = operator.norm();
            return Operator::from_fn(shape.order, shape.degree, |_, _| norm);
        }
        let floor = 1e-140 * operator.norm();
        let envelope = self.radii().envelope(operator, shape);
        Operator::from_fn(shape.order, shape.degree, |i, j| envelope.coefficient(i, j).max(floor))
    }

    /// `operator` without the coefficients below this share of their size.
    pub(crate) fn without_dust(&self, operator: &Operator, share: f64) -> Operator {
        let least = share * operator.norm();
        if self.normwise {
            return operator.map(|_, _, c| if c.abs() < least { 0.0 } else { c });
        }
        // No envelope exceeds the norm by much, so most operators need no closer look.
        let is_clean = operator.terms().all(|term| term.2.abs() > 1e6 * least);
        if is_clean { operator.clone() } else { self.radii().without_dust(operator, share) }
    }

    /// Where the operators say most about their solutions.
    pub(crate) fn radii(&self) -> &Radii {
        // With flat uncertainties, the signal is strongest near the unit circle whatever the data.
        self.radii.get_or_init(|| {
            if self.normwise { Radii::between(0.25, 2.0) } else { Radii::of(&self.values) }
        })
    }

    /// The circle of the first look. Small ones separate the singular values best at high order,
    /// but the powers of t that no shift differentiates away must stay visible.
    pub(crate) fn first_radius(&self) -> f64 {
        let order = self.operands.iter().map(|operand| operand.shape.order).min().unwrap_or(0);
        0.05_f64.powf(1.0 / self.degree().saturating_sub(order).max(2) as f64)
    }

    /// The number of coefficients of `values` that may move.
    pub(crate) fn unknowns(&self) -> usize {
        self.cover.iter().map(|cover| cover.terms().count()).sum()
    }

    pub(crate) fn degree(&self) -> usize {
        self.operands.iter().map(|operand| operand.shape.degree).max().unwrap_or(0)
    }

    /// The highest degree of a divisor with polynomial cofactors.
    pub(crate) fn least_degree(&self) -> usize {
        self.operands.iter().map(|operand| operand.shape.degree).min().unwrap_or(0)
    }

    pub(crate) fn user_distance(&self, distance: f64) -> f64 {
        binary::times_power_of_two(distance, self.unit)
    }

    pub(crate) fn own_distance(&self, distance: f64) -> f64 {
        binary::times_power_of_two(distance, -self.unit)
    }

    /// The distance that rounding of the coefficients alone can account for.
    pub(crate) fn rounding(&self) -> f64 {
        let each = self
            .operands
            .iter()
            .map(|operand| (operand.shape.dimension() as f64).sqrt() / operand.softness);
        8.0 * f64::EPSILON * each.fold(0.0, f64::max)
    }
}

/// Uncertainties of the adjoint, under which no change has a greater norm than it had before.
///
/// Let B be the modulus of the map from y to the adjoint's change. Dividing each row by its sum
/// leaves a matrix whose squared norm is at most its largest column sum, by Schur's test.
fn cover_adjoint(uncertainty: &Operator) -> Operator {
    let moves: Vec<Operator> = adjoint_moves(uncertainty).collect();
    let sums =
        moves.iter().fold(Operator::zero(), |sum, change| &sum + &change.map(|_, _, c| c.abs()));
    let column_sum = |change: &Operator| {
        change.terms().map(|(i, j, c)| c.abs() / sums.coefficient(i, j)).sum::<f64>()
    };
    sums.scaled(moves.iter().map(column_sum).fold(0.0, f64::max).sqrt())
}

/// How the adjoint changes when each movable coefficient moves by its uncertainty.
pub(crate) fn adjoint_moves(uncertainty: &Operator) -> impl Iterator<Item = Operator> {
    uncertainty.terms().map(|(i, j, w)| Operator::monomial(i, j).scaled(w).adjoint())
}
