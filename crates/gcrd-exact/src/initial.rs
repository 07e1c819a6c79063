//! Initial values and other conditions, which pick one solution of an equation.

use crate::{Operator, Rational};

/// The value of a derivative of the solution at a point, or a term of the sequence at an index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InitialValue {
    /// The order of the derivative; 0 for a sequence.
    pub derivative: usize,
    /// The point or the index.
    pub point: Rational,
    /// The value at that point or index.
    pub value: Rational,
}

impl InitialValue {
    /// The condition y⁽ᵏ⁾(`point`) = `value`, for k = `derivative`.
    pub fn new(derivative: usize, point: impl Into<Rational>, value: impl Into<Rational>) -> Self {
        Self { derivative, point: point.into(), value: value.into() }
    }
}

/// What is known of one solution, beside the homogeneous equations that it satisfies.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conditions {
    /// The initial values. Without any, no solution is picked.
    pub values: Vec<InitialValue>,
    /// Whether some of the values are rounded.
    pub is_rounded: bool,
    /// The least n for which the recurrences hold; by default, the index of the first value.
    pub first_index: Option<i64>,
    /// Each L and polynomial r with L·y = r. Such an equation says more than its homogeneous form, and
    /// so stands for one value.
    pub inhomogeneous: Vec<(Operator, Operator)>,
}

impl Conditions {
    /// Adds the conditions of `other`.
    pub fn extend(&mut self, other: Self) {
        self.values.extend(other.values);
        self.is_rounded |= other.is_rounded;
        self.first_index = self.first_index.max(other.first_index);
        self.inhomogeneous.extend(other.inhomogeneous);
    }
}

impl From<Vec<InitialValue>> for Conditions {
    fn from(values: Vec<InitialValue>) -> Self {
        Self { values, ..Self::default() }
    }
}
