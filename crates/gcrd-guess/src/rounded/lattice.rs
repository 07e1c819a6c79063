//! The lattice of the vectors (c, A·c), for integer coefficients c and the conditions A.
//!
//! A spans up to a thousand bits. So it is scaled down, and comes back some bits at a time, as in van Hoeij
//! and Novocin's gradual feeding: each basis is then nearly reduced, and doubles suffice to finish it.

use dashu_base::Sign;
use gcrd_exact::Integer;

use super::budget::Budget;
use super::evidence;
use super::fixed::{GUARD_BITS, double, most_bits};
use super::reduction::Reduction;
use crate::Error;

const BITS_PER_ROUND: usize = 16;

/// The errors are bounds, and actual residuals are most often some bits below them. So A is also raised by these.
const BITS_BEYOND: [usize; 3] = [3, 6, 9];

/// Vectors that are this many bits longer than the first are dropped, since doubles cannot reduce them
/// by it. The gap is evidence enough.
const MOST_SPREAD: f64 = 32.0;

/// A reduced basis in which the first `count` vectors are too short for chance.
pub(super) struct Short<'a> {
    /// The coefficients of each vector of the basis.
    pub(super) basis: Vec<&'a [Integer]>,
    pub(super) count: usize,
    /// The rows were divided by 2 to this power.
    pub(super) withheld: usize,
}

/// What `accept` makes of the first short vectors that it takes.
pub(super) fn search<T>(
    rows: &[Vec<Integer>],
    budget: &Budget<'_>,
    mut accept: impl FnMut(&Short<'_>) -> Result<Option<T>, Error>,
) -> Result<Option<T>, Error> {
    let size = rows[0].len();
    let vector = |k: usize| {
        let unit = (0..size).map(|j| Integer::from(u8::from(j == k)));
        unit.chain(rows.iter().map(|row| row[k].clone())).collect()
    };
    let mut basis: Vec<Vec<Integer>> = (0..size).map(vector).collect();
    let coarse = (GUARD_BITS..most_bits(rows.iter().flatten())).step_by(BITS_PER_ROUND).rev();
    for withheld in coarse.chain(BITS_BEYOND.map(|bits| GUARD_BITS - bits)) {
        let (coefficients, residuals) = basis[0].split_at(size);
        let scale =
            most_bits(coefficients).max(most_bits(residuals).saturating_sub(withheld)) as isize;
        let doubles = |vector: &Vec<Integer>| {
            let exponent = |k| if k < size { scale } else { scale + withheld as isize };
            vector.iter().enumerate().map(|(k, x)| double(x, exponent(k))).collect()
        };
        let mut reduction = Reduction::new(basis.iter().map(doubles).collect());
        if !reduction.reduce() {
            return Ok(None);
        }
        basis = combined(&basis, &reduction.combinations, budget)?;
        budget.spend(reduction.work)?;
        let profile = reduction.profile();
        let kept = profile
            .iter()
            .rposition(|length| length - profile[0] < MOST_SPREAD)
            .map_or(0, |k| k + 1);
        if withheld <= GUARD_BITS || kept < basis.len() {
            for count in evidence::short_counts(&profile) {
                let basis = basis.iter().map(|vector| &vector[..size]).collect();
                if let Some(accepted) = accept(&Short { basis, count, withheld })? {
                    return Ok(Some(accepted));
                }
            }
        }
        if kept == 1 {
            break;
        }
        basis.truncate(kept);
    }
    Ok(None)
}

/// Each vector is packed into one integer, by Kronecker's substitution, so that a combination takes
/// few long products in place of many short ones.
fn combined(
    basis: &[Vec<Integer>],
    combinations: &[Vec<f64>],
    budget: &Budget<'_>,
) -> Result<Vec<Vec<Integer>>, Error> {
    let largest = combinations
        .iter()
        .map(|multiples| multiples.iter().map(|c| c.abs()).sum())
        .fold(1.0, f64::max);
    let words = (most_bits(basis.iter().flatten()) + largest.log2() as usize + 3).div_ceil(64);
    let packed: Vec<Integer> = basis.iter().map(|vector| pack(vector, words)).collect();
    // With this added, no entry is negative and none borrows from the next.
    let half = Integer::ONE << (64 * words - 1);
    let bias = pack(&vec![half.clone(); basis[0].len()], words);
    let combination = |multiples: &Vec<f64>| {
        let parts = packed.iter().zip(multiples).filter(|part| *part.1 != 0.0);
        let sum =
            parts.fold(bias.clone(), |sum, (vector, &multiple)| sum + vector * multiple as i64);
        let entry = |entry_words| Integer::from_sign_words(Sign::Positive, entry_words) - &half;
        sum.as_sign_words().1.chunks(words).map(entry).collect()
    };
    budget.spend_on_products(basis.len().pow(2), [128, 64 * words * basis[0].len()])?;
    budget.spend_on_products(2 * basis.len() * basis[0].len(), [0, 0])?;
    Ok(combinations.iter().map(combination).collect())
}

/// Σ `entries[k]`·2^(64·`words`·k).
fn pack(entries: &[Integer], words: usize) -> Integer {
    let mut parts = [(); 2].map(|()| vec![0; words * entries.len()]);
    for (k, entry) in entries.iter().enumerate() {
        let (sign, magnitude) = entry.as_sign_words();
        parts[usize::from(sign == Sign::Negative)][k * words..][..magnitude.len()]
            .copy_from_slice(magnitude);
    }
    let [positive, negative] = parts.map(|part| Integer::from_sign_words(Sign::Positive, &part));
    positive - negative
}
