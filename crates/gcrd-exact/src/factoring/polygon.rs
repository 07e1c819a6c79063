//! Newton polygons, and what they say of the orders that a factor can have.
//!
//! Each side of an operator's polygon has a polynomial, and those of a product are the products of its factors'. So an
//! irreducible factor of degree d, on a side whose slope has the denominator q, stands for q·d solutions that no
//! factorization parts.

use dashu_base::Gcd;

use super::number_field::{Number, NumberField};
use super::trager::Divisor;
use crate::Error;

/// The term of the least height among those with one power of θ or S.
pub(super) struct Point {
    pub(super) order: usize,
    pub(super) height: i64,
    pub(super) coefficient: Number,
}

pub(super) struct Side {
    /// The slope is `rise`/`run`, in lowest terms.
    pub(super) rise: i64,
    pub(super) run: usize,
    /// The factors of the polynomial whose coefficients lie on the side.
    pub(super) factors: Vec<Divisor>,
}

impl Side {
    /// The roots that lie in the field, each with its multiplicity, if the slope is an integer.
    pub(super) fn roots(&self) -> impl Iterator<Item = (Number, usize)> {
        let linear = self.factors.iter().filter(|factor| self.run * factor.degree() == 1);
        linear.map(|factor| (factor.mean_root(), factor.multiplicity))
    }

    /// The sizes of the sets of solutions that no factorization parts.
    pub(super) fn block_sizes(&self) -> impl Iterator<Item = usize> {
        self.factors
            .iter()
            .flat_map(|factor| std::iter::repeat_n(self.run * factor.degree(), factor.multiplicity))
    }

    /// For each irreducible factor, the number of its roots with their multiplicity.
    pub(super) fn root_counts(&self) -> impl Iterator<Item = usize> {
        self.factors.iter().map(|factor| factor.degree() * factor.multiplicity)
    }
}

/// The sides of the lower convex hull of `points`, which ascend in order, as far as their slopes are below `steepest`.
pub(super) fn sides(
    field: &NumberField<'_>,
    mut points: &[Point],
    steepest: i64,
) -> Result<Vec<Side>, Error> {
    let mut sides = Vec::new();
    while let [first, _, ..] = points {
        let offset =
            |point: &Point| (point.height - first.height, (point.order - first.order) as i64);
        let by_slope = |a: &usize, b: &usize| {
            let ((rise_a, run_a), (rise_b, run_b)) = (offset(&points[*a]), offset(&points[*b]));
            (rise_a * run_b).cmp(&(rise_b * run_a))
        };
        let last = (1..points.len()).rev().min_by(by_slope).unwrap_or(1);
        let (height, length) = offset(&points[last]);
        let degree = height.unsigned_abs().gcd(length as u64) as i64;
        let (rise, run) = (height / degree, length / degree);
        if rise / run >= steepest {
            break;
        }
        let mut poly = vec![Number::rational(0); degree as usize + 1];
        for point in &points[..=last] {
            let (height, length) = offset(point);
            if height * run == length * rise {
                poly[(length / run) as usize] = point.coefficient.clone();
            }
        }
        sides.push(Side { rise, run: run as usize, factors: field.factors(&poly)? });
        points = &points[last..];
    }
    Ok(sides)
}

/// Keeps those `orders` that are a sum of the sizes of some blocks of solutions on these `sides`.
pub(super) fn restrict(orders: &mut Vec<usize>, sides: &[Side]) {
    let mut is_sum = vec![true];
    for size in sides.iter().flat_map(Side::block_sizes) {
        is_sum.resize(is_sum.len() + size, false);
        for sum in (size..is_sum.len()).rev() {
            is_sum[sum] |= is_sum[sum - size];
        }
    }
    orders.retain(|&order| is_sum[order]);
}

/// The GCD of the `counts`, in which a zero counts for nothing.
pub(super) fn common_divisor(counts: impl Iterator<Item = usize>) -> usize {
    counts.filter(|&count| count > 0).reduce(Gcd::gcd).unwrap_or(0)
}
