//! The degree sweep: for one order, the divisor of each degree that fits the null spaces best.
//!
//! A divisor h = Σ pᵢ·Dⁱ annihilates each shared solution, so Σ pᵢ(z)·vᵢ = 0 for each null vector v of V(z). These
//! equations are linear in the coefficients of h. The misfit is their least singular value.
//!
//! Its misfit falls to the noise at the right degree. Each degree is a least-squares problem in
//! (order + 1)·(degree + 1) unknowns, and extends the factorization of the last where it can.

use std::rc::Rc;

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_reconstruct::{DivisorLadder, NullSpace};
use gcrd_sylvester::{Field, Shape};

use super::sampler::{Sample, Sampler};
use crate::problem::balanced::Balanced;

/// A degree is clear if the misfit falls by this factor there, as it does from a wrong degree to the noise. A clear
/// degree is tried before any higher one is computed.
pub(crate) const CLEAR_FALL: f64 = 1e3;

/// A misfit this small is rounding, so no higher degree can fit better.
const EXACT_MISFIT: f64 = 1e-15;

/// Degree 0 has no misfit before it, and is clear if its own is below this.
const CLEAR_FIRST_MISFIT: f64 = 1e-12;

/// The sweep has reached the noise once the misfit is below `NOISE_MISFIT`, and has fallen by less
/// than `LEVEL_FALL` over the last four degrees.
const NOISE_MISFIT: f64 = 1e-6;
const LEVEL_FALL: f64 = 3.0;

/// The fall of the misfit that is assumed after the last degree computed.
const UNSEEN_FALL: f64 = 2.0;

/// The fewest null vectors taken at each point. Constant coefficients give one point only, which
/// needs more.
const LEAST_VECTORS: usize = 2;
const LEAST_CONSTANT_VECTORS: usize = 24;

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

/// The divisor of one degree that fits the null spaces best.
pub struct Candidate {
    /// The divisor, at an arbitrary scale.
    pub divisor: ComplexOperator,
    pub(crate) shape: Shape,
    /// Whether the misfit singled out this degree.
    pub(crate) has_clear_degree: bool,
    pub(crate) misfit: f64,
    /// By what factor the misfit fell at this degree.
    pub fall: f64,
}

/// Divisors of one order, the most promising degree first.
pub struct DegreeSweep {
    sweep: Option<DivisorLadder>,
    field: Field,
    reweighted: bool,
    order: usize,
    most_degree: usize,
    /// Up to here the sweep goes on even if the misfit has levelled off.
    sure_degree: usize,
    hint: Option<usize>,
    misfits: Vec<f64>,
    /// The divisor of each degree; `None` once it is handed out.
    divisors: Vec<Option<ComplexOperator>>,
}

impl DegreeSweep {
    pub(crate) fn new(
        balanced: &Balanced,
        sampler: &mut Sampler,
        order: usize,
        plan: Plan<'_>,
        clock: &Clock,
    ) -> Self {
        let field = balanced.ring.field;
        let unknowns = field.dimension(Shape { order, degree: plan.most_degree });
        let wanted = (plan.oversampling * unknowns as f64).ceil() as usize;
        let per_vector = (sampler.layout.columns() - order) * if sampler.is_real() { 1 } else { 2 };
        let points = wanted.div_ceil(per_vector * order * plan.radii.len()).max(plan.least_points);
        let samples: Vec<Rc<Sample>> = sampler.on_circles(plan.radii, points, clock);
        let least_vectors =
            if sampler.is_constant() { LEAST_CONSTANT_VECTORS } else { LEAST_VECTORS };
        let vectors = wanted.div_ceil(per_vector * samples.len().max(1)).max(least_vectors);
        let mut random = fastrand::Rng::with_seed(0);
        let spaces =
            samples.iter().map(|sample| sample.null_space(order, vectors, &mut random)).collect();
        let reweighted = plan.radii.len() > 1 && !sampler.is_constant();
        let sweep = (!samples.is_empty()).then(|| match reweighted {
            true => DivisorLadder::reweighted(spaces, order, balanced.radii()),
            false => DivisorLadder::new(spaces, order, plan.hint.unwrap_or(plan.most_degree / 2)),
        });
        Self {
            sweep,
            field,
            reweighted,
            order,
            most_degree: plan.most_degree,
            sure_degree: balanced.least_degree(),
            hint: plan.hint,
            misfits: vec![],
            divisors: vec![],
        }
    }

