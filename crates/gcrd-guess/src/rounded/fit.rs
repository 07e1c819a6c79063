//! Whether one exact solution of an equation lies within the error of every term.
//!
//! That each instance holds within its errors says less, since those can add up. The solutions are computed
//! exactly, and made orthonormal in fixed point. What is left is a small linear program in doubles.

use gcrd_exact::{Integer, Rational};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::budget::Budget;
use super::fixed::{GUARD_BITS, double, quotient};
use super::orthogonal::{Orthogonal, orthogonalize};
use crate::Error;
use crate::instances::{Instances, combined};

/// An instance that ends in a zero, or in a free term, constrains the earlier terms. It must hold to this
/// many bits below their errors.
const CONSTRAINT_BITS: isize = 40;

/// A term that was rounded from a tie lies on its bound.
const MOST_DEVIATION: f64 = 1.0 + 1e-6;

pub(super) fn has_solution(instances: &Instances<'_>, budget: &Budget<'_>) -> Result<bool, Error> {
    let terms = instances.terms;
    let free = (0..terms.len()).filter(|&k| instances.is_free(k) && !terms.values[k].is_zero());
    let mut columns = Vec::new();
    for moved in free {
        let start = |k| if k == moved { terms.error(k).clone() } else { Rational::ZERO };
        columns.push(deviations(instances, start, |_| Rational::ZERO, budget)?);
    }
    let given = |k: usize| terms.values[k].clone();
    columns.push(deviations(instances, given, given, budget)?);
    // Only the last column may vanish. A row of its own keeps it long enough.
    columns.last_mut().expect("just pushed").push(Integer::ONE << GUARD_BITS);
    let Orthogonal { mut directions, mut rest, .. } = orthogonalize(columns, budget)?;
    directions.pop();
    rest.pop();
    let rest: Vec<f64> = rest.iter().map(|x| double(x, GUARD_BITS as isize)).collect();
    let mean_square = rest.iter().map(|x| x * x).sum::<f64>() / rest.len() as f64;
    Ok(rest.iter().all(|x| x.abs() <= MOST_DEVIATION)
        || mean_square <= MOST_DEVIATION && can_be_bounded(&rest, &directions))
}

/// The solution with the free terms of `start`, less `target` and over the errors; and its constraints.
fn deviations(
    instances: &Instances<'_>,
    start: impl Fn(usize) -> Rational,
    target: impl Fn(usize) -> Rational,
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
        let mut weights =
            if instances.all().contains(&last) { instances.weights(last) } else { Vec::new() };
        let is_zero = terms.values[last].is_zero();
        let leading = weights.pop_if(|own| own.0 == last).filter(|_| !is_zero);
        let sum: Integer = weights.iter().map(|(k, weight)| &solution[*k] * weight).sum();
        let (above, factor) = match leading {
            Some((_, leading)) => (-sum, leading),
            None => {
                let error = Some(combined(terms, &weights).1).filter(|own| !own.is_zero());
                column.extend(error.map(|error| over(&sum, &below, &error, CONSTRAINT_BITS)));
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

/// Whether `rest` and a combination of the `directions` is nowhere above the bound.
fn can_be_bounded(rest: &[f64], directions: &[Vec<f64>]) -> bool {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let reach = 2.0 * (rest.len() as f64).sqrt();
    let weights: Vec<_> =
        directions.iter().map(|_| problem.add_var(0.0, (-reach, reach))).collect();
    for (k, own) in rest.iter().enumerate() {
        let sum: Vec<_> =
            weights.iter().zip(directions).map(|(&weight, column)| (weight, column[k])).collect();
        problem.add_constraint(&sum, ComparisonOp::Le, MOST_DEVIATION - own);
        problem.add_constraint(&sum, ComparisonOp::Ge, -MOST_DEVIATION - own);
    }
    problem.solve().is_ok()
}
