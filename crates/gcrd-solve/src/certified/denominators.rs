//! Refinement with the least denominators that a divisor needs.

use gcrd_ore::{Operator, Polynomial};
use gcrd_reconstruct::{Relation, least_relation, relation_of_degree};
use gcrd_sylvester::Shape;

use super::frame::Frame;
use super::model::Model;
use super::refine::{Fit, Miss, refine};
use crate::budget::Budget;

/// How often a denominator's degree is raised after a refinement fails.
const MOST_RAISES: usize = 6;

/// A first objective above this says that the divisor is wrong, not a denominator.
const WRONG_DIVISOR: f64 = 0.03;

/// The model with the least denominators under which `divisor` seems to divide each of `multiples`.
pub(crate) fn with_denominators(
    frame: &Frame,
    divisor: &Operator,
    multiples: &[Operator],
    budget: &Budget,
) -> Option<Model> {
    let divisor = divisor.normalized();
    let least = |multiple: &Operator| {
        let steps = multiple.order().checked_sub(divisor.order())?;
        // Each step of the division brings in the leading coefficient at most once.
        let most_degree =
            divisor.degree().max(multiple.degree() + (steps + 1) * divisor.leading().degree());
        let proceed = |rows, columns| budget.factor(rows, columns);
        least_relation(&[(multiple, 0), (&divisor, steps)], frame.radii(), most_degree, proceed)
            .map(denominator)
    };
    let denominators = multiples.iter().map(least).collect::<Option<_>>()?;
    Some(Model { shape: Shape::of(&divisor), divisor, denominators, fixed: false })
}

/// Refines `model`, raising the degree of the denominator at fault whenever that fails. Noise
/// hides the last factors of a denominator from [`with_denominators`], but not from the refinement.
pub(crate) fn refine_raising(
    frame: &Frame,
    mut model: Model,
    multiples: &[Operator],
    limit: f64,
    budget: &Budget,
) -> Option<Fit> {
    for _ in 0..=MOST_RAISES {
        trace!(
            "    denominator degree {}",
            model.denominators.iter().map(|d| format!("{},", d.degree())).collect::<String>()
        );
        let Miss { first_objective, worst, .. } = match refine(frame, model.clone(), limit, budget)
        {
            Ok(fit) => return Some(fit),
            Err(miss) => miss,
        };
        if first_objective > WRONG_DIVISOR.max(limit) {
            break;
        }
        let multiple = &multiples[worst];
        let terms =
            [(multiple, 0), (&model.divisor, multiple.order().checked_sub(model.divisor.order())?)];
        let degree = multiple.degree() + model.denominators[worst].degree() + 1;
        model.denominators[worst] =
            denominator(relation_of_degree(&terms, frame.radii(), degree, |rows, columns| {
                budget.factor(rows, columns)
            })?);
    }
    None
}

fn denominator(relation: Relation) -> Polynomial {
    let found = relation.multipliers[0].normalized().leading();
    if found.degree() == 0 { Polynomial::one() } else { found }
}
