//! The choice of the points and of their multipliers. It decides how tight the bound is, and never whether it holds.
//!
//! Without its quadratic terms, the squared bound for the multipliers λ is λᵀ·c − ‖J·λ‖²/4, where C = c + Jᵀ·y at all
//! points. The quadratic terms grow with λ. So λ comes from a ridge regression, in units of each point's remainder.

use std::cell::{LazyCell, OnceCell};
use std::f64::consts::PI;

use gcrd_limits::{Clock, MEMORY_BYTES};
use gcrd_poly::Complex64;
use gcrd_svd::Svd;
use ndarray::{Array1, Array2, Axis, concatenate, s};

use crate::enclosure::{Enclosure, mixing};
use crate::form::QuadraticForm;
use crate::schur::Complement;
use crate::subresultant::Subresultant;

/// A bound of this share of the radius ends the work.
const TIGHT: f64 = 0.999;

/// The means that one round tries.
struct Round {
    /// The real equations for each unknown. More points allow smaller multipliers.
    oversampling: f64,
    /// The squared ridges, the likeliest first.
    ridges: &'static [f64],
    /// The weights of the confinement, summed over the points.
    confinements: &'static [f64],
}

/// The first round settles most small distances.
const ROUNDS: [Round; 2] = [
    Round { oversampling: 1.5, ridges: &[1e-2, 1e-3], confinements: &[] },
    Round {
        oversampling: 5.0,
        ridges: &[1e-2, 1e-3, 1e-1, 1e-4, 1.0, 1e-5, 10.0],
        confinements: &[1e-2, 0.3],
    },
];

/// Steps by these shares of the half circle and of the range of radii never repeat, and fill an annulus evenly however
/// many there are. They are 1/p and 1/p² for the plastic number p.
const ANGLE_STEP: f64 = 0.754_877_666_246_692_7;
const RADIUS_STEP: f64 = 0.569_840_290_998_053_2;

/// One point holds its enclosure and two copies of parts of it, of 16 bytes an entry.
const BYTES_PER_ENTRY: usize = 48;

/// The work in twice the precision, for each coefficient and each entry of S.
const WIDE_COST: usize = 500;

/// An SVD costs as much as this many QR factorizations.
const SVD_COST: usize = 10;

/// The Cholesky factorizations for one form cost about this many times the cube of its size.
const CHOLESKY_COST: usize = 10;

/// The points get this share of the work that is left, and their multipliers the rest.
const POINTS_SHARE: f64 = 0.4;

/// The tuples with a factor in a ball of the radius 1.
pub(crate) struct Relaxation<'a> {
    pub(crate) matrix: &'a Subresultant,
    /// The root of the correlations of the movable coefficients; `None` if they move independently.
    pub(crate) correlation: Option<&'a Array2<f64>>,
    /// The least and the largest modulus of a point.
    pub(crate) annulus: (f64, f64),
    pub(crate) clock: &'a Clock,
}

