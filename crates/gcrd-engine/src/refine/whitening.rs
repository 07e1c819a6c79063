//! The weights of the equations denominator·(f + change) = numerator·divisor.
//!
//! With B the map from y to denominator·change and S the diagonal of error units, the least
//! ‖y‖² + ‖error/S‖² that closes a defect e is ‖C^(−1/2)·e‖², where C = B·Bᵀ + S². So the change is
//! never an unknown.
//! C is diagonal without a denominator, and has one block for each power of D with one.

use gcrd_ore::{ComplexOperator, Operator};
use gcrd_svd::{Qr, Sparse};
use gcrd_sylvester::{Field, Shape};
use ndarray::{Array2, ShapeBuilder};

use super::model::times;
use crate::problem::balanced::Operand;
use crate::problem::cover::adjoint_moves;
use crate::problem::{Ring, Side};

/// C^(−1/2), for the equations of one operand.
pub(crate) enum Whitening {
    /// Each equation has a coefficient of its own; holds 1/√C.
    Diagonal(Vec<f64>),
    /// Runs of equations that share coefficients, each with the factorization of [S; Bᵀ].
    Blocks(Vec<Qr>),
}

impl Whitening {
    /// `error_units` has one entry for each equation. A constant denominator must be 1.
    pub(crate) fn new(
        operand: &Operand,
        ring: Ring,
        denominator: &ComplexOperator,
        product: Shape,
        error_units: &[f64],
    ) -> Self {
        let (uncertainty, field) = (&operand.uncertainty, ring.field);
        if ring.side == Side::Left {
            let changes = adjoint_moves(ring.algebra, uncertainty);
            let images = changes.map(|change| times(denominator, &change.into()));
            return Self::Blocks(vec![block(error_units, moves(field, product, images))]);
        }
        if denominator.degree() == 0 {
            let mut weights = uncertainty.for_parts(field, product);
            weights
                .iter_mut()
                .zip(error_units)
                .for_each(|(w, s)| *w = 1.0 / (*w * *w + s * s).sqrt());
            return Self::Diagonal(weights);
        }
        let of_unit = moves(field, Shape::of_parts(denominator), [denominator.clone()].into_iter());
        let row = |(i, error_units): (usize, &[f64])| {
            let movable = uncertainty.row(i).iter().enumerate().filter(|(_, w)| **w != 0.0);
            let moves = movable.flat_map(|(j, w)| {
                let lower = std::iter::repeat_n(0.0, field.parts() * j);
                of_unit.iter().map(move |entries| {
                    lower.clone().chain(entries.iter().map(|c| c * w)).collect()
                })
            });
            block(error_units, moves.collect())
        };
        let width = field.parts() * (product.degree + 1);
        Self::Blocks(error_units.chunks(width).enumerate().map(row).collect())
    }

