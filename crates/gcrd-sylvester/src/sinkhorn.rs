//! Sinkhorn's scaling of rows and columns, with momentum. A sweep visits each entry twice.

use ndarray::{ArrayView2, aview1};

/// Sinkhorn sweeps stop once the column sums agree this well. An imbalance that is left compounds
/// from column to column, and costs orders of magnitude in the singular values.
const BALANCE: f64 = 0.02;

/// Huge matrices get fewer sweeps, which together visit at most this many entries.
const MOST_VISITS: usize = 50_000_000;

/// Unconverged factors outside this range have run away.
const TAME_FACTORS: std::ops::Range<f64> = 1e-60..1e60;

/// The most of one step that carries over to the next.
const MOST_MOMENTUM: f64 = 1e2;

/// Factors that bring the row sums of the variances to 1, and the column sums near one value. The
/// zeros of sparse operators can put that out of reach, and the factors then run away. The sums of
/// a matrix with the same zeros and even rows can always be reached.
///
/// The factors are for the entries, whose squares the variances are. At most `most_sweeps` are made.
pub fn equilibrate(variances: ArrayView2<f64>, most_sweeps: usize) -> (Vec<f64>, Vec<f64>) {
    let (height, width) = variances.dim();
    let sweep = |targets: &[f64]| sweep(variances, targets, most_sweeps);
    let even = sweep(&vec![height as f64 / width as f64; width]);
    let is_tame = |factors: &[f64]| factors.iter().all(|factor| TAME_FACTORS.contains(factor));
    if even.is_balanced || is_tame(&even.rows) && is_tame(&even.columns) {
        return (even.rows, even.columns);
    }
    let mut targets = vec![0.0; width];
    for row in variances.rows() {
        let share = 1.0 / row.iter().filter(|&&v| v > 0.0).count() as f64;
        let non_zero = targets.iter_mut().zip(row).filter(|(_, variance)| **variance > 0.0);
        non_zero.for_each(|(target, _)| *target += share);
    }
    let reachable = sweep(&targets);
    (reachable.rows, reachable.columns)
}

struct Sweeps {
    rows: Vec<f64>,
    columns: Vec<f64>,
    is_balanced: bool,
}

/// Sinkhorn sweeps towards row sums of 1 and these column sums.
fn sweep(variances: ArrayView2<f64>, targets: &[f64], most_sweeps: usize) -> Sweeps {
    let (height, width) = variances.dim();
    let variances = variances.as_standard_layout();
    let entries = variances.as_slice().expect("the standard layout");
    let (mut rows, mut columns) = (vec![1.0; height], vec![1.0; width]);
    let (mut corrections, mut momentum) = (vec![0.0; width], vec![1.0_f64; width]);
    let sweeps = (MOST_VISITS / entries.len().max(1)).min(most_sweeps).max(1);
    let mut is_balanced = false;
    for sweep in 0..=sweeps {
        corrections.fill(0.0);
        for (factor, row) in rows.iter_mut().zip(entries.chunks(width.max(1))) {
            let sum = aview1(row).dot(&aview1(&columns));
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
            *last = step.clamp(1.0 / MOST_MOMENTUM, MOST_MOMENTUM);
        }
    }
    rows.iter_mut().chain(&mut columns).for_each(|factor| *factor = factor.sqrt());
    let is_finite = rows.iter().chain(&columns).all(|factor| factor.is_normal());
    Sweeps { rows, columns, is_balanced: is_balanced && is_finite }
}
