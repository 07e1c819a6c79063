//! A square root B of a covariance matrix C = B·Bᵀ, which may be singular.
//!
//! Cholesky's factorization takes the largest pivot first, and stops where only rounding is left. It runs on the
//! correlations, so the units of the coefficients do not matter. What is left is small exactly if C is positive
//! semidefinite.

use ndarray::{Array1, Array2, aview1};

/// Two mirrored correlations may differ by this much, as they do where a matrix was inverted and printed.
const ASYMMETRY: f64 = 1e-6;

/// No correlation that the factorization leaves out may exceed this.
const LARGEST_REST: f64 = 1e-8;

/// A pivot is rounding below this much for each row.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

pub(super) struct SquareRoot {
    /// The rows of C that have a variance.
    pub(super) movable: Vec<usize>,
    /// The rows of B for those.
    pub(super) factor: Array2<f64>,
    /// For each column of `factor`, a row whose later columns are zero.
    pub(super) pivots: Vec<usize>,
    /// An upper bound on the root of the largest eigenvalue of the correlations.
    pub(super) stretch: f64,
    /// An upper bound on the norm of the correlations that `factor` misses.
    pub(super) missed: f64,
}

impl SquareRoot {
    /// The square root of a square `matrix`, or else why that is no covariance.
    pub(super) fn of(matrix: &Array2<f64>) -> Result<Self, String> {
        check_entries(matrix)?;
        let movable: Vec<usize> =
            (0..matrix.nrows()).filter(|&row| matrix[[row, row]] > 0.0).collect();
        let deviations: Vec<f64> = movable.iter().map(|&row| matrix[[row, row]].sqrt()).collect();
        let correlations = Array2::from_shape_fn((movable.len(), movable.len()), |(a, b)| {
            let [above, below] =
                [matrix[[movable[a], movable[b]]], matrix[[movable[b], movable[a]]]];
            (0.5 * above + 0.5 * below) / (deviations[a] * deviations[b])
        });
        let (mut factor, pivots) = pivoted_cholesky(&correlations);
        let others: Vec<usize> = (0..movable.len()).filter(|row| !pivots.contains(row)).collect();
        let mut largest_rest = 0.0_f64;
        for (index, &a) in others.iter().enumerate() {
            let rest = |b: usize| (correlations[[a, b]] - factor.row(a).dot(&factor.row(b))).abs();
            let rest = others[index..].iter().map(|&b| rest(b)).fold(0.0, f64::max);
            largest_rest = largest_rest.max(rest);
            if rest > LARGEST_REST {
                return Err(format!(
                    "is not positive semidefinite: its correlations in row {} contradict the others by {rest:.1e}",
                    movable[a] + 1
                ));
            }
        }
        factor.outer_iter_mut().zip(deviations).for_each(|(mut row, deviation)| row *= deviation);
        // No eigenvalue exceeds the largest sum of a row's magnitudes.
        let sums = correlations.outer_iter().map(|row| row.iter().map(|c| c.abs()).sum());
        let stretch = sums.fold(1.0, f64::max).sqrt() * (1.0 + ROUNDING * movable.len() as f64);
        // No entry errs by more than the rest and the rounding of its sum, and no row by more than all of its entries.
        let count = movable.len() as f64;
        let missed = count * (largest_rest + ROUNDING * (count + 2.0));
        Ok(Self { movable, factor, pivots, stretch, missed })
    }
}

