//! The two edges of a product u·h on which multiplication commutes.
//!
//! The leading coefficients in D multiply as ordinary polynomials in t, and so do the leading
//! coefficients in t, as polynomials in D. No derivative inflates the noise there, so at high
//! order these two small GCD problems show the order and the degree of h when nothing else does.
//! For recurrences the trailing coefficients take the place of the leading ones, which are shifted.
//! Each edge costs one SVD.

use gcrd_limits::Clock;
use gcrd_ore::{Algebra, ComplexOperator};
use gcrd_sylvester::Shape;

use super::degree_sweep::{DegreeSweep, Plan};
use super::sampler::Sampler;
use crate::problem::balanced::Balanced;

/// A degree is tried first if the singular values of the leading edge jump by this factor there.
const TELLING_GAP: f64 = 3.0;

/// The two edges share one coefficient, the corner, which fixes their relative scale. It is not
/// used if it is below this share of either edge's norm.
const LEAST_CORNER: f64 = 0.02;

pub(crate) struct Edge {
    pub(crate) balanced: Balanced,
    pub(crate) sampler: Sampler,
}

/// What the second edge adds to the [top](Edge::top).
pub(crate) struct Edges {
    /// The coefficients of the highest power of D, or of the lowest power of S.
    leading: Edge,
    /// The degree that a divisor with polynomial cofactors seems to have, and its gap.
    pub(crate) degree: (usize, f64),
}

impl Edges {
    /// Singular values below `floor` count as noise.
    pub(crate) fn new(balanced: &Balanced, floor: f64, clock: &Clock) -> Self {
        let algebra = balanced.ring.algebra;
        let in_top_row = |shape: Shape, j| (edge_row(algebra, shape.order, 0), j);
        let leading = Edge::new(balanced.restricted(|shape| shape.degree, in_top_row), clock);
        let gaps = (0..=balanced.least_degree())
            .map(|degree| (degree, leading.sampler.gap(degree, floor)));
        let degree = gaps.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Self { leading, degree }
    }

    /// The degree that the leading edge suggests, if its gap means anything.
    pub(crate) fn hint(&self) -> Option<usize> {
        (self.degree.1 > TELLING_GAP).then_some(self.degree.0)
    }

    /// The divisor's two edges, with zeros inside.
    pub(super) fn outline(
        &mut self,
        top: &mut Edge,
        Shape { order, degree }: Shape,
        clock: &Clock,
    ) -> Option<ComplexOperator> {
        let (top, leading) = (top.factor(order, clock)?, self.leading.factor(degree, clock)?);
        let row = edge_row(self.leading.balanced.ring.algebra, order, 0);
        let corners = [top.coefficient(row, 0), leading.coefficient(degree, 0)];
        let has_corners = corners.iter().all(|corner| corner.norm() > LEAST_CORNER);
        let ratio =
            || ComplexOperator::from_rows(&[[corners[0]]]).divided(corners[1]).coefficient(0, 0);
        let scale = if has_corners { ratio() } else { 1.0.into() };
        Some(ComplexOperator::from_fn(order, degree, |i, j| match (i == row, j == degree) {
            (_, true) => top.coefficient(i, 0),
            (true, false) => scale * leading.coefficient(j, 0),
            (false, false) => 0.0.into(),
        }))
    }
}

/// The row that lies `depth` steps in from the commuting one, in an operator of this order.
pub(crate) fn edge_row(algebra: Algebra, order: usize, depth: usize) -> usize {
    if algebra == Algebra::Shift { depth } else { order - depth }
}

impl Edge {
    /// The coefficients of the highest power of t. This is V(z) at infinity, so its bounds hold.
    pub(crate) fn top(balanced: &Balanced, clock: &Clock) -> Self {
        Self::new(balanced.restricted(|shape| shape.order, |shape, i| (i, shape.degree)), clock)
    }

    fn new(balanced: Balanced, clock: &Clock) -> Self {
        let mut sampler = Sampler::new(&balanced, &balanced.values, 0);
        sampler.on_circles(&[1.0], 1, clock);
        Self { balanced, sampler }
    }

    fn factor(&mut self, degree: usize, clock: &Clock) -> Option<ComplexOperator> {
        if degree == 0 {
            return Some(ComplexOperator::one());
        }
        let plan =
            Plan { radii: &[1.0], least_points: 1, oversampling: 1.0, most_degree: 0, hint: None };
        let mut sweep = DegreeSweep::new(&self.balanced, &mut self.sampler, degree, plan, clock);
        Some(sweep.next(clock)?.divisor.normalized())
    }
}
