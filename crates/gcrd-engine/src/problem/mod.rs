//! A checked problem: the operators, an uncertainty for each coefficient, and the goal.
//!
//! In every norm the distance is ‖y‖, where each coefficient moves by y times its uncertainty.

pub(crate) mod balanced;
pub(crate) mod binary;
pub(crate) mod coefficients;
pub(crate) mod cover;
pub(crate) mod fallback;
mod input;
pub mod limits;
pub(crate) mod magnitudes;
pub(crate) mod norm;
mod ring;
pub(crate) mod sizes;
mod uncertainty;

use gcrd_exact as exact;
use gcrd_limits::TooLarge;
use gcrd_ore::{Algebra, ComplexOperator, Operator};
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::{Field, Layout};

pub use self::input::Input;
pub use self::ring::{Ring, Side};
use crate::{Answer, ComplexAnswer, Error, Norm, Note, Proof, Support};

/// A sample holds this many matrices of the size of V(z): it is complex, and LAPACK takes copies.
const SAMPLE_COPIES: f64 = 14.0;

/// For n coefficients, a refinement holds this many n×n matrices: the cofactor's factorizations for the current
/// and the trial divisor, and the Jacobian.
const REFINEMENT_COPIES: f64 = 4.0;

/// The adjoint mixes coefficients, so a left problem holds this many n×n covariance matrices for each operator.
const COVARIANCE_COPIES: f64 = 12.0;

/// What a search is to find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// The factor of highest order within this distance, and then the nearest tuple that has it.
    Within(f64),
    /// The nearest tuple with a factor of this order, however far.
    Order(usize),
}

impl Goal {
    /// The goal of this `order`, if a factor can have it.
    pub fn of_order(order: usize, most: usize) -> Result<Self, Error> {
        let is_possible = (1..=most).contains(&order);
        if is_possible { Ok(Self::Order(order)) } else { Err(Error::Order { order, most }) }
    }
}

/// The inputs with their error models, and what is asked of them.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The operators.
    pub inputs: Vec<Input>,
    /// The norm that the error models stand for.
    pub norm: Norm,
    /// How many coefficients are measured against terms that cancel in them.
    pub cancelled: usize,
    /// What the search is to find.
    pub goal: Goal,
    /// The algebra, and the side of the common factor.
    pub ring: Ring,
    /// Whether an identity that holds exactly is sought.
    pub proof: Proof,
    /// Whether the simplest divisor with integer coefficients is tried.
    pub recognize: bool,
    /// Whether the search records its steps.
    pub explain: bool,
    /// Whether factors that meet the rule are still polished, for products that build on them.
    pub always_polish: bool,
    /// Whether roots that all rows of the divisor nearly share are left in it.
    pub keeps_content: bool,
    /// No factor above this order is sought within the tolerance, since one was found and rejected.
    pub order_cap: Option<usize>,
}

impl Problem {
    /// A right factor of differential operators, with no proof, recognition or record of steps. The `inputs` must
    /// have passed [`limits::check_operators`]. If one is complex, so is the problem.
    pub fn new(
        mut inputs: Vec<Input>,
        goal: Goal,
        norm: Norm,
        support: Support,
    ) -> Result<Self, Error> {
        let cancelled = uncertainty::derive(&mut inputs, goal, norm, support)?;
        let field = if inputs.iter().any(Input::is_complex) { Field::Complex } else { Field::Real };
        Ok(Self {
            inputs,
            norm,
            cancelled,
            goal,
            ring: Ring { algebra: Algebra::Differential, side: Side::Right, field },
            proof: Proof::None,
            recognize: false,
            explain: false,
            always_polish: false,
            keeps_content: false,
            order_cap: None,
        })
    }

    /// The problem of these doubles, for tests.
    #[cfg(test)]
    pub(crate) fn of_doubles(operators: &[Operator], goal: Goal, norm: Norm) -> Self {
        let inputs = operators.iter().cloned().map(Input::from).collect();
        Self { explain: true, ..Self::new(inputs, goal, norm, Support::Degrees).unwrap() }
    }

    /// The problem with the common factor on this `side`.
    pub fn on(self, side: Side) -> Self {
        Self { ring: self.ring.on(side), ..self }
    }

    /// A copy of the problem with another `goal`.
    pub fn with_goal(&self, goal: Goal) -> Self {
        Self { goal, ..self.clone() }
    }

    /// The problem of the operators at these `indices`, each with its weight in the whole.
    pub fn part(&self, indices: &[usize]) -> Self {
        Self { inputs: indices.iter().map(|&index| self.inputs[index].clone()).collect(), ..*self }
    }

