//! A checked problem: the operators, an uncertainty for each coefficient, and the goal.
//!
//! In every norm the distance is ‖y‖, where each coefficient moves by y times its uncertainty.

pub(crate) mod balanced;
pub(crate) mod cover;
pub(crate) mod fallback;
mod ring;
pub(crate) mod sizes;
mod typed;
mod uncertainty;

use std::sync::Arc;

use gcrd_exact as exact;
use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;

pub(crate) use self::ring::{Ring, Side};
pub(crate) use self::typed::Typed;
pub(crate) use self::uncertainty::Uncertainty;
use self::uncertainty::{checked, coefficientwise, cover_subnormals, flat};
use crate::types::limits;
use crate::types::options::EXACT_TOLERANCE;
use crate::{Error, Norm, Note, Options};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    Within(f64),
    Order(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) operators: Vec<Operator>,
    /// What `operators` were rounded from. Where an entry is missing, the doubles are the input.
    pub(crate) typed: Vec<Option<Typed>>,
    pub(crate) uncertainties: Vec<Uncertainty>,
    pub(crate) norm: Norm,
    /// How many coefficients are measured against terms that cancel in them.
    pub(crate) cancelled: usize,
    /// Whether the uncertainties are flat, so that the scale of t is part of the question.
    pub(crate) normwise: bool,
    pub(crate) goal: Goal,
    pub(crate) ring: Ring,
    /// Whether the search records its steps.
    pub(crate) explain: bool,
    /// Whether factors that meet the rule are still polished, for products that build on them.
    pub(crate) always_polish: bool,
    /// Whether roots that all rows of the divisor nearly share are left in it.
    pub(crate) keeps_content: bool,
}

impl Problem {
    pub(crate) fn new(operators: &[Operator], options: &Options) -> Result<Self, Error> {
        limits::check_operators(operators)?;
        let (goal, norm) = (goal(operators, options)?, norm(options)?);
        let term_sizes = if options.is_rounded { &options.term_sizes[..] } else { &[] };
        term_sizes.iter().try_for_each(|sizes| limits::check_shape(Shape::of(sizes)))?;
        let (mut uncertainties, cancelled) = match &options.uncertainties {
            Some(given) => (checked(operators, given)?, 0),
            None if norm == Norm::Coefficientwise => coefficientwise(operators, term_sizes),
            None => (operators.iter().map(|f| flat(f, norm, options.support)).collect(), 0),
        };
        if let (Goal::Within(tolerance), None) = (goal, &options.uncertainties) {
            cover_subnormals(operators, &mut uncertainties, tolerance);
        }
        let normwise = matches!(norm, Norm::Relative | Norm::Absolute);
        let typed = options.typed.iter().zip(operators);
        Ok(Self {
            operators: operators.to_vec(),
            typed: typed.map(|(numbers, rounded)| Typed::new(numbers, rounded)).collect(),
            uncertainties,
            norm,
            cancelled,
            normwise,
            goal,
            ring: Ring { algebra: options.algebra(), side: Side::Right },
            explain: options.explain,
            always_polish: options.always_polish,
            keeps_content: false,
        })
    }

    pub(crate) fn on(self, side: Side) -> Self {
        Self { ring: self.ring.on(side), ..self }
    }

    /// The same for a common factor, which needs two operators and the memory to find one.
    pub(crate) fn of_tuple(operators: &[Operator], options: &Options) -> Result<Self, Error> {
        if operators.len() < 2 {
            return Err(Error::TooFewOperators(operators.len()));
        }
        let problem = Self::new(operators, options)?;
        problem.check_memory()?;
        Ok(problem)
    }

    pub(crate) fn check_memory(&self) -> Result<(), Error> {
        let shapes: Vec<Shape> = (0..self.operators.len()).map(|index| self.shape(index)).collect();
        Ok(limits::check_certified(&self.operators, &shapes)?)
    }

    /// The shape that holds an operator and all that it may become.
    pub(crate) fn shape(&self, index: usize) -> Shape {
        let operator = &self.operators[index];
        Shape {
            order: operator.order(),
            degree: operator.degree().max(self.uncertainties[index].degree()),
        }
    }

    /// The part that concerns these operators, each with its weight in the whole.
    pub(crate) fn part(&self, indices: &[usize]) -> Self {
        fn chosen<T: Clone>(all: &[T], indices: &[usize]) -> Vec<T> {
            indices.iter().map_while(|&index| all.get(index).cloned()).collect()
        }
        Self {
            operators: chosen(&self.operators, indices),
            typed: chosen(&self.typed, indices),
            uncertainties: chosen(&self.uncertainties, indices),
            ..*self
        }
    }

    /// What every result in this problem's norm has to say.
    pub(crate) fn note(&self) -> Option<Note> {
        (self.cancelled > 0).then_some(Note::Cancellation(self.cancelled))
    }

    pub(crate) fn most_order(&self) -> usize {
        lowest_order(&self.operators)
    }

