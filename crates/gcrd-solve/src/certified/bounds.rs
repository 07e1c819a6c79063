//! Lower bounds for every order, tightened on demand by ever costlier means.

use std::rc::Rc;

use gcrd_reconstruct::Radii;

use super::edges::Edges;
use super::frame::Frame;
use super::sampler::{Sample, Sampler};
use super::structured_bound::{projected_variances, structured_bound};
use crate::budget::Budget;

/// The structured bound is rarely more than this above the plain one.
const STRUCTURE_GAIN: f64 = 1e4;

/// The most work for one round of structured bounds, in floating-point operations.
const STRUCTURED_WORK: f64 = 1e9;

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
        self.use_structure(None, 2, order, tolerance);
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
            self.use_structure(Some(&wider), 12, order, tolerance);
        }
    }

    fn is_open(&self, order: usize, tolerance: f64) -> bool {
        self.get(order).is_some_and(|bound| bound <= tolerance) && !self.budget.is_over()
    }

    /// Applies the structured bound at the `count` samples that show `order` best.
    fn use_structure(
        &mut self,
        other: Option<&Sampler>,
        count: usize,
        order: usize,
        tolerance: f64,
    ) {
        if !self.is_open(order, tolerance) {
            return;
        }
        let sampler = other.unwrap_or(&self.sampler);
        let layout = sampler.layout.clone();
        let mut samples: Vec<Rc<Sample>> =
            sampler.samples().filter(|sample| sample.can_bound()).cloned().collect();
        let plain = |sample: &Sample| sample.noise(order) / sample.scaling.gain();
        samples.sort_by(|a, b| plain(b).total_cmp(&plain(a)));
        let unknowns: usize = self.frame.cover.iter().map(|cover| cover.terms().count()).sum();
        let work = unknowns as f64 * (8.0 * (layout.columns() as f64).powi(3) + 1e4);
        for sample in samples.iter().take(count.min((STRUCTURED_WORK / work) as usize)) {
            let hopeless = self.frame.user_distance(STRUCTURE_GAIN * plain(sample)) < tolerance
                && tolerance.is_finite();
            if hopeless || !self.budget.can_afford(work) || !self.is_open(order, tolerance) {
                break;
            }
            self.budget.spend(work);
            let variances = projected_variances(self.frame, &layout, sample);
            (1..self.proved.len())
                .for_each(|order| self.raise(order, structured_bound(&variances, sample, order)));
        }
    }

    fn raise(&mut self, order: usize, bound: f64) {
        if bound.is_finite() {
            self.proved[order..].iter_mut().for_each(|proved| *proved = proved.max(bound));
        }
    }
}
