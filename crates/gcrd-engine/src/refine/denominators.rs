//! Refinement with the least denominators that a divisor needs: those of the relation q·f = u·h of
//! least degree, at one QR factorization for each degree.
//!
//! For a fixed h, the relation q·f − u·h = 0 is linear in (q, u), so it is a null vector. Right division of f by h
//! brings in the leading coefficient of h at most once a step, which bounds the degree of q.

use gcrd_limits::Clock;
use gcrd_ore::{Algebra, Complex64, ComplexOperator, Parts};
use gcrd_reconstruct::{Relation, least_relation_over, relation_of_degree_over};
use gcrd_sylvester::{Field, Shape};

use super::model::{Model, times};
use super::{Fit, Miss, Refined, left_sizes, refine, refine_close};
use crate::problem::balanced::Balanced;
use crate::roots::roots_of_parts;

/// How many sets of denominators are tried for one divisor.
const MOST_TRIES: usize = 10;

/// A relative error above this in the equations is put down to the divisor, so no other denominator
/// is tried for it.
const WRONG_DIVISOR: f64 = 0.01;

/// The penalty under which candidates for a denominator are compared.
const COMPARISON_PENALTY: f64 = 1e2;

/// Noise splits a multiple root, so one whose imaginary part is below this share counts as real.
const NEARLY_REAL: f64 = 0.1;

/// The model with the least denominators under which `divisor` seems to divide each of `multiples`.
pub(crate) fn with_denominators(
    balanced: &Balanced,
    divisor: &ComplexOperator,
    multiples: &[ComplexOperator],
    clock: &Clock,
) -> Option<Model> {
    let divisor = divisor.normalized();
    let least = |multiple: &ComplexOperator| {
        let steps = multiple.order().checked_sub(divisor.order())?;
        // Each step of the division brings in the leading coefficient at most once.
        let most_degree =
            divisor.degree().max(multiple.degree() + (steps + 1) * divisor.leading().degree());
        let proceed = |rows, columns| clock.factor(rows, columns);
        least_relation_over(
            balanced.ring.field,
            &[(multiple, 0), (&divisor, steps)],
            balanced.radii(),
            most_degree,
            proceed,
        )
        .map(denominator)
    };
    let denominators = multiples.iter().map(least).collect::<Option<_>>()?;
    Some(Model { shape: Shape::of_parts(&divisor), divisor, denominators, fixed: false })
}

/// Refines `model`. Whenever that fails, the nearest miss so far gets one denominator of higher
/// degree: noise hides the last factors from [`with_denominators`], but not from the refinement.
pub(crate) fn refine_raising(
    balanced: &Balanced,
    mut model: Model,
    multiples: &[ComplexOperator],
    cutoff: f64,
    clock: &Clock,
) -> Option<Fit> {
    let degrees =
        |model: &Model| model.denominators.iter().map(ComplexOperator::degree).collect::<Vec<_>>();
    let (mut tried, mut misses) = (Vec::new(), Vec::new());
    // A free divisor was fitted to `multiples`, and a small penalty would let it drift. That does not
    // hold for a fixed one, nor once a root is guessed.
    let mut is_close = !model.fixed;
    while tried.len() < MOST_TRIES {
        tried.push(degrees(&model));
        let refinement = if is_close { refine_close } else { refine };
        match refinement(balanced, model.clone(), cutoff, clock) {
            Refined::Fit(fit) => return Some(fit),
            Refined::Miss(miss) if miss.error < WRONG_DIVISOR.max(cutoff) => {
                misses.push((model, miss))
            }
            Refined::Miss(_) | Refined::Unusable => {}
        }
        misses.sort_by(|a, b| a.1.error.total_cmp(&b.1.error));
        let powers = misses
            .first()
            .and_then(|(start, _)| as_powers(balanced.ring.algebra, start, multiples));
        if let Some(powers) =
            powers.filter(|powers| tried.len() == 1 && !tried.contains(&degrees(powers)))
        {
            model = powers;
            continue;
        }
        let untried = misses.iter().find_map(|(start, Miss { worst, .. })| {
            let is_new = |&index: &usize| {
                let mut raised = degrees(start);
                raised[index] += 1;
                raised[index] <= most_degree(start, &multiples[index]) && !tried.contains(&raised)
            };
            let mut worst_first = [*worst].into_iter().chain(0..start.denominators.len());
            worst_first.find(is_new).map(|index| (start, index))
        });
        let (start, index) = untried?;
        model = raised(balanced, start, index, &multiples[index], clock)?;
        is_close = false;
    }
    None
}

