//! Reading operators back from a perturbed inflated Sylvester matrix.

use gcrd_ore::Operator;
use gcrd_sylvester::{Inflation, Layout};
use ndarray::ArrayView2;

/// Which of the many copies of a coefficient in the inflated matrix is believed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reconstruction {
    /// The copy in the first row of the operator's block.
    FirstRow,
    /// The mean of the copies in all rows of the block.
    #[default]
    Weighted,
}

/// The operators that `matrix`, a perturbed inflation of `originals`, stands for.
///
/// No coefficient's degree in t rises above that in the original. Entries outside `matrix` count
/// as zero.
pub fn read_inflated(
    matrix: ArrayView2<f64>,
    originals: &[Operator],
    reconstruction: Reconstruction,
) -> Vec<Operator> {
    let Inflation { block_rows, block_columns, .. } = Inflation::new(originals);
    let copies = match reconstruction {
        Reconstruction::FirstRow => 1,
        Reconstruction::Weighted => block_rows,
    };
    let read = |(original, rows): (&Operator, &std::ops::Range<usize>)| {
        Operator::from_fn(original.order(), original.degree(), |i, j| {
            if j >= original.polynomial(i).coefficients().len() {
                return 0.0;
            }
            let copy = |power| {
                matrix.get([rows.start * block_rows + power, i * block_columns + j + power])
            };
            (0..copies).filter_map(copy).sum::<f64>() / copies as f64
        })
    };
    originals.iter().zip(Layout::new(originals).blocks()).map(read).collect()
}
