//! An exact solution of linear equations that a known point nearly satisfies.
//!
//! Elimination in doubles chooses the equations that are independent beyond rounding, and as many
//! unknowns. Bareiss's elimination then solves for those: k³/3 products of k-fold numbers.

use dashu_base::BitTest;
use gcrd_limits::Clock;

use crate::{Integer, Rational};

/// An equation whose pivot is below this share of its terms follows from the others, up to rounding.
const LEAST_PIVOT: f64 = 1e-12;

/// The sum of the `terms`, each an unknown and its coefficient, should be `target`.
#[derive(Default)]
pub struct Equation {
    pub terms: Vec<(usize, Rational)>,
    pub target: Rational,
}

/// Moves as few entries of `point` as there are independent `equations`, so that those hold exactly.
/// The others may or may not. `None` if the budget does not cover it.
pub fn correct(point: &mut [Rational], equations: &[Equation], clock: &Clock) -> Option<()> {
    let pivots = pivots(point, equations, clock)?;
    let row = |&(equation, _): &(usize, usize)| {
        let Equation { terms, target } = &equations[equation];
        let mut row = vec![Rational::ZERO; pivots.len()];
        let mut rest = target.clone();
        for (index, c) in terms {
            match pivots.iter().position(|pivot| pivot.1 == *index) {
                Some(column) => row[column] = c.clone(),
                None => rest -= c * &point[*index],
            }
        }
        row.push(rest);
        let common = super::common_denominator(row.iter());
        row.iter().map(|c| super::cleared(c, &common)).collect()
    };
    let solution = solve(pivots.iter().map(row).collect(), clock)?;
    pivots.iter().zip(solution).for_each(|(pivot, x)| point[pivot.1] = x);
    Some(())
}

/// Pairs of an equation and an unknown, by complete pivoting on the shares that terms have in their
/// equations.
fn pivots(
    point: &[Rational],
    equations: &[Equation],
    clock: &Clock,
) -> Option<Vec<(usize, usize)>> {
    let shares = |equation: &Equation| {
        let mut row = vec![0.0; point.len()];
        equation
            .terms
            .iter()
            .for_each(|(index, c)| row[*index] = (c * &point[*index]).to_f64_fast());
        let sum: f64 = row.iter().map(|term| term.abs()).sum();
        row.iter().map(|term| if sum > 0.0 { term / sum } else { 0.0 }).collect::<Vec<f64>>()
    };
    let (mut rows, mut pivots) = (equations.iter().map(shares).collect::<Vec<_>>(), Vec::new());
    while clock.factor_band(rows.len(), point.len(), 1) {
        let entries = rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, entry)| (i, j, entry.abs())));
        let largest =
            entries.filter(|entry| entry.2 > LEAST_PIVOT).max_by(|a, b| a.2.total_cmp(&b.2));
        let Some((i, j, _)) = largest else { return Some(pivots) };
        let pivot = std::mem::take(&mut rows[i]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[j] / pivot[j];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
        pivots.push((i, j));
    }
    None
}

/// Each row ends in its target. The pivots are the diagonal.
fn solve(mut rows: Vec<Vec<Integer>>, clock: &Clock) -> Option<Vec<Rational>> {
    let (size, mut last_pivot) = (rows.len(), Integer::ONE);
    for k in 0..size {
        let (upper, lower) = rows.split_at_mut(k + 1);
        let pivot = &upper[k];
        let cost = 2.0 * super::product_work(pivot[k].bit_len());
        for row in lower {
            clock.spend(cost * (size - k) as f64);
            if clock.is_over() {
                return None;
            }
            for j in k + 1..=size {
                row[j] = (&row[j] * &pivot[k] - &row[k] * &pivot[j]) / &last_pivot;
            }
        }
        last_pivot = Some(pivot[k].clone()).filter(|pivot| !pivot.is_zero())?;
    }
    // By Cramer's rule, the last pivot times each unknown is an integer.
    let mut scaled = vec![Integer::ZERO; size];
    for (k, row) in rows.iter().enumerate().rev() {
        let known: Integer = (k + 1..size).map(|j| &row[j] * &scaled[j]).sum();
        scaled[k] = (&row[size] * &last_pivot - known) / &row[k];
    }
    Some(scaled.into_iter().map(|x| Rational::from_parts_signed(x, last_pivot.clone())).collect())
}
