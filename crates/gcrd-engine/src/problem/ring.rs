//! The products of a problem: in which algebra, over which field, and with the common factor on which side.
//!
//! The adjoint reverses products: (h·u)* = u*·h*. So a common left factor of some operators is the adjoint of a
//! common right factor of their adjoints.

use std::iter::successors;

use gcrd_exact as exact;
use gcrd_limits::Clock;
use gcrd_ore::{Algebra, Operator, Parts};
use gcrd_svd::Sparse;
use gcrd_sylvester::{Field, Shape, left_factor_matrix_in, right_factor_matrix_in};
use ndarray::Array2;

/// On which side the common factor is sought.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// The common factor is a right one, as in f = u·h.
    Right,
    /// The solver works on adjoints, while distances stay those of the given operators.
    Left,
}

/// The commutation rule of a problem, its numbers, and the side of its common factor.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    /// Differential operators or recurrences.
    pub algebra: Algebra,
    /// The side on which the common factor stands.
    pub side: Side,
    /// The numbers that all unknowns range over. Its vectors are the ones that the matrices act on.
    pub field: Field,
}

impl Ring {
    /// The ring with real coefficients.
    pub const fn real(algebra: Algebra, side: Side) -> Self {
        Self { algebra, side, field: Field::Real }
    }

    pub(crate) fn on(self, side: Side) -> Self {
        Self { side, ..self }
    }

    /// `operator` on the solver's side if it is on the user's, or the reverse: its adjoint, for a left problem.
    pub(crate) fn oriented<T: Parts>(self, operator: &T) -> T {
        match self.side {
            Side::Right => operator.clone(),
            Side::Left => operator.map_parts(|part| self.algebra.adjoint(part)),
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
    pub fn multiply<T: Parts>(self, cofactor: &T, divisor: &T) -> T {
        let (left, right) = self.arrange(cofactor, divisor);
        left.product(right, self.algebra)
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
        divisor: &impl Parts,
        unknown: Shape,
        product: Shape,
    ) -> Array2<f64> {
        self.field.matrix(divisor, |part| match self.side {
            Side::Right => right_factor_matrix_in(self.algebra, part, unknown, product),
            Side::Left => left_factor_matrix_in(self.algebra, part, unknown, product),
        })
    }

    /// The product of [`Ring::multiply`] as a linear map of the divisor.
    pub fn divisor_matrix(
        self,
        cofactor: &impl Parts,
        unknown: Shape,
        product: Shape,
    ) -> Array2<f64> {
        self.field.matrix(cofactor, |part| match self.side {
            Side::Right => left_factor_matrix_in(self.algebra, part, unknown, product),
            Side::Left => right_factor_matrix_in(self.algebra, part, unknown, product),
        })
    }

    /// The columns of [`Ring::divisor_matrix`] for these `places` of the divisor. Each has about as many terms as the
    /// cofactor.
    pub(crate) fn divisor_columns(
        self,
        cofactor: &impl Parts,
        unknown: Shape,
        product: Shape,
        places: &[usize],
    ) -> Sparse {
        // Of tʲ·Dⁱ, the factor next to the cofactor changes its terms, and the other only moves them.
        let terms_of_products = |part: &Operator| -> Vec<Vec<(usize, usize, f64)>> {
            let terms = |product: Operator| product.terms().collect();
            let next = |lower: &Operator| Some(self.algebra.times_variable(lower));
            match self.side {
                Side::Right => successors(Some(part.clone()), next)
                    .take(unknown.degree + 1)
                    .map(terms)
                    .collect(),
                Side::Left => {
                    self.algebra.shifts(part).take(unknown.order + 1).map(terms).collect()
                }
            }
        };
        let re = terms_of_products(cofactor.re());
        let im = cofactor.im().map(terms_of_products).unwrap_or_default();
        let (parts, mut columns) = (self.field.parts(), Sparse::new(self.field.dimension(product)));
        for place in places {
            let (i, j) =
                (place / parts / (unknown.degree + 1), place / parts % (unknown.degree + 1));
            let (power, up, along) = if self.side == Side::Right { (j, i, 0) } else { (i, 0, j) };
            let entries = |terms, part: usize, sign: f64| {
                let moved = <[_]>::iter(terms).map(move |&(i, j, c)| (i + up, j + along, c));
                let inside = moved.filter(|&(i, j, _)| i <= product.order && j <= product.degree);
                inside.map(move |(i, j, c)| (parts * product.index(i, j) + part, sign * c))
            };
            // The column of an imaginary part holds i times the product: (−im, re).
            let of_im = im.get(power).map_or(&[][..], Vec::as_slice);
            let (part, sign) = if place % parts == 0 { (0, 1.0) } else { (1, -1.0) };
            columns.push_column(entries(&re[power], part, 1.0).chain(entries(
                of_im,
                1 - part,
                sign,
            )));
        }
        columns
    }
}
