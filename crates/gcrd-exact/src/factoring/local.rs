//! The formal solutions of a differential operator at one point, by Newton polygons, as in van Hoeij (1997).
//!
//! The local variable is x = t − α, or 1/t at infinity, and θ = x·d/dx. A solution y of a first-order factor has θy/y =
//! Σ cₛ·x⁻ˢ + e + O(x), with all cₛ and the exponent e in ℚ(α). The highest cₛ is a root of the polynomial on a side of
//! slope s. The substitution θ → θ + cₛ·x⁻ˢ leads to the lower ones, and e is a root on the horizontal side.

use std::collections::BTreeMap;

use super::number_field::{Number, NumberField};
use super::polygon::{Point, Side, sides};
use crate::integer::{EulerForm, Poly, Rows, falling_factorials};
use crate::zassenhaus::Irreducible;
use crate::{Error, Integer, Rational, Solver};

/// A singular point with its conjugates, or infinity.
pub(super) struct Singularity<'a> {
    pub(super) field: NumberField<'a>,
    pub(super) is_infinite: bool,
    /// The sides of the Newton polygon. The polynomial of a horizontal side is the indicial polynomial.
    pub(super) sides: Vec<Side>,
    pub(super) classes: Vec<Class>,
}

/// The solutions that have one polar part, and exponents in ℚ(α) that differ by integers.
pub(super) struct Class {
    /// The pairs (s, cₛ).
    pub(super) polar_part: Vec<(usize, Number)>,
    /// The least exponent.
    pub(super) exponent: Number,
    /// What each exponent exceeds the least by, ascending, and as often as it is a root.
    pub(super) offsets: Vec<Integer>,
}

/// An operator at a point: the coefficient of xʲθⁱ under the key (i, j). None is zero.
#[derive(Default)]
struct LocalOperator(BTreeMap<(usize, i64), Number>);

impl<'a> Singularity<'a> {
    pub(super) fn at_infinity(solver: &'a Solver<'a>, operator: &Rows) -> Result<Self, Error> {
        let mut local = LocalOperator::default();
        for (poly, j) in EulerForm::of(operator, solver.watch)?.inverted().0.into_iter().zip(0..) {
            for (i, c) in poly.into_coefficients().into_iter().enumerate() {
                local.add((i, j), Number::rational(c));
            }
        }
        Self::new(NumberField::rationals(solver), true, &local)
    }

    /// The singularity at a root of one `factor` of the leading coefficient.
    pub(super) fn at_root(
        solver: &'a Solver<'a>,
        operator: &Rows,
        factor: &Irreducible,
    ) -> Result<Self, Error> {
        let field = NumberField { solver, modulus: factor.poly.clone() };
        let order = operator.order() as i64;
        let last_height = factor.multiplicity as i64 - order;
        let mut local = LocalOperator::expand(&field, operator, last_height)?;
        // No slope exceeds the height of the polygon, and a substitution of slope s lowers a term by up to s·order.
        let height = last_height - local.least_height();
        if height > 0 {
            local = LocalOperator::expand(&field, operator, last_height + height * order)?;
        }
        Self::new(field, false, &local)
    }

    fn new(
        field: NumberField<'a>,
        is_infinite: bool,
        local: &LocalOperator,
    ) -> Result<Self, Error> {
        let (sides, mut classes) = (local.sides(&field, i64::MAX)?, Vec::new());
        local.collect_classes(&field, &sides, &[], &mut classes)?;
        Ok(Self { field, is_infinite, sides, classes })
    }

    pub(super) fn is_regular(&self) -> bool {
        self.sides.iter().all(|side| side.rise == 0)
    }

    /// At a regular singular point, a lower bound on the sum of the exponents of a rational factor of this `order`,
    /// over all conjugate points. Such a factor has all roots of an irreducible polynomial or none, so each counts as
    /// their mean.
    pub(super) fn least_exponent_sum(&self, order: usize) -> Rational {
        let mut traces = Vec::new();
        for factor in &self.sides[0].factors {
            let trace = self.field.trace(&factor.mean_root());
            traces.extend(std::iter::repeat_n(trace, factor.degree() * factor.multiplicity));
        }
        traces.sort();
        traces[..order].iter().fold(Rational::ZERO, |sum, trace| sum + trace)
    }
}

impl LocalOperator {
    /// The terms of `operator` at the root α of the `field`, up to the power x^`most_height`.
    fn expand(field: &NumberField<'_>, operator: &Rows, most_height: i64) -> Result<Self, Error> {
        let mut local = Self::default();
        for ((row, falling), order) in operator.polys().iter().zip(falling_factorials()).zip(0..) {
            let mut taylor: Poly = row.clone();
            for power in 0..=(most_height + order).min(row.degree() as i64) {
                field.solver.proceed()?;
                let value = field.value(&taylor);
                if !value.is_zero() {
                    for (i, stirling) in falling.coefficients().iter().enumerate() {
                        local.add((i, power - order), value.scaled(stirling.clone()));
                    }
                }
                taylor = taylor.derivative().over(&(power + 1).into());
            }
        }
        Ok(local)
    }

