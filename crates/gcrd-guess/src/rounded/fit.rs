//! Whether one exact solution of an equation lies within the error of every term.
//!
//! That each instance holds within its errors says less, since those can add up. The solutions are computed
//! exactly, and made orthonormal in fixed point. What is left is a small linear program in doubles. Where the
//! coefficients are real, they vary too, to first order.

use gcrd_exact::{Integer, Rational};

use super::budget::Budget;
use super::fixed::{GUARD_BITS, double, most_bits, quotient};
use super::minimax::{Fit, bounded};
use super::orthogonal::{Orthogonal, orthogonalize};
use super::system::Monomial;
use crate::Error;
use crate::instances::{Instances, combined};

/// An instance that ends in a zero, or in a free term, constrains the earlier terms. It must hold to this
/// many bits below their errors.
const CONSTRAINT_BITS: isize = 40;

/// The distance of one term from its target takes about this many long products.
const PRODUCTS_PER_DEVIATION: usize = 8;

/// How far the coefficient of a monomial may move.
pub(super) struct Variation {
    pub(super) monomial: Monomial,
    pub(super) most: Integer,
}

/// A function of the position of a term.
type Sequence<'a> = &'a dyn Fn(usize) -> Rational;

const ZEROS: Sequence<'_> = &|_| Rational::ZERO;

/// The change within each of the `variations` for which there is such a solution.
pub(super) fn changes(
    instances: &Instances<'_>,
    variations: &[Variation],
    budget: &Budget<'_>,
) -> Result<Fit<Vec<Integer>>, Error> {
    let terms = instances.terms;
    let mut columns = Vec::new();
    for moved in (0..terms.len()).filter(|&k| instances.is_free(k) && !terms.values[k].is_zero()) {
        let start = |k| if k == moved { terms.error(k).clone() } else { Rational::ZERO };
        columns.push(deviations(instances, [&start, ZEROS, ZEROS], budget)?);
    }
    let (free, reach) = (
        columns.len(),
        variations.iter().map(|variation| variation.monomial.reach()).max().unwrap_or(0),
    );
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
    let rest: Vec<f64> = rest.iter().map(|x| double(x, GUARD_BITS as isize)).collect();
    let change = |(share, variation): (&f64, &Variation)| {
        (&variation.most * (share * 2_f64.powi(40)) as i64) >> 40
    };
    Ok(match bounded(&rest, &directions, budget)? {
        Fit::Within(all) => Fit::Within(all[height..].iter().zip(variations).map(change).collect()),
        Fit::Impossible => Fit::Impossible,
        Fit::Unknown => Fit::Unknown,
    })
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
        let (above, below) = (above * error.denominator(), below * error.numerator());
        quotient(&above, &below, GUARD_BITS as isize + bits)
    };
    // The latest terms are numerators over one denominator, which needs no GCDs.
    let (mut solution, mut below, mut column) = (Vec::<Integer>::new(), Integer::ONE, Vec::new());
    for last in 0..terms.len() {
        let has_instance = instances.all().contains(&last);
        let mut weights = if has_instance { instances.weights(last) } else { Vec::new() };
        let is_zero = terms.values[last].is_zero();
        let leading = weights.pop_if(|term| term.0 == last).filter(|_| !is_zero);
        let (added, divisor) = source(last).into_parts();
        let sum = weights.iter().map(|(k, weight)| &solution[*k] * weight).sum::<Integer>()
            * &divisor
            + added * &below;
        let (above, factor) = match leading {
            Some((_, leading)) => (-sum, leading * divisor),
            None => {
                let error = Some(combined(terms, &weights).1).filter(|error| !error.is_zero());
                column.extend(
                    error.map(|error| over(&sum, &(&below * divisor), &error, CONSTRAINT_BITS)),
                );
                let (above, factor) = start(last).into_parts();
                (above * &below, factor.into())
            }
        };
        let multiplier_bits = most_bits([&factor, terms.values[last].denominator().as_ibig()]);
        let bits = [most_bits([&above, &below]), multiplier_bits.max(GUARD_BITS)];
        budget.spend_on_products(2 * instances.order() + PRODUCTS_PER_DEVIATION, bits)?;
        solution[last.saturating_sub(instances.order())..].iter_mut().for_each(|x| *x *= &factor);
        below *= factor;
        if !is_zero {
            let (wanted, divisor) = target(last).into_parts();
            let difference = &above * &divisor - wanted * &below;
            column.push(over(&difference, &(&below * divisor), terms.error(last), 0));
        }
        solution.push(above);
    }
    Ok(column)
}
