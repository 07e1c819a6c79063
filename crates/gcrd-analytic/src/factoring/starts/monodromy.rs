//! Eigenvectors of a random sum of products of monodromy matrices.
//!
//! Such a matrix keeps the solutions of every right factor, so some of its eigenvectors lie among them. Its
//! eigenvalues are simple as a rule, also where the exponents at each singular point are multiple.

use gcrd_limits::Clock;
use gcrd_poly::Complex64;
use gcrd_svd::{Svd, eigenvalues};
use ndarray::Array2;

use crate::factoring::atlas::{Atlas, Solution};
use crate::factoring::subspace::SVD_COST;

pub(crate) fn solutions(atlas: &Atlas<'_>, clock: &Clock) -> Vec<Solution> {
    if atlas.monodromy.is_empty() {
        return vec![];
    }
    let (order, mut random) = (atlas.order(), fastrand::Rng::with_seed(atlas.base.re.to_bits()));
    let mut sum = || {
        let terms = atlas.monodromy.iter().map(|matrix| matrix * (2.0 * random.f64() - 1.0));
        terms.fold(Array2::zeros((order, order)), |sum, term| sum + term)
    };
    let matrix = sum() + sum().dot(&(sum() + sum().dot(&sum())));
    let eigenvector = |value: Complex64| {
        if !clock.factor(SVD_COST * order, order) {
            return None;
        }
        let shifted = matrix.mapv(Complex64::from) - Array2::from_diag_elem(order, value);
        let Svd { right, .. } = Svd::complex(shifted.view()).ok()?;
        Some(right.row(order - 1).iter().map(Complex64::conj).collect())
    };
    let values = eigenvalues(matrix.view()).unwrap_or_default();
    values.into_iter().filter(|value| value.im >= 0.0).filter_map(eigenvector).collect()
}
