//! The matrix N(y) = L·S(z; y)·R at one point z, as an affine function of the change y, with a bound on its error.
//!
//! Any L and R keep the rank low, so their own accuracy is of no concern. They come from the singular vectors of S at
//! the answer, and make N there the identity matrix of the size q − r, bordered by zeros. Those zeros cancel to the
//! size of the distance, so the constant term is computed in twice the working precision.

use gcrd_engine::Coefficient;
use gcrd_poly::Complex64;
use gcrd_svd::Svd;
use gcrd_sylvester::equilibrate;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, Array3, s};

use crate::rounding::{UNDERFLOW_MAGNITUDE, gamma, magnitude, wide_gamma};
use crate::subresultant::{Derivative, Subresultant, WideComplex};

/// The scaling need only be rough, since the singular vectors follow it.
const SINKHORN_SWEEPS: usize = 10;

/// N(y) for ‖y‖ ≤ 1.
pub(crate) struct Enclosure {
    /// The matrix beside each yⱼ, and last the constant term.
    pub(crate) terms: Array3<Complex64>,
    /// For each entry, a bound on the difference between N(y) and the exact sum of the `terms`.
    pub(crate) errors: Array2<f64>,
}

impl Enclosure {
    /// The enclosure at `z`; `None` where S has no singular vectors in doubles. Correlated coefficients need the matrix
    /// from [`mixing`].
    pub(crate) fn at(
        matrix: &Subresultant,
        mixing: Option<&Array2<Complex64>>,
        z: Complex64,
    ) -> Option<Self> {
        let (left, right) = bases(matrix, z)?;
        let Self { terms, errors } = Self::between(matrix, z, &left, &right);
        let Some(mixing) = mixing else { return Some(Self { terms, errors }) };
        let (count, rows, columns) = terms.dim();
        let mixed = mixing.dot(&terms.into_shape_with_order((count, rows * columns)).ok()?);
        let terms = mixed.to_shape((mixing.nrows(), rows, columns)).ok()?.into_owned();
        Some(Self { terms, errors })
    }

    /// The enclosure of `left`·S(`z`)·`right`, for coefficients that move independently.
    pub(crate) fn between(
        matrix: &Subresultant,
        z: Complex64,
        left: &Array2<Complex64>,
        right: &Array2<Complex64>,
    ) -> Self {
        let (shape, movable) = ((matrix.rows(), matrix.columns), matrix.movable().count());
        // A term of a linear part is rounded, weighted, and summed in a complex product and then over the correlations.
        let linear_error = gamma(2 * shape.0 + 2 * movable + 8);
        let wide_error =
            wide_gamma(3 * matrix.degree() + 2 * matrix.coefficients.len() + 2 * shape.0);
        let mut terms = Array3::zeros((movable + 1, shape.0, shape.1));
        // S·R at the input, and a bound on all that the linear parts and the typed numbers miss of S·R.
        let mut constant = Array2::from_elem(shape, WideComplex::zero());
        let mut missed = Array2::from_elem(shape, UNDERFLOW_MAGNITUDE);
        let mut slots = terms.outer_iter_mut();
        matrix.for_each_derivative::<WideComplex>(z, right.view(), |derivative| {
            let Derivative { coefficient, rows, sign, entries } = derivative;
            let Coefficient { value, remainder, uncertainty, .. } = *coefficient;
            let (reach, error) = (2.0 * uncertainty, coefficient.error + UNDERFLOW_MAGNITUDE);
            missed.slice_mut(s![rows.clone(), ..]).zip_mut_with(&entries, |missed, entry| {
                *missed += (linear_error * reach + error) * magnitude(entry.rounded())
                    + wide_error * (reach + error) * entry.terms();
            });
            let mut sums = constant.slice_mut(s![rows.clone(), ..]);
            for part in [value, remainder].into_iter().filter(|&part| part != 0.0) {
                sums.zip_mut_with(&entries, |sum, &entry| *sum = sum.plus(sign * part, entry));
            }
            if uncertainty > 0.0 {
                let weighted = entries.map(|entry| entry.rounded() * (sign * uncertainty));
                let mut slot = slots.next().expect("a slot for each movable coefficient");
                let (one, zero) = (Complex64::ONE, Complex64::ZERO);
                general_mat_mul(one, &left.slice(s![.., rows]), &weighted, zero, &mut slot);
            }
        });
        let mut errors = left.mapv(magnitude).dot(&missed);
        for ((row, column), error) in errors.indexed_iter_mut() {
            let products = left.row(row).into_iter().zip(constant.column(column));
            let sum = products.fold(WideComplex::zero(), |sum, (&l, &x)| sum.plus_complex(l, x));
            terms[[movable, row, column]] = sum.rounded();
            *error += wide_error * sum.terms() + gamma(1) * magnitude(sum.rounded());
        }
        Self { terms, errors }
    }
}

/// The map from the terms of independent coefficients to those of coefficients that move by `correlation`·y, in units
/// of their uncertainties. The rows of `correlation` must have norms below 2.
pub(crate) fn mixing(correlation: &Array2<f64>) -> Array2<Complex64> {
    let (movable, unknowns) = correlation.dim();
    let mut mixing = Array2::zeros((unknowns + 1, movable + 1));
    mixing.slice_mut(s![..unknowns, ..movable]).assign(&correlation.t().map(Complex64::from));
    mixing[[unknowns, movable]] = Complex64::ONE;
    mixing
}

/// L and R. Rows and columns are first scaled until all are equally uncertain.
fn bases(matrix: &Subresultant, z: Complex64) -> Option<(Array2<Complex64>, Array2<Complex64>)> {
    let (rows, columns, rank) = (matrix.rows(), matrix.columns, matrix.rank());
    let mut values = Array2::<Complex64>::zeros((rows, columns));
    let mut variances = Array2::<f64>::zeros((rows, columns));
    matrix.for_each_derivative::<Complex64>(z, Array2::eye(columns).view(), |derivative| {
        let Derivative { coefficient, rows, sign, entries } = derivative;
        let nearby = Complex64::from(sign * coefficient.nearby);
        values.slice_mut(s![rows.clone(), ..]).scaled_add(nearby, &entries);
        variances.slice_mut(s![rows, ..]).zip_mut_with(&entries, |variance, entry| {
            *variance += (entry * coefficient.uncertainty).norm_sqr();
        });
    });
    let (row_scales, column_scales) = equilibrate(variances.view(), SINKHORN_SWEEPS);
    let scaled = Array2::from_shape_fn((rows, columns), |(row, column)| {
        values[[row, column]] * row_scales[row] * column_scales[column]
    });
    let svd = Svd::full(scaled.view()).ok()?;
    let weight = |index: usize| if index < rank { svd.values[index].sqrt().recip() } else { 1.0 };
    let left = Array2::from_shape_fn((rows, rows), |(index, row)| {
        svd.left[[row, index]].conj() * row_scales[row] * weight(index)
    });
    let right = Array2::from_shape_fn((columns, columns), |(column, index)| {
        svd.right[[index, column]].conj() * column_scales[column] * weight(index)
    });
    Some((left, right))
}
