//! One point of a refinement: the factors h, uₖ and qₖ, and the errors y that give the nearby operators fₖ + Bₖ·y.

use std::rc::Rc;

use gcrd_engine::{Factored, Input, Multiple};
use gcrd_ore::Operator;
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Shape;
use ndarray::Array1;

use super::Refinement;

/// No equation counts as smaller than this share of what its neighbours suggest. One that consists of zeros gets
/// rounding errors for terms, and would then outweigh all others.
const LEAST_SIZE: f64 = 1e-3;

pub(super) struct Point {
    /// At the start, the nearby operators here are those of the marginal answer, and `y` is zero.
    pub(super) factors: Factored,
    /// The errors of each block of the covariance.
    pub(super) y: Vec<Array1<f64>>,
    /// The coefficients of q·(f + B·y) − u·h, for each operand in turn.
    pub(super) errors: Array1<f64>,
    pub(super) shapes: Rc<Shapes>,
}

/// Which coefficients of the factors may move.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unknowns {
    All,
    NonZero,
}

/// The shapes of the factors, which stay as they are at the start even where coefficients vanish.
pub(super) struct Shapes {
    pub(super) divisor: Shape,
    /// The position of the divisor's coefficient that is held, to fix its scale.
    pub(super) held: usize,
    pub(super) identities: Vec<IdentityShapes>,
    /// For each equation, the least size that it is divided by.
    least_sizes: Vec<f64>,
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
        let shapes = Shapes { divisor, held, least_sizes: least_sizes.collect(), identities };
        let errors =
            shapes.errors(refinement, start, refinement.marginal.inputs.iter().map(Input::doubles));
        Some(Self { factors: start.clone(), y, errors, shapes: shapes.into() })
    }

    /// For each of the errors, the sum of the magnitudes of its terms. While zeros may move, no size is below
    /// the least.
    pub(super) fn sizes(&self, refinement: &Refinement<'_>, unknowns: Unknowns) -> Array1<f64> {
        let identities = self.shapes.identities.iter().enumerate();
        let terms = identities.flat_map(|(operand, shapes)| {
            shapes.product.flatten(&terms(refinement, &self.factors, operand))
        });
        let size = |(terms, &least): (f64, &f64)| {
            if unknowns == Unknowns::All || terms == 0.0 { terms.max(least) } else { terms }
        };
        terms.zip(&self.shapes.least_sizes).map(size).collect()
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
        self.errors = self.shapes.errors(refinement, &self.factors, self.factors.nearby());
    }
}

impl Shapes {
    /// The coefficients of each q·f − u·h in turn, for these `factors` and with these `operators` for f.
    pub(super) fn errors<'a>(
        &self,
        refinement: &Refinement<'_>,
        factors: &Factored,
        operators: impl Iterator<Item = &'a Operator>,
    ) -> Array1<f64> {
        let ring = refinement.marginal.ring;
        let of_operand =
            |((multiple, shapes), operator): ((&Multiple, &IdentityShapes), &Operator)| {
                let right = ring.multiply(&multiple.numerator, &factors.divisor);
                shapes.product.flatten(&(&ring.multiply(&multiple.denominator, operator) - &right))
            };
        factors.multiples.iter().zip(&self.identities).zip(operators).flat_map(of_operand).collect()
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