    /// The whitening for the user's own coefficients, whichever side the denominator stands on.
    pub(crate) fn on_side(
        operand: &Operand,
        ring: Ring,
        denominator: &ComplexOperator,
        product: Shape,
        error_units: &[f64],
    ) -> Self {
        if ring.side == Side::Right || denominator.degree() == 0 {
            return Self::new(operand, ring.on(Side::Right), denominator, product, error_units);
        }
        let image =
            |(i, j, w)| ring.multiply(denominator, &Operator::monomial(i, j).scaled(w).into());
        let images = operand.uncertainty.terms().map(image);
        Self::Blocks(vec![block(error_units, moves(ring.field, product, images))])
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

    pub(crate) fn applied_to(&self, mut matrix: Sparse) -> Sparse {
        if let Self::Diagonal(weights) = self {
            matrix.scale_rows(weights);
            return matrix;
        }
        let mut dense = matrix.to_dense();
        self.apply_to_columns(&mut dense);
        Sparse::from(&dense)
    }

    /// The change in the user's coefficients that closes a defect, given the whitened defect.
    pub(crate) fn change(
        &self,
        field: Field,
        operand: &Operand,
        mut whitened: &[f64],
    ) -> ComplexOperator {
        let Operand { uncertainty, shape, .. } = operand;
        match self {
            Self::Diagonal(weights) => {
                let width = weights.len() / field.parts() / (shape.order + 1);
                let product = Shape { degree: width - 1, ..*shape };
                uncertainty.to_operator(field, product, |place, w| {
                    -w * (w * weights[place]) * whitened[place]
                })
            }
            Self::Blocks(blocks) => {
                let mut moves = blocks.iter().flat_map(|block| {
                    let run = whitened.split_off(..block.columns()).unwrap_or_default();
                    block.expand_vector(run).split_off(block.columns())
                });
                uncertainty.to_operator(field, *shape, |_, w| -w * moves.next().unwrap_or(0.0))
            }
        }
    }
}

/// The vectors by which the equations move for each part of y, given their `images` for its real parts.
fn moves(
    field: Field,
    product: Shape,
    images: impl Iterator<Item = ComplexOperator>,
) -> Vec<Vec<f64>> {
    let of_parts = |image: ComplexOperator| {
        field.basis().iter().map(move |&unit| field.flatten(product, &image.scaled(unit)))
    };
    images.flat_map(of_parts).collect()
}

fn block(error_units: &[f64], moves: Vec<Vec<f64>>) -> Qr {
    let mut stack = Array2::zeros((error_units.len() + moves.len(), error_units.len()).f());
    stack.diag_mut().iter_mut().zip(error_units).for_each(|(x, s)| *x = *s);
    for (mut row, change) in stack.rows_mut().into_iter().skip(error_units.len()).zip(moves) {
        row.iter_mut().zip(change).for_each(|(x, c)| *x = c);
    }
    Qr::new(stack.view())
}

#[cfg(test)]
mod tests {
    use gcrd_ore::Polynomial;
    use gcrd_testkit::Random;

    use super::*;
    use crate::Norm;
    use crate::problem::balanced::Balanced;
    use crate::problem::{Goal, Problem};

    /// The change and the error that is left must have the whitened norm, and be optimal: y = −Bᵀ·error/S².
    #[test]
    fn the_change_is_the_cheapest_way_to_close_a_defect() {
        let mut random = Random::new(1);
        let sparse = random.operator(2, 2).map(|i, j, c| if i + j == 1 { 0.0 } else { c });
        let problem = Problem::of_doubles(&[sparse], Goal::Within(1e-14), Norm::Coefficientwise);
        let balanced = Balanced::new(&problem);
        let operand = &balanced.operands[0];
        for side in [Side::Right, Side::Left] {
            for denominator in [Polynomial::one(), Polynomial::new(vec![0.5, -2.0, 1.0])] {
                let product = Shape { order: 2, degree: 2 + denominator.degree() };
                let mut draw = |offset: f64| {
                    (0..product.dimension()).map(|_| offset + random.uniform()).collect::<Vec<_>>()
                };
                let (error_units, defect) = (draw(1.1), draw(0.0));
                let image = |change: &Operator| {
                    let value = if side == Side::Left { change.adjoint() } else { change.clone() };
                    product.flatten(&(&Operator::from(&denominator) * &value))
                };
                let (ring, mut whitened) = (balanced.ring.on(side), defect.clone());
                let whitening = Whitening::new(
                    operand,
                    ring,
                    &Operator::from(&denominator).into(),
                    product,
                    &error_units,
                );
                whitening.apply(&mut whitened);
                let change = whitening.change(Field::Real, operand, &whitened).into_re();

                let sums = image(&change).into_iter().zip(&defect).map(|(c, e)| c + e);
                let errors: Vec<f64> = sums.zip(&error_units).map(|(sum, s)| sum / s).collect();
                let mut cost: f64 = errors.iter().map(|e| e * e).sum();
                for (i, j, w) in operand.uncertainty.terms() {
                    let (y, column) =
                        (change.coefficient(i, j) / w, image(&Operator::monomial(i, j).scaled(w)));
                    let terms = column.iter().zip(&errors).zip(&error_units);
                    let pull: f64 = terms.map(|((b, e), s)| b * e / s).sum();
                    assert!((y + pull).abs() < 1e-10, "{y} against {pull}");
                    cost += y * y;
                }
                assert!((cost / whitened.iter().map(|x| x * x).sum::<f64>() - 1.0).abs() < 1e-12);
            }
        }
    }
}
