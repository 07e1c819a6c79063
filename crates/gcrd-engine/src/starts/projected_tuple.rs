//! Moving the coefficients themselves onto a tuple with a GCRD, without knowing its degree.
//!
//! With l and v in the left and right spaces of the r smallest singular values of the scaled V(z),
//! such a tuple has lᴴ·V(z)·v = 0 at every point. The equations are redundant and their rank is
//! unknown, so each linearised step is damped in proportion to the residual. For n
//! coefficients that may move, a step costs O(n³).

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_poly::{Complex64, euclidean_norm};
use gcrd_svd::Qr;
use gcrd_sylvester::{Layout, multiply_jet_in};
use ndarray::{Array2, ShapeBuilder};

use crate::evidence::sampler::{Sample, Sampler};
use crate::problem::balanced::Balanced;

/// Convergence is nearly quadratic, so more steps mean failure.
const MOST_PROJECTIONS: usize = 14;

/// Equations for each unknown.
const STEP_OVERSAMPLING: usize = 3;

/// The damping relative to the residual. Redundant equations have singular values of the
/// residual's size, which must not be inverted.
const DAMPING: f64 = 3.0;

/// Less damping than this amplifies rounding.
const LEAST_DAMPING: f64 = 3e-8;

/// A projection succeeds if it reaches rounding, or multiplies the residual by at most this.
const REQUIRED_REDUCTION: f64 = 1e-3;

/// The bound on rounding is pessimistic. A residual below `NEAR_ROUNDING` times it counts as zero,
/// and the steps end below `UNDER_ROUNDING` times it.
const NEAR_ROUNDING: f64 = 10.0;
const UNDER_ROUNDING: f64 = 0.02;

/// A step is idle unless it multiplies the least residual so far by `PROGRESS` or less. The
/// projection ends after `MOST_IDLE_STEPS` of those in a row.
const PROGRESS: f64 = 0.7;
const MOST_IDLE_STEPS: usize = 2;

/// The steps do not take the shortest way, so they may move the tuple by this many times the
/// cutoff.
const DETOUR: f64 = 3.0;

/// The least points on each circle.
const STEP_POINTS: usize = 3;

/// A tuple near the problem's with a GCRD of this order, or `None` if none was reached within `cutoff`.
pub(crate) fn project(
    balanced: &Balanced,
    order: usize,
    cutoff: f64,
    clock: &Clock,
) -> Option<Vec<ComplexOperator>> {
    let unknowns = balanced.real_unknowns();
    let radii = balanced.radii().circles();
    let points =
        (STEP_OVERSAMPLING * unknowns).div_ceil(2 * order * order * radii.len()).max(STEP_POINTS);
    let mut moves = vec![0.0; unknowns];
    let mut best: Option<(f64, Vec<ComplexOperator>)> = None;
    let (mut idle_steps, mut first_residual, mut goal) = (0, None, 0.0);
    for _ in 0..MOST_PROJECTIONS {
        let tuple = moved(balanced, &moves);
        let mut sampler = Sampler::new(balanced, &tuple, 0);
        let samples = sampler.on_circles(radii, points, clock);
        let strongest_signal =
            samples.iter().map(|sample| sample.signal(order)).fold(0.0, f64::max);
        let mean = |value: &dyn Fn(&Sample) -> f64| {
            euclidean_norm(samples.iter().map(|s| value(s) * s.signal(order)))
                / euclidean_norm(samples.iter().map(|s| s.signal(order)))
        };
        let (residual, rounding) =
            (mean(&|sample| sample.noise(order)), mean(&|sample| sample.rounding));
        let distance = euclidean_norm(moves.iter().copied());

        let first = *first_residual.get_or_insert(residual);
        goal = (REQUIRED_REDUCTION * first).max(NEAR_ROUNDING * rounding);
        let least = best.as_ref().map_or(f64::INFINITY, |best| best.0);
        idle_steps = if residual < PROGRESS * least { 0 } else { idle_steps + 1 };
        if residual < least && distance <= DETOUR * cutoff {
            best = Some((residual, tuple));
        }
        let has_converged = residual <= UNDER_ROUNDING * rounding;
        let has_diverged = distance > DETOUR * cutoff || !residual.is_finite();
        if has_converged || has_diverged || idle_steps == MOST_IDLE_STEPS {
            break;
        }
        let pairs = (STEP_OVERSAMPLING * unknowns)
            .div_ceil(samples.len())
            .min(2 * order * order - 1)
            .max(1);
        if !clock.factor(2 * pairs * samples.len() + unknowns, unknowns) {
            break;
        }
        let mut system = System {
            balanced,
            layout: &sampler.layout,
            strongest_signal,
            rows: vec![],
            targets: vec![],
            random: fastrand::Rng::with_seed(0),
        };
        samples.iter().for_each(|sample| (0..pairs).for_each(|_| system.push(sample, order)));
        // Rounding must not move the tuple further than the noise does.
        let least_damping =
            LEAST_DAMPING.max(f64::EPSILON * (system.targets.len() as f64).sqrt() / first);
        moves
            .iter_mut()
            .zip(system.step(unknowns, least_damping))
            .for_each(|(sum, step)| *sum += step);
    }
    best.filter(|best| best.0 < goal).map(|best| best.1)
}

