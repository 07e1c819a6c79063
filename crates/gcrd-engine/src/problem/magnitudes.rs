//! A real number, 0 or more, for each coefficient of an operator: its uncertainty, or its size.

use std::ops::Add;

use gcrd_ore::{ComplexOperator, Operator, Parts};
use gcrd_sylvester::{Field, Shape};

use super::binary;

/// The entry (i, j) belongs to the coefficient of tʲDⁱ, and is zero outside the shape.
#[derive(Clone, Debug)]
pub(crate) struct Magnitudes(Operator);

impl Magnitudes {
    pub(crate) fn zero() -> Self {
        Self(Operator::zero())
    }

    /// The modulus of each coefficient.
    pub(crate) fn of(operator: &impl Parts) -> Self {
        Self(operator.moduli())
    }

    pub(crate) fn from_fn(shape: Shape, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        Self(Operator::from_fn(shape.order, shape.degree, |i, j| entry(i, j).abs()))
    }

    pub(crate) fn shape(&self) -> Shape {
        Shape::of(&self.0)
    }

    pub(crate) fn at(&self, i: usize, j: usize) -> f64 {
        self.0.coefficient(i, j)
    }

    pub(crate) fn row(&self, i: usize) -> &[f64] {
        self.0.row(i)
    }

    /// The positive entries, each after its place.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.0.terms()
    }

    /// All entries of `shape`, in the order of [`Shape::flatten`].
    pub(crate) fn flatten(&self, shape: Shape) -> Vec<f64> {
        shape.flatten(&self.0)
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self(self.0.scaled(factor.abs()))
    }

    /// The magnitudes times 2^`exponent`, with t replaced by 2^`t_exponent`·t.
    pub(crate) fn rescaled(&self, exponent: i32, t_exponent: i32) -> Self {
        Self(binary::rescale(&self.0, exponent, t_exponent))
    }

    /// The entries of `shape`, each repeated for the parts of its coefficient in the vectors over `field`.
    pub(crate) fn for_parts(&self, field: Field, shape: Shape) -> Vec<f64> {
        field.repeated(self.flatten(shape))
    }

    /// The operator with `part(place, entry)` for each part of each coefficient whose entry is positive, such as a
    /// change. The place is that in the vectors of `shape`.
    pub(crate) fn to_operator(
        &self,
        field: Field,
        shape: Shape,
        mut part: impl FnMut(usize, f64) -> f64,
    ) -> ComplexOperator {
        let mut vector = self.for_parts(field, shape);
        for (place, entry) in vector.iter_mut().enumerate().filter(|entry| *entry.1 != 0.0) {
            *entry = part(place, *entry);
        }
        field.operator(shape, &vector)
    }

    /// The operator with these entries as coefficients. The commutation rules have no minus sign,
    /// so a product of majorants bounds the terms of the product.
    pub(crate) fn majorant(&self) -> &Operator {
        &self.0
    }
}

impl Add for &Magnitudes {
    type Output = Magnitudes;

    fn add(self, other: Self) -> Magnitudes {
        Magnitudes(&self.0 + &other.0)
    }
}