impl Relaxation<'_> {
    /// A radius of at most 1 within which no tuple has a factor; `None` if not even one point is within the limits.
    pub(crate) fn excluded_radius(&self) -> Option<f64> {
        let matrix = self.matrix;
        let equations = 2 * matrix.order * (matrix.rows() - matrix.rank());
        let (mut complements, mut points, mut best) = (Vec::new(), 0, 0.0_f64);
        // This matrix is large, so it waits until the first point is booked.
        let mixed = LazyCell::new(|| self.correlation.map(mixing));
        for round in &ROUNDS {
            let wanted =
                (round.oversampling * matrix.movable().count() as f64 / equations as f64).ceil();
            // With constant coefficients, all points give the same matrix.
            let wanted = if matrix.degree() == 0 { 1 } else { wanted as usize };
            self.clock.with_share(POINTS_SHARE, |clock| {
                while points < wanted && self.book_point(complements.len(), clock) {
                    let enclosure = Enclosure::at(matrix, mixed.as_ref(), self.point(points));
                    complements
                        .extend(enclosure.and_then(|found| Complement::of(found, matrix.rank())));
                    points += 1;
                }
            });
            if !complements.is_empty() {
                best = best.max(self.combine(&complements, round).unwrap_or(0.0));
            }
            if best >= TIGHT {
                break;
            }
        }
        (points > 0).then_some(best)
    }

    /// The number of entries of ŷ.
    fn size(&self) -> usize {
        1 + self.correlation.map_or_else(|| self.matrix.movable().count(), Array2::ncols)
    }

    /// The point of this `index`, in the upper half plane. Its conjugate would give the same equations.
    fn point(&self, index: usize) -> Complex64 {
        let [angle, share] =
            [ANGLE_STEP, RADIUS_STEP].map(|step| (0.5 + step * index as f64).fract());
        let (inner, outer) = self.annulus;
        Complex64::from_polar(inner * (outer / inner).powf(share), PI * angle)
    }

    /// Books one more point beside those that are `kept`, if the memory and the `clock` allow it.
    fn book_point(&self, kept: usize, clock: &Clock) -> bool {
        let (matrix, size) = (self.matrix, self.size());
        let (entries, leading) = (matrix.rows() * matrix.columns, matrix.rank().pow(2));
        let bytes = BYTES_PER_ENTRY * size * (entries + kept * (entries - leading) + size);
        let depth = matrix.rows() + self.correlation.map_or(0, |root| 2 * root.nrows());
        let products = 4 * size * (entries * depth + leading * size.min(2 * leading));
        let work = (products + WIDE_COST * matrix.coefficients.len() * entries) as f64;
        bytes <= MEMORY_BYTES && clock.can_afford(work) && clock.begin(work)
    }

    /// The largest radius that some multipliers for these `complements` exclude.
    fn combine(&self, complements: &[Complement], round: &Round) -> Option<f64> {
        let size = self.size();
        let weighted: Vec<Array2<f64>> = complements
            .iter()
            .map(|complement| &complement.corner / complement.remainder)
            .collect();
        let views: Vec<_> = weighted.iter().map(|block| block.view()).collect();
        let equations = concatenate(Axis(1), &views).ok()?;
        let width = equations.ncols();
        if !self.clock.factor(SVD_COST * width.max(size), width.min(size)) {
            return None;
        }
        let svd = Svd::real(equations.slice(s![..-1, ..])).ok()?;
        let coordinates = svd.right.dot(&equations.row(size - 1));
        // Each form takes three products of the blocks A, and some factorizations.
        let lower_entries = self.matrix.rank() * width / self.matrix.order;
        let work = (size * size * (6 * lower_entries + CHOLESKY_COST * size)) as f64;
        let (mut best, confinement) = (0.0_f64, OnceCell::new());
        for ridge in round.ridges {
            if best >= TIGHT || self.clock.is_over() || !self.clock.begin(work) {
                break;
            }
            let damped = coordinates
                .iter()
                .zip(&svd.values)
                .map(|(c, value)| 2.0 * c / (value * value + ridge));
            let multipliers = Array1::from_iter(damped).dot(&svd.right).to_vec();
            let mut form = QuadraticForm::zero(size);
            for (complement, scaled) in
                complements.iter().zip(multipliers.chunks(width / complements.len()))
            {
                let multiplier: Vec<f64> =
                    scaled.iter().map(|entry| entry / complement.remainder).collect();
                complement.add_inequality(&multiplier, &mut form);
            }
            best = best.max(form.excluded_radius());
            for weight in round.confinements {
                if best < TIGHT {
                    let confinement = confinement.get_or_init(|| confinement_of(complements, size));
                    best = best.max(
                        form.plus(weight / complements.len() as f64, confinement).excluded_radius(),
                    );
                }
            }
        }
        Some(best)
    }
}

fn confinement_of(complements: &[Complement], size: usize) -> QuadraticForm {
    let mut form = QuadraticForm::zero(size);
    complements.iter().for_each(|complement| complement.add_confinement(&mut form));
    form
}
