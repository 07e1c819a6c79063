//! Singular value decompositions of the equilibrated V(z), and the lower bounds that they prove.
//!
//! A tuple with a GCRD of order r makes V(z) lose r ranks at every z. So the root sum of squares of
//! the r smallest singular values, over the gain of the scaling, bounds the distance to it. A sample
//! of N columns costs O(N³).

use std::f64::consts::PI;
use std::rc::Rc;

use gcrd_limits::{Clock, MEMORY_BYTES};
use gcrd_ore::{Algebra, ComplexOperator, Operator, Parts};
use gcrd_poly::Complex64;
use gcrd_reconstruct::NullSpace;
use gcrd_svd::Svd;
use gcrd_sylvester::{Field, Layout, Scaling};
use ndarray::Array2;

use crate::problem::Ring;
use crate::problem::balanced::Balanced;
use crate::problem::sizes::LEAST_UNCERTAINTY;

/// Steps by this fraction of the circle, or of its upper half, never repeat, and spread evenly however many there are.
const GOLDEN_STEP: f64 = 0.618_033_988_749_895;

/// Each doubling of the radius turns the points by this share of π, so that no two circles have a
/// point in the same direction.
const CIRCLE_TURN: f64 = 0.29;

/// Every null vector has at least this weight in a random mixture of them.
const LEAST_WEIGHT: f64 = 0.2;

/// The memory for samples, and what each takes for an entry of V: two complex factors.
const KEPT_BYTES: usize = MEMORY_BYTES / 4;
const BYTES_PER_ENTRY: usize = 32;

/// The work of an SVD for each entry and column, and of scaling and evaluating for each entry.
const REAL_SVD_COST: f64 = 10.0;
const COMPLEX_SVD_COST: f64 = 100.0;
const SAMPLE_ENTRY_COST: f64 = 2000.0;

/// Beyond this product of scale factors, variances may have underflowed and the gain is not safe.
const LARGEST_FACTOR: f64 = 1e120;

/// Points are multiples of the inverse of this power of two, so that each z + s is exact.
const SHIFT_GRID: f64 = (1 << 24) as f64;

/// The decomposition at one point.
pub(crate) struct Sample {
    algebra: Algebra,
    field: Field,
    pub(crate) point: Complex64,
    pub(crate) scaling: Rc<Scaling>,
    pub(crate) svd: Svd<Complex64>,
    /// What rounding may have added to the singular values.
    pub(crate) rounding: f64,
}

struct Circle {
    radius: f64,
    /// The scaling of all its points; a recurrence needs one for each.
    scaling: Option<Rc<Scaling>>,
    /// The samples on the circle; `None` where the matrix left the range of double precision.
    samples: Vec<Option<Rc<Sample>>>,
}

/// Takes samples of one tuple on demand, and keeps them.
pub(crate) struct Sampler {
    algebra: Algebra,
    field: Field,
    pub(crate) layout: Layout,
    operators: Vec<ComplexOperator>,
    moduli: Vec<Operator>,
    uncertainties: Vec<Operator>,
    degree: usize,
    circles: Vec<Circle>,
    /// How many more samples fit in memory.
    room: usize,
    /// For each order, a lower bound on the distance, in balanced units.
    bounds: Vec<f64>,
}

impl Sampler {
    /// Samples `operators`, which have the problem's shapes, with `extra` shifts beyond the least.
    pub(crate) fn new(balanced: &Balanced, operators: &[ComplexOperator], extra: usize) -> Self {
        let each = balanced.values.iter().zip(&balanced.cover).zip(&balanced.operands);
        let uncertainties = each.map(|((value, cover), operand)| {
            let least = LEAST_UNCERTAINTY * operand.relative_uncertainty;
            Operator::from_fn(operand.shape.order, operand.shape.degree, |i, j| {
                let stated = cover.at(i, j);
                if stated > 0.0 { stated } else { least * value.coefficient(i, j).norm() }
            })
        });
        // A leading coefficient that is zero still takes its column.
        let orders = balanced.operands.iter().map(|operand| operand.shape.order);
        let outlines: Vec<_> = orders.map(|order| Operator::monomial(order, 0)).collect();
        let layout = Layout::in_algebra(balanced.ring.algebra, &outlines, extra);
        let room =
            (KEPT_BYTES / (BYTES_PER_ENTRY * layout.rows() * layout.columns()).max(1)).max(1);
        let bounds = vec![0.0; layout.columns() + 1];
        let (operators, uncertainties) = (operators.to_vec(), uncertainties.collect());
        let (Ring { algebra, field, .. }, degree) = (balanced.ring, balanced.degree());
        let moduli = operators.iter().map(Parts::moduli).collect();
        Self {
            algebra,
            field,
            layout,
            operators,
            moduli,
            uncertainties,
            degree,
            circles: vec![],
            room,
            bounds,
        }
    }

