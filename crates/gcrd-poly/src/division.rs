//! Approximate division by evaluation and interpolation, in O(n log n).

use std::f64::consts::TAU;

use crate::{Circle, Complex64, Polynomial};

/// How many turned copies of the unit circle compete to stay clear of the divisor's roots.
const TURNS: usize = 7;

/// Why a quotient does not exist.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DivisionError {
    /// The divisor is zero.
    #[error("the divisor is zero")]
    ZeroDivisor,
    /// An input or the quotient is infinite or NaN.
    #[error("the quotient is not finite")]
    NotFinite,
}

/// The quotient q with `dividend` ≈ q·`divisor`, for a division whose remainder is negligible.
///
/// Divides the values on the unit circle and interpolates. The circle is turned so that no point
/// comes close to a root of the divisor.
pub fn divide_by_fft(
    dividend: &Polynomial,
    divisor: &Polynomial,
) -> Result<Polynomial, DivisionError> {
    if divisor.is_zero() {
        return Err(DivisionError::ZeroDivisor);
    }
    let count = dividend.degree() + 1;
    let turned = |turn: usize| {
        Circle::new(Complex64::cis(TAU * turn as f64 / (TURNS * count) as f64), count)
    };
    let clearance = |circle: &Circle| {
        circle.evaluate(divisor).iter().map(|value| value.norm()).fold(f64::INFINITY, f64::min)
    };
    let circles = (0..TURNS).map(turned).map(|circle| (clearance(&circle), circle));
    let circle = circles.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(turned(0), |best| best.1);

    let values = circle.evaluate(dividend).into_iter().zip(circle.evaluate(divisor));
    let full = circle.interpolate(&values.map(|(a, b)| a.fdiv(b)).collect::<Vec<_>>());
    if !full.norm().is_finite() {
        return Err(DivisionError::NotFinite);
    }
    let length = count.saturating_sub(divisor.degree());
    Ok(Polynomial::new((0..length).map(|j| full.coefficient(j)).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_of_unity_in_the_divisor_do_no_harm() {
        let divisor = Polynomial::new(vec![-1.0, 0.0, 0.0, 0.0, 1.0]);
        let quotient = Polynomial::new(vec![0.5, -2.0, 1.0, 3.0]);
        let recovered = divide_by_fft(&(&divisor * &quotient), &divisor).unwrap();
        assert!((&recovered - &quotient).norm() < 1e-14);
    }

    #[test]
    fn bad_input_is_an_error() {
        let one = Polynomial::one();
        assert_eq!(divide_by_fft(&one, &Polynomial::default()), Err(DivisionError::ZeroDivisor));
        assert_eq!(divide_by_fft(&one.scaled(f64::NAN), &one), Err(DivisionError::NotFinite));
    }
}
