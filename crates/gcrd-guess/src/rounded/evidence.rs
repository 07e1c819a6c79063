//! When a short lattice vector is no accident.
//!
//! A random lattice of dimension m and determinant Δ has about V·ℓᵐ/Δ vectors of length up to ℓ, where V
//! is the volume of the unit ball. But these lattices are not quite random. For 1 + λⁿ, the multiples of
//! S − 1 form a dense sublattice, in which a fraction near λ is short by chance. So the odds are also taken
//! in each sublattice that stands apart.

use std::f64::consts::TAU;

/// The odds must be below 2 to minus this power, and below the second in a sublattice.
const LEAST_BITS: f64 = 30.0;
const LEAST_BITS_IN_SUBLATTICE: f64 = 20.0;

/// Gram–Schmidt lengths stand apart from earlier ones if they are longer by this many bits.
const LEAST_STEP: f64 = 2.0;

/// Each count of first vectors that are too short for chance, from the logarithms of the Gram–Schmidt
/// lengths of a reduced basis.
pub(super) fn short_counts(profile: &[f64]) -> impl Iterator<Item = usize> {
    (1..profile.len()).filter(|&count| {
        let (short, others) = profile.split_at(count);
        let length = short.iter().copied().fold(f64::MIN, f64::max);
        let is_apart =
            |later: &[f64], level: f64| later.iter().all(|own| *own >= level + LEAST_STEP);
        let is_unlikely = |size: usize| {
            let (inner, outer) = others.split_at(size);
            let mean = inner.iter().sum::<f64>() / size as f64;
            let bits = size as f64 * (mean - length) - log_volume(size + 1);
            match outer {
                [] => bits >= LEAST_BITS,
                _ => bits >= LEAST_BITS_IN_SUBLATTICE || !is_apart(outer, mean),
            }
        };
        is_apart(others, length) && (1..=others.len()).all(is_unlikely)
    })
}

/// Of the unit ball.
fn log_volume(dimension: usize) -> f64 {
    let steps = (2..=dimension).rev().step_by(2).map(|own| (TAU / own as f64).log2());
    (dimension % 2) as f64 + steps.sum::<f64>()
}
