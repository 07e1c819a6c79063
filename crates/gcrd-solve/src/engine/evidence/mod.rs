//! What the data show, computed once and shared by the bounds and the starts.

pub(crate) mod degree_sweep;
pub(crate) mod edges;
pub(crate) mod sampler;

use self::edges::Edges;
use self::sampler::{Sampler, gap};
use crate::engine::problem::balanced::Balanced;
use crate::types::budget::Budget;

pub(crate) struct Evidence {
    pub(crate) sampler: Sampler,
    pub(crate) edges: Option<Edges>,
}

impl Evidence {
    /// Takes the first sample, which settles most coprime problems.
    pub(crate) fn new(balanced: &Balanced, budget: &Budget) -> Self {
        let mut sampler = Sampler::new(balanced, &balanced.values, 0);
        if balanced.most_order() > 0 {
            sampler.on_circles(&[balanced.first_radius()], 1, budget);
        }
        Self { sampler, edges: None }
    }

    /// Adds the edges. Singular values below `floor` are noise.
    pub(crate) fn look_at_edges(&mut self, balanced: &Balanced, floor: f64, budget: &Budget) {
        if self.edges.is_none() && balanced.least_degree() > 0 {
            self.edges = Some(Edges::new(balanced, floor, budget));
        }
    }

    /// What the singular values alone prove, in balanced units.
    pub(crate) fn plain_bound(&self, order: usize) -> f64 {
        let at_infinity = self.edges.as_ref().map_or(0.0, |edges| edges.top.sampler.bound(order));
        self.sampler.bound(order).max(at_infinity)
    }

    pub(crate) fn gap(&self, order: usize, floor: f64) -> f64 {
        gap(|order| self.plain_bound(order), order, floor)
    }
}
