//! When a short lattice vector is no accident.
//!
//! A random lattice of dimension m and determinant Δ has about V·ℓᵐ/Δ vectors of length up to ℓ, where V
//! is the volume of the unit ball. A profile holds the logarithms of the Gram–Schmidt lengths of a basis.

use std::f64::consts::TAU;

/// The odds must be below 2 to minus this power, and below the second in a sublattice.
const LEAST_BITS: f64 = 30.0;
const LEAST_BITS_IN_SUBLATTICE: f64 = 20.0;

/// A span of two vectors holds no more evidence than one term has bits. Half of those must be left, within these ends.
const BITS_IN_SPAN: (f64, f64) = (14.0, 24.0);

/// Gram–Schmidt lengths stand apart from earlier ones if they are longer by this many bits.
const LEAST_STEP: f64 = 2.0;

/// Each count of first vectors of a reduced basis that are too short for chance.
pub(super) fn short_counts(profile: &[f64]) -> impl Iterator<Item = usize> {
    (1..profile.len()).filter(|&count| {
        let (short, others) = profile.split_at(count);
        let length = short.iter().copied().fold(f64::MIN, f64::max);
        let is_apart =
            |later: &[f64], level: f64| later.iter().all(|next| *next >= level + LEAST_STEP);
        // A dense sublattice comes from structure in the terms, and the rest then says nothing.
        let is_unlikely_in_sublattice = |size: usize| {
            let (inner, outer) = others.split_at(size);
            let mean = inner.iter().sum::<f64>() / size as f64;
            !is_apart(outer, mean) || bits(length, inner) >= LEAST_BITS_IN_SUBLATTICE
        };
        is_apart(others, length)
            && bits(length, others) >= LEAST_BITS
            && (1..others.len()).all(is_unlikely_in_sublattice)
    })
}

/// Whether the first vector is too short for chance in the span of any number of the first, for
/// terms with so many `term_bits`.
pub(super) fn holds_in_each_span(profile: &[f64], term_bits: usize) -> bool {
    let least = (term_bits as f64 / 2.0).clamp(BITS_IN_SPAN.0, BITS_IN_SPAN.1);
    (2..=profile.len()).all(|size| bits(profile[0], &profile[1..size]) >= least)
}

/// The binary logarithm of the odds against a vector of this `length`, beside the `others`.
fn bits(length: f64, others: &[f64]) -> f64 {
    others.iter().map(|other| other - length).sum::<f64>() - log_volume(others.len() + 1)
}

/// The binary logarithm of the volume of the unit ball.
fn log_volume(dimension: usize) -> f64 {
    let steps = (2..=dimension).rev().step_by(2).map(|size| (TAU / size as f64).log2());
    (dimension % 2) as f64 + steps.sum::<f64>()
}
