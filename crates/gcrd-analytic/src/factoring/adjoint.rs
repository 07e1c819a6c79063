//! From a right factor of the adjoint to a right factor of the operator.
//!
//! If q·f* = a·b, then f = b*·a*·q⁻¹. So q times the solutions of a* are those of a right factor of f.

use std::f64::consts::PI;

use gcrd_engine::Balanced;
use gcrd_engine::roots::value;
use gcrd_limits::Clock;
use gcrd_ore::{Operator, Polynomial};
use gcrd_poly::{Complex64, euclidean_norm};
use gcrd_reconstruct::NullSpace;
use gcrd_sylvester::Shape;

use super::annihilator::annihilator;

/// A candidate of at most this degree for the right factor that goes with q and a, which are the cofactor
/// of the `left` problem.
pub(super) fn right_factor(
    left: &Balanced,
    (denominator, numerator): &(Polynomial, Operator),
    degree: usize,
    clock: &Clock,
) -> Option<Operator> {
    let (factor, radii) = (numerator.adjoint(), left.radii());
    if denominator.degree() == 0 {
        return Some(factor);
    }
    let count = 2 * (degree + 2).max(radii.circles().len());
    let at = |(index, &radius): (usize, &f64)| {
        let point = Complex64::from_polar(radius, PI * (index as f64 + 0.5) / count as f64);
        null_space(&factor, denominator, point)
    };
    let spaces = radii.circles().iter().cycle().take(count).enumerate().map(at).collect();
    annihilator(spaces, Shape { order: factor.order(), degree }, left.degree(), clock)
}

/// The derivatives at `point` of `multiplier` times the solutions of `operator`.
fn null_space(operator: &Operator, multiplier: &Polynomial, point: Complex64) -> NullSpace {
    let (order, taylor) = (operator.order(), multiplier.expand_at(point));
    let scales: Vec<f64> = (0..=order).map(|i| point.norm().powi(-(i as i32))).collect();
    let solution = |k: usize| {
        let top = -value(operator.row(k), point) / value(operator.row(order), point);
        let jet = |i: usize| if i == order { top } else { f64::from(i == k).into() };
        let by_leibniz = |i: usize| {
            let falling = |j: usize| (i + 1 - j..=i).map(|factor| factor as f64).product::<f64>();
            let terms =
                taylor.iter().take(i + 1).enumerate().map(|(j, c)| c * falling(j) * jet(i - j));
            terms.sum::<Complex64>() / scales[i]
        };
        let vector: Vec<Complex64> = (0..=order).map(by_leibniz).collect();
        let length = euclidean_norm(vector.iter().map(|x| x.norm()));
        vector.iter().map(|x| x / length).collect()
    };
    NullSpace::new(point, scales.clone(), (0..order).map(solution).collect(), 1.0)
}