/// Each step of a division brings in the divisor's leading coefficient at most once. A denominator
/// of higher degree could only damp the errors in the equations.
fn most_degree(model: &Model, multiple: &ComplexOperator) -> usize {
    (multiple.order() + 1).saturating_sub(model.shape.order) * model.divisor.leading().degree()
}

/// The usual pattern, in which each step of a division brings in the same apparent singularities:
/// every denominator is a power of that of a multiple with one step, or a product of its shifts.
fn as_powers(algebra: Algebra, model: &Model, multiples: &[ComplexOperator]) -> Option<Model> {
    let steps = |multiple: &ComplexOperator| multiple.order().saturating_sub(model.shape.order);
    let (base, _) =
        model.denominators.iter().zip(multiples).find(|(_, multiple)| steps(multiple) == 1)?;
    let power = |multiple| {
        shifts(algebra, base)
            .take(steps(multiple))
            .fold(ComplexOperator::one(), |power, factor| times(&power, &factor))
    };
    let denominators = multiples.iter().take(model.denominators.len()).map(power).collect();
    Some(Model { denominators, ..model.clone() })
}

/// `model` with one denominator of the next degree. A denominator's roots are among those of the
/// leading coefficients of the divisor's shifts, so those compete with a fresh relation.
fn raised(
    balanced: &Balanced,
    model: &Model,
    index: usize,
    multiple: &ComplexOperator,
    clock: &Clock,
) -> Option<Model> {
    let (field, old) = (balanced.ring.field, &model.denominators[index]);
    let terms =
        [(multiple, 0), (&model.divisor, multiple.order().checked_sub(model.divisor.order())?)];
    let degree = multiple.degree() + old.degree() + 1;
    let fresh =
        relation_of_degree_over(field, &terms, balanced.radii(), degree, |rows, columns| {
            clock.factor(rows, columns)
        });
    let mut leads: Vec<ComplexOperator> =
        shifts(balanced.ring.algebra, &model.divisor.leading()).take(terms[1].1 + 1).collect();
    leads.dedup();
    let is_in_field = |root: &Complex64| {
        field == Field::Complex || (0.0..=NEARLY_REAL * root.re.abs()).contains(&root.im)
    };
    let roots =
        leads.iter().flat_map(|lead| roots_of_parts(lead).unwrap_or_default()).filter(is_in_field);
    let extended = roots.map(|root| {
        let root = if field == Field::Real { root.re.into() } else { root };
        let factor = ComplexOperator::from_rows(&[[-root, Complex64::ONE]]);
        times(old, &factor.scaled(1.0 / root.norm().hypot(1.0)))
    });
    let judge = |denominator: ComplexOperator| {
        let mut model = model.clone();
        model.denominators[index] = denominator;
        let sizes = |index| left_sizes(balanced, &model, index);
        let units = |index| sizes(index).iter().map(|size| size / COMPARISON_PENALTY).collect();
        let error_units: Vec<Vec<f64>> = (0..model.denominators.len()).map(units).collect();
        model.fit_cofactors(balanced, &error_units, clock)
    };
    let states = fresh.map(denominator).into_iter().chain(extended).filter_map(judge);
    states.min_by(|a, b| a.objective.total_cmp(&b.objective)).map(|state| state.model)
}

/// The leading coefficients of p, X·p, X²·p, and so on.
fn shifts(algebra: Algebra, p: &ComplexOperator) -> impl Iterator<Item = ComplexOperator> + use<> {
    let next = move |lower: &ComplexOperator| {
        Some(lower.map_parts(|part| algebra.shifted(part)).leading())
    };
    std::iter::successors(Some(p.clone()), next)
}

fn denominator(relation: Relation<ComplexOperator>) -> ComplexOperator {
    let found = relation.multipliers[0].normalized().leading();
    if found.degree() == 0 { ComplexOperator::one() } else { found }
}
