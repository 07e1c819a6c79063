//! The test and the error bars, from the last linear system of a refinement.
//!
//! An error y of the data moves the whitened equations by R⁻ᵀ·G·y. The factors absorb the part in the range of the
//! Jacobian, and that gives their covariance. The rest is what χ² sums. Its singular values are 1 for each condition on
//! the data, and near 0 for each equation that is redundant or that no error reaches. So the sum of their squares
//! counts the degrees of freedom, and no rank has to be decided.

use gcrd_engine::{Answer, new};
use gcrd_ore::Operator;
use ndarray::{Array1, Array2, Axis, ShapeBuilder, s};

use super::Refinement;
use super::point::envelope;
use super::system::{Factor, System};
use crate::chi_squared::p_value;

/// Enough for two digits of the condition, unless two directions are about as sensitive, when either will do.
const POWER_STEPS: usize = 8;

/// A coefficient that the constraints fix gets an error below this share of its size, from the error units.
const NO_ERROR: f64 = 1e-14;

impl System {
    /// `answer` with its statistics and its condition.
    pub(super) fn with_statistics(
        &self,
        refinement: &Refinement<'_>,
        mut answer: Answer,
    ) -> Answer {
        let (mut sensitivity, conditions) = self.response_to_errors();
        let sizes = self.divisor.flatten(&envelope(refinement, &answer.gcrd, self.divisor));
        for (mut derivatives, size) in sensitivity.outer_iter_mut().zip(sizes) {
            if derivatives.dot(&derivatives).sqrt() < NO_ERROR * size {
                derivatives.fill(0.0);
            }
        }
        let rows = answer.gcrd.to_rows();
        let listed = rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| (0..row.len()).map(move |j| self.divisor.index(i, j)));
        let listed = sensitivity.select(Axis(0), &listed.collect::<Vec<_>>());
        let covariance = listed.dot(&listed.t()).outer_iter().map(|row| row.to_vec()).collect();
        let (chi2, dof) = (answer.distance.powi(2), conditions.round() as usize);
        answer.statistics = Some(new::statistics(chi2, dof, p_value(chi2, dof), &rows, covariance));
        answer.condition = Some(self.condition(&answer.gcrd, sensitivity))
            .filter(|condition| condition.is_finite());
        answer
    }

    /// The derivatives of the flattened divisor by y, and the number of conditions on y.
    fn response_to_errors(&self) -> (Array2<f64>, f64) {
        let equations = self.blocks.last().map_or(0, |last| last.equations.end);
        let rank = self.blocks.iter().map(|block| block.moves.ncols()).sum();
        let mut whitened = Array2::zeros((equations, rank).f());
        let moves = self
            .blocks
            .iter()
            .flat_map(|block| block.moves.columns().into_iter().map(move |moves| (block, moves)));
        for (mut column, (block, moves)) in whitened.columns_mut().into_iter().zip(moves) {
            let mut moves = moves.to_vec();
            block.qr.solve_triangle_transposed(&mut moves);
            column.slice_mut(s![block.equations.clone()]).assign(&Array1::from(moves));
        }
        let reduced = self.jacobian.reduce(whitened.view());
        let (absorbed, rest) = reduced.view().split_at(Axis(0), self.columns.len());
        let mut sensitivity = Array2::zeros((self.divisor.dimension(), rank));
        for (mut derivatives, absorbed) in
            sensitivity.columns_mut().into_iter().zip(absorbed.columns())
        {
            let mut changes = absorbed.to_vec();
            self.jacobian.solve_triangle(&mut changes);
            for (column, change) in self
                .columns
                .iter()
                .zip(changes)
                .filter(|(column, _)| column.factor == Factor::Divisor)
            {
                derivatives[column.place] = column.scale * change;
            }
        }
        (sensitivity, rest.iter().map(|x| x * x).sum())
    }

    /// The norm of the map from y to the change in the `divisor` at norm 1, by power iteration.
    fn condition(&self, divisor: &Operator, mut sensitivity: Array2<f64>) -> f64 {
        let direction = Array1::from(self.divisor.flatten(&divisor.normalized()));
        for mut column in sensitivity.columns_mut() {
            let along = column.dot(&direction);
            column.scaled_add(-along, &direction);
        }
        let (mut y, mut gain) = (Array1::from_elem(sensitivity.ncols(), 1.0), 0.0);
        for _ in 0..POWER_STEPS {
            let image = sensitivity.dot(&y) / y.dot(&y).sqrt();
            gain = image.dot(&image).sqrt();
            if gain == 0.0 {
                break;
            }
            y = (image / gain).dot(&sensitivity);
        }
        gain / divisor.norm()
    }
}
