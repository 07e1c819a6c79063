//! The shared solutions of recurrences, term by term, in O(order·degree) each.

use gcrd_exact::{Conditions, InitialValue, Rational};
use gcrd_ore::{Operator, Recurrence};
use gcrd_poly::Polynomial;

use super::basis::{Solution, Solutions};
use super::fit::{self, Condition, double};
use super::interval::{Interval, MOST_POINTS};
use crate::types::budget::Budget;
use crate::types::limits;
use crate::{Answer, Error, Norm, Note};

/// A leading coefficient vanishes if it is below this many times its error, relative to its terms.
const ZERO_REACH: f64 = 10.0;

/// The range to which that relative threshold is clamped.
const ROUNDING_ZERO: f64 = 1e-13;
const LARGEST_ZERO: f64 = 1e-3;

/// Indices up to here have exact neighbours.
const LARGEST_INDEX: f64 = 1e15;

pub(super) fn terms(
    operators: &[Operator],
    answer: &Answer,
    interval: &Interval,
    budget: &Budget,
) -> Result<Solutions, Error> {
    let conditions = &interval.conditions;
    // Earlier terms are no part of the sequence that the recurrences hold for.
    let mut given = given_terms(conditions).unwrap_or_default();
    given.retain(|own| conditions.first_index.is_none_or(|first| own.0 >= first));
    let (start, count) = indices(interval, &given)?;
    let solution = |mut values: Vec<f64>| {
        values.truncate(count);
        let residuals = operators.iter().map(|f| residual(f, start, &values)).collect();
        let solution = Solution { series: values.clone(), values, residuals, terms: None };
        Some(solution).filter(Solution::is_finite).ok_or(Error::OutOfRange)
    };
    let basis = extend(answer, unit_basis(answer.order()), (start, count), budget)?;
    let basis = basis.into_iter().map(solution).collect::<Result<_, _>>()?;
    let mut solutions = Solutions { basis, ..without_terms(start, count) };
    if answer.order() == 0 {
        solutions.notes.extend(fit::without_basis(conditions));
    } else if !conditions.values.is_empty() {
        let picked = match pick(answer, conditions, &given, (start, count), budget) {
            Err(Error::Interrupted) => return Err(Error::Interrupted),
            Err(_) => Err(Note::InitialValuesOutOfReach),
            Ok(picked) => picked,
        };
        solutions.pick(
            picked.and_then(|values| solution(values).or(Err(Note::InitialValuesOutOfReach))),
        );
    }
    Ok(solutions)
}

pub(super) fn without_terms(start: i64, count: usize) -> Solutions {
    Solutions::none(start as f64, (start..).take(count).map(|n| n as f64).collect(), count)
}

/// The terms from `start` on of the sequence that has the `given` ones.
fn pick(
    answer: &Answer,
    conditions: &Conditions,
    given: &[(i64, &Rational)],
    (start, count): (i64, usize),
    budget: &Budget,
) -> Result<Result<Vec<f64>, Note>, Error> {
    let (least, last) = span(start, given);
    let orders = conditions.inhomogeneous.iter().map(|equation| equation.0.order());
    let reach = ((last - least) as usize).max(orders.max().unwrap_or(0)) + 1;
    let skipped = (start - least) as usize;
    limits::at_most("the number of terms", reach.max(skipped + count), MOST_POINTS)?;
    let basis = extend(answer, unit_basis(answer.order()), (least, reach), budget)?;
    let at_index = |&(index, value): &(i64, &Rational)| Condition {
        row: basis.iter().map(|terms| terms[(index - least) as usize]).collect(),
        value: double(value),
    };
    let shifts: Vec<&[f64]> = basis.iter().map(Vec::as_slice).collect();
    let equations = conditions
        .inhomogeneous
        .iter()
        .map(|own| Condition::of_equation(own, &least.into(), &shifts));
    let rows: Vec<Condition> = given.iter().map(at_index).chain(equations).collect();
    // The coefficients of this basis are the first terms.
    let first_terms = match fit::coefficients(&rows, answer) {
        Ok(coefficients) => coefficients,
        Err(note) => return Ok(Err(note)),
    };
    let mut sequence =
        extend(answer, vec![first_terms], (least, skipped + count), budget)?.remove(0);
    Ok(Ok(sequence.split_off(skipped)))
}

/// The least and the largest of `start` and the `given` indices.
pub(super) fn span(start: i64, given: &[(i64, &Rational)]) -> (i64, i64) {
    given.iter().fold((start, start), |ends, own| (ends.0.min(own.0), ends.1.max(own.0)))
}

fn unit_basis(order: usize) -> Vec<Vec<f64>> {
    (0..order).map(|k| (0..order).map(|i| f64::from(i == k)).collect()).collect()
}

