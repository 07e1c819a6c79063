//! Equilibration of V(z) by its noise, which cancels the factorial growth of the shifts.

use gcrd_ore::Operator;
use gcrd_poly::Complex64;
use ndarray::{Array2, s};

use crate::Layout;
use crate::leibniz::Leibniz;

/// Sinkhorn sweeps stop once the column sums agree this well. An imbalance that is left compounds
/// from column to column, and costs orders of magnitude in the singular values.
const BALANCE: f64 = 0.02;

/// Any scaling gives a valid bound, so the sweeps may also stop unconverged.
const MOST_SWEEPS: usize = 300;

/// Huge matrices get fewer sweeps, which together visit at most this many entries.
const MOST_VISITS: usize = 50_000_000;

/// Unconverged factors outside this range have run away.
const TAME_FACTORS: std::ops::Range<f64> = 1e-60..1e60;

/// Power steps towards the norm of the map from perturbations to matrices.
const GAIN_STEPS: usize = 2;

/// Row and column factors under which every row and column of V(z) is about equally uncertain.
///
/// It depends on |z| alone, so one scaling serves a whole circle.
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
        let entrywise = |source: &[Operator], change: fn(f64) -> f64| -> Vec<Operator> {
            source.iter().map(|operator| operator.map(|_, _, c| change(c))).collect()
        };
        let degree = operators.iter().chain(uncertainties).map(Operator::degree).max();
        let rule = layout.leibniz(&[Operator::monomial(0, degree.unwrap_or(0))], radius);
        let variances = layout.assemble(&entrywise(uncertainties, |c| c * c), &rule.squared());
        let (rows, columns) = sinkhorn(&variances);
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

    /// For the entrywise modulus A of the map and any positive p, ‖A‖² ≤ max (AᵀA·p)/p (Collatz
    /// and Wielandt). Operators fill separate rows, so the worst one decides.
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

/// Factors that bring the row sums of the variances to 1, and the column sums near one value. The
/// zeros of sparse operators can put that out of reach, and the factors then run away. The sums of
/// a matrix with the same zeros and even rows can always be reached.
fn sinkhorn(variances: &Array2<f64>) -> (Vec<f64>, Vec<f64>) {
    let (height, width) = variances.dim();
    let even = sweep(variances, &vec![height as f64 / width as f64; width]);
    let is_tame = |factors: &[f64]| factors.iter().all(|factor| TAME_FACTORS.contains(factor));
    if even.is_balanced || height == width && is_tame(&even.rows) && is_tame(&even.columns) {
        return (even.rows, even.columns);
    }
    let mut targets = vec![0.0; width];
    for row in variances.rows() {
        let share = 1.0 / row.iter().filter(|&&v| v > 0.0).count() as f64;
        targets
            .iter_mut()
            .zip(row)
            .filter(|entry| *entry.1 > 0.0)
            .for_each(|entry| *entry.0 += share);
    }
    let reachable = sweep(variances, &targets);
    (reachable.rows, reachable.columns)
}

struct Sweeps {
    rows: Vec<f64>,
    columns: Vec<f64>,
    is_balanced: bool,
}

/// Sinkhorn sweeps towards row sums of 1 and these column sums.
fn sweep(variances: &Array2<f64>, targets: &[f64]) -> Sweeps {
    let (height, width) = variances.dim();
    let entries = variances.as_slice().expect("a fresh matrix");
    let (mut rows, mut columns) = (vec![1.0; height], vec![1.0; width]);
    let (mut corrections, mut momentum) = (vec![0.0; width], vec![1.0_f64; width]);
    let sweeps = (MOST_VISITS / entries.len().max(1)).clamp(1, MOST_SWEEPS);
    let mut is_balanced = false;
    for sweep in 0..=sweeps {
        corrections.fill(0.0);
        for (factor, row) in rows.iter_mut().zip(entries.chunks(width.max(1))) {
            let sum: f64 = row.iter().zip(&columns).map(|(v, column)| v * column).sum();
            *factor = if sum > 0.0 { 1.0 / sum } else { 1.0 };
            corrections.iter_mut().zip(row).for_each(|(sum, v)| *sum += *factor * v);
        }
        for ((sum, column), target) in corrections.iter_mut().zip(&columns).zip(targets) {
            *sum = if *sum > 0.0 { target / (*sum * column) } else { 1.0 };
        }
        is_balanced = corrections.iter().all(|correction| (correction - 1.0).abs() < BALANCE);
        if is_balanced || sweep == sweeps {
            break;
        }
        for ((column, correction), last) in columns.iter_mut().zip(&corrections).zip(&mut momentum)
        {
            // A plain sweep moves an imbalance by one column; momentum carries it across.
            let step = correction * (*last * last.sqrt()).sqrt();
            *column *= step;
            *last = step.clamp(1e-2, 1e2);
        }
    }
    rows.iter_mut().chain(&mut columns).for_each(|factor| *factor = factor.sqrt());
    let is_finite = rows.iter().chain(&columns).all(|factor| factor.is_normal());
    Sweeps { rows, columns, is_balanced: is_balanced && is_finite }
}
