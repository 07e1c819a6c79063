//! The means of raising one order's bound above a tolerance, from the cheapest to the costliest.
//! Each stops as soon as it has.

use std::rc::Rc;

use gcrd_poly::Complex64;
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Layout;

use super::Bounds;
use super::structured::Changes;
use crate::engine::evidence::Evidence;
use crate::engine::evidence::sampler::{Sample, Sampler};
use crate::types::budget::Budget;

/// The structured bound is rarely more than this above the plain one.
const STRUCTURE_GAIN: f64 = 1e4;

/// The most work for one round of structured bounds.
const STRUCTURED_WORK: f64 = 1e9;

/// Its work for each coefficient: this times the cube of the columns, and this much whatever the size.
const STRUCTURED_COST: (f64, f64) = (8.0, 1e4);

/// At infinity it costs the fourth power of the columns, so it is left out above this many.
const MOST_EDGE_COLUMNS: usize = 100;

/// The sharpened bound is rarely more than this above the structured one, and costs this many times it.
const SHARPENING_GAIN: f64 = 3.0;
const SHARPENING_COST: f64 = 10.0;

/// The points on each circle, and how many of the best get the structured bound: at first, and in
/// the wide search.
const NEAR_POINTS: (usize, usize) = (2, 2);
const WIDE_POINTS: (usize, usize) = (4, 12);

/// The wide search covers at least these radii, and adds circles these factors beyond either end.
const WIDE_RADII: (f64, f64) = (0.25, 2.0);
const FAR_FACTORS: [f64; 3] = [3.0, 10.0, 100.0];

/// More shifts often raise the singular values. Half of up to this many are added, and then three halves.
const MOST_EXTRA_SHIFTS: usize = 24;

/// The most work for the samples with one number of shifts.
const SAMPLING_WORK: f64 = 5e8;

/// How many peaks are sought, the most that one usually gains, and the most work for one.
const PEAKS: usize = 4;
const PEAK_GAIN: f64 = 10.0;
const PEAK_WORK: f64 = 2e8;

/// The first and the least step in log z. A step must gain this factor, or it is halved.
const PEAK_STEPS: (f64, f64) = (0.3, 0.01);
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
    pub(crate) budget: &'a Budget,
    pub(crate) order: usize,
    pub(crate) tolerance: f64,
}

impl Tightening<'_, '_> {
    /// The structured bound at infinity, a few samples on each circle, and the structured bound at
    /// the best of them.
    pub(crate) fn on_circles(&mut self, evidence: &mut Evidence) {
        if let Some(top) = evidence.edges.as_ref().map(|edges| &edges.top) {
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
        for count in 1..=NEAR_POINTS.0 {
            for &radius in self.bounds.balanced.radii().circles() {
                if self.is_open() {
                    evidence.sampler.on_circles(&[radius], count, self.budget);
                    self.bounds.absorb(evidence);
                }
            }
        }
        self.use_structure(
            &evidence.sampler.layout,
            &self.best_samples(&evidence.sampler, NEAR_POINTS.1),
        );
    }

    /// The same with points far in and far out, with more shifts, and at the peaks between the points.
    pub(crate) fn widely(&mut self, evidence: &mut Evidence) {
        let balanced = self.bounds.balanced;
        let own = Radii::in_algebra(balanced.ring.algebra, &balanced.values);
        let inner = own.circles().iter().copied().fold(WIDE_RADII.0, f64::min);
        let outer = own.circles().iter().copied().fold(WIDE_RADII.1, f64::max);
        let mut radii = Radii::between(inner, outer).circles().to_vec();
        radii.extend(FAR_FACTORS.iter().flat_map(|factor| [inner / factor, outer * factor]));
        let extra = evidence.sampler.layout.columns().min(MOST_EXTRA_SHIFTS);
        for extra in [0, extra / 2, 3 * extra / 2] {
            let mut wider = Sampler::new(balanced, &balanced.values, extra);
            let end = self.budget.spent() + SAMPLING_WORK;
            for (count, &radius) in (1..=WIDE_POINTS.0)
                .flat_map(|count| radii.iter().map(move |radius| (count, radius)))
            {
                if self.is_open() && self.budget.spent() < end {
                    wider.on_circles(&[radius], count, self.budget);
                    self.bounds.raise_all(|order| wider.bound(order));
                }
            }
            let heights =
                self.use_structure(&wider.layout, &self.best_samples(&wider, WIDE_POINTS.1));
            heights.into_iter().take(PEAKS).for_each(|height| self.seek_peak(&mut wider, height));
        }
    }

    fn is_open(&self) -> bool {
        self.bounds.allows(self.order, self.tolerance) && !self.budget.is_over()
    }

    /// Whether a bound of this size, in the frame's units, would close the order.
    fn would_close(&self, bound: f64) -> bool {
        self.bounds.balanced.user_distance(bound) > self.tolerance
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
            * (STRUCTURED_COST.0 * (layout.columns() as f64).powi(3) + STRUCTURED_COST.1);
        let mut heights = Vec::new();
        for sample in samples.iter().take((STRUCTURED_WORK / work) as usize) {
            let has_hope = self.tolerance.is_infinite()
                || self.would_close(STRUCTURE_GAIN * sample.plain_bound(self.order));
            if !(has_hope && self.budget.can_afford(work) && self.is_open()) {
                break;
            }
            self.budget.spend(work);
            let changes = Changes::new(balanced, layout, sample);
            self.bounds.raise_all(|order| changes.bound(order));
            let mut bound = changes.bound(self.order);
            if self.would_close(SHARPENING_GAIN * bound) && self.is_open() {
                self.budget.spend(SHARPENING_COST * work);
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
        if !self.would_close(PEAK_GAIN * best.bound) || sampler.is_constant() {
            return;
        }
        let (end, mut step) = (self.budget.spent() + PEAK_WORK, PEAK_STEPS.0);
        while step > PEAK_STEPS.1 && self.budget.spent() < end && self.is_open() {
            let around = [Complex64::ONE, Complex64::I, -Complex64::ONE, -Complex64::I]
                .map(|direction| best.point * (direction * step).exp());
            let sample =
                |point| sampler.at(point, self.budget).filter(Sample::can_bound).map(Rc::new);
            let samples: Vec<_> = around.into_iter().filter_map(sample).collect();
            match self.use_structure(&sampler.layout, &samples).first() {
                Some(&height) if height.bound > LEAST_STEP_GAIN * best.bound => best = height,
                _ => step /= 2.0,
            }
        }
    }
}
