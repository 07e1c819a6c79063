//! The odds of a short vector within each simple family of equations that holds it.
//!
//! The equations of λⁿ·a(n) lie in the span of a few small integer vectors, and one for a fraction near λ is
//! short by chance. All other directions of the lattice then say nothing in its favour. Such spans are found from
//! the vector alone, as in simultaneous approximation: they are those of the integer vectors nearest to its line.

use gcrd_exact::Integer;

use super::budget::Budget;
use super::evidence;
use super::fixed::{GUARD_BITS, most_bits, shifted};
use super::lattice::{self, Short};
use super::orthogonal::orthogonalize;
use crate::Error;

/// The distance from the line is weighted by this many bits more than set the line apart.
const SPARE_BITS: usize = 48;

/// Whether the first of the `short` vectors of the lattice of these `rows` is unlikely in every family.
pub(super) fn is_unlikely(
    short: &Short<'_>,
    rows: &[Vec<Integer>],
    term_bits: usize,
    budget: &Budget<'_>,
) -> Result<bool, Error> {
    let Some(nearest) = nearest_vectors(short.basis[0], budget)? else { return Ok(false) };
    let in_lattice = |vector: &Vec<Integer>| {
        let residual = |row: &Vec<Integer>| row.iter().zip(vector).map(|(x, c)| x * c).sum();
        let residuals = rows
            .iter()
            .map(|row| shifted(residual(row), GUARD_BITS as isize - short.withheld as isize));
        vector.iter().map(|c| c << GUARD_BITS).chain(residuals).collect()
    };
    let profile = orthogonalize(nearest.iter().map(in_lattice).collect(), budget)?.profile;
    Ok(evidence::holds_in_each_span(&profile, term_bits))
}

/// A basis that begins with `vector`, and goes on by the distance from its line.
fn nearest_vectors(
    vector: &[Integer],
    budget: &Budget<'_>,
) -> Result<Option<Vec<Vec<Integer>>>, Error> {
    let largest = (0..vector.len()).max_by_key(|&k| most_bits([&vector[k]])).unwrap_or(0);
    let weight = most_bits(vector) + SPARE_BITS + GUARD_BITS;
    let row = |k: usize| {
        let mut row = vec![Integer::ZERO; vector.len()];
        (row[k], row[largest]) = (&vector[largest] << weight, -&vector[k] << weight);
        row
    };
    let rows: Vec<Vec<Integer>> = (0..vector.len()).filter(|&k| k != largest).map(row).collect();
    lattice::search(&rows, budget, |Short { basis, .. }| {
        let is_on_line = basis[0]
            .iter()
            .zip(vector)
            .all(|(x, c)| x * &vector[largest] == c * &basis[0][largest]);
        Ok(is_on_line.then(|| basis.iter().map(|vector| vector.to_vec()).collect()))
    })
}
