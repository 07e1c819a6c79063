//! The factor y·D − y′ of a polynomial solution y. The values of such a solution show its degree only up to
//! about 10, but its coefficients follow from a recurrence at any degree.

use gcrd_engine::weight;
use gcrd_limits::Clock;
use gcrd_ore::{Operator, Polynomial};

use crate::factoring::plane::Plane;

/// A sum vanishes if it is below this many times the noise in its terms.
const ZERO_OVER_NOISE: f64 = 1e3;

/// One factor for each degree from 1 to `most_degree` at which there seems to be a solution.
pub(crate) fn factors(plane: &Plane, most_degree: usize, clock: &Clock) -> Vec<Operator> {
    let factor = |solution: Polynomial| {
        let derivative = solution.derivative().scaled(-1.0);
        Operator::from_rows(&[derivative.coefficients(), solution.coefficients()])
    };
    let degrees = (1..=most_degree).take_while(|_| !clock.is_over());
    degrees.filter_map(|degree| solution(plane, degree, clock)).map(factor).collect()
}

/// A polynomial solution of this `degree`, if there seems to be one. From the top down, each coefficient cancels the
/// highest term that the others have left.
fn solution(plane: &Plane, degree: usize, clock: &Clock) -> Option<Polynomial> {
    let terms = || plane.operator.terms();
    let rise = terms().map(|(i, j, _)| weight(i, j)).max()?;
    // The image and the sizes of its terms, by how far a power lies below t^(degree + rise).
    let length = degree + plane.operator.order() + plane.operator.degree() + 1;
    let (mut image, mut sizes) = (vec![0.0; length], vec![0.0; length]);
    let vanishes = |sum: f64, size: f64| sum.abs() <= ZERO_OVER_NOISE * plane.noise * size;
    let mut coefficients = vec![0.0; degree + 1];
    for (depth, power) in (0..=degree).rev().enumerate() {
        clock.spend((terms().count() * plane.operator.order()) as f64);
        let falling = |i: usize| (0..i).map(|k| power as f64 - k as f64).product::<f64>();
        let applied = || terms().map(|(i, j, c)| ((rise - weight(i, j)) as usize, c * falling(i)));
        let highest = || applied().filter(|term| term.0 == 0).map(|term| term.1);
        let (pivot, size) = (highest().sum::<f64>(), highest().map(f64::abs).sum());
        coefficients[power] = match (depth, vanishes(pivot, size)) {
            (0, false) => return None,
            (0, true) => 1.0,
            (_, true) => 0.0,
            (_, false) => -image[depth] / pivot,
        };
        for (below, term) in applied() {
            image[depth + below] += coefficients[power] * term;
            sizes[depth + below] += (coefficients[power] * term).abs();
        }
    }
    let is_solution = image.iter().zip(&sizes).all(|(&sum, &size)| vanishes(sum, size));
    is_solution.then(|| Polynomial::new(coefficients))
}