/// Extends `sequences`, which have as many terms from `start` as the GCRD's order, to at least `count`.
fn extend(
    answer: &Answer,
    mut sequences: Vec<Vec<f64>>,
    (start, count): (i64, usize),
    budget: &Budget,
) -> Result<Vec<Vec<f64>>, Error> {
    let (divisor, order) = (&answer.gcrd, answer.order());
    let error = ZERO_REACH * answer.condition.unwrap_or(1.0) * answer.distance;
    // Rounding leaves a small number where a term vanishes, from which the sequence would grow again.
    let is_rounded = answer.norm == Norm::Coefficientwise;
    let noise = error.max(answer.tolerance.filter(|_| is_rounded).unwrap_or(0.0)).min(LARGEST_ZERO);
    let lower_rows: Vec<(Polynomial, Polynomial)> =
        (0..order).map(|i| (divisor.polynomial(i), absolute_row(divisor, i))).collect();
    let (lead_row, lead_size) = (divisor.polynomial(order), absolute_row(divisor, order));
    for n in (start..).take(if order == 0 { 0 } else { count.saturating_sub(order) }) {
        if budget.is_over() {
            return Err(Error::Interrupted);
        }
        let at_n = |(row, size): &(Polynomial, Polynomial)| {
            (row.evaluate(n as f64), size.evaluate((n as f64).abs()))
        };
        let lower: Vec<(f64, f64)> = lower_rows.iter().map(at_n).collect();
        let (lead, size) = (lead_row.evaluate(n as f64), lead_size.evaluate((n as f64).abs()));
        if size.is_finite() && lead.abs() <= error.clamp(ROUNDING_ZERO, LARGEST_ZERO) * size {
            return Err(Error::SingularIndex(n));
        }
        for terms in &mut sequences {
            let earlier = || terms[terms.len() - order..].iter().zip(&lower);
            let sum: f64 = earlier().map(|(a, (c, _))| a * c).sum();
            let size: f64 = earlier().map(|(a, (_, size))| a.abs() * size).sum();
            terms.push(if size.is_finite() && sum.abs() < noise * size {
                0.0
            } else {
                0.0 - sum / lead
            });
        }
    }
    Ok(sequences)
}

/// The values with their indices; `None` if one is no term of a sequence.
pub(super) fn given_terms(conditions: &Conditions) -> Option<Vec<(i64, &Rational)>> {
    let index = |own: &InitialValue| {
        whole(double(&own.point))
            .ok()
            .filter(|&index| own.derivative == 0 && own.point == index.into())
    };
    conditions.values.iter().map(|own| Some((index(own)?, &own.value))).collect()
}

fn whole(x: f64) -> Result<i64, Error> {
    (x.fract() == 0.0 && x.abs() < LARGEST_INDEX).then_some(x as i64).ok_or(Error::Indices)
}

/// The first index, and the number of terms.
pub(super) fn indices(
    &Interval { ends, point, terms, .. }: &Interval,
    given: &[(i64, &Rational)],
) -> Result<(i64, usize), Error> {
    let Some((from, to)) = ends else {
        let least = given.iter().map(|own| own.0).min().unwrap_or(0);
        return Ok((point.map_or(Ok(least), whole)?, terms.max(2)));
    };
    let (start, end) = (whole(from)?, whole(to)?);
    if start >= end || point.is_some_and(|point| point != from) {
        return Err(Error::Indices);
    }
    let count = (end - start + 1) as usize;
    limits::at_most("the number of terms", count, MOST_POINTS).map(|()| (start, count))
}

/// The largest error at an index, relative to the terms that it sums there.
fn residual(operator: &Operator, start: i64, values: &[f64]) -> f64 {
    let errors = Recurrence::from_table(operator.clone()).apply_to_sequence(start, values);
    let sizes: Vec<Polynomial> =
        (0..=operator.order()).map(|i| absolute_row(operator, i)).collect();
    let relative = |((error, window), n): ((&f64, &[f64]), i64)| {
        let term = |(size, a): (&Polynomial, &f64)| size.evaluate((n as f64).abs()) * a.abs();
        let terms: f64 = sizes.iter().zip(window).map(term).sum();
        if terms > 0.0 { error.abs() / terms } else { 0.0 }
    };
    errors
        .iter()
        .zip(values.windows(operator.order() + 1))
        .zip(start..)
        .map(relative)
        .fold(0.0, f64::max)
}

/// At |n|, this is the size of the terms that row `i` sums at n.
fn absolute_row(operator: &Operator, i: usize) -> Polynomial {
    Polynomial::new(operator.row(i).iter().map(|c| c.abs()).collect::<Vec<_>>())
}
