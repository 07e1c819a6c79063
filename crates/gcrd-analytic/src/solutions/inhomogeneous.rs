//! The solutions of L·y = c·r, for a polynomial r of degree d and every number c.
//!
//! Their operator of least order is singular at the roots of r, where no solution is. Dᵈ⁺¹·L annihilates
//! them too, and is singular only where L is. So they are continued as solutions of that operator.

use gcrd_exact::Conditions;
use gcrd_ore::Operator;

use super::fit::{Condition, coefficients_at};
use super::sequences::absolute_row;
use crate::taylor::Jets;

/// Each degree of r raises the order, and the Taylor steps serve no order much above this.
const MOST_RAISED_ORDER: usize = 30;

/// r vanishes at a point where it is below this share of its terms.
const ROOT_SHARE: f64 = 1e-8;

/// The equation L·y = r, with the derivatives of L that its continuation needs.
pub(super) struct Inhomogeneous {
    /// L, D·L, …, Dᵈ⁺¹·L.
    derivatives: Vec<Operator>,
    right_side: Operator,
}

impl Inhomogeneous {
    /// The one equation of the `conditions`, if a `divisor` of one order more was made of it, and r has roots.
    pub(super) fn of(conditions: &Conditions, divisor: &Operator) -> Option<Self> {
        let [(operator, right_side)] = &conditions.inhomogeneous[..] else { return None };
        let (operator, right_side) = (operator.to_floats()?, right_side.to_floats()?);
        let degree = right_side.degree();
        if degree == 0
            || divisor.order() != operator.order() + 1
            || divisor.order() + degree > MOST_RAISED_ORDER
        {
            return None;
        }
        let derivation = Operator::monomial(1, 0);
        let derivatives = std::iter::successors(Some(operator), |lower| Some(&derivation * lower));
        Some(Self { derivatives: derivatives.take(degree + 2).collect(), right_side })
    }

    /// The operator Dᵈ⁺¹·L.
    pub(super) fn annihilator(&self) -> &Operator {
        &self.derivatives[self.derivatives.len() - 1]
    }

    /// The jets of a basis at `point`, and the condition c = 1 on it. Solution k has k-th derivative 1, as
    /// usual. At a root of r the last derivative is not free, and the last solution has c = 1 instead.
    pub(super) fn basis(&self, point: f64) -> (Jets, Condition) {
        let order = self.derivatives[0].order();
        let at_point = |operator| coefficients_at(operator, point);
        let magnitudes = absolute_row(&self.right_side, 0);
        let value = self.right_side.leading().evaluate(point);
        let is_root = value.abs() <= ROOT_SHARE * magnitudes.evaluate(point.abs());
        let multiples: Vec<f64> = match is_root {
            true => (0..=order).map(|k| f64::from(k == order)).collect(),
            false => at_point(&self.derivatives[0]).iter().map(|weight| weight / value).collect(),
        };
        let taylor = self.right_side.leading().expand_at(point.into());
        let jet = |(k, multiple): (usize, &f64)| {
            let given = order + usize::from(!is_root);
            let mut jet: Vec<f64> = (0..given).map(|i| f64::from(i == k)).collect();
            // The m-th derivative of the equation gives the derivative of y of order `order` + m.
            for m in given - order..taylor.len() {
                let weights = at_point(&self.derivatives[m]);
                let factorial: f64 = (1..=m).map(|factor| factor as f64).product();
                let known: f64 = weights.iter().zip(&jet).map(|(weight, y)| weight * y).sum();
                jet.push((multiple * taylor[m].re * factorial - known) / weights[order + m]);
            }
            jet.into_iter().map(Into::into).collect()
        };
        let jets = multiples.iter().enumerate().map(jet).collect();
        let errors = multiples.iter().map(|multiple| multiple.abs() * f64::EPSILON).collect();
        (jets, Condition { row: multiples, errors, value: 1.0 })
    }
}
