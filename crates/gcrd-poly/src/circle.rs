//! Evaluation and interpolation at n points of a circle, in O(n log n).

use rustfft::{FftDirection, FftPlanner};

use crate::{Complex64, Polynomial};

/// The points `first`·exp(2πik/`count`) for k < `count`.
///
/// ```
/// use gcrd_poly::{Circle, Complex64, Polynomial};
///
/// let circle = Circle::new(Complex64::from_polar(0.5, 0.3), 3);
/// let p = Polynomial::new(vec![1.0, 2.0, 3.0]);
/// assert!((&circle.interpolate(&circle.evaluate(&p)) - &p).norm() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Circle {
    first: Complex64,
    count: usize,
}

impl Circle {
    /// `count` points (at least one) around the origin, starting from `first`.
    pub fn new(first: Complex64, count: usize) -> Self {
        Self { first, count: count.max(1) }
    }

    /// The values of `polynomial` at the points.
    pub fn evaluate(&self, polynomial: &Polynomial) -> Vec<Complex64> {
        let mut folded = vec![Complex64::ZERO; self.count];
        for (j, (c, power)) in polynomial.coefficients().iter().zip(self.powers()).enumerate() {
            folded[j % self.count] += c * power;
        }
        self.transform(folded, FftDirection::Inverse)
    }

    /// The real part of the polynomial of degree below `count` that takes `values` at the points.
    /// Missing values count as zero.
    pub fn interpolate(&self, values: &[Complex64]) -> Polynomial {
        let spectrum = self.transform(values.to_vec(), FftDirection::Forward);
        let unscaled = spectrum.iter().zip(self.powers());
        Polynomial::new(unscaled.map(|(c, power)| (c / power).re / self.count as f64).collect())
    }

    fn powers(&self) -> impl Iterator<Item = Complex64> {
        std::iter::successors(Some(Complex64::ONE), |power| Some(power * self.first))
    }

    fn transform(&self, mut data: Vec<Complex64>, direction: FftDirection) -> Vec<Complex64> {
        data.resize(self.count, Complex64::ZERO);
        FftPlanner::new().plan_fft(self.count, direction).process(&mut data);
        data
    }
}
