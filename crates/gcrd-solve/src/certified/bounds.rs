//! Lower bounds for every order, tightened on demand by ever costlier means.

use std::rc::Rc;

use gcrd_poly::Complex64;
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Layout;

use super::edges::Edges;
use super::frame::Frame;
use super::sampler::{Sample, Sampler};
use super::structured_bound::Changes;
use crate::Answer;
use crate::budget::Budget;

/// The structured bound is rarely more than this above the plain one.
const STRUCTURE_GAIN: f64 = 1e4;

/// The most work for one round of structured bounds, in floating-point operations.
const STRUCTURED_WORK: f64 = 1e9;

/// How many peaks of the structured bound are climbed, and the most that a climb usually gains.
const CLIMBS: usize = 4;
const CLIMB_GAIN: f64 = 10.0;

/// The same for the sharpened bound over the structured one, and its cost in the same terms.
const SHARPENING_GAIN: f64 = 3.0;
const SHARPENING_COST: f64 = 4.0;

/// The most shifts that are added to the least number.
const MOST_EXTRA_SHIFTS: usize = 24;

pub(crate) struct Bounds<'a> {
    pub(crate) frame: &'a Frame,
    pub(crate) budget: &'a Budget,
    pub(crate) sampler: Sampler,
    pub(crate) edges: Option<Edges>,
    /// By order: what is proved beyond the sampler's own bounds.
    proved: Vec<f64>,
}

impl<'a> Bounds<'a> {
    /// Takes the first sample, which settles most coprime problems.
    pub(crate) fn new(frame: &'a Frame, budget: &'a Budget, most_order: usize) -> Self {
        let mut sampler = Sampler::new(frame, &frame.values, 0);
        if most_order > 0 {
            sampler.on_circles(&[frame.first_radius()], 1, budget);
        }
        Self { frame, budget, sampler, edges: None, proved: vec![0.0; most_order + 1] }
    }

    /// A lower bound on the user's distance to a GCRD of this order or higher; `None` if there can
    /// be none.
    pub(crate) fn get(&self, order: usize) -> Option<f64> {
        (order < self.proved.len()).then(|| self.frame.user_distance(self.own(order)).min(f64::MAX))
    }

    /// Whether `answer` lies no nearer than is proved for its order.
    pub(crate) fn admits(&self, answer: &Answer) -> bool {
        self.get(answer.order()).is_some_and(|bound| bound <= answer.distance)
    }

    /// Adds the edges, which pay where uncertainties are flat. Singular values below `floor` are noise.
    pub(crate) fn look_at_edges(&mut self, floor: f64) {
        if self.edges.is_none() && self.frame.normwise && self.frame.least_degree() > 0 {
            let edges = Edges::new(self.frame, floor, self.budget);
            (1..self.proved.len())
                .for_each(|order| self.raise(order, edges.at_infinity().bound(order)));
            self.edges = Some(edges);
        }
    }

    /// How strongly the singular values point at this order, if those below `floor` are all noise.
    pub(crate) fn gap(&self, order: usize, floor: f64) -> f64 {
        let plain = |order| {
            self.edges
                .iter()
                .map(|edges| edges.at_infinity().bound(order))
                .fold(self.sampler.bound(order), f64::max)
        };
        plain(order + 1) / (plain(order) + floor)
    }

    /// The bound in the frame's units, also beyond the highest possible order.
    pub(crate) fn own(&self, order: usize) -> f64 {
        self.sampler.bound(order).max(self.proved.get(order).copied().unwrap_or(0.0))
    }

    /// Samples each circle, until the bound for `order` exceeds `tolerance`.
    pub(crate) fn tighten(&mut self, order: usize, tolerance: f64) {
        if let Some(edges) = self.edges.as_ref().filter(|_| self.is_open(order, tolerance)) {
            self.raise(order, edges.structured_bound(order));
        }
        for (count, &radius) in (1..=2).flat_map(|count| {
            self.frame.radii().circles().iter().map(move |radius| (count, radius))
        }) {
            if self.is_open(order, tolerance) {
                self.sampler.on_circles(&[radius], count, self.budget);
            }
        }
        let (layout, samples) =
            (self.sampler.layout.clone(), best_samples(&self.sampler, order, 2));
        self.use_structure(&layout, &samples, order, tolerance);
    }