    fn add(&mut self, key: (usize, i64), term: Number) {
        let sum = match self.0.remove(&key) {
            Some(known) => known.plus(&term),
            None => term,
        };
        if !sum.is_zero() {
            self.0.insert(key, sum);
        }
    }

    fn least_height(&self) -> i64 {
        self.0.keys().map(|key| key.1).min().unwrap_or(0)
    }

    /// The horizontal side, if it has a length, and the rising sides whose slopes are below `steepest`.
    fn sides(&self, field: &NumberField<'_>, steepest: i64) -> Result<Vec<Side>, Error> {
        let mut points: Vec<Point> = Vec::new();
        for (&(order, height), coefficient) in &self.0 {
            if points.last().is_none_or(|last| last.order < order) {
                points.push(Point { order, height, coefficient: coefficient.clone() });
            }
        }
        // The horizontal side begins at order 0, even where the indicial polynomial has the root 0.
        let floor = self.least_height();
        if !self.0.contains_key(&(0, floor)) {
            points.retain(|point| point.order > 0);
            points.insert(0, Point { order: 0, height: floor, coefficient: Number::rational(0) });
        }
        sides(field, &points, steepest)
    }

    /// Adds the classes of the solutions on these `sides`. The substitutions so far make up the `polar_part`.
    fn collect_classes(
        &self,
        field: &NumberField<'_>,
        sides: &[Side],
        polar_part: &[(usize, Number)],
        classes: &mut Vec<Class>,
    ) -> Result<(), Error> {
        for side in sides {
            if side.rise == 0 {
                classes.extend(Class::all_of(side, polar_part));
                continue;
            }
            for (root, _) in side.roots() {
                let next = self.substituted(field, side.rise, &root)?;
                let longer = [polar_part, &[(side.rise as usize, root)]].concat();
                next.collect_classes(field, &next.sides(field, side.rise)?, &longer, classes)?;
            }
        }
        Ok(())
    }

    /// The operator with θ + `root`·x^(−`slope`) for θ, without the terms that are too high to matter.
    fn substituted(
        &self,
        field: &NumberField<'_>,
        slope: i64,
        root: &Number,
    ) -> Result<Self, Error> {
        let order = self.0.keys().map(|key| key.0).max().unwrap_or(0);
        let weight = |&(i, j): &(usize, i64)| j - slope * i as i64;
        // The side of this slope ends at most slope·order above its least weight, and lower sides lie under that end.
        let most_weight = self.0.keys().map(weight).min().unwrap_or(0) + slope * order as i64;
        let (mut result, mut power) = (Self::default(), Self::default());
        power.add((0, 0), Number::rational(1));
        for exponent in 0..=order {
            let row = self.0.range((exponent, i64::MIN)..=(exponent, i64::MAX));
            for (&(_, height), c) in row.take_while(|term| weight(term.0) <= most_weight) {
                field.solver.proceed()?;
                for (&(i, j), term) in &power.0 {
                    result.add((i, j + height), field.product(c, term));
                }
            }
            for ((i, j), term) in std::mem::take(&mut power.0) {
                power.add((i, j - slope), field.product(&term, root));
                power.add((i, j), term.scaled(j));
                power.add((i + 1, j), term);
            }
        }
        Ok(result)
    }
}

impl Class {
    /// The classes of the roots on a horizontal `side`.
    fn all_of(side: &Side, polar_part: &[(usize, Number)]) -> Vec<Self> {
        let mut classes: Vec<Self> = Vec::new();
        for (exponent, multiplicity) in side.roots() {
            let offset_in = |class: &Self| {
                let difference = exponent.minus(&class.exponent).to_rational()?;
                difference.is_int().then(|| difference.trunc())
            };
            match classes.iter_mut().find_map(|class| Some((offset_in(class)?, class))) {
                Some((offset, class)) => {
                    class.offsets.extend(std::iter::repeat_n(offset, multiplicity))
                }
                None => {
                    let offsets = vec![Integer::ZERO; multiplicity];
                    classes.push(Self { polar_part: polar_part.to_vec(), exponent, offsets });
                }
            }
        }
        for class in &mut classes {
            class.offsets.sort();
            let least = class.offsets[0].clone();
            class.offsets.iter_mut().for_each(|offset| *offset -= &least);
            class.exponent = class.exponent.plus(&Number::rational(least));
        }
        classes
    }
}
