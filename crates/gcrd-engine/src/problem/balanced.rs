//! The problem in balanced coordinates: t and each operator are scaled by powers of two, so that
//! coefficients are near 1 and no digit changes.
//!
//! Replacing t by 2ᵉ·t multiplies the coefficient of tʲDⁱ by 2^(e·(j − i)), and maps products to products. So it
//! keeps the factors, and the distance too once the uncertainties are scaled alike.

use std::cell::OnceCell;

use gcrd_exact::long::times_power_of_two;
use gcrd_ore::{ComplexOperator, Operator, Parts};
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Shape;

use super::cover::cover_adjoint;
use super::{Problem, Ring, Side};
use crate::problem::binary::{balancing_exponent, exponent_in, rescale};
use crate::problem::magnitudes::Magnitudes;

/// The penalty is divided by an operand's relative uncertainty, and then squared. This keeps it
/// finite.
const LEAST_RELATIVE_UNCERTAINTY: f64 = 1e-60;

/// One operator, of which only multiples f + Σ yₖ·moveₖ at distance ‖y‖ are considered.
pub(crate) struct Operand {
    pub(crate) shape: Shape,
    /// The user's operator in the balanced scale, also for a left problem.
    pub(crate) given: ComplexOperator,
    /// The power of two that takes `given` back to the user's scale.
    pub(crate) exponent: i32,
    /// The uncertainties of the user's own coefficients.
    pub(crate) uncertainty: Magnitudes,
    /// The scale for the error in each coefficient; all positive.
    pub(crate) size: Magnitudes,
    /// The largest ratio of an uncertainty to its size; 1 for the most uncertain operand.
    pub(crate) relative_uncertainty: f64,
}

/// A problem in balanced coordinates. Its distances are those of the user times a power of two.
pub struct Balanced {
    /// The operators that share a right factor: the adjoints, for a left problem.
    pub values: Vec<ComplexOperator>,
    /// Independent uncertainties of `values` that cover every allowed change.
    pub(crate) cover: Vec<Magnitudes>,
    pub(crate) operands: Vec<Operand>,
    pub(crate) ring: Ring,
    pub(crate) normwise: bool,
    /// Whether a simpler factor wins over one that is only a little nearer, and a minimum that seems to be the
    /// nearest ends the search. Both are off where a proof of the nearest has left room.
    pub(crate) prefers_simple: bool,
    /// The user's t is 2^`t_exponent` times ours.
    pub(crate) t_exponent: i32,
    /// The user's distance is 2^unit times ours.
    unit: i32,
    /// The user's distance from the typed operators to the doubles that are solved for.
    pub(crate) rounding_distance: f64,
    pub(super) radii: OnceCell<Radii>,
}

impl Balanced {
    /// Balances `problem`.
    pub fn new(problem: &Problem) -> Self {
        Self::on_circles(problem, None)
    }

    /// Balances `problem`. With `radii` in balanced coordinates, sizes are measured on those circles, and not on the
    /// ones that the operators suggest.
    pub(crate) fn on_circles(problem: &Problem, radii: Option<Radii>) -> Self {
        let t_exponent = if problem.is_normwise() {
            0
        } else {
            balancing_exponent(problem.ring.algebra, problem.operators())
        };
        let exponents: Vec<i32> =
            problem.operators().map(|operator| exponent_in(operator, t_exponent)).collect();
        let each = problem.inputs.iter().zip(&exponents);
        let relative = each.filter_map(|(input, exponent)| {
            Some(input.uncertainty.exponent_in(t_exponent)? - exponent)
        });
        let unit = -relative.max().unwrap_or(0);

        let rescaled = problem
            .operators()
            .zip(&exponents)
            .map(|(operator, exponent)| rescale(operator, -exponent, t_exponent));
        let values = rescaled.map(|operator| problem.ring.oriented(&operator)).collect();
        let (ring, normwise) = (problem.ring, problem.is_normwise());
        let mut balanced = Self {
            values,
            cover: vec![],
            operands: vec![],
            ring,
            normwise,
            prefers_simple: true,
            t_exponent,
            unit,
            rounding_distance: problem.rounding_distance(),
            radii: radii.map(OnceCell::from).unwrap_or_default(),
        };
        for (input, exponent) in problem.inputs.iter().zip(exponents) {
            let given = rescale(&input.doubles, -exponent, t_exponent);
            let uncertainty = input.uncertainty.rescaled(unit - exponent, t_exponent);
            balanced.push(input.shape(), given, uncertainty, exponent);
        }
        balanced
    }

