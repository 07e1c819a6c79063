//! The shared solutions of recurrences, term by term, in O(order·degree) each.

use gcrd_ore::{Operator, Recurrence};
use gcrd_poly::Polynomial;

use super::basis::{Solution, Solutions};
use super::interval::{Interval, MOST_POINTS};
use crate::types::budget::Budget;
use crate::types::limits;
use crate::{Answer, Error, Norm};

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
    let (start, count) = indices(interval)?;
    let (divisor, order) = (&answer.gcrd, answer.order());
    let error = ZERO_REACH * answer.condition.unwrap_or(1.0) * answer.distance;
    // Rounding leaves a small number where a term vanishes, from which the sequence would grow again.
    let is_rounded = answer.norm == Norm::Coefficientwise;
    let noise = error.max(answer.tolerance.filter(|_| is_rounded).unwrap_or(0.0)).min(LARGEST_ZERO);
    let lower_rows: Vec<(Polynomial, Polynomial)> =
        (0..order).map(|i| (divisor.polynomial(i), absolute_row(divisor, i))).collect();
    let (lead_row, lead_size) = (divisor.polynomial(order), absolute_row(divisor, order));
    let mut basis: Vec<Vec<f64>> =
        (0..order).map(|k| (0..order).map(|i| f64::from(i == k)).collect()).collect();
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
        for terms in &mut basis {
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
    let solution = |mut values: Vec<f64>| {
        values.truncate(count);
        let residuals: Vec<f64> = operators.iter().map(|f| residual(f, start, &values)).collect();
        let is_finite = values.iter().chain(&residuals).all(|x| x.is_finite());
        is_finite
            .then(|| Solution { series: values.clone(), values, residuals })
            .ok_or(Error::OutOfRange)
    };
    Ok(Solutions {
        point: start as f64,
        grid: (start..).take(count).map(|n| n as f64).collect(),
        basis: basis.into_iter().map(solution).collect::<Result<_, _>>()?,
        resolving_points: count,
    })
}

/// The first index, and the number of terms.
fn indices(&Interval { ends, point, terms, .. }: &Interval) -> Result<(i64, usize), Error> {
    let whole = |x: f64| {
        (x.fract() == 0.0 && x.abs() < LARGEST_INDEX).then_some(x as i64).ok_or(Error::Indices)
    };
    let Some((from, to)) = ends else { return Ok((whole(point.unwrap_or(0.0))?, terms.max(2))) };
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
