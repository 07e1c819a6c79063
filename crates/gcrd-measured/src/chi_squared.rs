//! The upper tail of the χ² distribution, and its inverse.

use statrs::distribution::{ChiSquared, ContinuousCDF};

/// A radius is found to 2 to the minus this power, of itself.
const BISECTIONS: usize = 20;

/// The probability that χ² with `dof` degrees of freedom exceeds `chi2`. With none, there is nothing to reject.
pub(crate) fn p_value(chi2: f64, dof: usize) -> f64 {
    ChiSquared::new(dof as f64).map_or(1.0, |distribution| distribution.sf(chi2))
}

/// A distance beyond which the p-value is below `level`, for `dof` degrees of freedom or fewer. It is rounded up to
/// three digits. The library's own inverse takes 1 − `level`, in which a small level is lost.
pub(crate) fn radius(level: f64, dof: usize) -> f64 {
    let passes = |radius: f64| p_value(radius * radius, dof.max(1)) >= level;
    let (mut inside, mut outside) = (0.0, 1.0);
    while passes(outside) {
        (inside, outside) = (outside, 2.0 * outside);
    }
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(inside, outside);
        if passes(middle) { inside = middle } else { outside = middle }
    }
    let scale = 10_f64.powi(2 - outside.log10().floor() as i32);
    (outside * scale).ceil() / scale
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_degrees_of_freedom_have_an_exponential_tail() {
        assert!((p_value(3.0, 2) / (-1.5_f64).exp() - 1.0).abs() < 1e-12);
        assert_eq!(radius(1e-3, 2), 3.72);
        assert_eq!(radius(1e-300, 2), 37.2);
        assert_eq!(p_value(0.0, 0), 1.0);
    }
}