    /// The problem of these `rows` of the one operator, as polynomials in D. Their GCD is its content.
    pub fn of_rows(&self, rows: &[usize]) -> Self {
        let mut inputs: Vec<Input> =
            rows.iter().map(|&i| self.inputs[0].row_in_derivation(i)).collect();
        if let [row] = &mut inputs[..] {
            // A lone row is paired with itself. Both copies move alike, so each counts for half the squared distance.
            row.uncertainty = row.uncertainty.scaled(std::f64::consts::SQRT_2);
            inputs.extend_from_within(..);
        }
        Self { inputs, ..*self }
    }

    /// Refuses a problem whose samples and refinement would not fit in memory.
    pub fn check_memory(&self) -> Result<(), TooLarge> {
        let squares: f64 = self
            .inputs
            .iter()
            .map(|input| (self.ring.field.dimension(input.shape()) as f64).powi(2))
            .sum();
        let layout = self.layout();
        let sample = SAMPLE_COPIES * layout.rows() as f64 * layout.columns() as f64;
        limits::check_memory(
            "the memory that this problem needs, in MiB,",
            sample + REFINEMENT_COPIES * squares,
        )?;
        let covariances =
            if self.ring.side == Side::Left { COVARIANCE_COPIES * squares } else { 0.0 };
        limits::check_memory("the memory that this left divisor needs, in MiB,", covariances)
    }

    /// The rows and the columns of the Sylvester matrix.
    pub(crate) fn layout(&self) -> Layout {
        let outlines = self.operators().map(|operator| Operator::monomial(operator.order(), 0));
        Layout::new(&outlines.collect::<Vec<_>>())
    }

    /// The doubles of each input.
    pub(crate) fn operators(&self) -> impl Iterator<Item = &ComplexOperator> + Clone {
        self.inputs.iter().map(Input::complex_doubles)
    }

    /// The fractions of each input.
    pub fn numbers(&self) -> Vec<exact::Operator> {
        self.inputs.iter().map(|input| input.numbers().into_owned()).collect()
    }

    /// The answer "1", which is undecided until a bound says more.
    pub fn trivial_answer(&self) -> Answer {
        self.trivial_complex_answer().into_real()
    }

    /// [`Problem::trivial_answer`] over either field.
    pub(crate) fn trivial_complex_answer(&self) -> ComplexAnswer {
        ComplexAnswer::trivial(
            &self.operators().cloned().collect::<Vec<_>>(),
            self.norm,
            self.tolerance(),
        )
    }

    /// What every result in this problem's norm has to say.
    pub fn note(&self) -> Option<Note> {
        (self.cancelled > 0).then_some(Note::Cancellation(self.cancelled))
    }

    /// Whether the uncertainties are flat, so that the scale of t is part of the question.
    pub(crate) fn is_normwise(&self) -> bool {
        matches!(self.norm, Norm::Relative | Norm::Absolute)
    }

    /// The highest order that a common factor can have.
    pub fn most_order(&self) -> usize {
        self.operators().map(ComplexOperator::order).min().unwrap_or(0)
    }

    /// The tolerance; `None` where an order is given.
    pub fn tolerance(&self) -> Option<f64> {
        match self.goal {
            Goal::Within(tolerance) => Some(tolerance),
            Goal::Order(_) => None,
        }
    }

    /// Whether a tuple at this distance is near enough.
    pub(crate) fn admits(&self, distance: f64) -> bool {
        distance.is_finite() && self.tolerance().is_none_or(|tolerance| distance <= tolerance)
    }

    /// The distance from the operators as typed to the `nearby` ones.
    pub fn distance<'a>(&self, nearby: impl IntoIterator<Item = &'a Operator>) -> f64 {
        let nearby = nearby.into_iter().take(self.inputs.len());
        self.complex_distance(&nearby.map(|near| near.clone().into()).collect::<Vec<_>>())
    }

    /// [`Problem::distance`] over either field.
    pub(crate) fn complex_distance<'a>(
        &self,
        nearby: impl IntoIterator<Item = &'a ComplexOperator, IntoIter: Clone>,
    ) -> f64 {
        let pairs = self.inputs.iter().zip(nearby);
        euclidean_norm(
            pairs.map(|(input, near)| input.uncertainty.length_of(&input.complex_change(near))),
        )
    }

    /// The distance from the typed operators to their doubles. No tuple of doubles is nearer.
    pub(crate) fn rounding_distance(&self) -> f64 {
        let is_rounded = self.inputs.iter().any(|input| input.remainder().is_some());
        if is_rounded { self.complex_distance(self.operators()) } else { 0.0 }
    }

    /// The distance that a relative error of 1 in one operator amounts to, at most.
    pub(crate) fn scale(&self) -> f64 {
        let length = |Input { doubles, uncertainty, .. }: &Input| {
            uncertainty.length_of(&uncertainty.movable(doubles))
        };
        self.inputs.iter().map(length).fold(0.0, f64::max)
    }

    /// The distance at which the operators vanish.
    pub fn full_distance(&self) -> f64 {
        self.complex_distance(std::iter::repeat(&ComplexOperator::zero()))
    }
}
