//! Equilibration of V(z) by its noise, which cancels the factorial growth of the shifts.

use gcrd_ore::Operator;
use gcrd_poly::Complex64;
use ndarray::{Array2, s};

use crate::leibniz::Leibniz;
use crate::{Layout, equilibrate};

/// Any scaling gives a valid bound, so the sweeps may also stop unconverged.
const MOST_SWEEPS: usize = 300;

/// The number of power steps towards the norm of the map from perturbations to matrices.
const GAIN_STEPS: usize = 2;

/// Row and column factors under which every row and column of V(z) is about equally uncertain.
///
/// For differential operators it depends on |z| alone, so one scaling serves a whole circle.
#[derive(Clone, Debug)]
pub struct Scaling {
    rows: Vec<f64>,
    columns: Vec<f64>,
    gain: f64,
    magnitude: f64,
}

impl Scaling {
    /// The scaling on |z| = `radius` for `operators`, whose coefficients have the given
    /// `uncertainties` (one operator of non-negative entries for each).
    pub fn new(
        layout: &Layout,
        operators: &[Operator],
        uncertainties: &[Operator],
        radius: f64,
    ) -> Self {
        Self::at(layout, operators, uncertainties, radius.into())
    }

    /// The scaling at the one point `z`, since that of a recurrence depends on more than |z|.
    pub fn at(
        layout: &Layout,
        operators: &[Operator],
        uncertainties: &[Operator],
        z: Complex64,
    ) -> Self {
        let entrywise = |source: &[Operator], change: fn(f64) -> f64| -> Vec<Operator> {
            source.iter().map(|operator| operator.map(|_, _, c| change(c))).collect()
        };
        let degree = operators.iter().chain(uncertainties).map(Operator::degree).max();
        let rule = layout.leibniz(&[Operator::monomial(0, degree.unwrap_or(0))], z);
        let variances = layout.assemble(&entrywise(uncertainties, |c| c * c), &rule.squared());
        let (rows, columns) = equilibrate(variances.view(), MOST_SWEEPS);
        let mut scaling = Self { rows, columns, gain: 0.0, magnitude: 0.0 };

        let magnitudes = layout.assemble(&entrywise(operators, f64::abs), &rule);
        let scaled =
            magnitudes.indexed_iter().map(|((i, j), x)| x * scaling.rows[i] * scaling.columns[j]);
        scaling.magnitude = scaled.map(|x| x * x).sum::<f64>().sqrt();
        scaling.gain = scaling.bound_gain(layout, uncertainties, &rule);
        scaling
    }

    /// The factor of each row.
    pub fn rows(&self) -> &[f64] {
        &self.rows
    }

    /// The factor of each column.
    pub fn columns(&self) -> &[f64] {
        &self.columns
    }

    /// An upper bound on the Frobenius norm of the change in the scaled matrix, for a perturbation
    /// of norm 1 in units of the uncertainties.
    pub fn gain(&self) -> f64 {
        self.gain
    }

    /// The Frobenius norm that the scaled matrix would have without cancellation, to which its
    /// rounding errors are proportional.
    pub fn magnitude(&self) -> f64 {
        self.magnitude
    }

    /// The scaled matrix.
    pub fn apply(&self, mut matrix: Array2<Complex64>) -> Array2<Complex64> {
        for (mut row, factor) in matrix.rows_mut().into_iter().zip(&self.rows) {
            row.iter_mut().zip(&self.columns).for_each(|(x, column)| *x *= factor * column);
        }
        matrix
    }

    /// The [gain](Self::gain). For the entrywise modulus A of the map and any positive p, ‖A‖² ≤ max (AᵀA·p)/p
    /// (Collatz and Wielandt). Operators fill separate rows, so the worst one decides.
    fn bound_gain(&self, layout: &Layout, uncertainties: &[Operator], rule: &Leibniz<f64>) -> f64 {
        let mut probes = uncertainties.to_vec();
        // Each scaled row has variance at most 1, which bounds the Frobenius norm of the map.
        let mut squared = layout.blocks().iter().map(|block| block.len()).max().unwrap_or(0) as f64;
        for _ in 0..GAIN_STEPS {
            let mut image = layout.assemble(&probes, rule);
            for (mut row, factor) in image.rows_mut().into_iter().zip(&self.rows) {
                row.iter_mut()
                    .zip(&self.columns)
                    .for_each(|(x, column)| *x *= (factor * column).powi(2));
            }
            let mut worst: f64 = 0.0;
            for ((probe, uncertainty), block) in
                probes.iter_mut().zip(uncertainties).zip(layout.blocks())
            {
                let rows = image.slice(s![block.clone(), ..]);
                let pulled = rule.pull_back(rows.as_slice().expect("whole rows"), layout.columns());
                *probe = uncertainty.map(|i, j, w| {
                    let next = w * w * pulled.coefficient(i, j);
                    let ratio = next / probe.coefficient(i, j);
                    worst = worst.max(if ratio.is_nan() { f64::INFINITY } else { ratio });
                    next
                });
            }
            squared = squared.min(worst);
        }
        squared.sqrt()
    }
}
