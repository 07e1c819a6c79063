//! What the data show, computed once and shared by the bounds and the starts.
//!
//! Operators share a right factor of order r exactly if their Sylvester matrix V(t) loses r ranks over the rational
//! functions. So the r smallest singular values of V(z) bound the distance to that order, and their vectors hold the
//! jets of the shared solutions at z. The gap of an order is bᵣ₊₁/bᵣ for these bounds b, which is large at the true
//! order.

pub(crate) mod degree_sweep;
pub(crate) mod edges;
pub(crate) mod sampler;
pub(crate) mod subresultants;

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_sylvester::Shape;

use self::edges::{Edge, Edges};
use self::sampler::{Sampler, gap};
use self::subresultants::Subresultants;
use crate::problem::balanced::Balanced;

pub(crate) struct Evidence {
    pub(crate) sampler: Sampler,
    pub(crate) subresultants: Option<Subresultants>,
    pub(crate) top: Option<Edge>,
    pub(crate) edges: Option<Edges>,
}

impl Evidence {
    /// Takes the first sample, which settles most coprime problems.
    pub(crate) fn new(balanced: &Balanced, clock: &Clock) -> Self {
        let mut sampler = Sampler::new(balanced, &balanced.values, 0);
        if balanced.most_order() > 0 {
            sampler.on_circles(&[balanced.first_radius()], 1, clock);
        }
        Self { sampler, subresultants: None, top: None, edges: None }
    }

    /// The evidence without any sample, where that is much cheaper.
    pub(crate) fn of_long_polynomials(
        balanced: &Balanced,
        tolerance: f64,
        clock: &Clock,
    ) -> Option<Self> {
        let subresultants = Some(Subresultants::new(balanced, tolerance, clock)?);
        let sampler = Sampler::new(balanced, &balanced.values, 0);
        Some(Self { sampler, subresultants, top: None, edges: None })
    }

    /// Adds the edge of highest degree.
    pub(crate) fn look_at_top(&mut self, balanced: &Balanced, clock: &Clock) {
        if self.top.is_none() && balanced.least_degree() > 0 {
            self.top = Some(Edge::top(balanced, clock));
        }
    }

    /// The two edges of a divisor of this shape, with zeros inside.
    pub(crate) fn outline(&mut self, shape: Shape, clock: &Clock) -> Option<ComplexOperator> {
        self.edges.as_mut()?.outline(self.top.as_mut()?, shape, clock)
    }

    /// Adds both edges. Singular values below `floor` are noise.
    pub(crate) fn look_at_edges(&mut self, balanced: &Balanced, floor: f64, clock: &Clock) {
        self.look_at_top(balanced, clock);
        if self.edges.is_none() && balanced.least_degree() > 0 {
            self.edges = Some(Edges::new(balanced, floor, clock));
        }
    }

    /// What the singular values alone prove, in balanced units.
    pub(crate) fn plain_bound(&self, order: usize) -> f64 {
        let at_infinity = self.top.as_ref().map_or(0.0, |top| top.sampler.bound(order));
        let excluded = self.subresultants.as_ref().filter(|known| order > known.order);
        self.sampler.bound(order).max(at_infinity).max(excluded.map_or(0.0, |known| known.bound))
    }

    pub(crate) fn gap(&self, order: usize, floor: f64) -> f64 {
        gap(|order| self.plain_bound(order), order, floor)
    }
}
