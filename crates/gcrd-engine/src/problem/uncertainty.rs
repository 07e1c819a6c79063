//! Every norm and support as an uncertainty for each coefficient.
//!
//! With uncertainties w, the distance is √(Σ |Δc/w|²). The relative norm has w = ‖f‖, the absolute norm w = 1, and
//! the coefficientwise norm w = √n·|c| for n coefficients. Outside the support, w = 0.

use gcrd_exact as exact;
use gcrd_exact::long;
use gcrd_exact::long::times_power_of_two;
use gcrd_ore::{Operator, Parts};
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;

use super::{Goal, Input};
use crate::problem::binary::{self};
use crate::problem::limits;
use crate::problem::magnitudes::Magnitudes;
use crate::problem::norm::EXACT_TOLERANCE;
use crate::{Error, Norm, Support};

/// The distance between neighbouring subnormal numbers is 2 to this power.
const SPACING_EXPONENT: i32 = -1074;

/// Uncertainties are kept below 2 to this power, which leaves room for sums and roots.
const LARGEST_EXPONENT: i32 = 1000;

/// Where a coefficient is subnormal, uncertainties are raised by 2 to this power, to keep their digits.
const SUBNORMAL_LIFT: i32 = 64;

/// How far each coefficient of one operator moves for a distance of 1. Zero holds it fixed.
#[derive(Clone, Debug)]
pub(crate) struct Uncertainty {
    /// Stands for itself times 2^`exponent`, since a norm of finite numbers can overflow.
    scaled: Magnitudes,
    exponent: i32,
}

impl Uncertainty {
    /// The uncertainty of an operator that may not move.
    pub(crate) fn none() -> Self {
        Self { scaled: Magnitudes::zero(), exponent: 0 }
    }

    pub(crate) fn degree(&self) -> usize {
        self.scaled.shape().degree
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self { scaled: self.scaled.scaled(factor), ..*self }
    }

    /// `operator` without the coefficients that are held fixed.
    pub(crate) fn movable<T: Parts>(&self, operator: &T) -> T {
        operator.map_parts(|part| part.map(|i, j, c| if self.is_held(i, j) { 0.0 } else { c }))
    }

    /// The uncertainties times 2^`exponent`, in fractions.
    pub(crate) fn exactly(&self, exponent: i32) -> Option<exact::Operator> {
        let (exponent, one) = (self.exponent + exponent, exact::Integer::ONE);
        let [above, below] = [exponent, -exponent].map(|bits| long::shifted(&one, bits.max(0)));
        let factor = exact::Rational::from_parts_signed(above, below);
        Some(exact::Operator::from_floats(self.scaled.majorant())?.scaled(&factor))
    }

    pub(crate) fn is_held(&self, i: usize, j: usize) -> bool {
        self.scaled.at(i, j) == 0.0
    }

    /// The distance that a `change` in long numbers covers. It may be too small for doubles itself.
    pub(crate) fn length_of_long(&self, change: &exact::Operator) -> f64 {
        euclidean_norm(change.terms().map(|(i, j, c)| match self.scaled.at(i, j) {
            0.0 => f64::INFINITY,
            w => {
                let log_w = w.log2() as i32;
                let (above, below) = (c.numerator(), c.denominator().as_ibig());
                long::quotient(above, below, -self.exponent - log_w) / times_power_of_two(w, -log_w)
            }
        }))
    }

    /// The distance that `change` covers.
    pub(crate) fn length_of(&self, change: &impl Parts) -> f64 {
        let change = change.up_to_phase();
        let moves = change
            .terms()
            .map(|(i, j, c)| times_power_of_two(c, -self.exponent) / self.scaled.at(i, j));
        euclidean_norm(moves)
    }

    /// The binary exponent of the largest, with t replaced by 2^`t_exponent`·t; `None` if nothing moves.
    pub(crate) fn exponent_in(&self, t_exponent: i32) -> Option<i32> {
        (self.scaled.terms().next().is_some())
            .then(|| binary::exponent_in(self.scaled.majorant(), t_exponent) + self.exponent)
    }

    /// The uncertainties times 2^`exponent`, with t replaced by 2^`t_exponent`·t.
    pub(crate) fn rescaled(&self, exponent: i32, t_exponent: i32) -> Magnitudes {
        self.scaled.rescaled(self.exponent + exponent, t_exponent)
    }

    /// The uncertainties of another operator of this shape, whose coefficient at (i, j) is ours at `source(i, j)`.
    pub(crate) fn rearranged(
        &self,
        shape: Shape,
        source: impl Fn(usize, usize) -> (usize, usize),
    ) -> Self {
        let pick = |i, j| self.scaled.at(source(i, j).0, source(i, j).1);
        Self { scaled: Magnitudes::from_fn(shape, pick), ..*self }
    }
}

