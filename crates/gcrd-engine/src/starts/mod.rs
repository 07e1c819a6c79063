//! Candidate divisors from the [evidence](crate::evidence), one strategy a file.
//!
//! The distance ‖y‖ as a function of h has many local minima, and refinement finds the one nearest to its start. Each
//! strategy solves a linear problem that the true h nearly satisfies, or varies an earlier minimum.
//!
//! A strategy only yields starts. The [search](crate::search) refines each, and writes what came of
//! it into the [`History`] before it asks for the next.

pub(crate) mod circles;
pub(crate) mod cofactors;
pub(crate) mod common_root;
pub(crate) mod degrees;
pub(crate) mod edges;
mod history;
pub(crate) mod input;
pub(crate) mod lifting;
pub(crate) mod null_space;
mod projected_tuple;
pub(crate) mod projection;
pub(crate) mod random;
mod relation;
pub(crate) mod restarts;

use std::rc::Rc;

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_sylvester::Shape;

pub(crate) use self::history::History;
pub(crate) use self::projected_tuple::project;
use crate::evidence::Evidence;
use crate::evidence::degree_sweep::{Candidate, DegreeSweep, Plan};
use crate::evidence::edges::Edges;
use crate::problem::balanced::Balanced;

/// A degree sweep takes at least `LEAST_POINTS` points on each circle, and `OVERSAMPLING` equations
/// for each unknown.
const LEAST_POINTS: usize = 2;
const OVERSAMPLING: f64 = 4.0;

/// A way of finding starts for one order.
#[derive(Clone, Copy)]
pub(crate) struct Strategy {
    /// The name of the strategy in the steps.
    pub(crate) name: &'static str,
    /// Begins one turn.
    pub(crate) begin: fn() -> Turn,
}

/// Gives the next start, or `None` to end the turn.
pub(crate) type Turn = Box<dyn FnMut(&mut Context<'_>) -> Option<Start>>;

/// A turn with one start at most.
fn once(find: fn(&mut Context<'_>) -> Option<Start>) -> Turn {
    let mut find = Some(find);
    Box::new(move |context| find.take()?(context))
}

/// What a strategy may look at.
pub(crate) struct Context<'a> {
    pub(crate) balanced: &'a Balanced,
    pub(crate) clock: &'a Clock,
    pub(crate) evidence: &'a mut Evidence,
    pub(crate) history: &'a mut History,
    pub(crate) order: usize,
    /// The degree that the schedule has in mind, if any.
    pub(crate) degree: Option<usize>,
    /// The distance beyond which a fit is of no use, in balanced units.
    pub(crate) cutoff: f64,
}

pub(crate) struct Start {
    pub(crate) divisor: ComplexOperator,
    pub(crate) shape: Shape,
    /// Whether the null spaces singled out this degree.
    pub(crate) has_clear_degree: bool,
    /// Whether the divisor was fitted to the coefficients, and so needs no preliminary descent.
    pub(crate) close: bool,
    /// A tuple that the divisor divides, if its cofactors may have denominators.
    pub(crate) multiples: Option<Rc<Vec<ComplexOperator>>>,
}

impl Start {
    /// A guess with polynomial cofactors.
    pub(crate) fn guess(divisor: ComplexOperator, shape: Shape) -> Self {
        Self { divisor, shape, has_clear_degree: false, close: false, multiples: None }
    }

    fn close(divisor: ComplexOperator, shape: Shape) -> Self {
        Self { close: true, ..Self::guess(divisor, shape) }
    }
}

impl From<Candidate> for Start {
    fn from(candidate: Candidate) -> Self {
        Self {
            has_clear_degree: candidate.has_clear_degree,
            ..Self::guess(candidate.divisor, candidate.shape)
        }
    }
}

impl Context<'_> {
    /// The usual plan for a degree sweep on these circles.
    fn plan<'r>(&self, radii: &'r [f64]) -> Plan<'r> {
        let edges = self.evidence.edges.as_ref().filter(|_| self.balanced.normwise);
        let (most_degree, hint) = (self.balanced.least_degree(), edges.and_then(Edges::hint));
        Plan { radii, least_points: LEAST_POINTS, oversampling: OVERSAMPLING, most_degree, hint }
    }

    fn sweep(&mut self, plan: Plan<'_>) -> DegreeSweep {
        DegreeSweep::new(self.balanced, &mut self.evidence.sampler, self.order, plan, self.clock)
    }
}
