//! Operators with normal errors that are strongly correlated, as those of a fit are.

use gcrd_ore::Operator;

use crate::Random;

/// The kind of errors to draw.
#[derive(Clone, Copy, Debug)]
pub struct Errors {
    /// The size of the largest independent error. The others fall from it by a factor 1000.
    pub largest: f64,
    /// Whether one matrix serves all operators, so that their errors are correlated too.
    pub is_joint: bool,
    /// Whether coefficients that are zero have no error.
    pub holds_zeros: bool,
    /// The number of independent errors, as a share of the number of coefficients.
    pub rank_share: f64,
}

impl Default for Errors {
    fn default() -> Self {
        Self { largest: 1e-4, is_joint: false, holds_zeros: false, rank_share: 1.0 }
    }
}

/// Operators with one draw of their errors.
pub struct Measurement {
    /// The operators with the errors.
    pub noisy: Vec<Operator>,
    /// The covariance, with the rows of each operator padded to one length.
    pub covariance: Vec<Vec<Vec<f64>>>,
    /// The standard error of each coefficient by itself.
    pub deviations: Vec<Operator>,
    /// The sum of the squares of the independent errors. The true operators lie no further than its root.
    pub chi2: f64,
}

impl Random {
    /// A standard normal number, by the method of Box and Muller.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.0.f64()).ln()).sqrt() * (std::f64::consts::PI * self.uniform()).cos()
    }

    /// The `clean` operators with these `errors`.
    pub fn measured(&mut self, clean: &[Operator], errors: Errors) -> Measurement {
        let mut drawn =
            Measurement { noisy: vec![], covariance: vec![], deviations: vec![], chi2: 0.0 };
        for group in clean.chunks(if errors.is_joint { clean.len() } else { 1 }) {
            let values: Vec<f64> = group
                .iter()
                .flat_map(|f| (0..=f.order()).flat_map(|i| f.row(i).to_vec()))
                .collect();
            let rank = (errors.rank_share * values.len() as f64).ceil() as usize;
            let size = |column: usize| {
                errors.largest * 1e-3_f64.powf(column as f64 / rank as f64) / (rank as f64).sqrt()
            };
            let mut row = |&value: &f64| -> Vec<f64> {
                let is_held = errors.holds_zeros && value == 0.0;
                (0..rank)
                    .map(|column| if is_held { 0.0 } else { size(column) * self.normal() })
                    .collect()
            };
            let root: Vec<Vec<f64>> = values.iter().map(&mut row).collect();
            let y: Vec<f64> = (0..rank).map(|_| self.normal()).collect();
            drawn.chi2 += dot(&y, &y);
            drawn
                .covariance
                .push(root.iter().map(|a| root.iter().map(|b| dot(a, b)).collect()).collect());
            let mut rows = &root[..];
            for f in group {
                let (width, shaped) = (f.degree() + 1, |entry: &dyn Fn(usize, usize) -> f64| {
                    Operator::from_fn(f.order(), f.degree(), entry)
                });
                drawn
                    .noisy
                    .push(shaped(&|i, j| f.coefficient(i, j) + dot(&rows[i * width + j], &y)));
                drawn
                    .deviations
                    .push(shaped(&|i, j| dot(&rows[i * width + j], &rows[i * width + j]).sqrt()));
                rows = &rows[(f.order() + 1) * width..];
            }
        }
        drawn
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}
