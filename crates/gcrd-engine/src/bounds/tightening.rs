//! The means of raising one order's bound above a tolerance, from the cheapest to the costliest.
//! Each stops as soon as it has.
//!
//! The bound is the maximum of bᵣ(z) over points z, numbers of shifts and kinds of bound. Each is valid by itself, so
//! the choice of points decides only how tight the result is.

use std::rc::Rc;

use gcrd_limits::Clock;
use gcrd_poly::Complex64;
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Layout;

use super::structured::Changes;
use super::{Bounds, verified};
use crate::evidence::Evidence;
use crate::evidence::sampler::{Sample, Sampler};
use crate::problem::Problem;

/// The structured bound is rarely more than this many times the plain one.
const STRUCTURE_GAIN: f64 = 1e4;

/// The most work for one round of structured bounds.
const STRUCTURED_WORK: f64 = 1e9;

/// For N columns, the structured bound costs `STRUCTURED_CUBE_COST`·N³ + `STRUCTURED_FIXED_COST`
/// for each coefficient.
const STRUCTURED_CUBE_COST: f64 = 8.0;
const STRUCTURED_FIXED_COST: f64 = 1e4;

/// The structured bound at infinity costs N⁴, so it is left out above this many columns.
const MOST_EDGE_COLUMNS: usize = 100;

/// Shears rarely raise the structured bound by more than `SHARPENING_GAIN`, and cost
/// `SHARPENING_COST` times as much as it does.
const SHARPENING_GAIN: f64 = 3.0;
const SHARPENING_COST: f64 = 10.0;

/// The points on each circle, and how many of the best samples get the structured bound: first on
/// the problem's own circles, and then in the wide search.
const NEAR_POINTS: usize = 2;
const NEAR_STRUCTURED: usize = 2;
const WIDE_POINTS: usize = 4;
const WIDE_STRUCTURED: usize = 12;

/// The wide search covers at least these radii, and adds circles `FAR_FACTORS` beyond either end.
const WIDE_INNER_RADIUS: f64 = 0.25;
const WIDE_OUTER_RADIUS: f64 = 2.0;
const FAR_FACTORS: [f64; 3] = [3.0, 10.0, 100.0];

/// More shifts of the operators often raise the singular values. With e the smaller of this and N,
/// the wide search adds 0, e/2 and 3e/2.
const MOST_EXTRA_SHIFTS: usize = 24;

/// The most work for the samples with one number of shifts.
const SAMPLING_WORK: f64 = 5e8;

/// The number of peaks in z that are sought, the most by which one usually raises the bound, and
/// the most work for one.
const PEAKS: usize = 4;
const PEAK_GAIN: f64 = 10.0;
const PEAK_WORK: f64 = 2e8;

/// The steps of the pattern search in log z. A step that raises the bound by less than
/// `LEAST_STEP_GAIN` is halved.
const FIRST_PEAK_STEP: f64 = 0.3;
const LEAST_PEAK_STEP: f64 = 0.01;
const LEAST_STEP_GAIN: f64 = 1.01;

/// The structured bound at one point.
#[derive(Clone, Copy)]
struct Height {
    bound: f64,
    point: Complex64,
}

/// The work on one order.
pub(crate) struct Tightening<'a, 'b> {
    pub(crate) bounds: &'a mut Bounds<'b>,
    pub(crate) clock: &'a Clock,
    pub(crate) order: usize,
    pub(crate) tolerance: f64,
    /// Whether a means is worth its cost for any gain, and not only if it may reach the tolerance.
    pub(crate) takes_any_gain: bool,
}

impl<'a, 'b> Tightening<'a, 'b> {
    pub(crate) fn new(
        bounds: &'a mut Bounds<'b>,
        clock: &'a Clock,
        order: usize,
        tolerance: f64,
    ) -> Self {
        Self { bounds, clock, order, tolerance, takes_any_gain: false }
    }

    /// The structured bound at infinity, a few samples on each circle, and the structured bound at
    /// the best of them.
    pub(crate) fn on_circles(&mut self, evidence: &mut Evidence) {
        if let Some(top) = &evidence.top {
            let is_cheap = top.sampler.layout.columns() <= MOST_EDGE_COLUMNS;
            if let Some(sample) = top
                .sampler
                .samples()
                .find(|sample| sample.can_bound() && is_cheap && self.is_open())
            {
                self.bounds.raise(
                    self.order,
                    Changes::new(&top.balanced, &top.sampler.layout, sample).bound(self.order),
                );
            }
        }
        for count in 1..=NEAR_POINTS {
            for &radius in self.bounds.balanced.radii().circles() {
                if self.is_open() {
                    evidence.sampler.on_circles(&[radius], count, self.clock);
                    self.bounds.absorb(evidence);
                }
            }
        }
        self.use_structure(
            &evidence.sampler.layout,
            &self.best_samples(&evidence.sampler, NEAR_STRUCTURED),
        );
    }

