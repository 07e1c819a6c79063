//! Cholesky's factorization A = L·Lᵀ as far as it goes, in n³/3 operations, most of them in matrix products.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, s};

/// This many columns are updated by one product.
const BLOCK_COLUMNS: usize = 64;

/// Overwrites the lower triangle of `matrix` with L, up to the first pivot that is not positive. Gives
/// the number of columns before that one, or `None` once `proceed` declines the operations of a panel.
pub fn factor(matrix: &mut Array2<f64>, proceed: impl Fn(f64) -> bool) -> Option<usize> {
    let size = matrix.nrows();
    for first in (0..size).step_by(BLOCK_COLUMNS) {
        let end = size.min(first + BLOCK_COLUMNS);
        if !proceed((2 * (size - first) * BLOCK_COLUMNS * end) as f64) {
            return None;
        }
        let (done, mut panel) =
            matrix.multi_slice_mut((s![first.., ..first], s![first.., first..end]));
        general_mat_mul(-1.0, &done, &done.slice(s![..end - first, ..]).t(), 1.0, &mut panel);
        // Transposed, each column of the panel is contiguous.
        let mut columns = panel.t().as_standard_layout().into_owned();
        let cleared = (0..end - first).take_while(|&index| clear(&mut columns, index)).count();
        panel.assign(&columns.t());
        if first + cleared < end {
            return Some(first + cleared);
        }
    }
    Some(size)
}

/// Finishes the column at `index`, and updates the later ones. Says whether its pivot is positive.
fn clear(columns: &mut Array2<f64>, index: usize) -> bool {
    let (mut current, mut later) = columns.multi_slice_mut((s![index, ..], s![index + 1.., ..]));
    let pivot = current[index];
    if pivot > 0.0 {
        current /= pivot.sqrt();
        for (mut column, other) in later.rows_mut().into_iter().zip(index + 1..) {
            column.scaled_add(-current[other], &current);
        }
    }
    pivot > 0.0
}
