//! The weights of the equations denominator·(f + change) = numerator·divisor.
//!
//! With B the map from y to denominator·change and S a diagonal slack, the least ‖y‖² + ‖error/S‖²
//! that closes a gap e is ‖C^(−1/2)·e‖², where C = B·Bᵀ + S². So the change is never an unknown.

use gcrd_ore::{Operator, Polynomial};
use gcrd_svd::Qr;
use gcrd_sylvester::Shape;
use ndarray::{Array2, ShapeBuilder};

use super::frame::{Operand, adjoint_moves};
use crate::problem::Side;

/// C^(−1/2), for the equations of one operand.
pub(crate) enum Whitening {
    /// Each equation has a coefficient of its own; holds 1/√C.
    Diagonal(Vec<f64>),
    /// Runs of equations that share coefficients, each with the factorization of [S; Bᵀ].
    Blocks(Vec<Qr>),
}

impl Whitening {
    /// `slack` has one entry for each equation. A constant denominator must be 1.
    pub(crate) fn new(
        operand: &Operand,
        side: Side,
        denominator: &Polynomial,
        product: Shape,
        slack: &[f64],
    ) -> Self {
        let uncertainty = &operand.uncertainty;
        if side == Side::Left {
            let left = Operator::from(denominator);
            let moves =
                adjoint_moves(uncertainty).map(|change| product.flatten(&(&left * &change)));
            return Self::Blocks(vec![block(slack, moves.collect())]);
        }
        if denominator.degree() == 0 {
            let mut weights = product.flatten(uncertainty);
            weights.iter_mut().zip(slack).for_each(|(w, s)| *w = 1.0 / (*w * *w + s * s).sqrt());
            return Self::Diagonal(weights);
        }
        let row = |(i, slack): (usize, &[f64])| {
            let movable = uncertainty.row(i).iter().enumerate().filter(|(_, w)| **w != 0.0);
            let moves = movable.map(|(j, w)| {
                vec![0.0; j]
                    .into_iter()
                    .chain(denominator.coefficients().iter().map(|c| c * w))
                    .collect()
            });
            block(slack, moves.collect())
        };
        Self::Blocks(slack.chunks(product.degree + 1).enumerate().map(row).collect())
    }

    /// The same for the user's own coefficients, whichever side the denominator stands on.
    pub(crate) fn on_side(
        operand: &Operand,
        side: Side,
        denominator: &Operator,
        product: Shape,
        slack: &[f64],
    ) -> Self {
        if side == Side::Right || denominator.degree() == 0 {
            return Self::new(operand, Side::Right, &denominator.leading(), product, slack);
        }
        let change =
            |(i, j, w)| product.flatten(&(&Operator::monomial(i, j).scaled(w) * denominator));
        Self::Blocks(vec![block(slack, operand.uncertainty.terms().map(change).collect())])
    }

    pub(crate) fn apply(&self, mut vector: &mut [f64]) {
        match self {
            Self::Diagonal(weights) => vector.iter_mut().zip(weights).for_each(|(x, w)| *x *= w),
            Self::Blocks(blocks) => {
                for block in blocks {
                    block.solve_triangle_transposed(
                        vector.split_off_mut(..block.columns()).unwrap_or_default(),
                    );
                }
            }
        }
    }

    /// Whitens each column of a column-major matrix.
    pub(crate) fn apply_to_columns(&self, matrix: &mut Array2<f64>) {
        for mut column in matrix.columns_mut() {
            self.apply(column.as_slice_mut().expect("a column-major matrix"));
        }
    }

    /// The change in the user's coefficients that closes a gap, given the whitened gap.
    pub(crate) fn change(&self, operand: &Operand, mut whitened: &[f64]) -> Operator {
        match self {
            Self::Diagonal(weights) => operand.uncertainty.map(|i, j, w| {
                let index = i * (weights.len() / (operand.shape.order + 1)) + j;
                -w * (w * weights[index]) * whitened[index]
            }),
            Self::Blocks(blocks) => {
                let mut moves = blocks.iter().flat_map(|block| {
                    let own = whitened.split_off(..block.columns()).unwrap_or_default();
                    block.expand_vector(own).split_off(block.columns())
                });
                operand.uncertainty.map(|_, _, w| -w * moves.next().unwrap_or(0.0))
            }
        }
    }
}

fn block(slack: &[f64], moves: Vec<Vec<f64>>) -> Qr {
    let mut stack = Array2::zeros((slack.len() + moves.len(), slack.len()).f());
    stack.diag_mut().iter_mut().zip(slack).for_each(|(x, s)| *x = *s);
    for (mut row, change) in stack.rows_mut().into_iter().skip(slack.len()).zip(moves) {
        row.iter_mut().zip(change).for_each(|(x, c)| *x = c);
    }
    Qr::new(stack.view())
}
