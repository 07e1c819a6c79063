//! The product u·h as a linear map of either factor.

use gcrd_ore::{Algebra, Operator, Parts};
use ndarray::{Array2, ShapeBuilder};

/// The operators up to some order and degree, as vectors: tʲDⁱ sits at i·(degree + 1) + j.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The highest power of D.
    pub order: usize,
    /// The highest power of t.
    pub degree: usize,
}

impl Shape {
    /// The smallest shape that holds `operator`.
    pub fn of(operator: &Operator) -> Self {
        Self { order: operator.order(), degree: operator.degree() }
    }

    /// The smallest shape that holds a real or complex `operator`. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn of_parts(operator: &impl Parts) -> Self {
        let (re, im) = (operator.re(), operator.im().unwrap_or(operator.re()));
        Self { order: re.order().max(im.order()), degree: re.degree().max(im.degree()) }
    }

    /// The number of coefficients.
    pub fn dimension(self) -> usize {
        (self.order + 1) * (self.degree + 1)
    }

    /// The shape of a cofactor of a `factor` in a product of this shape, if there is one.
    pub fn quotient(self, factor: Self) -> Option<Self> {
        let order = self.order.checked_sub(factor.order)?;
        Some(Self { order, degree: self.degree.checked_sub(factor.degree)? })
    }

    /// The position of tʲDⁱ.
    pub fn index(self, i: usize, j: usize) -> usize {
        i * (self.degree + 1) + j
    }

    /// The coefficients of `operator` that lie within the shape.
    pub fn flatten(self, operator: &Operator) -> Vec<f64> {
        let mut vector = vec![0.0; self.dimension()];
        self.place(operator, 0, &mut vector);
        vector
    }

    /// The operator with these coefficients; missing ones are zero.
    pub fn operator(self, vector: &[f64]) -> Operator {
        Operator::from_fn(self.order, self.degree, |i, j| {
            vector.get(self.index(i, j)).copied().unwrap_or(0.0)
        })
    }

    /// Writes the part of t^`power`·`operator` that lies within the shape.
    fn place(self, operator: &Operator, power: usize, vector: &mut [f64]) {
        for (i, target) in vector.chunks_mut(self.degree + 1).enumerate().take(operator.order() + 1)
        {
            let (source, start) = (operator.row(i), power.min(target.len()));
            let length = source.len().min(target.len() - start);
            target[start..start + length].copy_from_slice(&source[..length]);
        }
    }
}

/// The column-major matrix of u ↦ u·`right`, from the shape `unknown` to the shape `product`.
pub fn right_factor_matrix(right: &Operator, unknown: Shape, product: Shape) -> Array2<f64> {
    right_factor_matrix_in(Algebra::Differential, right, unknown, product)
}

/// [`right_factor_matrix`] in either ring.
pub fn right_factor_matrix_in(
    algebra: Algebra,
    right: &Operator,
    unknown: Shape,
    product: Shape,
) -> Array2<f64> {
    let mut entries = vec![0.0; product.dimension() * unknown.dimension()];
    let mut columns = entries.chunks_mut(product.dimension());
    for shift in algebra.shifts(right).take(unknown.order + 1) {
        for (power, column) in (0..=unknown.degree).zip(&mut columns) {
            product.place(&shift, power, column);
        }
    }
    column_major(entries, product, unknown)
}

/// The column-major matrix of h ↦ `left`·h, from the shape `unknown` to the shape `product`.
pub fn left_factor_matrix(left: &Operator, unknown: Shape, product: Shape) -> Array2<f64> {
    left_factor_matrix_in(Algebra::Differential, left, unknown, product)
}

/// [`left_factor_matrix`] in either ring.
pub fn left_factor_matrix_in(
    algebra: Algebra,
    left: &Operator,
    unknown: Shape,
    product: Shape,
) -> Array2<f64> {
    let height = product.dimension();
    let mut entries = vec![0.0; height * unknown.dimension()];
    let mut times_power = left.clone();
    for j in 0..=unknown.degree {
        for i in 0..=unknown.order.min(product.order) {
            let column = &mut entries[unknown.index(i, j) * height..][..height];
            product.place(&times_power, 0, &mut column[product.index(i, 0)..]);
        }
        times_power = algebra.times_variable(&times_power);
    }
    column_major(entries, product, unknown)
}

fn column_major(entries: Vec<f64>, rows: Shape, columns: Shape) -> Array2<f64> {
    Array2::from_shape_vec((rows.dimension(), columns.dimension()).f(), entries)
        .expect("the length matches")
}
