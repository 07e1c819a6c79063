//! The complex plane as one operator sees it: its singular points, and paths between them.

use std::f64::consts::TAU;

use gcrd_engine::roots::{cancellation, clearance, roots_within, value};
use gcrd_limits::Clock;
use gcrd_ore::Operator;
use gcrd_poly::Complex64;

use super::clusters;
use crate::taylor::{Equation, Jets, SERIES_TERMS};

/// Rounding alone leaves this much noise.
const LEAST_NOISE: f64 = 1e-15;

/// A loop is a polygon with this many corners, at this share of the distance to the next singular point.
const CORNERS: usize = 6;
const LOOP_SHARE: f64 = 0.5;

/// A way between two points bends at its middle, by one of these shares of its length.
const BENDS: [f64; 6] = [0.0, 0.25, -0.25, 0.5, -0.5, 1.0];

/// A base point is one of these multiples of the radius that is asked for.
const BASES: [f64; 6] = [1.0, -1.0, 0.7, -0.7, 1.4, -1.4];

/// One stride changes the fastest solution by about e to this power.
const STRIDE_GROWTH: f64 = 4.0;

/// A path is given up after this many attempts at a Taylor step: solutions that vary so fast drown each other.
const MOST_PATH_STEPS: f64 = 300.0;

/// The work of a Taylor step, for each coefficient of the operator, and for each term of the recurrence in
/// each solution.
const STEP_WORK: f64 = 6e2;

/// Starting and summing the series of one solution costs as much as this many terms of its recurrence.
const SOLUTION_OVERHEAD: usize = 8;

#[derive(Clone)]
pub(crate) struct Plane {
    pub(super) operator: Operator,
    /// The relative error of the operator's coefficients.
    pub(super) noise: f64,
    /// The roots of the leading coefficient.
    pub(super) roots: Vec<Complex64>,
    /// For each root, the singular point that it stands for.
    centres: Vec<Complex64>,
}

impl Plane {
    pub(super) fn of(operator: &Operator, noise: f64, clock: &Clock) -> Option<Self> {
        let (leading, noise) = (operator.leading(), noise.max(LEAST_NOISE));
        let roots = roots_within(&leading, clock)?;
        let centres = clusters::means(&roots, noise, |point| cancellation(&leading, point));
        Some(Self { operator: operator.clone(), noise, roots, centres })
    }

    /// The plane of the adjoint, which has the same singular points.
    pub(super) fn adjoint(&self) -> Self {
        Self { operator: self.operator.adjoint(), ..self.clone() }
    }

    /// The plane of the operator with random errors of the size of its noise.
    pub(super) fn blurred(&self) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let blur = |_, _, c: f64| c * (1.0 + self.noise * (2.0 * random.f64() - 1.0));
        Self { operator: self.operator.map(blur), ..self.clone() }
    }

    /// The distance to the nearest singular point.
    pub(super) fn clearance(&self, point: Complex64) -> f64 {
        clearance(&self.roots, point)
    }

    /// The length over which solutions change little at `point`, up to `most`.
    pub(super) fn stride(&self, point: Complex64, most: f64) -> f64 {
        most.min(STRIDE_GROWTH / rate(&self.operator, point))
    }

    /// A real point at about this distance from 0, far from where the leading coefficient cancels.
    pub(super) fn base(&self, radius: f64) -> f64 {
        let leading = self.operator.leading();
        let merit = |point: f64| {
            cancellation(&leading, point.into()) * self.clearance(point.into()).min(radius)
        };
        let points = BASES.iter().rev().map(|share| share * radius);
        points.max_by(|a, b| merit(*a).total_cmp(&merit(*b))).unwrap_or(radius)
    }

    /// For each singular point on or above the real axis, the corners of the way there from `base`, and of
    /// a loop from its end.
    pub(super) fn loops(&self, base: Complex64) -> impl Iterator<Item = [Vec<Complex64>; 2]> {
        clusters::distinct(&self.centres).into_iter().map(move |centre| {
            let others = self.roots.iter().zip(&self.centres).filter(|pair| *pair.1 != centre);
            let room = clearance(others.map(|pair| pair.0), centre);
            let radius = (LOOP_SHARE * room).min((centre - base).norm());
            let way = self.way(base, centre, radius);
            let corner = |k: usize| match k % CORNERS {
                0 => way[2],
                _ => centre + (way[2] - centre) * Complex64::cis(TAU * k as f64 / CORNERS as f64),
            };
            [way.to_vec(), (0..=CORNERS).map(corner).collect()]
        })
    }

    /// The corners of a way from `start` to the circle of this `radius` around `centre`, which keeps away from
    /// the singular points.
    pub(super) fn way(&self, start: Complex64, centre: Complex64, radius: f64) -> [Complex64; 3] {
        let bent = |bend: f64| {
            let middle = start + (centre - start) * Complex64::new(0.5, bend);
            [start, middle, centre + (middle - centre) * (radius / (middle - centre).norm())]
        };
        let ways = BENDS.map(bent).into_iter();
        ways.min_by(|a, b| self.length(a).total_cmp(&self.length(b))).unwrap_or([start; 3])
    }

    /// The sum of ∫ |dz|/|z − root| over the roots.
    fn length(&self, corners: &[Complex64]) -> f64 {
        let past = |side: &[Complex64], root: &Complex64| {
            let place = (root - side[0]) / (side[1] - side[0]);
            let height = place.im.abs().max(f64::EPSILON);
            ((1.0 - place.re) / height).asinh() + (place.re / height).asinh()
        };
        let sides = corners.windows(2).filter(|side| side[0] != side[1]);
        sides.flat_map(|side| self.roots.iter().map(move |root| past(side, root))).sum()
    }

    /// What becomes of `jets` along a polygon. `visit` sees the end of each Taylor step, and the jets there.
    pub(super) fn follow(
        &self,
        mut jets: Jets,
        corners: &[Complex64],
        clock: &Clock,
        mut visit: impl FnMut(Complex64, &Jets),
    ) -> Option<Jets> {
        let (order, degree) = (self.operator.order(), self.operator.degree());
        let terms = (order + 1) * (degree + 1) + jets.len() * (order + degree + SOLUTION_OVERHEAD);
        // A series has the order and the degree in terms beyond the usual number.
        let length = 1.0 + (order + degree) as f64 / SERIES_TERMS as f64;
        let work = STEP_WORK * terms as f64 * length;
        let portion = clock.within(MOST_PATH_STEPS * work);
        let equation =
            Equation::new(&self.operator, &self.roots, order, &portion).with_step_work(work);
        let walked = corners.windows(2).try_for_each(|side| {
            let step = |_, end, jets: &Jets| visit(end, jets);
            equation.walk(side[0], &jets, side[1], step).map(|reached| jets = reached)
        });
        clock.absorb(&portion);
        walked.ok().map(|()| jets)
    }
}

/// About the largest |y′/y| among the solutions at `point`, from the roots of Σ pᵢ(z)·λⁱ.
pub(super) fn rate(operator: &Operator, point: Complex64) -> f64 {
    let order = operator.order();
    let (leading, mut binomial) = (value(operator.row(order), point).norm(), 1.0);
    let of_row = |depth: usize| {
        binomial *= (order + 1 - depth) as f64 / depth as f64;
        let ratio = value(operator.row(order - depth), point).norm() / leading;
        (ratio / binomial).powf(1.0 / depth as f64)
    };
    (1..=order).map(of_row).fold(0.0, f64::max)
}