    /// Samples and structured bounds at points far in and far out, with more shifts, and at the peaks between the
    /// points.
    pub(crate) fn widely(&mut self, evidence: &mut Evidence) {
        let balanced = self.bounds.balanced;
        let usual = balanced.natural_radii();
        let inner = usual.circles().iter().copied().fold(WIDE_INNER_RADIUS, f64::min);
        let outer = usual.circles().iter().copied().fold(WIDE_OUTER_RADIUS, f64::max);
        let mut radii = Radii::between(inner, outer).circles().to_vec();
        radii.extend(FAR_FACTORS.iter().flat_map(|factor| [inner / factor, outer * factor]));
        let extra = evidence.sampler.layout.columns().min(MOST_EXTRA_SHIFTS);
        for extra in [0, extra / 2, 3 * extra / 2] {
            let mut wider = Sampler::new(balanced, &balanced.values, extra);
            let end = self.clock.spent() + SAMPLING_WORK;
            for (count, &radius) in
                (1..=WIDE_POINTS).flat_map(|count| radii.iter().map(move |radius| (count, radius)))
            {
                if self.is_open() && self.clock.spent() < end {
                    wider.on_circles(&[radius], count, self.clock);
                    self.bounds.raise_all(|order| wider.bound(order));
                }
            }
            let heights =
                self.use_structure(&wider.layout, &self.best_samples(&wider, WIDE_STRUCTURED));
            heights.into_iter().take(PEAKS).for_each(|height| self.seek_peak(&mut wider, height));
        }
    }

    /// The [`verified`] bound, which is the sharper one where coefficients differ by many decades.
    pub(crate) fn in_integers(&mut self, problem: &Problem) {
        let balanced = self.bounds.balanced;
        let tolerance = self.tolerance + balanced.rounding_distance;
        if let Some((order, bound)) = verified::exclude(problem, self.order, tolerance, self.clock)
        {
            self.bounds.raise(order, balanced.to_balanced(bound));
        }
    }

    fn is_open(&self) -> bool {
        self.bounds.allows(self.order, self.tolerance) && !self.clock.is_over()
    }

    /// Whether a bound of this size, in balanced units, would be of use.
    fn would_serve(&self, bound: f64) -> bool {
        self.bounds.balanced.to_user(bound) > self.tolerance
            || self.takes_any_gain && bound > self.bounds.balanced_bound(self.order)
    }

    /// The `count` samples that show the order best.
    fn best_samples(&self, sampler: &Sampler, count: usize) -> Vec<Rc<Sample>> {
        let mut samples: Vec<_> =
            sampler.samples().filter(|sample| sample.can_bound()).cloned().collect();
        samples.sort_by(|a, b| b.plain_bound(self.order).total_cmp(&a.plain_bound(self.order)));
        samples.truncate(count);
        samples
    }

    /// Applies the structured bound at as many of `samples` as are affordable. Highest first.
    fn use_structure(&mut self, layout: &Layout, samples: &[Rc<Sample>]) -> Vec<Height> {
        let balanced = self.bounds.balanced;
        let work = balanced.unknowns() as f64
            * (STRUCTURED_CUBE_COST * (layout.columns() as f64).powi(3) + STRUCTURED_FIXED_COST);
        let mut heights = Vec::new();
        for sample in samples.iter().take((STRUCTURED_WORK / work) as usize) {
            let has_hope = self.tolerance.is_infinite()
                || self.would_serve(STRUCTURE_GAIN * sample.plain_bound(self.order));
            if !(has_hope && self.clock.can_afford(work) && self.is_open()) {
                break;
            }
            self.clock.spend(work);
            let changes = Changes::new(balanced, layout, sample);
            self.bounds.raise_all(|order| changes.bound(order));
            let mut bound = changes.bound(self.order);
            if self.would_serve(SHARPENING_GAIN * bound) && self.is_open() {
                self.clock.spend(SHARPENING_COST * work);
                bound = bound.max(changes.sharp_bound(self.order));
                self.bounds.raise(self.order, bound);
            }
            heights.extend(bound.is_finite().then_some(Height { bound, point: sample.point }));
        }
        heights.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        heights
    }

    /// The structured bound has narrow peaks in z. Seeks one by pattern search, if it is in reach.
    fn seek_peak(&mut self, sampler: &mut Sampler, mut best: Height) {
        if !self.would_serve(PEAK_GAIN * best.bound) || sampler.is_constant() {
            return;
        }
        let (end, mut step) = (self.clock.spent() + PEAK_WORK, FIRST_PEAK_STEP);
        while step > LEAST_PEAK_STEP && self.clock.spent() < end && self.is_open() {
            let around = [Complex64::ONE, Complex64::I, -Complex64::ONE, -Complex64::I]
                .map(|direction| best.point * (direction * step).exp());
            let sample =
                |point| sampler.at(point, self.clock).filter(Sample::can_bound).map(Rc::new);
            let samples: Vec<_> = around.into_iter().filter_map(sample).collect();
            match self.use_structure(&sampler.layout, &samples).first() {
                Some(&height) if height.bound > LEAST_STEP_GAIN * best.bound => best = height,
                _ => step /= 2.0,
            }
        }
    }
}
