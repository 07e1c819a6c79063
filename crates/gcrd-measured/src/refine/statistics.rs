//! The test and the error bars, from the last linear system of a refinement.
//!
//! An error y of the data moves the whitened equations by W·G·y. The factors absorb the part in the range of the
//! Jacobian, and that gives their covariance. Each direction beside that range is a condition on the data, unless no
//! error reaches it, as with a redundant equation. W·S has the length 1 along those others, and nearly 0 along the
//! conditions. So a sum of squares counts the degrees of freedom, and no rank has to be decided.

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

impl System<'_> {
    /// `answer` with its statistics and its condition.
    pub(super) fn with_statistics(
        &self,
        refinement: &Refinement<'_>,
        mut answer: Answer,
    ) -> Answer {
        let mut sensitivity = self.sensitivity(refinement.covariance.rank());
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
        let (chi2, dof) = (answer.distance.powi(2), self.degrees_of_freedom());
        answer.statistics = Some(new::statistics(chi2, dof, p_value(chi2, dof), &rows, covariance));
        answer.condition = Some(self.condition(&answer.gcrd, sensitivity))
            .filter(|condition| condition.is_finite());
        answer
    }

    fn equations(&self) -> usize {
        self.blocks.last().map_or(0, |last| last.equations.end)
    }

    /// The derivatives of the flattened divisor by y. With W·J = Q·R, they are rows of R⁻¹·Qᵀ·W·G.
    fn sensitivity(&self, rank: usize) -> Array2<f64> {
        let mut sensitivity = Array2::zeros((self.divisor.dimension(), rank));
        for (index, column) in
            self.columns.iter().enumerate().filter(|(_, column)| column.factor == Factor::Divisor)
        {
            let mut row = vec![0.0; self.columns.len()];
            row[index] = column.scale;
            self.jacobian.solve_triangle_transposed(&mut row);
            let row = self.jacobian.expand_vector(&row);
            let derivatives =
                self.blocks.iter().flat_map(|block| block.closing(&row[block.equations.clone()]));
            sensitivity
                .row_mut(column.place)
                .iter_mut()
                .zip(derivatives)
                .for_each(|(entry, derivative)| *entry = derivative);
        }
        sensitivity
    }

    fn degrees_of_freedom(&self) -> usize {
        let unreached = self.blocks.iter().map(|block| {
            let units = block.whitened_units();
            let mut whole = Array2::zeros((self.equations(), units.ncols()).f());
            whole.slice_mut(s![block.equations.clone(), ..]).assign(&units);
            self.jacobian
                .reduce(whole.view())
                .slice(s![self.columns.len().., ..])
                .fold(0.0, |sum, x| sum + x * x)
        });
        (self.equations() - self.columns.len())
            .saturating_sub(unreached.sum::<f64>().round() as usize)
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
