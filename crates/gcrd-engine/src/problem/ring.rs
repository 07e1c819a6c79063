//! The products of a problem: in which algebra, and with the common factor on which side.
//!
//! The adjoint reverses products: (h·u)* = u*·h*. So a common left factor of some operators is the adjoint of a
//! common right factor of their adjoints.

use gcrd_exact as exact;
use gcrd_limits::Clock;
use gcrd_ore::{Algebra, Operator};
use gcrd_svd::Sparse;
use gcrd_sylvester::{Shape, left_factor_matrix_in, right_factor_matrix_in};
use ndarray::Array2;

/// On which side the common factor is sought.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// The common factor is a right one, as in f = u·h.
    Right,
    /// The solver works on adjoints, while distances stay those of the given operators.
    Left,
}

/// The commutation rule of a problem, and the side of its common factor.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    /// Differential operators or recurrences.
    pub algebra: Algebra,
    /// The side on which the common factor stands.
    pub side: Side,
}

impl Ring {
    pub(crate) fn on(self, side: Side) -> Self {
        Self { side, ..self }
    }

    /// `operator` on the solver's side if it is on the user's, or the reverse: its adjoint, for a left problem.
    pub(crate) fn oriented(self, operator: &Operator) -> Operator {
        match self.side {
            Side::Right => operator.clone(),
            Side::Left => self.algebra.adjoint(operator),
        }
    }

    /// A cofactor and what it multiplies, in the order of their product.
    pub(crate) fn arrange<T>(self, cofactor: T, divisor: T) -> (T, T) {
        match self.side {
            Side::Right => (cofactor, divisor),
            Side::Left => (divisor, cofactor),
        }
    }

    /// The product of a cofactor and what it multiplies.
    pub fn multiply(self, cofactor: &Operator, divisor: &Operator) -> Operator {
        let (left, right) = self.arrange(cofactor, divisor);
        self.algebra.multiply(left, right)
    }

    /// [`Ring::multiply`] in fractions.
    pub(crate) fn times(
        self,
        cofactor: &exact::Operator,
        divisor: &exact::Operator,
    ) -> exact::Operator {
        let (left, right) = self.arrange(cofactor, divisor);
        left.times(right, self.algebra)
    }

    /// [`Ring::oriented`] in fractions; `None` past the limits.
    pub(crate) fn exactly_oriented(self, operator: &exact::Operator) -> Option<exact::Operator> {
        if self.side == Side::Right || operator.is_zero() {
            return Some(operator.clone());
        }
        exact::Solver::new().with_algebra(self.algebra).adjoint(operator).ok()
    }

    /// The greatest common divisor of fractions, on this side.
    pub fn exact_divisor(
        self,
        operators: &[exact::Operator],
        clock: &Clock,
    ) -> Result<exact::CommonDivisor, exact::Error> {
        let is_over = || clock.is_over();
        let solver = exact::Solver::new().with_algebra(self.algebra).with_cancel(&is_over);
        match self.side {
            Side::Right => solver.gcrd(operators),
            Side::Left => solver.gcld(operators),
        }
    }

    /// The product of [`Ring::multiply`] as a linear map of the cofactor.
    pub fn cofactor_matrix(
        self,
        divisor: &Operator,
        unknown: Shape,
        product: Shape,
    ) -> Array2<f64> {
        match self.side {
            Side::Right => right_factor_matrix_in(self.algebra, divisor, unknown, product),
            Side::Left => left_factor_matrix_in(self.algebra, divisor, unknown, product),
        }
    }

    /// The product of [`Ring::multiply`] as a linear map of the divisor.
    pub fn divisor_matrix(
        self,
        cofactor: &Operator,
        unknown: Shape,
        product: Shape,
    ) -> Array2<f64> {
        match self.side {
            Side::Right => left_factor_matrix_in(self.algebra, cofactor, unknown, product),
            Side::Left => right_factor_matrix_in(self.algebra, cofactor, unknown, product),
        }
    }

    /// The columns of [`Ring::divisor_matrix`] for these `places` of the divisor. Each has about as many terms as the
    /// cofactor.
    pub(crate) fn divisor_columns(
        self,
        cofactor: &Operator,
        unknown: Shape,
        product: Shape,
        places: &[usize],
    ) -> Sparse {
        // Of tʲ·Dⁱ, the factor next to the cofactor changes its terms, and the other only moves them.
        let terms = |product: Operator| product.terms().collect::<Vec<_>>();
        let products: Vec<Vec<(usize, usize, f64)>> = match self.side {
            Side::Right => std::iter::successors(Some(cofactor.clone()), |lower| {
                Some(self.algebra.times_variable(lower))
            })
            .take(unknown.degree + 1)
            .map(terms)
            .collect(),
            Side::Left => {
                self.algebra.shifts(cofactor).take(unknown.order + 1).map(terms).collect()
            }
        };
        let mut columns = Sparse::new(product.dimension());
        for place in places {
            let (i, j) = (place / (unknown.degree + 1), place % (unknown.degree + 1));
            let (terms, up, along) = match self.side {
                Side::Right => (&products[j], i, 0),
                Side::Left => (&products[i], 0, j),
            };
            let moved = terms.iter().map(|&(i, j, c)| (i + up, j + along, c));
            let inside = moved.filter(|&(i, j, _)| i <= product.order && j <= product.degree);
            columns.push_column(inside.map(|(i, j, c)| (product.index(i, j), c)));
        }
        columns
    }
}
