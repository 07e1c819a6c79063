//! The roots of a factor with constant coefficients, with their errors.
//!
//! A simple root z of h = Σ hᵢ·xⁱ moves by −Σ zⁱ·Δhᵢ / h′(z), to first order. That carries the covariance of h to z.

use gcrd_ore::{Operator, Parts, Recurrence};
use gcrd_poly::Complex64;
use gcrd_sylvester::Shape;

use super::statistics::Statistics;
use crate::{Answer, ComplexAnswer, roots};

/// A root of the characteristic polynomial. The solution that belongs to the root z is exp(z·t), or zⁿ for a
/// recurrence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Root {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
    /// The covariance of `re` and `im`, to first order. It is `None` without statistics, and at a multiple root.
    pub covariance: Option<[[f64; 2]; 2]>,
}

impl Root {
    /// The standard error √(var re + var im).
    pub fn error(&self) -> Option<f64> {
        self.covariance.map(|[[of_re, _], [_, of_im]]| (of_re + of_im).sqrt())
    }
}

impl Answer {
    /// The roots of a `gcrd` with constant coefficients, by their real and then their imaginary parts. They are `None`
    /// for any other `gcrd`, and where they do not fit double precision.
    pub fn roots(&self) -> Option<Vec<Root>> {
        characteristic_roots(&self.gcrd, self.statistics.as_ref())
    }
}

impl Answer<Recurrence> {
    /// The roots of a `gcrd` with constant coefficients, as for a differential operator.
    pub fn roots(&self) -> Option<Vec<Root>> {
        characteristic_roots(self.gcrd.table(), self.statistics.as_ref())
    }
}

impl ComplexAnswer {
    /// The roots of a `gcrd` with constant coefficients, as for a real one.
    pub fn roots(&self) -> Option<Vec<Root>> {
        characteristic_roots(&self.gcrd, None)
    }
}

/// The roots of an `operator` with constant coefficients, with the errors that its `statistics` imply.
pub fn characteristic_roots(
    operator: &impl Parts,
    statistics: Option<&Statistics>,
) -> Option<Vec<Root>> {
    if Shape::of_parts(operator).degree > 0 {
        return None;
    }
    let polynomial = operator.map_parts(|part| Operator::from_rows(&[part.to_rows().concat()]));
    // Only a real factor has statistics.
    let derivative = polynomial.re().leading().derivative();
    let root = |z: Complex64| {
        let slope = roots::value(derivative.coefficients(), z);
        let covariance =
            statistics.and_then(|statistics| propagated(&statistics.covariance, z, slope));
        // Adding zero turns -0.0 into 0.0.
        Root { re: z.re + 0.0, im: z.im + 0.0, covariance }
    };
    let mut found: Vec<Root> =
        roots::roots_of_parts(&polynomial).ok()?.into_iter().map(root).collect();
    found.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    Some(found)
}

/// The covariance of the root `z`, where the polynomial has this `slope`.
fn propagated(covariance: &[Vec<f64>], z: Complex64, slope: Complex64) -> Option<[[f64; 2]; 2]> {
    let moves = std::iter::successors(Some(-slope.inv()), |lower| Some(lower * z));
    let moves: Vec<[f64; 2]> =
        moves.take(covariance.len()).map(|change| [change.re, change.im]).collect();
    let entry = |a: usize, b: usize| -> f64 {
        let along =
            |row: &Vec<f64>| row.iter().zip(&moves).map(|(c, change)| c * change[b]).sum::<f64>();
        covariance.iter().zip(&moves).map(|(row, change)| change[a] * along(row)).sum()
    };
    let [of_re, mixed, of_im] = [entry(0, 0), entry(0, 1), entry(1, 1)];
    (of_re + of_im)
        .is_finite()
        .then(|| [[of_re.max(0.0), mixed + 0.0], [mixed + 0.0, of_im.max(0.0)]])
}
