//! Real polynomials in the complex plane: their roots and their values.

use gcrd_limits::Clock;
use gcrd_ore::Polynomial;
use gcrd_poly::Complex64;
use ndarray::Array2;

use crate::Error;

/// The roots of a polynomial cost as much as this many square factorizations.
const ROOTS_COST: usize = 20;

/// The [`roots`], if they are within the budget and LAPACK finds them.
pub fn roots_within(polynomial: &Polynomial, clock: &Clock) -> Option<Vec<Complex64>> {
    let degree = polynomial.degree();
    let is_affordable = clock.can_afford((ROOTS_COST * 2) as f64 * (degree as f64).powi(3));
    (is_affordable && clock.factor(ROOTS_COST * degree, degree)).then(|| roots(polynomial).ok())?
}

/// The value at `point` of the polynomial with these ascending coefficients.
pub fn value(coefficients: &[f64], point: Complex64) -> Complex64 {
    coefficients.iter().rfold(Complex64::ZERO, |sum, c| sum * point + c)
}

/// |p(z)| over the sum of the magnitudes of its terms.
pub fn cancellation(polynomial: &Polynomial, point: Complex64) -> f64 {
    let radius = point.norm();
    let terms = polynomial.coefficients().iter().rfold(0.0, |sum, c| sum * radius + c.abs());
    value(polynomial.coefficients(), point).norm() / terms
}

/// The distance from `point` to the nearest of the `roots`.
pub fn clearance<'a>(roots: impl IntoIterator<Item = &'a Complex64>, point: Complex64) -> f64 {
    roots.into_iter().map(|root| (root - point).norm()).fold(f64::INFINITY, f64::min)
}

/// The eigenvalues of the companion matrix, with roots at zero split off exactly.
pub fn roots(polynomial: &Polynomial) -> Result<Vec<Complex64>, Error> {
    let zeros = polynomial.coefficients().iter().take_while(|&&c| c == 0.0).count();
    let degree = polynomial.degree() - zeros;
    let mut roots = vec![Complex64::ZERO; zeros];
    if degree > 0 {
        let top = polynomial.coefficient(zeros + degree);
        let entry = |(row, column)| match row {
            0 => -polynomial.coefficient(zeros + degree - 1 - column) / top,
            _ => f64::from(row == column + 1),
        };
        roots.extend(gcrd_svd::eigenvalues(Array2::from_shape_fn((degree, degree), entry).view())?);
    }
    Ok(roots)
}
