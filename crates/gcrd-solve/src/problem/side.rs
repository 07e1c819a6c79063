//! Right and left problems, and the products of each.

use gcrd_ore::Operator;
use gcrd_sylvester::{Shape, left_factor_matrix, right_factor_matrix};
use ndarray::Array2;

/// On which side the common factor is sought.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Right,
    /// The solver works on adjoints, while distances stay those of the given operators.
    Left,
}

impl Side {
    /// A cofactor and what it multiplies, in the order of their product.
    pub(crate) fn arrange<T>(self, cofactor: T, divisor: T) -> (T, T) {
        match self {
            Self::Right => (cofactor, divisor),
            Self::Left => (divisor, cofactor),
        }
    }

    pub(crate) fn multiply(self, cofactor: &Operator, divisor: &Operator) -> Operator {
        let (left, right) = self.arrange(cofactor, divisor);
        left * right
    }

    /// That product as a linear map of the cofactor.
    pub(crate) fn cofactor_matrix(
        self,
        divisor: &Operator,
        unknown: Shape,
        product: Shape,
    ) -> Array2<f64> {
        match self {
            Self::Right => right_factor_matrix(divisor, unknown, product),
            Self::Left => left_factor_matrix(divisor, unknown, product),
        }
    }

    /// That product as a linear map of the divisor.
    pub(crate) fn divisor_matrix(
        self,
        cofactor: &Operator,
        unknown: Shape,
        product: Shape,
    ) -> Array2<f64> {
        match self {
            Self::Right => left_factor_matrix(cofactor, unknown, product),
            Self::Left => right_factor_matrix(cofactor, unknown, product),
        }
    }
}