    /// The sweep up to `shape` for null spaces of a real operator that were found by other means. They are weighed for
    /// the `usual` degree.
    pub fn of_null_spaces(spaces: Vec<NullSpace>, shape: Shape, usual: usize) -> Self {
        Self {
            sweep: (!spaces.is_empty()).then(|| DivisorLadder::new(spaces, shape.order, usual)),
            field: Field::Real,
            reweighted: false,
            order: shape.order,
            most_degree: shape.degree,
            sure_degree: 0,
            hint: None,
            misfits: vec![],
            divisors: vec![],
        }
    }

    /// Makes `degree` the next one, if it is still untried.
    pub(crate) fn prefer(&mut self, degree: usize) {
        self.hint = Some(degree);
    }

    /// Computes the next degree; `false` at the end of the sweep.
    fn ascend(&mut self, clock: &Clock) -> bool {
        let Some(sweep) = &mut self.sweep else { return false };
        let block = self.field.parts() * (self.order + 1);
        let columns = block * (self.misfits.len() + 1);
        // Without reweighting only the new block is factored, at the cost of a square this wide.
        let width = if self.reweighted { columns } else { (2 * columns * block).isqrt() };
        let fits_already = self.misfits.last().is_some_and(|&misfit| misfit < EXACT_MISFIT);
        let levelled_off = self.misfits.len() > self.sure_degree
            && match self.misfits[..] {
                [.., earlier, _, _, _, last] => last < NOISE_MISFIT && earlier < LEVEL_FALL * last,
                _ => false,
            };
        let is_finished = self.misfits.len() > self.most_degree || fits_already || levelled_off;
        if is_finished || !clock.factor(sweep.equations(), width) {
            self.sweep = None;
            return false;
        }
        let (divisor, misfit) = sweep.next_divisor();
        if !misfit.is_finite() {
            self.sweep = None;
            return false;
        }
        self.misfits.push(misfit.max(f64::MIN_POSITIVE));
        self.divisors.push(Some(divisor));
        true
    }

    /// By what factor the misfit fell at this degree.
    fn fall(&self, degree: usize) -> f64 {
        match degree {
            0 => (CLEAR_FALL * CLEAR_FIRST_MISFIT / self.misfits[0]).max(LEVEL_FALL),
            _ => self.misfits[degree - 1] / self.misfits[degree],
        }
    }

    /// The right degree falls much, and is followed by little.
    fn promise(&self, degree: usize) -> f64 {
        let has_next = degree + 1 < self.misfits.len();
        let next = if has_next { self.fall(degree + 1).max(1.0) } else { UNSEEN_FALL };
        self.fall(degree) / next.sqrt()
    }

    fn take(&mut self, degree: usize, has_clear_degree: bool) -> Option<Candidate> {
        let shape = Shape { order: self.order, degree };
        let (divisor, misfit) = (self.divisors[degree].take()?, self.misfits[degree]);
        Some(Candidate { divisor, shape, has_clear_degree, misfit, fall: self.fall(degree) })
    }

    /// The most promising degree that is still untried.
    pub fn next(&mut self, clock: &Clock) -> Option<Candidate> {
        while self.ascend(clock) {
            let degree = self.misfits.len() - 1;
            let has_clear_degree = self.fall(degree) > CLEAR_FALL;
            if has_clear_degree || self.hint == Some(degree) {
                return self.take(degree, has_clear_degree);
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