    fn push(
        &mut self,
        shape: Shape,
        given: ComplexOperator,
        uncertainty: Magnitudes,
        exponent: i32,
    ) {
        let value = &self.values[self.operands.len()];
        let size = self.sizes(value, shape);
        let cover = match self.ring.side {
            Side::Right => uncertainty.clone(),
            Side::Left => cover_adjoint(self.ring.algebra, &uncertainty),
        };
        let relative_uncertainty =
            uncertainty.terms().map(|(i, j, w)| w / size.at(i, j)).fold(0.0, f64::max);
        let relative_uncertainty = if relative_uncertainty > 0.0 {
            relative_uncertainty.clamp(LEAST_RELATIVE_UNCERTAINTY, 1.0)
        } else {
            1.0
        };
        self.cover.push(cover);
        let operand = Operand { shape, given, exponent, uncertainty, size, relative_uncertainty };
        self.operands.push(operand);
    }

    /// The problem of ordinary polynomials along one line of each operand. `length` gives their degree,
    /// and `line` the position (i, j) of their k-th coefficient.
    pub(crate) fn restricted(
        &self,
        length: fn(Shape) -> usize,
        line: impl Fn(Shape, usize) -> (usize, usize),
    ) -> Self {
        let shape_of = |whole: Shape| Shape { order: length(whole), degree: 0 };
        let values = |source: &Operator, whole: Shape| {
            Operator::from_fn(length(whole), 0, |k, _| {
                let (i, j) = line(whole, k);
                source.coefficient(i, j)
            })
        };
        let magnitudes =
            |source: &Magnitudes, whole: Shape| Magnitudes::of(&values(source.majorant(), whole));
        let operand = |whole: &Operand| Operand {
            shape: shape_of(whole.shape),
            given: whole.given.map_parts(|part| values(part, whole.shape)),
            uncertainty: magnitudes(&whole.uncertainty, whole.shape),
            size: magnitudes(&whole.size, whole.shape),
            ..*whole
        };
        let shapes = || self.operands.iter().map(|operand| operand.shape);
        let parts = self
            .values
            .iter()
            .zip(shapes())
            .map(|(value, whole)| value.map_parts(|part| values(part, whole)));
        let cover = self.cover.iter().zip(shapes()).map(|(cover, whole)| magnitudes(cover, whole));
        let (operands, radii) = (self.operands.iter().map(operand).collect(), OnceCell::new());
        Self { values: parts.collect(), cover: cover.collect(), operands, radii, ..*self }
    }

    /// The products of `values`, whose common factor is on the right.
    pub(crate) fn products(&self) -> Ring {
        self.ring.on(Side::Right)
    }

    /// The number of coefficients of `values` that may move.
    pub(crate) fn unknowns(&self) -> usize {
        self.cover.iter().map(|cover| cover.terms().count()).sum()
    }

    /// The number of real parameters in the coefficients that may move.
    pub(crate) fn real_unknowns(&self) -> usize {
        self.ring.field.parts() * self.unknowns()
    }

    /// The highest degree in t that an operator has or may get.
    pub fn degree(&self) -> usize {
        self.operands.iter().map(|operand| operand.shape.degree).max().unwrap_or(0)
    }

    /// The highest order of a divisor.
    pub fn most_order(&self) -> usize {
        self.operands.iter().map(|operand| operand.shape.order).min().unwrap_or(0)
    }

    /// The highest degree of a divisor with polynomial cofactors.
    pub(crate) fn least_degree(&self) -> usize {
        self.operands.iter().map(|operand| operand.shape.degree).min().unwrap_or(0)
    }

    /// A `distance` in balanced units, as the user's.
    pub(crate) fn to_user(&self, distance: f64) -> f64 {
        times_power_of_two(distance, self.unit)
    }

    /// A `distance` of the user's, in balanced units.
    pub fn to_balanced(&self, distance: f64) -> f64 {
        times_power_of_two(distance, -self.unit)
    }
}
