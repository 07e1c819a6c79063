//! From the coefficients in x to the operator in t, with its covariance.
//!
//! With J = Q·R at the minimum, the coefficients have the covariance σ²·R⁻¹·R⁻ᵀ, to first order. The change of variable
//! is linear, and so is the division by one coefficient, to first order. Both act on the columns of σ·R⁻¹.

use gcrd_ore::{Algebra, Operator, Polynomial};
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;

use crate::descent::Jacobian;

/// The coefficient that is made 1 is the highest of the leading row which exceeds this many of its standard errors.
const SIGNIFICANT: f64 = 10.0;

/// An operator, and its change for each of some independent errors of variance 1.
pub(crate) struct Estimate {
    pub(crate) operator: Operator,
    moves: Vec<Operator>,
}

impl Estimate {
    /// The estimate of these `coefficients` in x, whose `jacobian` is known, under noise of this `deviation`.
    pub(crate) fn new(
        shape: Shape,
        coefficients: &[f64],
        jacobian: &Jacobian,
        deviation: f64,
    ) -> Self {
        let column = |index: usize| {
            let mut free = vec![0.0; jacobian.free.len()];
            free[index] = deviation;
            jacobian.qr.solve_triangle(&mut free);
            let mut all = vec![0.0; coefficients.len()];
            jacobian.free.iter().zip(free).for_each(|(&place, change)| all[place] = change);
            shape.operator(&all)
        };
        Self {
            operator: shape.operator(coefficients),
            moves: (0..jacobian.free.len()).map(column).collect(),
        }
    }

    /// The estimate in the variable t = `middle` + `half_length`·x.
    pub(crate) fn in_variable(self, algebra: Algebra, (middle, half_length): (f64, f64)) -> Self {
        let x = Polynomial::new(vec![-middle / half_length, 1.0 / half_length]);
        let order = self.operator.order() as i32;
        let converted = |operator: &Operator| {
            let row = |i: usize| {
                let in_t = operator.row(i).iter().rfold(Polynomial::new(vec![]), |sum, &c| {
                    &(&sum * &x) + &Polynomial::new(vec![c])
                });
                let per_derivative = if algebra == Algebra::Shift { 1.0 } else { half_length };
                in_t.scaled(per_derivative.powi(i as i32 - order)).coefficients().to_vec()
            };
            Operator::from_rows(&(0..=operator.order()).map(row).collect::<Vec<_>>())
        };
        Self {
            operator: converted(&self.operator),
            moves: self.moves.iter().map(converted).collect(),
        }
    }

    /// The estimate divided by the coefficient that a person would make 1, which then has no error.
    pub(crate) fn normalized(self) -> Self {
        let order = self.operator.order();
        let significance = |j: usize| {
            let error =
                euclidean_norm(self.moves.iter().map(|change| change.coefficient(order, j)));
            (self.operator.coefficient(order, j) / error).abs().min(SIGNIFICANT)
        };
        let places =
            (0..=self.operator.degree()).filter(|&j| self.operator.coefficient(order, j) != 0.0);
        let held = places.max_by(|&a, &b| significance(a).total_cmp(&significance(b))).unwrap_or(0);
        let unit = self.operator.coefficient(order, held);
        let operator = self.operator.map(|_, _, c| c / unit);
        let moved = |change: &Operator| {
            (change - &operator.scaled(change.coefficient(order, held))).map(|_, _, c| c / unit)
        };
        Self { moves: self.moves.iter().map(moved).collect(), operator }
    }

    /// The covariance of the coefficients that the operator's rows list.
    pub(crate) fn covariance(&self) -> Vec<Vec<f64>> {
        let rows = self.operator.to_rows();
        let places =
            rows.iter().enumerate().flat_map(|(i, row)| (0..row.len()).map(move |j| (i, j)));
        let changes: Vec<Vec<f64>> = places
            .map(|(i, j)| self.moves.iter().map(|change| change.coefficient(i, j)).collect())
            .collect();
        changes.iter().map(|a| changes.iter().map(|b| crate::band::dot(a, b)).collect()).collect()
    }
}
