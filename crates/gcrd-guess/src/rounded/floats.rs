//! An equation with real coefficients, where it stands far apart from all others of its shape.
//!
//! Every smooth sequence fits some equation within its rounding, since its singular values fall steadily
//! to the noise. Only a drop to the noise that is far steeper than those before is evidence.

use gcrd_exact::{Integer, Operator, Rational};

use super::budget::Budget;
use super::fixed::{GUARD_BITS, double, log2};
use super::reduction::{dot, subtract};
use super::system::{Condition, Data, Monomial, System, monomials};
use crate::{Error, Guesser, LEAST_SPARE, Shape, Terms};

/// The second least singular value must be this many times the noise. A gap of 10³ lets false equations pass.
const LEAST_GAP: f64 = 1e4;

/// It must be larger still by this many of the mean steps between the singular values above it.
const STEPS_IN_GAP: f64 = 3.0;

/// Least squares does not minimise the largest residual, which may then be this many times its error.
const MOST_RESIDUAL: f64 = 2.0;

/// The equation of this `shape`, which `system` does not exclude, and how many conditions are to spare.
pub(super) fn equation(
    guesser: &Guesser<'_>,
    terms: &Terms,
    (shape, system): (Shape, &System),
    bits: usize,
    budget: &Budget<'_>,
) -> Result<Option<(Operator, usize)>, Error> {
    let Some(pivot) = largest_coefficient(system) else { return Ok(None) };
    // The coefficients come out to the guard bits, and must be as precise as the terms.
    let guard_bits = bits + 2 * GUARD_BITS;
    let data = Data::new(terms, guesser.algebra, bits, guard_bits);
    let mut all = monomials(shape);
    all[pivot..].rotate_left(1);

    // The first conditions must confirm it, not determine it: erf(n) has no others to speak of.
    let later: Vec<Condition<'_>> = data.conditions(shape.order, &all).skip(LEAST_SPARE).collect();
    let first = System::weighted(&later, &vec![0.0; all.len()], guard_bits, budget)?;
    let variance = |k: usize| {
        first.inverse().take(all.len() - 1).filter_map(|own| own.get(k)).map(|x| x * x).sum()
    };
    let variances: Vec<f64> = (0..all.len()).map(variance).collect();
    let gap = (-variances.iter().sum::<f64>().log2() / 2.0).min(bits as f64);
    let step = (bits as f64 - gap) / (all.len() - 2).max(1) as f64;
    if gap < LEAST_GAP.log2() + STEPS_IN_GAP * step {
        return Ok(None);
    }

    // A coefficient within its uncertainty is zero, and the others weigh the errors.
    let log_sizes = first.factors.rest[first.height..].iter().map(|c| log2(c) - guard_bits as f64);
    let uncertainties = variances.iter().map(|own| (own * first.height as f64).log2() / 2.0);
    let each = all.into_iter().zip(log_sizes).zip(uncertainties.map(|own| own.max(-(bits as f64))));
    let (kept, log_sizes): (Vec<Monomial>, Vec<f64>) =
        each.filter(|((_, size), uncertainty)| size > uncertainty).map(|own| own.0).unzip();
    let conditions: Vec<Condition<'_>> = data.conditions(shape.order, &kept).collect();
    let second = System::weighted(&conditions, &log_sizes, guard_bits, budget)?;
    let (residuals, coefficients) = second.factors.rest.split_at(second.height);
    let holds = conditions.iter().zip(residuals).all(|(condition, residual)| {
        let noise = condition.log_noise(&log_sizes);
        double(residual, guard_bits as isize).abs() * (noise.ceil() - noise).exp2() <= MOST_RESIDUAL
    });
    let spare = (conditions.len() + 1).saturating_sub(kept.len());
    Ok(holds.then(|| (without_noise(&data, &kept, coefficients), spare)))
}

/// The place of the largest entry in the least singular vector, if the gap to the next is not too small.
fn largest_coefficient(system: &System) -> Option<usize> {
    let size = system.inverse().count();
    let padded = |column: &[f64]| [column, &vec![0.0; size - column.len()]].concat();
    let mut columns: Vec<Vec<f64>> = system.inverse().map(padded).collect();
    // With such a gap, the longest column of R⁻¹ is that vector.
    let longest = columns.iter().max_by(|a, b| dot(a, a).total_cmp(&dot(b, b)))?.clone();
    for column in &mut columns {
        let multiple = dot(column, &longest) / dot(&longest, &longest);
        subtract(column, multiple, &longest);
    }
    let rest: f64 = columns.iter().map(|column| dot(column, column)).sum();
    let place = (0..size).max_by(|&j, &k| longest[j].abs().total_cmp(&longest[k].abs()));
    place.filter(|_| rest.sqrt() * LEAST_GAP <= 1.0)
}

fn without_noise(data: &Data, monomials: &[Monomial], coefficients: &[Integer]) -> Operator {
    let operator = data.operator(monomials, coefficients);
    let highest =
        operator.rows().last().and_then(|row| row.last()).cloned().unwrap_or(Rational::ONE);
    operator.scaled(&(Rational::ONE / highest))
}
