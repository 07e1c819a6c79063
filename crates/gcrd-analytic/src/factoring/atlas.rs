//! A basis of an operator's solutions, followed from one real base point through the complex plane.

use std::f64::consts::PI;

use gcrd_limits::Clock;
use gcrd_poly::{Complex64, euclidean_norm};
use gcrd_svd::Qr;
use ndarray::{Array2, ShapeBuilder};

use super::plane::{Plane, rate};
use crate::taylor::Jets;

/// Samples are also taken on this many rays into the upper half-plane, for this many strides.
const RAYS: usize = 3;
const RAY_STRIDES: usize = 4;

/// The rays are turned by this share of the angle between them, off the axes, where singular points tend to lie.
const RAY_OFFSET: f64 = 0.4;

/// Solutions that hardly vary, with no singular point near, are scaled as if for this many times the radius.
const MOST_REACH: f64 = 1e3;

/// A loop goes around an apparent singularity unless it changes the basis by this many times its noise.
const SIGNIFICANT: f64 = 30.0;

/// Monodromy matrices are scaled to norm 1, unless that leaves their noise above that of the most accurate
/// one to this power.
const NOISE_POWER: f64 = 0.75;

/// A solution, by its coordinates in the basis.
pub(crate) type Solution = Vec<Complex64>;

pub(crate) struct Atlas<'a> {
    pub(super) plane: &'a Plane,
    pub(super) base: Complex64,
    /// At the base, solution k has a k-th derivative of this size, and the others are 0.
    units: Vec<f64>,
    /// Points, with the basis there.
    pub(super) samples: Vec<(Complex64, Jets)>,
    /// The real and the imaginary part of M − I, for the monodromy matrix M of each loop.
    pub(super) monodromy: Vec<Array2<f64>>,
    /// No monodromy matrix errs by much more than this.
    pub(super) noise: f64,
    /// The share by which noise changes M, for the median loop.
    pub(super) blur: f64,
}

impl<'a> Atlas<'a> {
    /// Follows a basis from a base point at about this `radius`, around each singular point and along some rays.
    pub(super) fn new(plane: &'a Plane, radius: f64, clock: &Clock) -> Self {
        let base = plane.base(radius).into();
        let rate = rate(&plane.operator, base);
        let reach =
            2.0 * plane.clearance(base).min(radius.max(1.0 / rate)).min(MOST_REACH * radius);
        let units = (1..=plane.operator.order())
            .scan(1.0, |unit, i| Some(std::mem::replace(unit, *unit * rate.max(i as f64 / reach))));
        let (units, noise) = (units.collect(), plane.noise);
        let mut atlas =
            Self { plane, base, units, samples: vec![], monodromy: vec![], noise, blur: noise };
        atlas.follow_loops(clock);
        atlas.follow_rays(clock);
        atlas
    }

    pub(super) fn order(&self) -> usize {
        self.units.len()
    }

    /// The solution that has this `jet` at the first of the `corners`, which lead to the base.
    pub(super) fn brought_back(
        &self,
        mut jet: Vec<Complex64>,
        corners: &[Complex64],
        clock: &Clock,
    ) -> Option<Solution> {
        for side in corners.windows(2) {
            let size = jet.iter().map(|y| y.norm()).fold(0.0, f64::max);
            jet.iter_mut().for_each(|y| *y /= size);
            jet = self.plane.follow(vec![jet], side, clock, |_, _| {})?.pop()?;
        }
        Some(jet.iter().zip(&self.units).map(|(y, unit)| y / unit).collect())
    }

    fn basis(&self) -> Jets {
        let jet = |k: usize| {
            (0..self.order()).map(|i| (f64::from(i == k) * self.units[k]).into()).collect()
        };
        (0..self.order()).map(jet).collect()
    }

