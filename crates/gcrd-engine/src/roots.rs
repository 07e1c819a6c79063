//! Polynomials in the complex plane: their roots and their values.

use gcrd_limits::Clock;
use gcrd_ore::{ComplexOperator, Operator, Parts, Polynomial};
use gcrd_poly::Complex64;
use ndarray::Array2;

use crate::Error;

/// The roots of a polynomial cost as much as this many square factorizations.
const ROOTS_COST: usize = 20;

/// The [`roots`], if they are within the budget and LAPACK finds them.
pub fn roots_within(polynomial: &Polynomial, clock: &Clock) -> Option<Vec<Complex64>> {
    complex_roots_within(&Operator::from(polynomial).into(), clock)
}

/// [`roots_within`] for a real or complex polynomial, which is an operator of order 0.
pub(crate) fn complex_roots_within(
    polynomial: &ComplexOperator,
    clock: &Clock,
) -> Option<Vec<Complex64>> {
    let degree = polynomial.degree();
    let is_affordable = clock.can_afford((ROOTS_COST * 2) as f64 * (degree as f64).powi(3));
    (is_affordable && clock.factor(ROOTS_COST * degree, degree))
        .then(|| roots_of_parts(polynomial).ok())?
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

/// The value and the derivative at `point` of the polynomial that multiplies Dⁱ.
pub(crate) fn value_and_slope(
    operator: &ComplexOperator,
    i: usize,
    point: Complex64,
) -> [Complex64; 2] {
    (0..=operator.degree()).rfold([Complex64::ZERO; 2], |[value, slope], j| {
        [value * point + operator.coefficient(i, j), slope * point + value]
    })
}

/// The distance from `point` to the nearest of the `roots`.
pub fn clearance<'a>(roots: impl IntoIterator<Item = &'a Complex64>, point: Complex64) -> f64 {
    roots.into_iter().map(|root| (root - point).norm()).fold(f64::INFINITY, f64::min)
}

/// The eigenvalues of the companion matrix, with roots at zero split off exactly.
pub fn roots(polynomial: &Polynomial) -> Result<Vec<Complex64>, Error> {
    roots_of_parts(&Operator::from(polynomial))
}

/// [`roots`] of a real or complex polynomial, which is an operator of order 0.
pub(crate) fn roots_of_parts(polynomial: &impl Parts) -> Result<Vec<Complex64>, Error> {
    let im = polynomial.im().cloned().unwrap_or_else(Operator::zero);
    let polynomial = ComplexOperator::new(polynomial.re().clone(), im);
    let (zeros, top) = (polynomial.terms().next().map_or(0, |term| term.1), polynomial.degree());
    let mut roots = vec![Complex64::ZERO; zeros];
    if top > zeros {
        let monic = polynomial.divided(polynomial.coefficient(0, top));
        let companion =
            Array2::from_shape_fn((top - zeros, top - zeros), |(row, column)| match row {
                0 => -monic.coefficient(0, top - 1 - column),
                _ => f64::from(row == column + 1).into(),
            });
        // The roots of a real polynomial are exactly real, or exactly conjugate.
        roots.extend(match monic.im() {
            None => gcrd_svd::eigenvalues(companion.mapv(|entry| entry.re).view())?,
            Some(_) => gcrd_svd::complex_eigenvalues(companion.view())?,
        });
    }
    Ok(roots)
}
