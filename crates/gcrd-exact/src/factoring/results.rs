//! An operator as a product, and what is proved of each factor.

use crate::integer::Rows;
use crate::{Error, Operator};

/// `denominator`·operator = `numerator`·(the product of the `factors`).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// The factors from left to right: the last is applied first. An operator of order 0 has none.
    pub factors: Vec<Factor>,
    /// A polynomial in integers.
    pub numerator: Operator,
    /// A polynomial in integers, whose highest coefficient is positive. It shares no content with the numerator.
    pub denominator: Operator,
}

/// One factor of a [`Factorization`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, in integers, free of content and with a positive highest term.
    pub operator: Operator,
    /// What proves that the factor has no right factor with rational coefficients; `None` if it may have one.
    pub criterion: Option<Criterion>,
    /// Whether the factor is proved to have no right factor with complex coefficients either.
    pub is_absolutely_irreducible: bool,
    /// The limit that ended the work on this factor, if one did.
    pub obstacle: Option<Error>,
}

impl Factor {
    pub(super) fn unproved(operator: Rows) -> Self {
        Self {
            operator: operator.into(),
            criterion: None,
            is_absolutely_irreducible: false,
            obstacle: None,
        }
    }

    /// Whether the factor is proved to have no right factor with rational coefficients.
    pub fn is_irreducible(&self) -> bool {
        self.criterion.is_some()
    }
}

/// Why an operator is irreducible. Each criterion may rest on those before it to exclude some orders of a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Criterion {
    /// The operator has order 1.
    FirstOrder,
    /// No lower order fits the Newton polygons at the singular points, and the irreducible polynomials on their sides.
    NewtonPolygon,
    /// No choice among the local exponents satisfies Fuchs' relation.
    FuchsRelation,
    /// There is no right factor and no left factor of order 1, which settles the orders 2 and 3.
    NoFirstOrderFactor,
    /// Every factorization would give one of two series an equation of lower order, and neither has one.
    Norton,
}

impl Criterion {
    /// The name in JSON, such as `fuchs_relation`.
    pub fn name(self) -> &'static str {
        match self {
            Self::FirstOrder => "first_order",
            Self::NewtonPolygon => "newton_polygon",
            Self::FuchsRelation => "fuchs_relation",
            Self::NoFirstOrderFactor => "no_first_order_factor",
            Self::Norton => "norton",
        }
    }
}
