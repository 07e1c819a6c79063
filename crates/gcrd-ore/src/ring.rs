//! The arithmetic of differential operators.

use std::ops::{Add, Mul, Neg, Sub};

use crate::{Algebra, Operator};

impl Operator {
    /// D·`self`, by D·p(t) = p(t)·D + p′(t).
    pub fn shifted(&self) -> Self {
        Algebra::Differential.shifted(self)
    }

    /// `self`, D·`self`, D²·`self`, and so on without end.
    pub fn shifts(&self) -> impl Iterator<Item = Self> + use<> {
        Algebra::Differential.shifts(self)
    }

    /// The formal adjoint Σ (−D)ⁱ·pᵢ(t) of Σ pᵢ(t)·Dⁱ. It reverses products.
    pub fn adjoint(&self) -> Self {
        Algebra::Differential.adjoint(self)
    }

    fn combined(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let (order, degree) = (self.order().max(other.order()), self.degree().max(other.degree()));
        Self::from_fn(order, degree, |i, j| {
            combine(self.coefficient(i, j), other.coefficient(i, j))
        })
    }
}

impl Add for &Operator {
    type Output = Operator;

    fn add(self, other: Self) -> Operator {
        self.combined(other, |a, b| a + b)
    }
}

impl Sub for &Operator {
    type Output = Operator;

    fn sub(self, other: Self) -> Operator {
        self.combined(other, |a, b| a - b)
    }
}

impl Neg for &Operator {
    type Output = Operator;

    fn neg(self) -> Operator {
        self.scaled(-1.0)
    }
}

/// Composition: `&a * &b` applies b first.
impl Mul for &Operator {
    type Output = Operator;

    fn mul(self, right: Self) -> Operator {
        Algebra::Differential.multiply(self, right)
    }
}
