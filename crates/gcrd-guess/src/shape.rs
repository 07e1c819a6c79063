//! Orders and degrees: which are excluded, and which would come next.

use gcrd_exact::Operator;

use crate::LEAST_SPARE;

/// The operators of at most this order and this degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Shape {
    /// The highest shift or derivative.
    pub order: usize,
    /// The highest power of the variable.
    pub degree: usize,
}

impl Shape {
    pub(crate) fn new(order: usize, degree: usize) -> Self {
        Self { order, degree }
    }

    pub(crate) fn of(operator: &Operator) -> Self {
        Self::new(operator.order(), operator.degree())
    }

    /// How many terms it takes to guess an equation of this shape. Zeros among them can raise that.
    pub fn terms_needed(self) -> usize {
        self.order + self.coefficients() - 1 + LEAST_SPARE
    }

    pub(crate) fn coefficients(self) -> usize {
        (self.order + 1) * (self.degree + 1)
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        other.order <= self.order && other.degree <= self.degree
    }
}

/// The `shapes` that no other contains, by order.
pub(crate) fn maximal(mut shapes: Vec<Shape>) -> Vec<Shape> {
    shapes.sort();
    let mut kept: Vec<Shape> = Vec::new();
    for shape in shapes {
        while kept.pop_if(|last| shape.contains(*last)).is_some() {}
        kept.push(shape);
    }
    kept
}

/// The shape that needs the fewest terms, within `bounds` and beyond the maximal `excluded` ones.
pub(crate) fn next(excluded: &[Shape], bounds: Shape) -> Option<Shape> {
    let orders = [0].into_iter().chain(excluded.iter().map(|shape| shape.order));
    let degrees = excluded.iter().map(|shape| shape.degree + 1).chain([0]);
    let beyond = orders.zip(degrees).map(|(order, degree)| Shape::new(order + 1, degree));
    beyond.filter(|&shape| bounds.contains(shape)).min_by_key(|shape| shape.terms_needed())
}
