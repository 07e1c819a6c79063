//! The weights of the equations of one block of the covariance, each divided by its size.
//!
//! Let S be the diagonal of error units, and G the map from y to q·B·y. With [S G]ᵀ = Q·R, the least (z, y) for which
//! S·z + G·y = e is Q·R⁻ᵀ·e. So W = R⁻ᵀ whitens the equations. Mostly q = 1 and B is a regular triangle, but for the
//! coefficients that are held. Then W is B⁻¹ on the others, and S⁻¹ on those, and needs no factorization.

use std::ops::Range;

use gcrd_svd::Qr;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, ArrayView1, ArrayViewMut2, Axis, ShapeBuilder, s};

use super::Refinement;
use super::point::{IdentityShapes, Point};
use crate::covariance::Block;

/// A triangular solve takes this many rows at a time, so that most of its work is in matrix products.
const PANEL_ROWS: usize = 16;

pub(super) struct Whitening<'a> {
    /// The equations of the block, among all.
    pub(super) equations: Range<usize>,
    /// The error unit of each.
    unit: f64,
    form: Form<'a>,
}

enum Form<'a> {
    /// The `triangle` holds the rows of B at the `pivots`, where the whitened equations are y itself.
    Triangular { triangle: &'a Array2<f64>, pivots: &'a [usize], held: Vec<usize>, sizes: Vec<f64> },
    /// G, and the factorization of [S G]ᵀ.
    General { moves: Array2<f64>, qr: Qr },
}

impl<'a> Whitening<'a> {
    /// The weights of the equations of `block`, which begin at `first` among those with these `sizes`.
    pub(super) fn new(
        refinement: &Refinement<'_>,
        point: &Point,
        block: &'a Block,
        (first, sizes): (usize, ArrayView1<'_, f64>),
        unit: f64,
    ) -> Option<Self> {
        let shapes = &point.shapes.identities[block.operands.clone()];
        let count: usize = shapes.iter().map(|shapes| shapes.product.dimension()).sum();
        let (equations, sizes) = (first..first + count, sizes.slice_move(s![first..first + count]));
        if let Some(triangle) = block.triangle.as_ref().filter(|_| count == block.root.nrows()) {
            let held = (0..count)
                .filter(|&row| block.root.row(row).iter().all(|&entry| entry == 0.0))
                .collect();
            let form =
                Form::Triangular { triangle, pivots: &block.pivots, held, sizes: sizes.to_vec() };
            return Some(Self { equations, unit, form });
        }
        if !refinement.clock.factor(count + block.root.ncols(), count) {
            return None;
        }
        let of_operand = |(operand, shapes): (usize, &IdentityShapes)| {
            let (covariance, denominator) =
                (refinement.covariance, &point.factors.multiples[operand].denominator);
            let product = refinement.marginal.ring.divisor_matrix(
                denominator,
                covariance.shapes[operand],
                shapes.product,
            );
            product.dot(&covariance.root_of(operand))
        };
        let moves: Vec<Array2<f64>> = block.operands.clone().zip(shapes).map(of_operand).collect();
        let moves = ndarray::concatenate(
            Axis(0),
            &moves.iter().map(|rows| rows.view()).collect::<Vec<_>>(),
        )
        .ok()?;
        let moves = moves / sizes.insert_axis(Axis(1));
        let mut stack = Array2::zeros((count + moves.ncols(), count).f());
        stack.diag_mut().fill(unit);
        stack.slice_mut(s![count.., ..]).assign(&moves.t());
        Some(Self { equations, unit, form: Form::General { moves, qr: Qr::new(stack.view()) } })
    }

    /// Replaces the `errors` of this block's equations by W·(`errors` − G·`y`).
    pub(super) fn whiten(&self, errors: &mut [f64], y: &Array1<f64>) {
        match &self.form {
            Form::Triangular { triangle, pivots, held, sizes } => {
                let mut solved = Array1::zeros(pivots.len());
                for (index, (row, &pivot)) in triangle.outer_iter().zip(*pivots).enumerate() {
                    solved[index] = (errors[pivot] * sizes[pivot] - row.dot(&solved)) / row[index];
                    errors[pivot] = solved[index] - y[index];
                }
                held.iter().for_each(|&row| errors[row] /= self.unit);
            }
            Form::General { moves, qr } => {
                errors.iter_mut().zip(moves.dot(y)).for_each(|(error, moved)| *error -= moved);
                qr.solve_triangle_transposed(errors);
            }
        }
    }

    /// Replaces the `rows` of this block's equations by W times them.
    pub(super) fn whiten_rows(&self, mut rows: ArrayViewMut2<'_, f64>) {
        match &self.form {
            Form::Triangular { triangle, pivots, held, sizes } => {
                let entry = |(index, column): (usize, usize)| {
                    rows[[pivots[index], column]] * sizes[pivots[index]]
                };
                let mut solved = Array2::from_shape_fn((pivots.len(), rows.ncols()), entry);
                solve_lower(triangle, &mut solved);
                solved
                    .outer_iter()
                    .zip(*pivots)
                    .for_each(|(row, &pivot)| rows.row_mut(pivot).assign(&row));
                held.iter()
                    .for_each(|&row| rows.row_mut(row).mapv_inplace(|entry| entry / self.unit));
            }
            Form::General { qr, .. } => {
                for mut column in rows.columns_mut() {
                    let mut entries = column.to_vec();
                    qr.solve_triangle_transposed(&mut entries);
                    column.assign(&Array1::from(entries));
                }
            }
        }
    }

    /// The y of the least (z, y) that closes errors whose `whitened` form is given. That is (W·G)ᵀ·`whitened`.
    pub(super) fn closing(&self, whitened: &[f64]) -> Array1<f64> {
        match &self.form {
            Form::Triangular { pivots, .. } => {
                pivots.iter().map(|&pivot| whitened[pivot]).collect()
            }
            Form::General { qr, .. } => qr.expand_vector(whitened).split_off(whitened.len()).into(),
        }
    }

    /// The columns of W·S that are not zero.
    pub(super) fn whitened_units(&self) -> Array2<f64> {
        let count = self.equations.len();
        match &self.form {
            Form::Triangular { held, .. } => {
                Array2::from_shape_fn((count, held.len()), |(row, index)| {
                    f64::from(held[index] == row)
                })
            }
            Form::General { .. } => {
                let mut units = Array2::from_diag_elem(count, self.unit).reversed_axes();
                self.whiten_rows(units.view_mut());
                units
            }
        }
    }
}

/// Replaces `right` by the inverse of the lower `triangle` times it.
fn solve_lower(triangle: &Array2<f64>, right: &mut Array2<f64>) {
    let width = right.ncols();
    for first in (0..right.nrows()).step_by(PANEL_ROWS) {
        let end = right.nrows().min(first + PANEL_ROWS);
        let (known, mut panel) = right.multi_slice_mut((s![..first, ..], s![first..end, ..]));
        general_mat_mul(-1.0, &triangle.slice(s![first..end, ..first]), &known, 1.0, &mut panel);
        let panel = panel.into_slice().unwrap_or_default();
        for row in first..end {
            let (earlier, rest) = panel.split_at_mut((row - first) * width);
            for (other, column) in earlier.chunks(width.max(1)).zip(first..) {
                let factor = triangle[[row, column]];
                rest[..width]
                    .iter_mut()
                    .zip(other)
                    .for_each(|(entry, known)| *entry -= factor * known);
            }
            rest[..width].iter_mut().for_each(|entry| *entry /= triangle[[row, row]]);
        }
    }
}
