use gcrd_ore::Polynomial;
use gcrd_poly::Complex64;
use ndarray::Array2;

use crate::Error;

/// The eigenvalues of the companion matrix, with roots at zero split off exactly.
pub(crate) fn roots(polynomial: &Polynomial) -> Result<Vec<Complex64>, Error> {
    let zeros = polynomial.coefficients().iter().take_while(|&&c| c == 0.0).count();
    let degree = polynomial.degree() - zeros;
    let mut roots = vec![Complex64::ZERO; zeros];
    if degree > 0 {
        let top = polynomial.coefficient(zeros + degree);
        let entry = |(row, column)| {
            if row == 0 {
                -polynomial.coefficient(zeros + degree - 1 - column) / top
            } else {
                f64::from(row == column + 1)
            }
        };
        roots.extend(gcrd_svd::eigenvalues(Array2::from_shape_fn((degree, degree), entry).view())?);
    }
    Ok(roots)
}
