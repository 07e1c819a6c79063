//! Numbers in twice the working precision: pairs of doubles, kept exact by Knuth's two-sum and Dekker's two-product.

/// Veltkamp's constant 2²⁷ + 1, which cuts a double into two halves whose products are exact.
const SPLITTER: f64 = 134_217_729.0;

/// An unevaluated sum of two doubles, with the magnitude of what it was summed from.
#[derive(Clone, Copy, Default)]
pub struct Wide {
    /// The sum as doubles would compute it.
    pub high: f64,
    /// The rounding errors of `high`.
    pub low: f64,
    /// The sum of the magnitudes of the terms.
    pub terms: f64,
}

impl Wide {
    /// `self` + `factor`·`other`.
    #[inline]
    #[must_use]
    pub fn plus(self, factor: f64, other: Self) -> Self {
        let ((a, a_rest), (b, b_rest)) = (halves(factor), halves(other.high));
        let product = factor * other.high;
        let product_error = ((a * b - product) + a * b_rest + a_rest * b) + a_rest * b_rest;
        let high = self.high + product;
        let absorbed = high - self.high;
        let sum_error = (self.high - (high - absorbed)) + (product - absorbed);
        let low = self.low + (sum_error + product_error + factor * other.low);
        Self { high, low, terms: self.terms + factor.abs() * other.terms }
    }
}

#[inline]
fn halves(value: f64) -> (f64, f64) {
    let spread = SPLITTER * value;
    let leading = spread - (spread - value);
    (leading, value - leading)
}
