//! What cancelling a common factor does to a transfer function.
//!
//! A pole and a zero may be close in their coefficients, and yet shape the response, if both are near the axis on which
//! it is measured. So the given fraction and the reduced one are compared on that axis. Each root makes a feature as
//! wide as its distance from the axis, which the grid resolves.

use std::f64::consts::PI;

use gcrd_engine::roots::{roots, value};
use gcrd_ore::Polynomial;
use gcrd_poly::Complex64;

/// The grid has this many evenly spread points, and these offsets around each root, in units of its distance from the
/// axis.
const EVEN_POINTS: u32 = 600;
const OFFSETS: [f64; 11] = [-8.0, -4.0, -2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0, 4.0, 8.0];

/// A continuous response is followed this far below its least root, and as far above its largest.
const REACH: f64 = 1e3;

/// Each step of the search around the largest value on the grid keeps two thirds of the interval.
const REFINEMENTS: usize = 20;

/// Where the frequency response of a transfer function is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Response {
    /// On the imaginary axis. The poles of a stable system lie to its left.
    Continuous,
    /// On the unit circle. The poles of a stable system lie inside.
    Discrete,
}

/// How a reduced transfer function differs from the given one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ResponseChange {
    /// The largest change in the response, relative to the peak of the given one. Both are sampled, not bounded.
    pub error: f64,
    /// Whether the given fraction is stable.
    pub was_stable: bool,
    /// Whether the reduced fraction is stable.
    pub is_stable: bool,
}

impl Response {
    /// Compares two fractions, each a numerator and a denominator. The reduced one is usually the
    /// [`cofactors`](crate::PolynomialGcd::cofactors) of a GCD. `None` if the numbers leave double precision, or a
    /// polynomial is zero.
    pub fn change(
        self,
        given: [&Polynomial; 2],
        reduced: [&Polynomial; 2],
    ) -> Option<ResponseChange> {
        let roots_of =
            |polynomial: &Polynomial| roots(Some(polynomial).filter(|p| !p.is_zero())?).ok();
        let (poles, reduced_poles) = (roots_of(given[1])?, roots_of(reduced[1])?);
        let grid = self.grid(
            &[roots_of(given[0])?, roots_of(reduced[0])?, poles.clone(), reduced_poles.clone()]
                .concat(),
        );
        let at = |[above, below]: [&Polynomial; 2], frequency: f64| {
            value(above.coefficients(), self.point(frequency))
                .fdiv(value(below.coefficients(), self.point(frequency)))
        };
        let peak = largest(&grid, |frequency| at(given, frequency).norm())?;
        let change =
            largest(&grid, |frequency| (at(given, frequency) - at(reduced, frequency)).norm())?;
        let is_stable = |poles: &[Complex64]| poles.iter().all(|&pole| self.margin(pole) > 0.0);
        let (was_stable, is_stable) = (is_stable(&poles), is_stable(&reduced_poles));
        Some(ResponseChange { error: change / peak, was_stable, is_stable })
            .filter(|change| change.error.is_finite())
    }

    fn point(self, frequency: f64) -> Complex64 {
        match self {
            Self::Continuous => Complex64::new(0.0, frequency),
            Self::Discrete => Complex64::cis(frequency),
        }
    }

    /// The distance from `root` to the axis, which is positive on the stable side.
    fn margin(self, root: Complex64) -> f64 {
        match self {
            Self::Continuous => -root.re,
            Self::Discrete => 1.0 - root.norm(),
        }
    }

    /// The ascending frequencies at which fractions with these `roots` are compared.
    fn grid(self, roots: &[Complex64]) -> Vec<f64> {
        let sizes = || roots.iter().map(|root| root.norm()).filter(|&size| size > 0.0);
        let (least, most) =
            (sizes().fold(1.0, f64::min) / REACH, sizes().fold(1.0, f64::max) * REACH);
        let even =
            (0..=EVEN_POINTS).map(|step| f64::from(step) / f64::from(EVEN_POINTS)).map(|share| {
                match self {
                    Self::Continuous => least * (most / least).powf(share),
                    Self::Discrete => PI * share,
                }
            });
        let near_roots = roots.iter().flat_map(|&root| {
            let centre = if self == Self::Continuous { root.im } else { root.arg() };
            OFFSETS.map(|offset| (centre.abs() + offset * self.margin(root)).abs())
        });
        let mut grid: Vec<f64> = even.chain(near_roots).chain([0.0]).collect();
        grid.sort_by(f64::total_cmp);
        grid.dedup();
        grid
    }
}

/// The largest finite value of `function` on the `grid`, and between the neighbours of that point.
fn largest(grid: &[f64], function: impl Fn(f64) -> f64) -> Option<f64> {
    let values = grid.iter().map(|&frequency| function(frequency)).enumerate();
    let (index, mut most) =
        values.filter(|(_, value)| value.is_finite()).max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (mut from, mut to) = (grid[index.saturating_sub(1)], grid[(index + 1).min(grid.len() - 1)]);
    for _ in 0..REFINEMENTS {
        let [left, right] = [1.0, 2.0].map(|thirds| from + (to - from) * thirds / 3.0);
        let [at_left, at_right] = [left, right].map(&function);
        if at_left < at_right {
            from = left
        } else {
            to = right
        }
        most =
            [at_left, at_right].into_iter().filter(|value| value.is_finite()).fold(most, f64::max);
    }
    Some(most)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_resonance_is_not_missed() {
        // A pole and a zero at the frequency 3, with the dampings 1e-7 and 2e-7, double the response there.
        let [above, below] = [2e-7, 1e-7].map(|damping| Polynomial::new(vec![9.0, damping, 1.0]));
        let one = Polynomial::one();
        let change = Response::Continuous.change([&above, &below], [&one, &one]).unwrap();
        assert!((change.error - 0.5).abs() < 1e-3 && change.was_stable && change.is_stable);
    }

    #[test]
    fn the_discrete_error_is_that_of_a_fine_grid() {
        let [above, below, unstable] =
            [vec![0.3, -1.0, 1.0], vec![0.72, -1.6, 1.0], vec![-1.1, 1.0]].map(Polynomial::new);
        let change = Response::Discrete.change([&above, &below], [&above, &unstable]).unwrap();
        let (mut peak, mut most) = (0.0_f64, 0.0_f64);
        for z in (0..100_000).map(|step| Complex64::cis(PI * f64::from(step) / 1e5)) {
            let [given, reduced] = [&below, &unstable]
                .map(|q| value(above.coefficients(), z) / value(q.coefficients(), z));
            (peak, most) = (peak.max(given.norm()), most.max((given - reduced).norm()));
        }
        assert!(
            (change.error / (most / peak) - 1.0).abs() < 1e-6
                && change.was_stable
                && !change.is_stable
        );
    }
}
