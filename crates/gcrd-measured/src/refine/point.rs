//! One point of a refinement: the factors h, uₖ and qₖ, and the errors y that give the nearby operators fₖ + Bₖ·y.

use std::rc::Rc;

use gcrd_engine::{Factored, Multiple};
use gcrd_ore::Operator;
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Shape;
use ndarray::Array1;

use super::Refinement;

/// No equation counts as smaller than this share of what its neighbours suggest. One that consists of zeros gets
/// rounding errors for terms, and would then outweigh all others.
const LEAST_SIZE: f64 = 1e-3;

#[derive(Clone)]
pub(super) struct Point {
    /// At the start, the nearby operators here are those of the marginal answer, and `y` is zero.
    pub(super) factors: Factored,
    /// The errors of each block of the covariance.
    pub(super) y: Vec<Array1<f64>>,
    pub(super) shapes: Shapes,
    /// For each equation, the least size that it is divided by.
    pub(super) least_sizes: Rc<[f64]>,
}

/// Which coefficients of the factors may move.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unknowns {
    All,
    NonZero,
}

/// The shapes of the factors, which stay as they are at the start even where coefficients vanish.
#[derive(Clone)]
pub(super) struct Shapes {
    pub(super) divisor: Shape,
    /// The position of the divisor's coefficient that is held, to fix its scale.
    pub(super) held: usize,
    pub(super) identities: Vec<IdentityShapes>,
}

/// The shapes in q·f = u·h.
#[derive(Clone, Copy)]
pub(super) struct IdentityShapes {
    pub(super) denominator: Shape,
    pub(super) numerator: Shape,
    pub(super) product: Shape,
}

impl Point {
    /// The point of these factors. The divisor must have a 1 in its leading row, and each denominator must be monic.
    pub(super) fn new(refinement: &Refinement<'_>, start: &Factored) -> Option<Self> {
        let (covariance, divisor) = (refinement.covariance, Shape::of(&start.divisor));
        let held = divisor.index(
            divisor.order,
            start.divisor.row(divisor.order).iter().rposition(|&c| c == 1.0)?,
        );
        let identity = |(multiple, operand): (&Multiple, &Shape)| {
            let denominator = Shape::of(&multiple.denominator);
            let product = Shape { degree: operand.degree + denominator.degree, ..*operand };
            Some(IdentityShapes { denominator, numerator: product.quotient(divisor)?, product })
        };
        let identities: Vec<IdentityShapes> =
            start.multiples.iter().zip(&covariance.shapes).map(identity).collect::<Option<_>>()?;
        let least_sizes =
            identities.iter().enumerate().flat_map(|(operand, &IdentityShapes { product, .. })| {
                product.flatten(
                    &envelope(refinement, &terms(refinement, start, operand), product)
                        .scaled(LEAST_SIZE),
                )
            });
        let y = covariance.blocks.iter().map(|block| Array1::zeros(block.root.ncols())).collect();
        Some(Self {
            factors: start.clone(),
            y,
            least_sizes: least_sizes.collect(),
            shapes: Shapes { divisor, held, identities },
        })
    }

    /// The operator f + B·y of this `operand`.
    pub(super) fn nearby(&self, refinement: &Refinement<'_>, operand: usize) -> Operator {
        let covariance = refinement.covariance;
        let change = covariance.root_of(operand).dot(&self.y[covariance.block_of(operand)]);
        refinement.marginal.inputs[operand].doubles()
            + &covariance.shapes[operand].operator(&change.to_vec())
    }

    /// The coefficients of q·(f + B·y) − u·h, for each operand in turn.
    pub(super) fn errors(&self, refinement: &Refinement<'_>) -> Array1<f64> {
        let (ring, divisor) = (refinement.marginal.ring, &self.factors.divisor);
        let of_operand =
            |(operand, Multiple { numerator, denominator, .. }): (usize, &Multiple)| {
                let left = ring.multiply(denominator, &self.nearby(refinement, operand));
                self.shapes.identities[operand]
                    .product
                    .flatten(&(&left - &ring.multiply(numerator, divisor)))
            };
        self.factors.multiples.iter().enumerate().flat_map(of_operand).collect()
    }

    /// For each of the [`Point::errors`], the sum of the magnitudes of its terms. While zeros may move, no size is below
    /// the least.
    pub(super) fn sizes(&self, refinement: &Refinement<'_>, unknowns: Unknowns) -> Array1<f64> {
        let identities = self.shapes.identities.iter().enumerate();
        let terms = identities.flat_map(|(operand, shapes)| {
            shapes.product.flatten(&terms(refinement, &self.factors, operand))
        });
        let size = |(terms, &least): (f64, &f64)| {
            if unknowns == Unknowns::All || terms == 0.0 { terms.max(least) } else { terms }
        };
        terms.zip(self.least_sizes.iter()).map(size).collect()
    }

    /// Sets those coefficients back to zero that were zero at the `start`, and that only the error `unit` has moved.
    /// The rule holds each equation to its own terms, and so fails one that consists of such noise alone.
    pub(super) fn restore_zeros(
        &mut self,
        refinement: &Refinement<'_>,
        start: &Factored,
        unit: f64,
    ) {
        let restore = |factor: &mut Operator, start: &Operator| {
            if factor.terms().count() > start.terms().count() {
                let sizes = envelope(refinement, start, Shape::of(factor));
                let is_noise = |i, j, c: f64| {
                    start.coefficient(i, j) == 0.0 && c.abs() < unit * sizes.coefficient(i, j)
                };
                *factor = factor.map(|i, j, c| if is_noise(i, j, c) { 0.0 } else { c });
            }
        };
        restore(&mut self.factors.divisor, &start.divisor);
        let each = self
            .factors
            .multiples
            .iter_mut()
            .zip(&start.multiples)
            .zip(&refinement.covariance.deviations);
        for ((multiple, start), deviations) in each {
            restore(&mut multiple.numerator, &start.numerator);
            restore(&mut multiple.denominator, &start.denominator);
            let is_noise = |i, j, c: f64| {
                c.abs() < unit * deviations.coefficient(i, j)
                    && start.nearby.coefficient(i, j) == 0.0
            };
            multiple.nearby =
                multiple.nearby.map(|i, j, c| if is_noise(i, j, c) { 0.0 } else { c });
        }
    }
}

/// For each coefficient in the identity of this `operand`, the sum of the magnitudes of its terms, within their errors.
fn terms(refinement: &Refinement<'_>, factors: &Factored, operand: usize) -> Operator {
    let (ring, Multiple { nearby, numerator, denominator }) =
        (refinement.marginal.ring, &factors.multiples[operand]);
    let magnitudes = |operator: &Operator| operator.map(|_, _, c| c.abs());
    let reach = &magnitudes(nearby) + &refinement.covariance.deviations[operand];
    &ring.multiply(&magnitudes(denominator), &reach)
        + &ring.multiply(&magnitudes(numerator), &magnitudes(&factors.divisor))
}

/// The size that the Newton polygon of `operator` gives each coefficient of this `shape`.
pub(super) fn envelope(refinement: &Refinement<'_>, operator: &Operator, shape: Shape) -> Operator {
    Radii::in_algebra(refinement.marginal.ring.algebra, std::slice::from_ref(operator))
        .envelope(operator, shape)
}
