//! The shared solutions of recurrences, term by term, in O(order·degree) each.

use std::array::from_fn;

use gcrd_engine::{Answer, Error, Norm, Note, new};
use gcrd_exact::{Conditions, InitialValue, Rational};
use gcrd_limits::{Clock, at_most};
use gcrd_ore::{Operator, Recurrence};
use gcrd_poly::Polynomial;

use super::basis::{Solution, Solutions};
use super::errors::{self, ROUNDING};
use super::fit::{self, Combination, Condition, double};
use super::interval::{Interval, MOST_POINTS};

/// A leading coefficient vanishes if it is below this many times its error, relative to its terms.
const ZERO_REACH: f64 = 10.0;

/// The range to which that relative threshold is clamped.
const ROUNDING_ZERO: f64 = 1e-13;
const LARGEST_ZERO: f64 = 1e-3;

/// Indices up to here have exact neighbours.
const LARGEST_INDEX: f64 = 1e15;

/// This many draws of random errors are carried beside a sequence.
const DRAWS: usize = 4;

/// The margin on the errors of the first terms, for an unlucky draw.
const START_MARGIN: f64 = 8.0;

/// The terms of one solution so far.
struct Sequence {
    terms: Vec<f64>,
    /// For each term, how much several draws of the errors in all steps would change it.
    changes: Vec<[f64; DRAWS]>,
}

impl Sequence {
    /// The sequence that begins with the coefficients of `first_terms`.
    fn new(first_terms: Combination) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let draws = |error: &f64| from_fn(|_| START_MARGIN * error * errors::draw(&mut random));
        Self {
            changes: first_terms.errors.iter().map(draws).collect(),
            terms: first_terms.coefficients,
        }
    }

    fn errors(&self) -> Vec<f64> {
        // A change that has overflowed may be NaN.
        let size = |change: &f64| if change.is_nan() { f64::INFINITY } else { change.abs() };
        self.changes.iter().map(|changes| changes.iter().map(size).fold(0.0, f64::max)).collect()
    }
}

pub(super) fn terms(
    operators: &[Operator],
    answer: &Answer,
    interval: &Interval,
    clock: &Clock,
) -> Result<Solutions, Error> {
    let conditions = &interval.conditions;
    // Earlier terms are no part of the sequence that the recurrences hold for.
    let mut given = given_terms(conditions).unwrap_or_default();
    given.retain(|term| conditions.first_index.is_none_or(|first| term.0 >= first));
    let (start, count) = indices(interval, &given)?;
    let solution = |sequence: Sequence| {
        let (mut errors, mut values) = (sequence.errors(), sequence.terms);
        values.truncate(count);
        errors.truncate(count);
        let residuals = operators.iter().map(|f| residual(f, start, &values)).collect();
        let solution = Solution { series: values.clone(), values, errors, residuals, terms: None };
        Some(solution).filter(Solution::is_finite).ok_or(Error::OutOfRange)
    };
    let basis = extend(answer, unit_basis(answer.order()), (start, count), clock)?;
    let basis = basis.into_iter().map(solution).collect::<Result<_, _>>()?;
    let mut solutions = Solutions { basis, ..without_terms(start, count) };
    if answer.order() == 0 {
        solutions.notes.extend(fit::without_basis(conditions));
    } else if !conditions.values.is_empty() {
        let picked = match pick(answer, conditions, &given, (start, count), clock) {
            Err(Error::Interrupted) => return Err(Error::Interrupted),
            Err(_) => Err(Note::InitialValuesOutOfReach),
            Ok(picked) => picked,
        };
        solutions.pick(
            picked.and_then(|sequence| solution(sequence).or(Err(Note::InitialValuesOutOfReach))),
        );
    }
    let all = solutions.basis.iter().chain(&solutions.solution);
    let lost: Vec<f64> =
        all.flat_map(|solution| lost_indices(solution, start, answer.order())).collect();
    solutions.notes.extend(new::no_correct_digit(&lost));
    Ok(solutions)
}

/// The indices of the terms whose error exceeds the last `order` terms, and so is no mere change of sign.
fn lost_indices(solution: &Solution, start: i64, order: usize) -> impl Iterator<Item = f64> {
    let is_lost = move |&k: &usize| {
        let latest = &solution.values[(k + 1).saturating_sub(order)..=k];
        solution.values[k] != 0.0 && latest.iter().all(|value| value.abs() < solution.errors[k])
    };
    (0..solution.values.len()).filter(is_lost).map(move |k| (start + k as i64) as f64)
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
    clock: &Clock,
) -> Result<Result<Sequence, Note>, Error> {
    let (least, last) = span(start, given);
    let orders = conditions.inhomogeneous.iter().map(|equation| equation.0.order());
    let reach = ((last - least) as usize).max(orders.max().unwrap_or(0)) + 1;
    let skipped = (start - least) as usize;
    at_most("the number of terms", reach.max(skipped + count), MOST_POINTS)?;
    let basis = extend(answer, unit_basis(answer.order()), (least, reach), clock)?;
    let (errors, shifts): (Vec<_>, Vec<_>) =
        basis.into_iter().map(|sequence| (sequence.errors(), sequence.terms)).unzip();
    let column = |table: &[Vec<f64>], index: i64| {
        table.iter().map(|row| row[(index - least) as usize]).collect()
    };
    let at_index = |&(index, value): &(i64, &Rational)| Condition {
        row: column(&shifts, index),
        errors: column(&errors, index),
        value: double(value),
    };
    let equations = conditions
        .inhomogeneous
        .iter()
        .map(|equation| Condition::of_equation(equation, &least.into(), &shifts, &errors));
    let rows: Vec<Condition> = given.iter().map(at_index).chain(equations).collect();
    // The coefficients of this basis are the first terms.
    let first_terms = match fit::combination(&rows, answer) {
        Ok(combination) => Sequence::new(combination),
        Err(note) => return Ok(Err(note)),
    };
    let Sequence { mut terms, mut changes } =
        extend(answer, vec![first_terms], (least, skipped + count), clock)?.remove(0);
    Ok(Ok(Sequence { terms: terms.split_off(skipped), changes: changes.split_off(skipped) }))
}