/// Gives each input the uncertainties that `norm` and `support` stand for. Returns the number of coefficients that
/// are measured against terms that cancel in them.
pub(super) fn derive(
    inputs: &mut [Input],
    goal: Goal,
    norm: Norm,
    support: Support,
) -> Result<usize, Error> {
    inputs.iter().try_for_each(|input| limits::check_shape(Shape::of(&input.term_sizes)))?;
    let cancelled = if norm == Norm::Coefficientwise { coefficientwise(inputs) } else { 0 };
    for (input, position) in inputs.iter_mut().zip(1..) {
        match norm {
            Norm::Weighted => input.uncertainty = stated(input, position)?,
            Norm::Relative | Norm::Absolute => {
                input.uncertainty = flat(&input.doubles.up_to_phase(), norm, support)
            }
            Norm::Coefficientwise => {}
        }
    }
    if let Goal::Within(tolerance) = goal
        && norm != Norm::Weighted
    {
        cover_subnormals(inputs, tolerance);
    }
    Ok(cancelled)
}

/// The uncertainties that the user stated for the input at this `position`, if they are valid.
fn stated(input: &Input, position: usize) -> Result<Uncertainty, Error> {
    let is_valid = |stated: &&Operator| {
        stated.is_finite()
            && stated.terms().all(|(_, _, w)| w > 0.0)
            && stated.order() <= input.doubles.order()
    };
    let stated = input.stated.as_ref().filter(is_valid).ok_or(Error::Uncertainties(position))?;
    limits::check_shape(Shape::of(stated))?;
    Ok(Uncertainty { scaled: Magnitudes::of(stated), exponent: 0 })
}

/// Makes each uncertainty the size of its coefficient, or of its typed terms, such that the distance is a root mean
/// square. Returns the number of coefficients whose terms are the larger.
fn coefficientwise(inputs: &mut [Input]) -> usize {
    let mut cancelled = 0;
    let size = |Input { doubles, term_sizes, .. }: &Input| {
        let doubles = doubles.up_to_phase();
        let degree = doubles.degree().max(term_sizes.degree());
        Magnitudes::from_fn(Shape { order: doubles.order(), degree }, |i, j| {
            let (value, terms) = (doubles.coefficient(i, j).abs(), term_sizes.coefficient(i, j));
            let has_cancelled = terms.is_finite() && terms > value * (1.0 + EXACT_TOLERANCE);
            cancelled += usize::from(has_cancelled);
            if has_cancelled { terms } else { value }
        })
    };
    let sizes: Vec<Magnitudes> = inputs.iter().map(size).collect();
    let count: usize = sizes.iter().map(|size| size.terms().count()).sum();
    for (input, size) in inputs.iter_mut().zip(sizes) {
        let lift = if size.terms().any(|term| term.2.is_subnormal()) { SUBNORMAL_LIFT } else { 0 };
        let exponent = (binary::exponent(size.majorant()) - LARGEST_EXPONENT).max(-lift);
        let scaled = size.rescaled(-exponent, 0).scaled((count as f64).sqrt());
        input.uncertainty = Uncertainty { scaled, exponent };
    }
    cancelled
}

/// One uncertainty for all the coefficients that `support` lets move.
fn flat(operator: &Operator, norm: Norm, support: Support) -> Uncertainty {
    let (size, exponent) = if norm == Norm::Relative {
        let exponent = binary::exponent(operator);
        (binary::rescale(operator, -exponent, 0).norm(), exponent)
    } else {
        (1.0, 0)
    };
    let moves = |i: usize, j: usize| match support {
        Support::Degrees => operator.row(i)[j..].iter().any(|&c| c != 0.0),
        Support::Dense => true,
        Support::Sparse => operator.coefficient(i, j) != 0.0,
    };
    let uncertainty = |i, j| if moves(i, j) { size } else { 0.0 };
    Uncertainty { scaled: Magnitudes::from_fn(Shape::of(operator), uncertainty), exponent }
}

/// A subnormal coefficient has fewer digits than the tolerance may assume. This lets all of them
/// move by their spacing within it.
fn cover_subnormals(inputs: &mut [Input], tolerance: f64) {
    let subnormals = |input: &Input| {
        input.doubles.up_to_phase().terms().filter(|term| term.2.is_subnormal()).count()
    };
    let count: usize = inputs.iter().map(subnormals).sum();
    if count == 0 {
        return;
    }
    let spacings = (count as f64).sqrt() / tolerance.max(f64::EPSILON);
    for Input {
        doubles: operator,
        uncertainty: Uncertainty { scaled: uncertainty, exponent },
        ..
    } in inputs
    {
        let least = times_power_of_two(spacings, SPACING_EXPONENT - *exponent);
        let operator = operator.up_to_phase();
        *uncertainty = Magnitudes::of(&uncertainty.majorant().map(|i, j, w| {
            if operator.coefficient(i, j).is_subnormal() { w.max(least) } else { w }
        }));
    }
}
