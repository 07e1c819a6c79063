//! Real or complex operators as real vectors, and linear maps between them as real matrices.
//!
//! Over the complex numbers, each coefficient takes two neighbouring entries, its real and its imaginary part, and
//! each entry a + i·b of a matrix becomes the block [a −b; b a]. That keeps norms, least squares and bands, so one
//! real factorization serves both fields.

use std::f64::consts::FRAC_1_SQRT_2;

use gcrd_ore::{ComplexOperator, Operator, Parts};
use gcrd_poly::{Complex64, euclidean_norm};
use ndarray::{Array2, ShapeBuilder, s};

use crate::Shape;

/// The numbers that coefficients range over. This is internal to `gcrd`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// The real numbers.
    Real,
    /// The complex numbers.
    Complex,
}

impl Field {
    /// A basis of the field over the real numbers.
    pub fn basis(self) -> &'static [Complex64] {
        &[Complex64::ONE, Complex64::I][..self.parts()]
    }

    /// The entries that one coefficient takes.
    pub fn parts(self) -> usize {
        if self == Self::Real { 1 } else { 2 }
    }

    /// The length of the vectors of this `shape`.
    pub fn dimension(self, shape: Shape) -> usize {
        self.parts() * shape.dimension()
    }

    /// The entries of the coefficients with these `indices`.
    pub fn places(self, indices: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let parts = self.parts();
        indices.into_iter().flat_map(|index| parts * index..parts * (index + 1)).collect()
    }

    /// The vector of the coefficients of `operator` that lie within the `shape`.
    pub fn flatten(self, shape: Shape, operator: &impl Parts) -> Vec<f64> {
        let re = shape.flatten(operator.re());
        if self == Self::Real {
            return re;
        }
        let im = operator.im().map_or_else(|| vec![0.0; re.len()], |im| shape.flatten(im));
        re.into_iter().zip(im).flat_map(<[f64; 2]>::from).collect()
    }

    /// The operator of this `vector`; missing entries are zero.
    pub fn operator(self, shape: Shape, vector: &[f64]) -> ComplexOperator {
        if self == Self::Real {
            return shape.operator(vector).into();
        }
        let part = |first| {
            shape.operator(&vector.iter().copied().skip(first).step_by(2).collect::<Vec<_>>())
        };
        ComplexOperator::new(part(0), part(1))
    }

    /// A value for each entry, from one for each coefficient.
    pub fn repeated<T: Copy>(self, values: Vec<T>) -> Vec<T> {
        if self == Self::Real { values } else { values.into_iter().flat_map(|x| [x, x]).collect() }
    }

    /// The modulus of each coefficient of a `vector`.
    pub fn moduli(self, vector: &[f64]) -> Vec<f64> {
        match self {
            Self::Real => vector.iter().map(|x| x.abs()).collect(),
            Self::Complex => vector.chunks(2).map(|c| euclidean_norm(c.iter().copied())).collect(),
        }
    }

    /// The deviations of the parts, for coefficients with these `deviations` in no particular direction.
    pub fn isotropic(self, deviations: &Operator) -> ComplexOperator {
        match self {
            Self::Real => deviations.clone().into(),
            Self::Complex => {
                let part = deviations.scaled(FRAC_1_SQRT_2);
                ComplexOperator::new(part.clone(), part)
            }
        }
    }

    /// The column-major matrix of a product with `factor`, where `of_real` gives that of a real factor.
    pub fn matrix(
        self,
        factor: &impl Parts,
        of_real: impl Fn(&Operator) -> Array2<f64>,
    ) -> Array2<f64> {
        let re = of_real(factor.re());
        if self == Self::Real {
            return re;
        }
        let mut matrix = Array2::zeros((2 * re.nrows(), 2 * re.ncols()).f());
        matrix.slice_mut(s![..;2, ..;2]).assign(&re);
        matrix.slice_mut(s![1..;2, 1..;2]).assign(&re);
        if let Some(im) = factor.im().map(of_real) {
            matrix.slice_mut(s![1..;2, ..;2]).assign(&im);
            matrix.slice_mut(s![..;2, 1..;2]).assign(&-im);
        }
        matrix
    }
}

#[cfg(test)]
mod tests {
    use gcrd_ore::Algebra;
    use gcrd_testkit::Random;
    use ndarray::aview1;

    use super::*;
    use crate::right_factor_matrix_in;

    #[test]
    fn the_real_matrix_gives_the_complex_product() {
        let mut random = Random::new(1);
        let mut draw = |order, degree| {
            ComplexOperator::new(
                random.integer_operator(order, degree),
                random.integer_operator(1, 1),
            )
        };
        let (left, right) = (draw(2, 1), draw(1, 3));
        let (unknown, product) = (Shape::of_parts(&left), Shape { order: 3, degree: 4 });
        for algebra in [Algebra::Differential, Algebra::Shift] {
            let matrix = Field::Complex
                .matrix(&right, |part| right_factor_matrix_in(algebra, part, unknown, product));
            let image = matrix.dot(&aview1(&Field::Complex.flatten(unknown, &left))).to_vec();
            assert_eq!(Field::Complex.operator(product, &image), left.times(&right, algebra));
        }
    }
}