/// Refuses what single entries show.
fn check_entries(matrix: &Array2<f64>) -> Result<(), String> {
    let entry = |row: usize, column: usize| {
        format!("{:e} in row {}, column {}", matrix[[row, column]], row + 1, column + 1)
    };
    if let Some(index) = matrix.iter().position(|value| !value.is_finite()) {
        return Err(format!(
            "is not finite: it has {}",
            entry(index / matrix.ncols(), index % matrix.ncols())
        ));
    }
    if let Some(row) = matrix.diag().iter().position(|&variance| variance < 0.0) {
        return Err(format!(
            "is not positive semidefinite: it has the variance {}",
            entry(row, row)
        ));
    }
    let deviations = matrix.diag().mapv(f64::sqrt);
    for (row, column) in (0..matrix.nrows())
        .flat_map(|row| (row + 1..matrix.ncols()).map(move |column| (row, column)))
    {
        let (value, mirrored) = (matrix[[row, column]], matrix[[column, row]]);
        let most = deviations[row] * deviations[column];
        if (value - mirrored).abs() > ASYMMETRY * most {
            return Err(format!(
                "is not symmetric: it has {}, but {}",
                entry(row, column),
                entry(column, row)
            ));
        }
        if value.abs() > (1.0 + LARGEST_REST) * most {
            let entry = entry(row, column);
            return Err(format!("is not positive semidefinite: {entry} is a correlation beyond 1"));
        }
    }
    Ok(())
}

/// The factor of `correlations`, and the row of each pivot.
fn pivoted_cholesky(correlations: &Array2<f64>) -> (Array2<f64>, Vec<usize>) {
    let size = correlations.nrows();
    // Each row of the factor grows by one entry for each pivot, up to its own.
    let (mut rows, mut pivots) = (vec![Vec::new(); size], Vec::new());
    rows.iter_mut().for_each(|row: &mut Vec<f64>| row.reserve(size));
    // Each row that was no pivot yet, with the variance that the pivots leave it.
    let mut open: Vec<(usize, f64)> = (0..size).map(|row| (row, 1.0)).collect();
    while let Some(largest) = (0..open.len()).max_by(|&a, &b| open[a].1.total_cmp(&open[b].1)) {
        // A negative variance shows how large the errors in the matrix are.
        let noise =
            open.iter().fold(ROUNDING * size as f64, |noise, (_, variance)| noise.max(-variance));
        if open[largest].1 <= noise {
            break;
        }
        let (pivot, variance) = open.remove(largest);
        let (known, with_pivot, scale) =
            (Array1::from(rows[pivot].clone()), correlations.row(pivot), variance.sqrt().recip());
        for (row, left) in &mut open {
            let entry = (with_pivot[*row] - aview1(&rows[*row]).dot(&known)) * scale;
            rows[*row].push(entry);
            *left -= entry * entry;
        }
        rows[pivot].push(variance.sqrt());
        pivots.push(pivot);
    }
    rows.iter_mut().for_each(|row| row.resize(pivots.len(), 0.0));
    (
        Array2::from_shape_vec((size, pivots.len()), rows.concat())
            .expect("the rows have one length"),
        pivots,
    )
}

#[cfg(test)]
mod tests {
    use gcrd_testkit::Random;
    use ndarray::array;

    use super::*;

    #[test]
    fn the_root_has_the_rank_and_the_square_of_its_matrix() {
        let mut random = Random::new(1);
        for rank in [1, 3, 7] {
            let root = Array2::from_shape_fn((7, rank), |(row, _)| {
                random.uniform() * 100_f64.powi(-(row as i32))
            });
            let matrix = root.dot(&root.t());
            let SquareRoot { factor, pivots, .. } = SquareRoot::of(&matrix).unwrap();
            assert_eq!(pivots.len(), rank);
            for ((a, b), square) in factor.dot(&factor.t()).indexed_iter() {
                assert!(
                    (square - matrix[[a, b]]).abs()
                        < 1e-14 * (matrix[[a, a]] * matrix[[b, b]]).sqrt()
                );
            }
        }
    }

    #[test]
    fn correlations_that_are_possible_in_pairs_may_contradict_each_other() {
        let matrix = array![[1.0, 0.9, 0.9], [0.9, 1.0, -0.9], [0.9, -0.9, 1.0]];
        assert!(SquareRoot::of(&matrix).err().unwrap().contains("not positive semidefinite"));
    }
}
