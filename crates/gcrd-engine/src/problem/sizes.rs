//! What counts as large and as small in a balanced problem, and on which circles.
//!
//! Under flat uncertainties every coefficient is measured against the norm. Otherwise it is measured
//! against the Newton polygon's envelope, at a cost of one pass over the coefficients for each circle.

use gcrd_ore::{ComplexOperator, Parts};
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Shape;

use super::balanced::{Balanced, Operand};
use crate::problem::magnitudes::Magnitudes;

/// No size is below this share of its operator's norm, so that its square is a normal number.
pub(crate) const LEAST_SIZE: f64 = 1e-140;

/// The envelope of an operator is at most this many times its norm. So a coefficient that exceeds a
/// threshold by this factor is not negligible, and the envelope need not be computed.
const ENVELOPE_OVER_NORM: f64 = 1e6;

/// Under flat uncertainties, the singular values separate best between these radii.
const INNER_FLAT_RADIUS: f64 = 0.25;
const OUTER_FLAT_RADIUS: f64 = 2.0;

/// The first radius r has r^(degree − order) at least this large, so that high powers of t still
/// count.
const LEAST_VISIBLE: f64 = 0.05;

/// In a linear estimate and in the scaling of a sample, every coefficient is at least this uncertain, relative to its
/// size. A fixed one would otherwise get an infinite weight.
pub(crate) const LEAST_UNCERTAINTY: f64 = 1e-3;

/// A coefficient is rounded about this many times as it is stored, scaled and multiplied.
const ROUNDINGS: f64 = 8.0;

impl Balanced {
    /// What an error in each coefficient of `operator` is measured against.
    pub(crate) fn sizes(&self, operator: &impl Parts, shape: Shape) -> Magnitudes {
        let operator = &operator.up_to_phase();
        if self.normwise {
            let norm = operator.norm();
            return Magnitudes::from_fn(shape, |_, _| norm);
        }
        let floor = LEAST_SIZE * operator.norm();
        let envelope = self.radii().envelope(operator, shape);
        Magnitudes::from_fn(shape, |i, j| envelope.coefficient(i, j).max(floor))
    }

    /// For each operand, the weight of each equation in a linear estimate: the inverse of its
    /// uncertainty, which is not zero even where the coefficient is fixed.
    pub(crate) fn weights(&self) -> Vec<Vec<f64>> {
        let of = |(cover, operand): (&Magnitudes, &Operand)| {
            let (stated, sizes) =
                (cover.flatten(operand.shape), operand.size.flatten(operand.shape));
            let least = LEAST_UNCERTAINTY * operand.relative_uncertainty;
            stated.iter().zip(sizes).map(|(w, size)| 1.0 / w.max(least * size)).collect()
        };
        self.cover.iter().zip(&self.operands).map(of).collect()
    }

    /// `operator` without the coefficients below this share of their size.
    pub(crate) fn without_negligible(
        &self,
        operator: &ComplexOperator,
        share: f64,
    ) -> ComplexOperator {
        let least = share * operator.norm();
        if self.normwise {
            return operator.filtered(|_, _, size| size >= least);
        }
        let is_clean =
            operator.up_to_phase().terms().all(|term| term.2.abs() > ENVELOPE_OVER_NORM * least);
        if is_clean { operator.clone() } else { self.above_envelope(operator, share) }
    }

    /// `operator` without the coefficients below this share of its envelope on the problem's circles.
    pub(crate) fn above_envelope(&self, operator: &ComplexOperator, share: f64) -> ComplexOperator {
        let kept = self.radii().without_dust(&operator.up_to_phase(), share);
        operator.filtered(|i, j, _| kept.coefficient(i, j) != 0.0)
    }

    /// The circles that the Newton polygons of the operators suggest.
    pub(crate) fn natural_radii(&self) -> Radii {
        let moduli: Vec<_> = self.values.iter().map(Parts::moduli).collect();
        Radii::in_algebra(self.ring.algebra, &moduli)
    }

    /// The circles on which V(z) is sampled.
    pub fn radii(&self) -> &Radii {
        self.radii.get_or_init(|| {
            if self.normwise {
                Radii::between(INNER_FLAT_RADIUS, OUTER_FLAT_RADIUS).with_algebra(self.ring.algebra)
            } else {
                self.natural_radii()
            }
        })
    }

    /// The radius of the first sample. Small circles separate the singular values best at high order,
    /// but the powers of t that no shift differentiates away must stay visible.
    pub(crate) fn first_radius(&self) -> f64 {
        LEAST_VISIBLE.powf(1.0 / self.degree().saturating_sub(self.most_order()).max(2) as f64)
    }

    /// The distance that rounding of the coefficients alone can account for.
    pub(crate) fn rounding(&self) -> f64 {
        let each = self.operands.iter().map(|operand| {
            (operand.shape.dimension() as f64).sqrt() / operand.relative_uncertainty
        });
        ROUNDINGS * f64::EPSILON * each.fold(0.0, f64::max)
    }
}
