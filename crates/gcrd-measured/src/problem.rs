//! A problem with a covariance, and the problem under its marginal deviations.
//!
//! A change at the distance d has at most the length stretch·d in units of the marginal deviations. So a search in that
//! norm, with the tolerance stretched, misses no tuple that could pass, and its lower bounds hold here once they are
//! divided by the stretch.

use gcrd_engine::{Answer, Error, Factored, Goal, Input, Multiple, Norm, Problem, Proof, Support};
use gcrd_limits::Clock;
use gcrd_ore::Operator;
use ndarray::Array2;

use crate::chi_squared;
use crate::covariance::Covariance;
use crate::refine::Refinement;

/// What an answer must meet.
#[derive(Clone, Copy, Debug)]
pub enum Criterion {
    /// The highest order whose p-value is at least this.
    Level(f64),
    /// The highest order within this distance.
    Within(f64),
    /// The nearest tuple with a factor of this order, which gets a note if its p-value is below the level.
    Order {
        /// The order of the factor.
        order: usize,
        /// The level of the test.
        level: f64,
    },
}

/// Operators with a covariance, and what is asked of them.
pub struct Measured {
    /// The problem under the marginal deviations, with the stretched tolerance.
    pub(crate) marginal: Problem,
    pub(crate) covariance: Covariance,
    pub(crate) criterion: Criterion,
    /// No tuple beyond this distance meets the criterion; `None` where the order is given.
    pub(crate) tolerance: Option<f64>,
}

impl Measured {
    /// The inputs, the ring and the flags are those of `problem`. The errors are the covariance `matrices`, or else
    /// independent, with the uncertainties of the inputs for their deviations.
    pub fn new(
        problem: &Problem,
        matrices: Option<&[Vec<Vec<f64>>]>,
        criterion: Criterion,
    ) -> Result<Self, Error> {
        let covariance = match matrices {
            Some(matrices) => Covariance::new(&problem.inputs, matrices)?,
            None => Covariance::independent(&problem.inputs)?,
        };
        Self::under(problem, covariance, criterion)
    }

    fn under(
        problem: &Problem,
        covariance: Covariance,
        criterion: Criterion,
    ) -> Result<Self, Error> {
        let within = |tolerance: f64| {
            (Goal::Within((covariance.stretch * tolerance).min(f64::MAX)), Some(tolerance))
        };
        let (goal, tolerance) = match criterion {
            Criterion::Level(level) => within(chi_squared::radius(level, covariance.rank())),
            Criterion::Within(tolerance) => within(tolerance),
            Criterion::Order { order, .. } => (Goal::Order(order), None),
        };
        let weighted = |(input, deviations): (&Input, &Operator)| {
            input.clone().with_uncertainties(Some(deviations.clone()))
        };
        let inputs = problem.inputs.iter().zip(&covariance.deviations).map(weighted).collect();
        let Problem { inputs, .. } =
            Problem::new(inputs, goal, Norm::Weighted, Support::default())?;
        let marginal = Problem { inputs, goal, ..problem.clone() };
        marginal.check_memory()?;
        Ok(Self { marginal, covariance, criterion, tolerance })
    }

    /// The problem of the operators at these `indices` alone.
    pub fn part(&self, indices: &[usize]) -> Result<Self, Error> {
        let problem = Problem { proof: Proof::None, ..self.marginal.part(indices) };
        Self::under(&problem, self.covariance.part(indices, &problem.inputs)?, self.criterion)
    }

    /// The problem under the marginal deviations.
    pub fn marginal(&self) -> &Problem {
        &self.marginal
    }

    /// The factor by which a distance in the [marginal](Self::marginal) problem may exceed the true one.
    pub fn stretch(&self) -> f64 {
        self.covariance.stretch
    }

    /// A matrix M with a row for each of the `places` (operand, i, j) that has a variance. In units of the marginal
    /// deviations, every change at a distance d is M·y for some ‖y‖ ≤ d.
    pub fn correlation_root(&self, places: &[(usize, usize, usize)]) -> Array2<f64> {
        self.covariance.correlation_root(places)
    }

    /// The one operator as its own divisor, with its errors at the scale of the coefficient 1.
    pub fn dividing_itself(&self, clock: &Clock) -> Result<Answer, Error> {
        let nearby = self.marginal.inputs[0].doubles().clone();
        if nearby.order() == 0 {
            return Ok(gcrd_engine::dividing_itself(&self.marginal));
        }
        let unit = gcrd_engine::unit_coefficient(
            &nearby,
            self.covariance.deviations[0].norm() / nearby.norm(),
        );
        let divisor = nearby.map(|_, _, c| c / unit);
        let multiple = Multiple {
            nearby,
            numerator: Operator::one().scaled(unit),
            denominator: Operator::one(),
        };
        let answer =
            self.refinement(clock).answer(&Factored { divisor, multiples: vec![multiple] });
        let mut answer =
            answer.ok_or(if clock.is_over() { Error::Interrupted } else { Error::OutOfRange })?;
        answer.tolerance = self.tolerance;
        Ok(answer)
    }

    pub(crate) fn refinement<'a>(&'a self, clock: &'a Clock) -> Refinement<'a> {
        Refinement { marginal: &self.marginal, covariance: &self.covariance, clock }
    }
}