    fn sampled(&mut self, jets: Jets, corners: &[Complex64], clock: &Clock) -> Option<Jets> {
        let keep = |point, jets: &Jets| self.samples.push((point, jets.clone()));
        self.plane.follow(jets, corners, clock, keep)
    }

    /// Each loop is followed again with noise on the operator, which shows how accurate its matrix is.
    fn follow_loops(&mut self, clock: &Clock) {
        let (plane, blurred, base) = (self.plane, self.plane.blurred(), self.base);
        let around = |[way, circuit]: [Vec<Complex64>; 2]| {
            let before = self.sampled(self.basis(), &way, clock)?;
            let parts = change(&before, &self.sampled(before.clone(), &circuit, clock)?);
            let before = blurred.follow(self.basis(), &way, clock, |_, _| {})?;
            let others =
                change(&before, &blurred.follow(before.clone(), &circuit, clock, |_, _| {})?);
            let noise = norm(&(&parts[0] - &others[0])).hypot(norm(&(&parts[1] - &others[1])));
            Some(parts.map(|matrix| (matrix, noise.max(plane.noise))))
        };
        let mut matrices: Vec<_> = plane.loops(base).filter_map(around).flatten().collect();
        let blur = |pair: &[(Array2<f64>, f64)]| {
            pair[0].1 / norm(&pair[0].0).hypot(norm(&pair[1].0)).max(1.0)
        };
        let mut blurs: Vec<f64> = matrices.chunks(2).map(blur).collect();
        blurs.sort_by(f64::total_cmp);
        self.blur = blurs.get(blurs.len() / 2).map_or(self.blur, |median| median.max(self.blur));
        matrices.retain(|(matrix, noise)| norm(matrix) > SIGNIFICANT * noise);
        let least = matrices.iter().map(|(matrix, noise)| noise / norm(matrix)).reduce(f64::min);
        self.noise = least.unwrap_or(self.noise).powf(NOISE_POWER);
        let scaled =
            |(matrix, noise): &(Array2<f64>, f64)| matrix / norm(matrix).max(noise / self.noise);
        self.monodromy = matrices.iter().map(scaled).collect();
    }

    fn follow_rays(&mut self, clock: &Clock) {
        for ray in 0..RAYS {
            let direction = Complex64::cis(PI * (ray as f64 + RAY_OFFSET) / RAYS as f64);
            let next = |&point: &Complex64| {
                let most = 2.0 * point.norm().max(self.base.norm());
                Some(point + direction * self.plane.stride(point, most) / 2.0)
            };
            let corners: Vec<Complex64> =
                std::iter::successors(Some(self.base), next).take(RAY_STRIDES + 1).collect();
            self.sampled(self.basis(), &corners, clock);
        }
    }
}

/// The real and the imaginary part of M − I, where `after` = `before`·M.
fn change(before: &Jets, after: &Jets) -> [Array2<f64>; 2] {
    let order = before.len();
    let size = |i: usize| before.iter().map(|jet| jet[i].norm()).fold(0.0, f64::max);
    let sizes: Vec<f64> = (0..order).map(size).collect();
    let part = |row: usize, z: Complex64| [z.re, z.im][row / order] / sizes[row % order];
    let real_form = Array2::from_shape_fn((2 * order, 2 * order).f(), |(row, column)| {
        part(
            row,
            before[column % order][row % order] * [Complex64::ONE, Complex64::I][column / order],
        )
    });
    let qr = Qr::new(real_form.view());
    let column = |k: usize| {
        let change = |row: usize| part(row, after[k][row % order] - before[k][row % order]);
        qr.solve(&(0..2 * order).map(change).collect::<Vec<_>>())
    };
    let columns: Vec<Vec<f64>> = (0..order).map(column).collect();
    [0, order].map(|first| Array2::from_shape_fn((order, order), |(i, k)| columns[k][first + i]))
}

/// The Frobenius norm.
pub(super) fn norm(matrix: &Array2<f64>) -> f64 {
    euclidean_norm(matrix.iter().copied())
}