    /// The same with points far in and far out, and with more shifts.
    pub(crate) fn tighten_hard(&mut self, order: usize, tolerance: f64) {
        let own = Radii::of(&self.frame.values);
        let inner = own.circles().first().copied().unwrap_or(1.0).min(0.25);
        let outer = own.circles().last().copied().unwrap_or(1.0).max(2.0);
        let mut radii = Radii::between(inner, outer).circles().to_vec();
        radii.extend([
            inner / 3.0,
            outer * 3.0,
            inner / 10.0,
            outer * 10.0,
            inner / 100.0,
            outer * 100.0,
        ]);
        let extra = self.sampler.layout.columns().min(MOST_EXTRA_SHIFTS);
        for extra in [0, extra / 2, 3 * extra / 2] {
            let mut wider = Sampler::new(self.frame, &self.frame.values, extra);
            let end = self.budget.spent() + STRUCTURED_WORK / 2.0;
            for (count, &radius) in
                (1..=4).flat_map(|count| radii.iter().map(move |radius| (count, radius)))
            {
                if self.is_open(order, tolerance) && self.budget.spent() < end {
                    wider.on_circles(&[radius], count, self.budget);
                    (1..self.proved.len()).for_each(|order| self.raise(order, wider.bound(order)));
                }
            }
            let peaks = self.use_structure(
                &wider.layout,
                &best_samples(&wider, order, 12),
                order,
                tolerance,
            );
            for &(bound, point) in peaks.iter().take(CLIMBS) {
                self.climb(&mut wider, (bound, point), order, tolerance);
            }
        }
    }

    fn is_open(&self, order: usize, tolerance: f64) -> bool {
        self.get(order).is_some_and(|bound| bound <= tolerance) && !self.budget.is_over()
    }

    /// Applies the structured bound at as many of `samples` as are affordable. Returns the bound for
    /// `order` at each point, highest first.
    fn use_structure(
        &mut self,
        layout: &Layout,
        samples: &[Rc<Sample>],
        order: usize,
        tolerance: f64,
    ) -> Vec<(f64, Complex64)> {
        let (work, mut peaks) = (
            self.frame.unknowns() as f64 * (8.0 * (layout.columns() as f64).powi(3) + 1e4),
            Vec::new(),
        );
        for sample in samples.iter().take((STRUCTURED_WORK / work) as usize) {
            let hope = self.frame.user_distance(STRUCTURE_GAIN * plain_bound(sample, order));
            if hope < tolerance && tolerance.is_finite()
                || !self.budget.can_afford(work)
                || !self.is_open(order, tolerance)
            {
                break;
            }
            self.budget.spend(work);
            let changes = Changes::new(self.frame, layout, sample);
            (1..self.proved.len()).for_each(|order| self.raise(order, changes.bound(order)));
            let mut bound = changes.bound(order);
            if self.frame.user_distance(SHARPENING_GAIN * bound) > tolerance
                && self.is_open(order, tolerance)
            {
                self.budget.spend(SHARPENING_COST * work);
                bound = bound.max(changes.sharp_bound(order));
                self.raise(order, bound);
            }
            peaks.push((bound, sample.point));
        }
        peaks.retain(|peak| peak.0.is_finite());
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
        peaks
    }

    /// The structured bound has narrow peaks in z. Climbs one by pattern search, if it is in reach.
    fn climb(
        &mut self,
        sampler: &mut Sampler,
        mut best: (f64, Complex64),
        order: usize,
        tolerance: f64,
    ) {
        let in_reach =
            self.frame.user_distance(CLIMB_GAIN * best.0) > tolerance && !sampler.is_constant();
        let (end, mut step) = (self.budget.spent() + STRUCTURED_WORK / 5.0, 0.3);
        while in_reach && step > 0.01 && self.budget.spent() < end && self.is_open(order, tolerance)
        {
            let around = [Complex64::ONE, Complex64::I, -Complex64::ONE, -Complex64::I]
                .map(|direction| best.1 * (direction * step).exp());
            let samples: Vec<_> = around
                .into_iter()
                .filter_map(|point| {
                    sampler.at(point, self.budget).filter(Sample::can_bound).map(Rc::new)
                })
                .collect();
            match self.use_structure(&sampler.layout, &samples, order, tolerance).first() {
                Some(&peak) if peak.0 > 1.01 * best.0 => best = peak,
                _ => step /= 2.0,
            }
        }
    }

    fn raise(&mut self, order: usize, bound: f64) {
        if bound.is_finite() {
            self.proved[order..].iter_mut().for_each(|proved| *proved = proved.max(bound));
        }
    }
}

fn plain_bound(sample: &Sample, order: usize) -> f64 {
    sample.noise(order) / sample.scaling.gain()
}

/// The `count` samples that show `order` best.
fn best_samples(sampler: &Sampler, order: usize, count: usize) -> Vec<Rc<Sample>> {
    let mut samples: Vec<_> =
        sampler.samples().filter(|sample| sample.can_bound()).cloned().collect();
    samples.sort_by(|a, b| plain_bound(b, order).total_cmp(&plain_bound(a, order)));
    samples.truncate(count);
    samples
}