/// The least and the largest of `start` and the `given` indices.
pub(super) fn span(start: i64, given: &[(i64, &Rational)]) -> (i64, i64) {
    given.iter().fold((start, start), |ends, term| (ends.0.min(term.0), ends.1.max(term.0)))
}

fn unit_basis(order: usize) -> Vec<Sequence> {
    let unit = |k: usize| Sequence {
        terms: (0..order).map(|i| f64::from(i == k)).collect(),
        changes: vec![[0.0; DRAWS]; order],
    };
    (0..order).map(unit).collect()
}

/// Extends `sequences`, which have as many terms from `start` as the GCRD's order, to at least `count`.
fn extend(
    answer: &Answer,
    mut sequences: Vec<Sequence>,
    (start, count): (i64, usize),
    clock: &Clock,
) -> Result<Vec<Sequence>, Error> {
    let (divisor, order) = (&answer.gcrd, answer.order());
    let error = ZERO_REACH * errors::first_order_error(answer);
    // Rounding leaves a small number where a term vanishes, from which the sequence would grow again.
    let is_rounded = answer.norm == Norm::Coefficientwise;
    let noise = error.max(answer.tolerance.filter(|_| is_rounded).unwrap_or(0.0)).min(LARGEST_ZERO);
    let lower_rows: Vec<(Polynomial, Polynomial)> =
        (0..order).map(|i| (divisor.polynomial(i), absolute_row(divisor, i))).collect();
    let (lead_row, lead_size) = (divisor.polynomial(order), absolute_row(divisor, order));
    let step_error =
        errors::divisor_error(answer).max(ROUNDING * (1 + divisor.degree()) as f64 / 2.0);
    let mut random = fastrand::Rng::with_seed(1);
    for n in (start..).take(if order == 0 { 0 } else { count.saturating_sub(order) }) {
        if clock.is_over() {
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
        let lead_cancellation = size / lead.abs();
        for Sequence { terms, changes } in &mut sequences {
            let earlier = || terms[terms.len() - order..].iter().zip(&lower);
            let sum: f64 = earlier().map(|(a, (c, _))| a * c).sum();
            let size: f64 = earlier().map(|(a, (_, size))| a.abs() * size).sum();
            let term =
                if size.is_finite() && sum.abs() < noise * size { 0.0 } else { 0.0 - sum / lead };
            let dropped = (term + sum / lead).abs();
            let fresh =
                step_error * (size / lead.abs() + term.abs() * lead_cancellation) + 2.0 * dropped;
            let change = |probe: usize| {
                let earlier = changes[changes.len() - order..].iter().zip(&lower);
                let carried: f64 = earlier.map(|(change, (c, _))| change[probe] * c).sum();
                // Errors in the coefficients are the same at each step, and so add up as the first probe does.
                let sign = if probe == 0 { term.signum() } else { errors::draw(&mut random) };
                fresh * sign - carried / lead
            };
            let next = from_fn(change);
            terms.push(term);
            changes.push(next);
        }
    }
    Ok(sequences)
}

/// The values with their indices; `None` if one is no term of a sequence.
pub(super) fn given_terms(conditions: &Conditions) -> Option<Vec<(i64, &Rational)>> {
    let index = |given: &InitialValue| {
        whole(double(&given.point))
            .ok()
            .filter(|&index| given.derivative == 0 && given.point == index.into())
    };
    conditions.values.iter().map(|given| Some((index(given)?, &given.value))).collect()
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
        let least = given.iter().map(|term| term.0).min().unwrap_or(0);
        return Ok((point.map_or(Ok(least), whole)?, terms.max(2)));
    };
    let (start, end) = (whole(from)?, whole(to)?);
    if start >= end || point.is_some_and(|point| point != from) {
        return Err(Error::Indices);
    }
    let count = (end - start + 1) as usize;
    at_most("the number of terms", count, MOST_POINTS)?;
    Ok((start, count))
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
    let windows = values.windows(operator.order() + 1);
    errors.iter().zip(windows).zip(start..).map(relative).fold(0.0, f64::max)
}

/// Row `i` with the moduli of its coefficients. Its value at |n| is the size of the terms that the row sums at n.
pub(super) fn absolute_row(operator: &Operator, i: usize) -> Polynomial {
    Polynomial::new(operator.row(i).iter().map(|c| c.abs()).collect::<Vec<_>>())
}