fn moved(balanced: &Balanced, moves: &[f64]) -> Vec<ComplexOperator> {
    let mut moves = moves.iter();
    let each = balanced.values.iter().zip(&balanced.cover);
    each.map(|(value, cover)| {
        value
            + &cover.to_operator(balanced.ring.field, cover.shape(), |_, w| {
                w * moves.next().unwrap_or(&0.0)
            })
    })
    .collect()
}

/// The linearised equations, row by row.
struct System<'a> {
    balanced: &'a Balanced,
    layout: &'a Layout,
    strongest_signal: f64,
    rows: Vec<Complex64>,
    targets: Vec<Complex64>,
    random: fastrand::Rng,
}

impl System<'_> {
    /// Adds the equation for one random pair l, v.
    fn push(&mut self, sample: &Sample, order: usize) {
        let right = sample.mixed_null_vector(order, &mut self.random);
        let left = self.left_vector(sample, order);
        // What the linearisation leaves out is inversely proportional to the signal.
        let trust = sample.signal(order) / self.strongest_signal;
        let svd = &sample.svd;
        let share = |k: usize| {
            let from_left: Complex64 =
                left.iter().zip(svd.left.column(k)).map(|(l, u)| l * u).sum();
            from_left
                * svd.values[k]
                * svd.right.row(k).iter().zip(&right).map(|(row, v)| row * v).sum::<Complex64>()
        };
        self.targets.push(
            -(svd.values.len() - order..svd.values.len()).map(share).sum::<Complex64>() * trust,
        );

        let solution: Vec<Complex64> =
            right.iter().zip(sample.scaling.columns()).map(|(v, scale)| v * scale).collect();
        let weights: Vec<Complex64> =
            left.iter().zip(sample.scaling.rows()).map(|(l, scale)| l * (scale * trust)).collect();
        for (cover, block) in self.balanced.cover.iter().zip(self.layout.blocks()) {
            for i in 0..=cover.shape().order {
                let mut jet = solution[i..i + block.len()].to_vec();
                for &w in cover.row(i) {
                    if w != 0.0 {
                        let terms = jet.iter().zip(&weights[block.clone()]).map(|(x, l)| x * l);
                        let slope = terms.sum::<Complex64>() * w;
                        self.rows.extend(
                            self.balanced.ring.field.basis().iter().map(|unit| unit * slope),
                        );
                    }
                    multiply_jet_in(self.balanced.ring.algebra, &mut jet, sample.point);
                }
            }
        }
    }

    /// The conjugate of a random unit vector orthogonal to the large left singular vectors. With
    /// more than two operators, that space is larger than the small singular vectors span.
    fn left_vector(&mut self, sample: &Sample, order: usize) -> Vec<Complex64> {
        let mut vector: Vec<Complex64> =
            (0..self.layout.rows()).map(|_| (self.random.f64() - 0.5).into()).collect();
        for column in sample.svd.left.columns().into_iter().take(self.layout.columns() - order) {
            let along: Complex64 = vector.iter().zip(column).map(|(x, u)| x * u).sum();
            vector.iter_mut().zip(column).for_each(|(x, u)| *x -= along * u.conj());
        }
        let length = vector.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        vector.iter().map(|x| x / length).collect()
    }

    fn step(&self, unknowns: usize, least_damping: f64) -> Vec<f64> {
        let count = self.targets.len();
        let targets: Vec<f64> = self.targets.iter().flat_map(|x| [x.re, x.im]).collect();
        let damping = DAMPING * euclidean_norm(targets.iter().copied())
            / self.strongest_signal.min(1.0)
            + least_damping;
        let matrix =
            Array2::from_shape_fn((2 * count + unknowns, unknowns).f(), |(row, column)| match self
                .rows
                .get(row / 2 * unknowns + column)
            {
                Some(x) => [x.re, x.im][row % 2],
                None => damping * f64::from(row == 2 * count + column),
            });
        Qr::new(matrix.view()).solve(&targets)
    }
}
