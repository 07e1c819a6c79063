//! One step of a factorization: a right factor of an operator, or the criterion that excludes one.
//!
//! Each criterion strikes orders from those that a right factor may have, the cheapest first.

use super::analysis::Analysis;
use super::first_order::Choices;
use super::norton::Outcome;
use super::polygon::{Side, common_divisor, restrict};
use crate::integer::{Poly, Rows};
use crate::{Algebra, Criterion, Error, Solver};

/// With more combinations of local exponents than this, Norton's criterion is cheaper than solving them all.
const FEW_COMBINATIONS: usize = 256;

/// A first-order factor passes a multiple of its degree to its cofactor. Above this degree, a search for any other way
/// to split the operator costs less than the work on that cofactor.
const HIGH_DEGREE: usize = 40;

pub(super) enum Decision {
    /// A proper right factor, without content.
    Factor(Rows),
    Irreducible {
        criterion: Criterion,
        /// Whether there is no factor with complex coefficients either.
        is_absolute: bool,
    },
    Open,
}

impl Solver<'_> {
    /// Decides an `operator` without content, of positive order.
    pub(super) fn decide(&self, operator: &Rows) -> Result<Decision, Error> {
        if operator.order() == 1 {
            return Ok(Decision::Irreducible {
                criterion: Criterion::FirstOrder,
                is_absolute: true,
            });
        }
        if operator.polys()[0].is_zero() {
            return Ok(Decision::Factor(Rows::new(vec![Poly::default(), Poly::constant(1)])));
        }
        let orders = (1..operator.order()).collect();
        match (self.commuting_factor(operator)?, self.algebra) {
            (Some(factor), _) => Ok(Decision::Factor(factor)),
            (None, Algebra::Shift) => self.decide_recurrence(operator, orders),
            (None, _) => self.decide_differential(operator, orders),
        }
    }

    /// A right factor of this `order`, if a search shows one.
    pub(super) fn factor_of_order(
        &self,
        operator: &Rows,
        order: usize,
    ) -> Result<Option<Rows>, Error> {
        let decision = match self.algebra {
            Algebra::Shift if operator.polys()[0].is_zero() => Decision::Open,
            Algebra::Shift => self.decide_recurrence(operator, vec![order])?,
            _ => {
                let mut analysis = Analysis::at_infinity(self, operator.clone())?;
                analysis.add_finite_points(self)?;
                self.search([&analysis, &analysis.of_adjoint(self)?], vec![order], None)?
            }
        };
        Ok(if let Decision::Factor(factor) = decision { Some(factor) } else { None })
    }

    fn decide_recurrence(
        &self,
        operator: &Rows,
        mut orders: Vec<usize>,
    ) -> Result<Decision, Error> {
        let sides = self.growth_rates(operator)?;
        let is_absolute = common_divisor(sides.iter().flat_map(Side::root_counts)) == 1;
        restrict(&mut orders, &sides);
        if orders.is_empty() {
            return Ok(Decision::Irreducible { criterion: Criterion::NewtonPolygon, is_absolute });
        }
        let pair = [operator, &operator.adjoint(self.algebra, self.watch)?];
        Ok(match self.outer_factor(pair, |side| self.hypergeometric(pair[side]), &mut orders)? {
            Some(outer) => Decision::Factor(outer.right_factor(self)?),
            None if orders.is_empty() => {
                Decision::Irreducible { criterion: Criterion::NoFirstOrderFactor, is_absolute }
            }
            None => Decision::Open,
        })
    }

    fn decide_differential(
        &self,
        operator: &Rows,
        mut orders: Vec<usize>,
    ) -> Result<Decision, Error> {
        let mut analysis = Analysis::at_infinity(self, operator.clone())?;
        restrict(&mut orders, &analysis.singularities[0].sides);
        // Once infinity has settled the matter over ℚ, the finite points may still settle it over ℂ.
        if !orders.is_empty() || analysis.most_conjugates(self)? > 1 {
            analysis
                .add_finite_points(self)
                .or_else(|error| if orders.is_empty() { Ok(()) } else { Err(error) })?;
        }
        for point in &analysis.singularities {
            restrict(&mut orders, &point.sides);
        }
        if orders.is_empty() {
            return self.irreducible(&analysis, Criterion::NewtonPolygon);
        }
        orders.retain(|&order| !analysis.is_fuchsian() || analysis.degree_bound(order).is_some());
        if orders.is_empty() {
            return self.irreducible(&analysis, Criterion::FuchsRelation);
        }
        let pair = [&analysis, &analysis.of_adjoint(self)?];
        let has_many_combinations = analysis.combination_count() > FEW_COMBINATIONS;
        let has_inner_order = orders.iter().any(|&order| is_inner(order, operator));
        if !analysis.is_fuchsian() || !(has_inner_order || has_many_combinations) {
            return self.search(pair, orders, None);
        }
        match self.norton(pair, &orders)? {
            Outcome::Irreducible => {
                Ok(Decision::Irreducible { criterion: Criterion::Norton, is_absolute: true })
            }
            Outcome::Factor(factor) if has_many_combinations => Ok(Decision::Factor(factor)),
            Outcome::Factor(factor) => self.search(pair, orders, Some(factor)),
            Outcome::Open => self.search(pair, orders, None),
        }
    }

    /// Seeks a right factor of one of the `orders`, of the first of the `pair`: an operator and its adjoint. A series
    /// may have shown one that is `known`. A first-order factor comes first, since it is the simplest of its family.
    fn search(
        &self,
        pair: [&Analysis<'_>; 2],
        mut orders: Vec<usize>,
        known: Option<Rows>,
    ) -> Result<Decision, Error> {
        let operator = &pair[0].operator;
        let choices = |side: usize| Ok(Choices::exponential(&pair[side].singularities));
        let factor = match self.outer_factor([operator, &pair[1].operator], choices, &mut orders) {
            Ok(None) if orders.is_empty() => {
                return self.irreducible(pair[0], Criterion::NoFirstOrderFactor);
            }
            Ok(Some(outer)) => {
                orders.retain(|&order| is_inner(order, operator));
                let is_costly = outer.degree() > HIGH_DEGREE && !orders.is_empty();
                let inner =
                    if is_costly { self.series_factor(pair, &orders, known)? } else { None };
                match inner {
                    Some(inner) if inner.degree() < outer.degree() => Some(inner),
                    _ => Some(outer.right_factor(self)?),
                }
            }
            Ok(None) => self.series_factor(pair, &orders, known)?,
            Err(obstacle) => Some(self.series_factor(pair, &orders, known)?.ok_or(obstacle)?),
        };
        Ok(factor.map_or(Decision::Open, Decision::Factor))
    }

    fn irreducible(
        &self,
        analysis: &Analysis<'_>,
        criterion: Criterion,
    ) -> Result<Decision, Error> {
        Ok(Decision::Irreducible { criterion, is_absolute: analysis.most_conjugates(self)? == 1 })
    }
}

/// Whether a right factor of this `order` leaves more than order 1 on both sides.
fn is_inner(order: usize, operator: &Rows) -> bool {
    order > 1 && order + 1 < operator.order()
}
