//! The coefficients of one operator or polynomial of a result, in any arithmetic.

use std::borrow::Cow;

use gcrd_notation::Writer;
use gcrd_ore::{Algebra, ComplexOperator, Operator};
use gcrd_solve::Tidy;
use gcrd_solve::exact::{self, Rational};

/// The coefficients of an operator or a polynomial. This is internal to `gcrd`.
#[derive(Clone)]
pub enum Numbers<'a> {
    /// Rounded coefficients.
    Doubles(Cow<'a, Operator>),
    /// Exact or long coefficients.
    Fractions(Cow<'a, exact::Operator>),
    /// Rounded complex coefficients.
    ComplexDoubles(Cow<'a, ComplexOperator>),
    /// Exact complex coefficients.
    ComplexFractions(Cow<'a, exact::ComplexOperator>),
}

impl<'a> Numbers<'a> {
    /// The fractions of `operator`, which is real unless it `is_complex`.
    pub(crate) fn of_fractions(operator: &'a exact::ComplexOperator, is_complex: bool) -> Self {
        match is_complex {
            true => Self::ComplexFractions(Cow::Borrowed(operator)),
            false => Self::Fractions(Cow::Borrowed(operator.re())),
        }
    }

    /// The doubles of `operator`, which is real unless it `is_complex`.
    pub fn of_doubles(operator: ComplexOperator, is_complex: bool) -> Self {
        match is_complex {
            true => Self::ComplexDoubles(Cow::Owned(operator)),
            false => Self::Doubles(Cow::Owned(operator.into_re())),
        }
    }

    /// The highest power of the generator.
    pub fn order(&self) -> usize {
        match self {
            Self::Doubles(operator) => operator.order(),
            Self::Fractions(operator) => operator.order(),
            Self::ComplexDoubles(operator) => operator.order(),
            Self::ComplexFractions(operator) => operator.order(),
        }
    }

    /// The highest power of the variable.
    pub fn degree(&self) -> usize {
        match self {
            Self::Doubles(operator) => operator.degree(),
            Self::Fractions(operator) => operator.degree(),
            Self::ComplexDoubles(operator) => operator.degree(),
            Self::ComplexFractions(operator) => operator.degree(),
        }
    }

    /// The real and the imaginary part; `None` for real numbers.
    pub fn parts(&self) -> Option<[Numbers<'_>; 2]> {
        match self {
            Self::Doubles(_) | Self::Fractions(_) => None,
            Self::ComplexDoubles(operator) => {
                let parts = <[Operator; 2]>::from(ComplexOperator::clone(operator).into_parts());
                Some(parts.map(|part| Numbers::Doubles(Cow::Owned(part))))
            }
            Self::ComplexFractions(operator) => Some(
                [operator.re(), operator.im()].map(|part| Numbers::Fractions(Cow::Borrowed(part))),
            ),
        }
    }

    /// The text of an operator with these numbers.
    pub fn operator_text(&self, writer: &Writer) -> String {
        match self {
            Self::Doubles(table) => writer.operator(table),
            Self::Fractions(table) => writer.exact_operator(table),
            Self::ComplexDoubles(table) => writer.complex_operator(table),
            Self::ComplexFractions(table) => writer.exact_complex_operator(table),
        }
    }

    /// The text of a polynomial with these numbers.
    pub(crate) fn polynomial_text(&self, writer: &Writer) -> String {
        match self {
            Self::Doubles(table) => writer.polynomial(&table.leading()),
            Self::Fractions(table) => writer.exact_polynomial(table),
            Self::ComplexDoubles(table) => writer.complex_polynomial(table),
            Self::ComplexFractions(table) => writer.exact_complex_polynomial(table),
        }
    }

    /// Doubles as `tidy` rounds them; fractions stay.
    pub fn tidied(&self, tidy: &Tidy) -> Self {
        match self {
            Self::Doubles(table) => Self::Doubles(Cow::Owned(tidy.round(table))),
            Self::ComplexDoubles(table) => {
                Self::ComplexDoubles(Cow::Owned(tidy.round_complex(table)))
            }
            Self::Fractions(_) | Self::ComplexFractions(_) => self.clone(),
        }
    }

    /// The `polynomial` in the arithmetic of these numbers.
    pub(crate) fn like(&self, polynomial: &exact::ComplexOperator) -> Self {
        let doubles = || polynomial.to_floats().unwrap_or_else(ComplexOperator::one);
        match self {
            Self::Doubles(_) => Self::of_doubles(doubles(), false),
            Self::ComplexDoubles(_) => Self::of_doubles(doubles(), true),
            Self::Fractions(_) => Self::Fractions(Cow::Owned(polynomial.re().clone())),
            Self::ComplexFractions(_) => Self::ComplexFractions(Cow::Owned(polynomial.clone())),
        }
    }

    /// The product with a `polynomial` on the right, in the arithmetic of these numbers.
    pub(crate) fn times(&self, polynomial: &exact::ComplexOperator, algebra: Algebra) -> Self {
        let doubles = || polynomial.to_floats().unwrap_or_else(ComplexOperator::one);
        match self {
            Self::Doubles(left) => {
                Self::Doubles(Cow::Owned(algebra.multiply(left, &doubles().into_re())))
            }
            Self::Fractions(left) => {
                Self::Fractions(Cow::Owned(left.times(polynomial.re(), algebra)))
            }
            Self::ComplexDoubles(left) => {
                Self::ComplexDoubles(Cow::Owned(left.times(&doubles(), algebra)))
            }
            Self::ComplexFractions(left) => {
                Self::ComplexFractions(Cow::Owned(left.times(polynomial, algebra)))
            }
        }
    }

    /// The quotient by a constant denominator. That of doubles is 1, and that of fractions is real.
    pub(crate) fn over(&self, constant: &Self) -> Self {
        let below = match constant {
            Self::Doubles(_) | Self::ComplexDoubles(_) => return self.clone(),
            Self::Fractions(below) => below.leading_coefficient(),
            Self::ComplexFractions(below) => below.leading_real_part(),
        };
        let inverse = exact::Operator::from_rows([[Rational::ONE / below]]);
        self.times(&inverse.into(), Algebra::Differential)
    }

    /// The coefficient of tʲ in a polynomial, as a constant one.
    pub(crate) fn coefficient(&self, j: usize) -> Self {
        let of_fractions =
            |part: &exact::Operator| exact::Operator::from_rows([[part.coefficient(0, j).clone()]]);
        match self {
            Self::Doubles(polynomial) => {
                Self::Doubles(Cow::Owned(Operator::from_rows(&[[polynomial.coefficient(0, j)]])))
            }
            Self::Fractions(polynomial) => Self::Fractions(Cow::Owned(of_fractions(polynomial))),
            Self::ComplexDoubles(polynomial) => {
                Self::ComplexDoubles(Cow::Owned(ComplexOperator::from_rows(&[[
                    polynomial.coefficient(0, j)
                ]])))
            }
            Self::ComplexFractions(polynomial) => {
                Self::ComplexFractions(Cow::Owned(polynomial.map_parts(of_fractions)))
            }
        }
    }
}
