//! Lifting from the [edges](crate::evidence::edges), for high orders at which noise hides the null spaces.
//!
//! Layer s of an operator lies s steps in from its two edges. Given the outer layers of u and h, layer s
//! of u·h is linear in theirs. So each layer is solved for in turn, and one Gauss-Newton step on all so
//! far keeps the errors from growing. That is an [`arrow`] system, block triangular by layers.

use std::ops::RangeInclusive;

use gcrd_ore::{Algebra, ComplexOperator};
use gcrd_poly::euclidean_norm;
use gcrd_svd::Sparse;
use gcrd_sylvester::Shape;

use super::{Context, Start, Strategy, once};
use crate::evidence::edges::edge_row;
use crate::problem::Side;
use crate::refine::arrow::{self, Block};

/// Lifting is abandoned if `STEPS_PER_LAYER` Gauss-Newton steps leave the distance of the layers so far
/// above `LAYER_REACH` times the cutoff.
const STEPS_PER_LAYER: usize = 2;
const LAYER_REACH: f64 = 30.0;

pub(crate) const LIFTING: Strategy = Strategy { name: "lifting", begin: || once(lift) };

fn lift(context: &mut Context<'_>) -> Option<Start> {
    let shape = Shape { order: context.order, degree: context.degree? };
    if context.history.lifted.contains(&shape.degree) {
        return None;
    }
    context.history.lifted.push(shape.degree);
    let algebra = context.balanced.ring.algebra;
    // Without a corner, the edges of a product are not products of edges.
    let has_corner = |value: &ComplexOperator| {
        value.coefficient(edge_row(algebra, value.order(), 0), value.degree()) != 0.0.into()
    };
    if !context.balanced.values.iter().all(has_corner) {
        return None;
    }
    let divisor = context.evidence.outline(shape, context.clock)?;
    let cofactors = vec![ComplexOperator::zero(); context.balanced.values.len()];
    let field = context.balanced.ring.field;
    let weights =
        context.balanced.weights().into_iter().map(|weights| field.repeated(weights)).collect();
    let mut lift = Lift { context, weights, shape, divisor, cofactors };
    let last = shape.order.min(shape.degree);
    for layer in 0..=last {
        lift.step(layer..=layer, layer > 0)?;
        // The refinement takes the last step itself.
        if layer < last {
            let mut distances = (0..STEPS_PER_LAYER).map_while(|_| lift.step(0..=layer, true));
            distances.find(|&distance| distance <= LAYER_REACH * context.cutoff)?;
        }
    }
    Some(Start::close(lift.divisor, shape))
}

struct Lift<'a> {
    context: &'a Context<'a>,
    weights: Vec<Vec<f64>>,
    shape: Shape,
    divisor: ComplexOperator,
    cofactors: Vec<ComplexOperator>,
}

impl Lift<'_> {
    /// One step on the equations and the unknowns of these layers. Gives the distance that it predicts.
    fn step(&mut self, layers: RangeInclusive<usize>, moves_divisor: bool) -> Option<f64> {
        let balanced = self.context.balanced;
        let (ring, algebra) = (balanced.products(), balanced.ring.algebra);
        let mut free = if moves_divisor { indices(algebra, self.shape, &layers) } else { vec![] };
        // The corner fixes the divisor's scale.
        free.retain(|&place| {
            place != self.shape.index(edge_row(algebra, self.shape.order, 0), self.shape.degree)
        });
        let field = ring.field;
        let free = field.places(free);
        let (mut blocks, mut unknowns) = (Vec::new(), Vec::new());
        for (index, cofactor) in self.cofactors.iter().enumerate() {
            let (product, weights) = (balanced.operands[index].shape, &self.weights[index]);
            let shape = product.quotient(self.shape)?;
            let [rows, local] =
                [product, shape].map(|shape| field.places(indices(algebra, shape, &layers)));
            let mut positions = vec![None; field.dimension(product)];
            rows.iter().enumerate().for_each(|(position, &row)| positions[row] = Some(position));
            let part = |whole: Sparse| {
                let mut part = Sparse::new(rows.len());
                for index in 0..whole.width() {
                    let entries = whole.column(index).iter();
                    part.push_column(
                        entries.filter_map(|&(row, c)| Some((positions[row]?, c * weights[row]))),
                    );
                }
                part
            };
            let defect = field.flatten(
                product,
                &(&balanced.values[index] - &ring.multiply(cofactor, &self.divisor)),
            );
            let shared = part(ring.divisor_columns(cofactor, self.shape, product, &free));
            let columns =
                ring.on(Side::Left).divisor_columns(&self.divisor, shape, product, &local);
            let target = rows.iter().map(|&row| defect[row] * weights[row]).collect();
            blocks.push(Block { shared, local: part(columns).to_dense(), target });
            unknowns.push((shape, local));
        }
        let solution = arrow::solve(&blocks, field, self.shape, &free, self.context.clock)?;
        self.divisor = arrow::stepped(&self.divisor, field, self.shape, &free, &solution.shared);
        for ((cofactor, (shape, local)), step) in
            self.cofactors.iter_mut().zip(unknowns).zip(solution.local)
        {
            *cofactor = arrow::stepped(cofactor, field, shape, &local, &step);
        }
        Some(euclidean_norm(solution.residuals.concat()))
    }
}

/// The indices of the coefficients in these layers, the innermost first, which makes the system block triangular.
fn indices(algebra: Algebra, shape: Shape, layers: &RangeInclusive<usize>) -> Vec<usize> {
    let mut places = Vec::new();
    for layer in layers.clone().rev() {
        if let Some(Shape { order, degree }) = shape.quotient(Shape { order: layer, degree: layer })
        {
            let row = |depth| edge_row(algebra, shape.order, layer + depth);
            places.extend((1..=order).rev().map(|depth| shape.index(row(depth), degree)));
            places.extend((0..=degree).map(|j| shape.index(row(0), j)));
        }
    }
    places
}
