//! From the caller's options to the engine's problem.

use gcrd_engine::{EXACT_TOLERANCE, Goal, Input, Problem, limits};
use gcrd_limits::{Clock, MOST_DIGITS};
use gcrd_measured::{Criterion, Measured};
use gcrd_nearest::with_lower_bound;
use gcrd_ore::Operator;

use crate::{Answer, Error, Norm, Options};

/// The level of the test under a covariance. A true factor is then missed once in a thousand times.
const USUAL_LEVEL: f64 = 1e-3;

impl Options {
    /// Joins each operator with what the lists of the options say of it.
    pub(crate) fn inputs<'a>(
        &self,
        operators: impl IntoIterator<Item = &'a Operator>,
    ) -> Vec<Input> {
        let input = |(index, operator): (usize, &Operator)| {
            let typed = self.typed.get(index).cloned().map(Input::from);
            let typed = typed.filter(|typed| typed.doubles() == operator);
            typed.unwrap_or_else(|| operator.clone().into())
        };
        self.with_errors(operators.into_iter().enumerate().map(input))
    }

    /// The `inputs` with the sizes of their terms and their uncertainties, from the lists of the options.
    pub(crate) fn with_errors(&self, inputs: impl Iterator<Item = Input>) -> Vec<Input> {
        let described = |(index, input): (usize, Input)| {
            input
                .with_term_sizes(self.term_sizes.get(index).cloned().unwrap_or_else(Operator::zero))
                .with_uncertainties(self.uncertainties.iter().flatten().nth(index).cloned())
        };
        inputs.enumerate().map(described).collect()
    }

    /// The problem that the options ask of these `inputs`.
    pub(crate) fn pose(&self, inputs: &[Input]) -> Result<Problem, Error> {
        limits::check_operators(inputs.iter().map(Input::complex_doubles))?;
        let most_order =
            inputs.iter().map(|input| input.complex_doubles().order()).min().unwrap_or(0);
        let (goal, norm, mut inputs) = (self.goal(most_order)?, self.norm()?, inputs.to_vec());
        if !self.is_rounded {
            inputs =
                inputs.into_iter().map(|input| input.with_term_sizes(Operator::zero())).collect();
        }
        if self.covariance.is_some() {
            // The deviations of the covariance take their place, in `measured`.
            inputs = inputs
                .into_iter()
                .map(|input| input.with_uncertainties(Some(Operator::zero())))
                .collect();
        }
        let mut problem = Problem::new(inputs, goal, norm, self.support)?;
        if self.uncertainties.as_ref().is_some_and(|stated| stated.len() > problem.inputs.len()) {
            return Err(Error::Uncertainties(problem.inputs.len() + 1));
        }
        (problem.ring.algebra, problem.proof) = (self.algebra(), self.proof);
        (problem.recognize, problem.explain) = (self.recognize, self.explain);
        Ok(problem)
    }

    /// The problem of a common right factor, which needs two operators and the memory to find one.
    pub(crate) fn pose_tuple(&self, inputs: &[Input]) -> Result<Problem, Error> {
        if inputs.len() < 2 {
            return Err(Error::TooFewOperators(inputs.len()));
        }
        let problem = self.pose(inputs)?;
        problem.check_memory()?;
        Ok(problem)
    }

    /// The `problem` that `pose` made of the options, in the relative norm, if its floats count as exact. Rounding
    /// leaves 1e-17 where a zero belongs, which only that norm forgives.
    pub(crate) fn fallback(
        &self,
        problem: &Problem,
        pose: impl Fn(&Self) -> Result<Problem, Error>,
    ) -> Result<Option<Problem>, Error> {
        let has_fallback =
            self.is_exact() && self.norm.is_none() && problem.norm == Norm::Coefficientwise;
        has_fallback.then(|| pose(&self.clone().with_norm(Norm::Relative))).transpose()
    }

    /// Solves the problem that `pose` makes of the options.
    pub(crate) fn solve(
        &self,
        clock: &Clock,
        pose: impl Fn(&Self) -> Result<Problem, Error>,
    ) -> Result<Answer, Error> {
        self.require_certified()?;
        let problem = pose(self)?;
        if let Some(measured) = self.measured(&problem)? {
            return Ok(self.bounded(&problem, Some(&measured), measured.solve(clock), clock));
        }
        let relative = self.fallback(&problem, pose)?;
        let answer = gcrd_engine::solve(&problem, relative.as_ref(), clock)?;
        let problem = relative.filter(|relative| relative.norm == answer.norm).unwrap_or(problem);
        Ok(self.bounded(&problem, None, answer, clock))
    }

    /// The `answer` to `problem` with its proof of the nearest, if the options ask for one.
    pub(crate) fn bounded(
        &self,
        problem: &Problem,
        measured: Option<&Measured>,
        answer: Answer,
        clock: &Clock,
    ) -> Answer {
        if self.nearest { with_lower_bound(problem, measured, answer, clock) } else { answer }
    }

    /// The `problem` with its covariance and its test, if the data are measured.
    pub(crate) fn measured(&self, problem: &Problem) -> Result<Option<Measured>, Error> {
        if !self.is_measured() {
            return Ok(None);
        }
        let level = self.level.unwrap_or(USUAL_LEVEL);
        let criterion = match (problem.goal, self.tolerance) {
            _ if !(level > 0.0 && level < 1.0) => return Err(Error::Level(level)),
            _ if self.recognize => {
                return Err(Error::Conflict("recognize", "a covariance or a level"));
            }
            (_, Some(_)) if self.level.is_some() => return Err(Error::Conflict("level", "tol")),
            (_, Some(tolerance)) => Criterion::Within(tolerance),
            (Goal::Order(order), None) => Criterion::Order { order, level },
            (Goal::Within(_), None) => Criterion::Level(level),
        };
        Measured::new(problem, self.covariance.as_deref(), criterion).map(Some)
    }

    /// The goal, for operators whose common factor has at most the order `most`.
    fn goal(&self, most: usize) -> Result<Goal, Error> {
        match (self.tolerance, self.order, self.digits) {
            (Some(_), Some(_), _) => Err(Error::Conflict("tol", "order")),
            (Some(_), _, Some(_)) => Err(Error::Conflict("tol", "digits")),
            (_, Some(_), Some(_)) => Err(Error::Conflict("order", "digits")),
            (Some(tolerance), ..) if tolerance.is_finite() && tolerance >= 0.0 => {
                Ok(Goal::Within(tolerance))
            }
            (Some(tolerance), ..) => Err(Error::Tolerance(tolerance)),

            (_, Some(order), _) => Goal::of_order(order, most),
            (.., Some(digits)) => tolerance_of_digits(digits).map(Goal::Within),
            // The test decides the tolerance, which is some standard errors.
            (None, None, None) if self.is_measured() => Ok(Goal::Within(1.0)),
            (None, None, None) => Ok(Goal::Within(EXACT_TOLERANCE)),
        }
    }

    fn norm(&self) -> Result<Norm, Error> {
        let errors = match (&self.uncertainties, &self.covariance) {
            (Some(_), Some(_)) => return Err(Error::Conflict("covariance", "uncertainties")),
            (Some(_), None) => Some("uncertainties"),
            (None, Some(_)) => Some("covariance"),
            (None, None) if self.level.is_some() => return Err(Error::LevelWithoutErrors),
            (None, None) => None,
        };
        let rounded = self.digits.is_some();
        match self.norm {
            _ if let Some(errors) = errors
                && rounded =>
            {
                Err(Error::Conflict("digits", errors))
            }
            None | Some(Norm::Weighted) if errors.is_some() => Ok(Norm::Weighted),
            Some(_) if let Some(errors) = errors => Err(Error::Conflict("norm", errors)),
            Some(Norm::Weighted) => Err(Error::Uncertainties(1)),
            Some(Norm::Relative | Norm::Absolute) if rounded => {
                Err(Error::Conflict("digits", "a norm other than coefficientwise"))
            }
            Some(norm) => Ok(norm),
            None if self.tolerance.is_some() || self.order.is_some() => Ok(Norm::Relative),
            None => Ok(Norm::Coefficientwise),
        }
    }
}

/// The most by which rounding to this many digits changes a number, relative to itself.
pub(crate) fn tolerance_of_digits(digits: u32) -> Result<f64, Error> {
    // Powers of ten beyond 10²² are no doubles, and a quotient would miss the nearest one.
    let tolerance = format!("5e-{digits}").parse().ok();
    tolerance.filter(|_| (1..=MOST_DIGITS).contains(&digits)).ok_or(Error::Digits(digits))
}