    /// What the singular values so far prove about the distance to any tuple with a GCRD of this order or higher.
    pub(crate) fn bound(&self, order: usize) -> f64 {
        self.bounds.get(order).copied().unwrap_or(f64::INFINITY)
    }

    pub(crate) fn gap(&self, order: usize, floor: f64) -> f64 {
        gap(|order| self.bound(order), order, floor)
    }

    /// All samples so far.
    pub(crate) fn samples(&self) -> impl Iterator<Item = &Rc<Sample>> {
        self.circles.iter().flat_map(|circle| circle.samples.iter().flatten())
    }

    /// Whether V is the same at every point.
    pub(crate) fn is_constant(&self) -> bool {
        self.degree == 0
    }

    /// Whether every sample is a real matrix.
    pub(crate) fn is_real(&self) -> bool {
        self.is_constant() && self.field == Field::Real
    }

    /// The first `count` samples on each circle. For real data they lie on its upper half, since the lower one adds
    /// nothing.
    pub(crate) fn on_circles(
        &mut self,
        radii: &[f64],
        count: usize,
        clock: &Clock,
    ) -> Vec<Rc<Sample>> {
        let (radii, count) = if self.is_constant() { (&[1.0][..], 1) } else { (radii, count) };
        let mut samples = Vec::new();
        for &radius in radii {
            let index = self.circle(radius);
            while self.circles[index].samples.len() < count && self.room > 0 && !clock.is_over() {
                let position = (self.circles[index].samples.len() + 1) as f64;
                let turn = (position * GOLDEN_STEP + radius.log2() * CIRCLE_TURN).rem_euclid(1.0);
                let point = if self.is_constant() {
                    Complex64::ONE
                } else {
                    Complex64::from_polar(radius, PI * turn * self.field.parts() as f64)
                };
                let sample =
                    self.sample(self.circles[index].scaling.clone(), point, clock).map(Rc::new);
                self.circles[index].samples.push(sample);
                self.room -= 1;
            }
            samples.extend(self.circles[index].samples.iter().take(count).flatten().cloned());
        }
        samples
    }

    /// One sample anywhere, which is not kept.
    pub(crate) fn at(&mut self, point: Complex64, clock: &Clock) -> Option<Sample> {
        self.sample(None, point, clock)
    }

    /// V(`point`).
    fn matrix(&self, point: Complex64) -> Array2<Complex64> {
        let of_part = |part: fn(&ComplexOperator) -> Operator| {
            self.layout.evaluate(&self.operators.iter().map(part).collect::<Vec<_>>(), point)
        };
        let re = of_part(|operator| operator.re().clone());
        match self.field {
            Field::Real => re,
            Field::Complex => {
                re + of_part(|operator| operator.clone().into_parts().1) * Complex64::I
            }
        }
    }

    fn scaling(&self, point: Complex64) -> Rc<Scaling> {
        Rc::new(Scaling::at(&self.layout, &self.moduli, &self.uncertainties, point))
    }

    fn circle(&mut self, radius: f64) -> usize {
        self.circles.iter().position(|circle| circle.radius == radius).unwrap_or_else(|| {
            let scaling =
                (self.algebra == Algebra::Differential).then(|| self.scaling(radius.into()));
            self.circles.push(Circle { radius, scaling, samples: vec![] });
            self.circles.len() - 1
        })
    }