    pub(crate) fn tolerance(&self) -> Option<f64> {
        match self.goal {
            Goal::Within(tolerance) => Some(tolerance),
            Goal::Order(_) => None,
        }
    }

    /// Whether a tuple at this distance is near enough.
    pub(crate) fn admits(&self, distance: f64) -> bool {
        distance.is_finite() && self.tolerance().is_none_or(|tolerance| distance <= tolerance)
    }

    /// The distance from the operators as typed.
    pub(crate) fn distance(&self, nearby: &[Operator]) -> f64 {
        let each = nearby.iter().zip(&self.uncertainties).enumerate();
        euclidean_norm(each.map(|(index, (near, own))| own.length_of(&self.change(index, near))))
    }

    /// `nearby` less the typed operator. A coefficient that is held fixed is taken to be its double.
    pub(crate) fn change(&self, index: usize, nearby: &Operator) -> Operator {
        let change = nearby - &self.operators[index];
        match self.remainder(index) {
            Some(remainder) => &change - &self.uncertainties[index].movable(remainder),
            None => change,
        }
    }

    /// The operator at `index` as it was typed.
    pub(crate) fn numbers(&self, index: usize) -> Arc<exact::Operator> {
        match self.typed.get(index) {
            Some(Some(typed)) => Arc::clone(&typed.numbers),
            _ => exact::Operator::from_floats(&self.operators[index]).unwrap_or_default().into(),
        }
    }

    fn remainder(&self, index: usize) -> Option<&Operator> {
        Some(&self.typed.get(index)?.as_ref()?.remainder).filter(|remainder| !remainder.is_zero())
    }

    /// The distance from the typed operators to their doubles. No tuple of doubles is nearer.
    pub(crate) fn rounding_distance(&self) -> f64 {
        if (0..self.typed.len()).all(|index| self.remainder(index).is_none()) {
            0.0
        } else {
            self.distance(&self.operators)
        }
    }

    /// The distance that a relative error of 1 in one operator amounts to, at most.
    pub(crate) fn scale(&self) -> f64 {
        let each = self.operators.iter().zip(&self.uncertainties);
        each.map(|(operator, own)| own.length_of(&own.movable(operator))).fold(0.0, f64::max)
    }

    /// The distance at which the operators vanish.
    pub(crate) fn full_distance(&self) -> f64 {
        self.distance(&vec![Operator::zero(); self.operators.len()])
    }
}

/// The most by which rounding to this many digits changes a number, relative to itself.
pub(crate) fn tolerance_of_digits(digits: u32) -> Result<f64, Error> {
    // Powers of ten beyond 10²² are no doubles, and a quotient would miss the nearest one.
    let tolerance = format!("5e-{digits}").parse().ok();
    tolerance.filter(|_| (1..=limits::MOST_DIGITS).contains(&digits)).ok_or(Error::Digits(digits))
}

fn lowest_order(operators: &[Operator]) -> usize {
    operators.iter().map(Operator::order).min().unwrap_or(0)
}

fn goal(operators: &[Operator], options: &Options) -> Result<Goal, Error> {
    let most = lowest_order(operators);
    match (options.tolerance, options.order, options.digits) {
        (Some(_), Some(_), _) => Err(Error::Conflict("tol", "order")),
        (Some(_), _, Some(_)) => Err(Error::Conflict("tol", "digits")),
        (_, Some(_), Some(_)) => Err(Error::Conflict("order", "digits")),
        (Some(tolerance), ..) if tolerance.is_finite() && tolerance >= 0.0 => {
            Ok(Goal::Within(tolerance))
        }
        (Some(tolerance), ..) => Err(Error::Tolerance(tolerance)),
        (_, Some(order), _) if (1..=most).contains(&order) => Ok(Goal::Order(order)),
        (_, Some(order), _) => Err(Error::Order { order, most }),
        (.., Some(digits)) => tolerance_of_digits(digits).map(Goal::Within),
        (None, None, None) => Ok(Goal::Within(EXACT_TOLERANCE)),
    }
}

fn norm(options: &Options) -> Result<Norm, Error> {
    let (weighted, rounded) = (options.uncertainties.is_some(), options.digits.is_some());
    match options.norm {
        _ if weighted && rounded => Err(Error::Conflict("digits", "uncertainties")),
        None | Some(Norm::Weighted) if weighted => Ok(Norm::Weighted),
        Some(_) if weighted => Err(Error::Conflict("norm", "uncertainties")),
        Some(Norm::Weighted) => Err(Error::Uncertainties(1)),
        Some(Norm::Relative | Norm::Absolute) if rounded => {
            Err(Error::Conflict("digits", "a norm other than coefficientwise"))
        }
        Some(norm) => Ok(norm),
        None if options.tolerance.is_some() || options.order.is_some() => Ok(Norm::Relative),
        None => Ok(Norm::Coefficientwise),
    }
}
