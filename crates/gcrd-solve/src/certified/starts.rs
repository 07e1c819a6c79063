//! First divisors from null spaces, to start a refinement from.

use std::rc::Rc;

use gcrd_ore::Operator;
use gcrd_reconstruct::DivisorLadder;
use gcrd_sylvester::Shape;

use super::frame::Frame;
use super::sampler::{Sample, Sampler};
use crate::budget::Budget;

/// A misfit that falls by this factor in one degree is tried before any higher degree is computed.
const SHARP_DROP: f64 = 1e3;

/// A misfit this small is rounding, so no higher degree can fit better.
const EXACT_MISFIT: f64 = 1e-15;

/// Where the null spaces are taken, and how many.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub(crate) radii: &'a [f64],
    pub(crate) least_points: usize,
    /// Equations for each unknown of the highest degree.
    pub(crate) oversampling: f64,
    pub(crate) most_degree: usize,
    /// A degree to try first, known by other means.
    pub(crate) hint: Option<usize>,
}

pub(crate) struct Start {
    pub(crate) divisor: Operator,
    pub(crate) shape: Shape,
    /// Whether the misfit singled out this degree.
    pub(crate) sharp: bool,
    pub(crate) misfit: f64,
}

/// Divisors of one order, the most promising degree first.
pub(crate) struct Starts<'a> {
    ladder: Option<DivisorLadder>,
    reweighted: bool,
    order: usize,
    most_degree: usize,
    /// Up to here the ladder climbs even if the misfit has levelled off.
    sure_degree: usize,
    hint: Option<usize>,
    misfits: Vec<f64>,
    /// By degree; `None` once handed out.
    divisors: Vec<Option<Operator>>,
    budget: &'a Budget,
}

impl<'a> Starts<'a> {
    pub(crate) fn new(
        frame: &Frame,
        sampler: &mut Sampler,
        order: usize,
        plan: Plan<'_>,
        budget: &'a Budget,
    ) -> Self {
        let wanted =
            (plan.oversampling * ((order + 1) * (plan.most_degree + 1)) as f64).ceil() as usize;
        let per_vector =
            (sampler.layout.columns() - order) * if sampler.is_constant() { 1 } else { 2 };
        let points = wanted.div_ceil(per_vector * order * plan.radii.len()).max(plan.least_points);
        let samples: Vec<Rc<Sample>> = sampler.on_circles(plan.radii, points, budget);
        let least_vectors = if sampler.is_constant() { 24 } else { 2 };
        let vectors = wanted.div_ceil(per_vector * samples.len().max(1)).max(least_vectors);
        let mut random = fastrand::Rng::with_seed(0);
        let spaces =
            samples.iter().map(|sample| sample.null_space(order, vectors, &mut random)).collect();
        let reweighted = plan.radii.len() > 1 && !sampler.is_constant();
        let ladder = (!samples.is_empty()).then(|| match reweighted {
            true => DivisorLadder::reweighted(spaces, order, frame.radii()),
            false => DivisorLadder::new(spaces, order, plan.hint.unwrap_or(plan.most_degree / 2)),
        });
        Self {
            ladder,
            reweighted,
            order,
            most_degree: plan.most_degree,
            sure_degree: frame.least_degree(),
            hint: plan.hint,
            misfits: vec![],
            divisors: vec![],
            budget,
        }
    }

    /// Makes `degree` the next one, if it is still untried.
    pub(crate) fn prefer(&mut self, degree: usize) {
        self.hint = Some(degree);
    }

    /// Computes the next degree; `false` at the end of the ladder.
    fn climb(&mut self) -> bool {
        let Some(ladder) = &mut self.ladder else { return false };
        let columns = (self.order + 1) * (self.misfits.len() + 1);
        // Without reweighting only the new block is factored, at the cost of a square this wide.
        let width =
            if self.reweighted { columns } else { (2 * columns * (self.order + 1)).isqrt() };
        let fits_already = self.misfits.last().is_some_and(|&misfit| misfit < EXACT_MISFIT);
        let levelled_off = self.misfits.len() > self.sure_degree
            && matches!(self.misfits[..], [.., earlier, _, _, _, last] if last < 1e-6 && earlier < 3.0 * last);
        if self.misfits.len() > self.most_degree
            || fits_already
            || levelled_off
            || !self.budget.factor(ladder.equations(), width)
        {
            self.ladder = None;
            return false;
        }
        let Some(estimate) = ladder.next().filter(|estimate| estimate.misfit.is_finite()) else {
            self.ladder = None;
            return false;
        };
        self.misfits.push(estimate.misfit.max(f64::MIN_POSITIVE));
        self.divisors.push(Some(estimate.divisor));
        true
    }

    /// By what factor the misfit fell at this degree.
    fn drop(&self, degree: usize) -> f64 {
        match degree {
            // With nothing to fall from, degree 0 shows itself by a misfit at the level of rounding.
            0 => (1e3 * SHARP_DROP * EXACT_MISFIT / self.misfits[0]).max(3.0),
            _ => self.misfits[degree - 1] / self.misfits[degree],
        }
    }

    /// The right degree falls much, and is followed by little.
    fn promise(&self, degree: usize) -> f64 {
        let next =
            if degree + 1 < self.misfits.len() { self.drop(degree + 1).max(1.0) } else { 2.0 };
        self.drop(degree) / next.sqrt()
    }

    fn take(&mut self, degree: usize, sharp: bool) -> Option<Start> {
        let shape = Shape { order: self.order, degree };
        Some(Start {
            divisor: self.divisors[degree].take()?,
            shape,
            sharp,
            misfit: self.misfits[degree],
        })
    }
}

impl Iterator for Starts<'_> {
    type Item = Start;

    fn next(&mut self) -> Option<Start> {
        while self.climb() {
            let degree = self.misfits.len() - 1;
            let sharp = self.drop(degree) > SHARP_DROP;
            if sharp || self.hint == Some(degree) {
                return self.take(degree, sharp);
            }
        }
        if let Some(degree) =
            self.hint.filter(|&degree| self.divisors.get(degree).is_some_and(Option::is_some))
        {
            return self.take(degree, false);
        }
        let untried = (0..self.divisors.len()).filter(|&degree| self.divisors[degree].is_some());
        let best = untried.max_by(|&a, &b| self.promise(a).total_cmp(&self.promise(b)))?;
        self.take(best, false)
    }
}