    fn sample(
        &mut self,
        shared: Option<Rc<Scaling>>,
        mut point: Complex64,
        clock: &Clock,
    ) -> Option<Sample> {
        if self.algebra == Algebra::Shift {
            point.re = (point.re * SHIFT_GRID).round() / SHIFT_GRID;
        }
        let (rows, columns) = (self.layout.rows() as f64, self.layout.columns() as f64);
        let per_column = if self.is_real() { REAL_SVD_COST } else { COMPLEX_SVD_COST };
        if !clock.begin(rows * columns * (per_column * columns + SAMPLE_ENTRY_COST)) {
            return None;
        }
        let scaling = shared.unwrap_or_else(|| self.scaling(point));
        let svd = Svd::complex(scaling.apply(self.matrix(point)).view()).ok()?;
        // Evaluation errs by a few roundings for each degree, and the SVD by a few for each column.
        // Each part of a complex matrix is evaluated by itself.
        let roundings = (2.0 * self.degree as f64 + columns + 4.0) * self.field.parts() as f64;
        let rounding = f64::EPSILON * roundings * scaling.magnitude();
        let sample =
            Sample { algebra: self.algebra, field: self.field, point, scaling, svd, rounding };

        if sample.can_bound() {
            let mut squares = 0.0;
            for (bound, value) in self.bounds[1..].iter_mut().zip(sample.svd.values.iter().rev()) {
                squares += (value - rounding).max(0.0).powi(2);
                let proved = squares.sqrt() / sample.scaling.gain();
                *bound = if proved.is_finite() { bound.max(proved) } else { *bound };
            }
        }
        Some(sample)
    }
}

/// How strongly a `bound` for each order points at this one, if what lies below `floor` is all noise.
pub(super) fn gap(bound: impl Fn(usize) -> f64, order: usize, floor: f64) -> f64 {
    bound(order + 1) / (bound(order) + floor)
}

impl Sample {
    pub(crate) fn can_bound(&self) -> bool {
        let largest = |factors: &[f64]| factors.iter().copied().fold(0.0, f64::max);
        largest(self.scaling.rows()) * largest(self.scaling.columns()) < LARGEST_FACTOR
    }

    /// The largest singular value that a GCRD of this order would make zero.
    pub(crate) fn noise(&self, order: usize) -> f64 {
        self.svd.values[self.svd.values.len() - order]
    }

    /// The [noise](Self::noise) of this order, as a bound on the distance.
    pub(crate) fn plain_bound(&self, order: usize) -> f64 {
        self.noise(order) / self.scaling.gain()
    }

    /// The smallest singular value that a GCRD of this order would leave.
    pub(crate) fn signal(&self, order: usize) -> f64 {
        self.noise(order + 1)
    }

    /// The right singular vector of the `rank`-th smallest value, counted from 0.
    pub(crate) fn null_vector(&self, rank: usize) -> Vec<Complex64> {
        self.svd.right.row(self.svd.values.len() - 1 - rank).iter().map(Complex64::conj).collect()
    }

    /// A random unit vector in the span of the `order` smallest right singular vectors.
    pub(crate) fn mixed_null_vector(
        &self,
        order: usize,
        random: &mut fastrand::Rng,
    ) -> Vec<Complex64> {
        let mut mixed = vec![Complex64::ZERO; self.svd.values.len()];
        let weights: Vec<f64> = (0..order)
            .map(|_| (random.f64() + LEAST_WEIGHT).copysign(random.f64() - 0.5))
            .collect();
        let length = gcrd_poly::euclidean_norm(weights.iter().copied());
        for (row, weight) in
            self.svd.right.rows().into_iter().skip(mixed.len() - order).zip(weights)
        {
            mixed.iter_mut().zip(row).for_each(|(sum, x)| *sum += x.conj() * (weight / length));
        }
        mixed
    }

    /// The null space for a GCRD of this order, or `most` random vectors in it.
    pub(crate) fn null_space(
        &self,
        order: usize,
        most: usize,
        random: &mut fastrand::Rng,
    ) -> NullSpace {
        let vectors = if most >= order {
            (0..order).map(|rank| self.null_vector(rank)).collect()
        } else {
            (0..most).map(|_| self.mixed_null_vector(order, random)).collect()
        };
        let trust = self.signal(order) / self.scaling.magnitude();
        let scales = self.scaling.columns().to_vec();
        NullSpace::in_algebra(self.algebra, self.point, scales, vectors, trust).over(self.field)
    }
}
