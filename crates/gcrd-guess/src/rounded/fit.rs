//! Whether one exact solution of an equation lies within the error of every term.
//!
//! That each instance holds within its errors says less, since those can add up. The solutions are computed
//! exactly, and made orthonormal in fixed point. What is left is a small linear program in doubles. Where the
//! coefficients are real, they vary too, to first order.

use gcrd_exact::{Integer, Rational};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::budget::Budget;
use super::fixed::{GUARD_BITS, double, quotient};
use super::orthogonal::{Orthogonal, orthogonalize};
use super::system::Monomial;
use crate::Error;
use crate::instances::{Instances, combined};

/// An instance that ends in a zero, or in a free term, constrains the earlier terms. It must hold to this
/// many bits below their errors.
const CONSTRAINT_BITS: isize = 40;

/// A term that was rounded from a tie lies on its bound.
const MOST_DEVIATION: f64 = 1.0 + 1e-6;

/// How far the coefficient of a monomial may move.
pub(super) struct Variation {
    pub(super) monomial: Monomial,
    pub(super) most: Integer,
}

/// A function of the position of a term.
type Sequence<'a> = &'a dyn Fn(usize) -> Rational;

const ZEROS: Sequence<'_> = &|_| Rational::ZERO;

/// The change within each of the `variations` for which there is such a solution; `None` if there is none.
pub(super) fn changes(
    instances: &Instances<'_>,
    variations: &[Variation],
    budget: &Budget<'_>,
) -> Result<Option<Vec<Integer>>, Error> {
    let terms = instances.terms;
    let mut columns = Vec::new();
    for moved in (0..terms.len()).filter(|&k| instances.is_free(k) && !terms.values[k].is_zero()) {
        let start = |k| if k == moved { terms.error(k).clone() } else { Rational::ZERO };
        columns.push(deviations(instances, [&start, ZEROS, ZEROS], budget)?);
    }
    let (free, reach) =
        (columns.len(), variations.iter().map(|own| own.monomial.reach()).max().unwrap_or(0));
    for Variation { monomial, most } in variations {
        let source = |last: usize| {
            let term = |k: usize| &terms.values[k] * (monomial.factor(terms.index(k)) * most);
            last.checked_sub((reach - monomial.reach()) as usize).map(term).unwrap_or_default()
        };
        columns.push(deviations(instances, [ZEROS, &source, ZEROS], budget)?);
    }
    let given = |k: usize| terms.values[k].clone();
    columns.push(deviations(instances, [&given, ZEROS, &given], budget)?);
    // A row of its own bounds each variation, and keeps the last column from vanishing.
    let height = columns[0].len();
    for (k, column) in columns[free..].iter_mut().enumerate() {
        column.resize(height + k, Integer::ZERO);
        column.push(Integer::ONE << GUARD_BITS);
    }
    let Orthogonal { mut directions, mut rest, .. } = orthogonalize(columns, budget)?;
    directions.pop();
    rest.pop();
    let rest = rest.iter().map(|x| double(x, GUARD_BITS as isize)).collect();
    let change =
        |(share, own): (&f64, &Variation)| (&own.most * (share * 2_f64.powi(40)) as i64) >> 40;
    Ok(bounded(rest, &directions)
        .map(|all| all[height..].iter().zip(variations).map(change).collect()))
}

/// For the solution x of L·x + `source` = 0 with the free terms of `start`: its distance from `target` over
/// the error of each term, and its constraints.
fn deviations(
    instances: &Instances<'_>,
    [start, source, target]: [Sequence<'_>; 3],
    budget: &Budget<'_>,
) -> Result<Vec<Integer>, Error> {
    let terms = instances.terms;
    let over = |above: &Integer, below: &Integer, error: &Rational, bits: isize| {
        quotient(
            &(above * error.denominator()),
            &(below * error.numerator()),
            GUARD_BITS as isize + bits,
        )
    };
    // The latest terms are numerators over one denominator, which needs no GCDs.
    let (mut solution, mut below, mut column) = (Vec::<Integer>::new(), Integer::ONE, Vec::new());
    for last in 0..terms.len() {
        let has_instance = instances.all().contains(&last);
        let mut weights = if has_instance { instances.weights(last) } else { Vec::new() };
        let is_zero = terms.values[last].is_zero();
        let leading = weights.pop_if(|own| own.0 == last).filter(|_| !is_zero);
        let (added, divisor) = source(last).into_parts();
        let sum = weights.iter().map(|(k, weight)| &solution[*k] * weight).sum::<Integer>()
            * &divisor
            + added * &below;
        let (above, factor) = match leading {
            Some((_, leading)) => (-sum, leading * divisor),
            None => {
                let error = Some(combined(terms, &weights).1).filter(|own| !own.is_zero());
                column.extend(
                    error.map(|error| over(&sum, &(&below * divisor), &error, CONSTRAINT_BITS)),
                );
                let (above, factor) = start(last).into_parts();
                (above * &below, factor.into())
            }
        };
        solution[last.saturating_sub(instances.order())..].iter_mut().for_each(|x| *x *= &factor);
        below *= factor;
        if !is_zero {
            let (wanted, own) = target(last).into_parts();
            column.push(over(
                &(&above * &own - wanted * &below),
                &(&below * own),
                terms.error(last),
                0,
            ));
        }
        solution.push(above);
        budget.spend(0)?;
    }
    Ok(column)
}

/// A sum of `rest` and multiples of the orthonormal `directions` that is nowhere above the bound.
fn bounded(rest: Vec<f64>, directions: &[Vec<f64>]) -> Option<Vec<f64>> {
    if rest.iter().all(|x| x.abs() <= MOST_DEVIATION) {
        return Some(rest);
    } else if rest.iter().map(|x| x * x).sum::<f64>() > MOST_DEVIATION * rest.len() as f64 {
        return None;
    }
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let (largest, reach) =
        (problem.add_var(1.0, (0.0, MOST_DEVIATION)), 2.0 * (rest.len() as f64).sqrt());
    let multiples: Vec<_> =
        directions.iter().map(|_| problem.add_var(0.0, (-reach, reach))).collect();
    let row = |k: usize| {
        multiples
            .iter()
            .zip(directions)
            .filter_map(move |(&own, column)| Some((own, *column.get(k)?)))
    };
    for (k, own) in rest.iter().enumerate() {
        problem.add_constraint(row(k).chain([(largest, -1.0)]), ComparisonOp::Le, -own);
        problem.add_constraint(row(k).chain([(largest, 1.0)]), ComparisonOp::Ge, -own);
    }
    let solution = problem.solve().ok()?.into_solution().ok()?;
    Some(
        rest.iter()
            .enumerate()
            .map(|(k, own)| own + row(k).map(|(multiple, x)| solution[multiple] * x).sum::<f64>())
            .collect(),
    )
}
