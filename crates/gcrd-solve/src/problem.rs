//! A checked problem: the operators, an uncertainty for each coefficient, and the goal.

use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;

use crate::{Error, Norm, Options, Support, binary, limits};

/// "Exact to double precision": covers data printed with 15 digits, and a few roundings.
pub(crate) const EXACT_TOLERANCE: f64 = 1e-14;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    Within(f64),
    Order(usize),
}

/// On which side the common factor is sought.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Right,
    /// The solver works on adjoints, while distances stay those of the given operators.
    Left,
}

/// In every norm, the distance is the 2-norm of the changes divided by their uncertainties.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) operators: Vec<Operator>,
    /// Each stands for itself times 2^exponent, since a norm of finite numbers can overflow.
    pub(crate) uncertainties: Vec<(Operator, i32)>,
    pub(crate) norm: Norm,
    /// Whether the uncertainties are flat, so that the scale of t is part of the question.
    pub(crate) normwise: bool,
    pub(crate) goal: Goal,
    pub(crate) side: Side,
}

impl Problem {
    pub(crate) fn new(operators: &[Operator], options: &Options) -> Result<Self, Error> {
        limits::check_operators(operators)?;
        let (goal, norm) = (goal(operators, options)?, norm(options)?);
        let uncertainties = match &options.uncertainties {
            Some(given) => checked(operators, given)?,
            None => implied(operators, norm, options.support),
        };
        let normwise = matches!(norm, Norm::Relative | Norm::Absolute);
        Ok(Self {
            operators: operators.to_vec(),
            uncertainties,
            norm,
            normwise,
            goal,
            side: Side::Right,
        })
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
        limits::check_certified(&self.operators, &shapes)
    }

    /// The shape that holds an operator and all that it may become.
    pub(crate) fn shape(&self, index: usize) -> Shape {
        let operator = &self.operators[index];
        Shape {
            order: operator.order(),
            degree: operator.degree().max(self.uncertainties[index].0.degree()),
        }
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

    pub(crate) fn distance(&self, nearby: &[Operator]) -> f64 {
        let each = self.operators.iter().zip(nearby).zip(&self.uncertainties);
        euclidean_norm(each.map(|((given, near), (uncertainty, exponent))| {
            let change = near - given;
            euclidean_norm(change.terms().map(|(i, j, c)| {
                binary::times_power_of_two(c, -exponent) / uncertainty.coefficient(i, j)
            }))
        }))
    }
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
        (.., Some(digits @ 1..=17)) => Ok(Goal::Within(5.0 / 10_u64.pow(digits) as f64)),
        (.., Some(digits)) => Err(Error::Digits(digits)),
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

fn checked(operators: &[Operator], given: &[Operator]) -> Result<Vec<(Operator, i32)>, Error> {
    let check = |index: usize| match (operators.get(index), given.get(index)) {
        (Some(operator), Some(w))
            if w.is_finite()
                && w.terms().all(|term| term.2 > 0.0)
                && w.order() <= operator.order() =>
        {
            limits::check_shape(Shape::of(w)).map(|()| (w.clone(), 0))
        }
        _ => Err(Error::Uncertainties(index + 1)),
    };
    (0..operators.len().max(given.len())).map(check).collect()
}

fn implied(operators: &[Operator], norm: Norm, support: Support) -> Vec<(Operator, i32)> {
    let count: usize = operators.iter().map(|operator| operator.terms().count()).sum();
    let of = |operator: &Operator| {
        if norm == Norm::Coefficientwise {
            // Only huge entries are scaled down, so that tiny ones beside them survive.
            let exponent = (binary::exponent(operator) - 1000).max(0);
            return (
                binary::rescale(operator, -exponent, 0)
                    .map(|_, _, c| c.abs() * (count as f64).sqrt()),
                exponent,
            );
        }
        let exponent = if norm == Norm::Relative { binary::exponent(operator) } else { 0 };
        let size = if norm == Norm::Relative {
            binary::rescale(operator, -exponent, 0).norm()
        } else {
            1.0
        };
        let moves = |i: usize, j: usize| match support {
            Support::Degrees => operator.row(i)[j..].iter().any(|&c| c != 0.0),
            Support::Dense => true,
            Support::Sparse => operator.coefficient(i, j) != 0.0,
        };
        (
            Operator::from_fn(operator.order(), operator.degree(), |i, j| {
                if moves(i, j) { size } else { 0.0 }
            }),
            exponent,
        )
    };
    operators.iter().map(of).collect()
}
