//! The allowances for rounding. Each rests on IEEE arithmetic alone, and holds for any order of summation.

use gcrd_poly::{Complex64, euclidean_norm};

/// The unit roundoff u.
const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// This share exceeds γ(2³²), and no array here has so many entries.
const RELATIVE_ALLOWANCE: f64 = 1.0 / (1 << 20) as f64;

/// An operation that underflows errs by less than 2⁻¹⁰⁷⁴, which is far below u² times this number. So a magnitude
/// that includes it covers underflow too, and is amplified by later products just as that error is.
pub(crate) const UNDERFLOW_MAGNITUDE: f64 = 1e-270;

/// Up to this radius in balanced units, [`UNDERFLOW_MAGNITUDE`] also covers an uncertainty that has underflowed.
pub(crate) const LARGEST_RADIUS: f64 = 1e40;

/// No allowance for a block of a matrix is smaller. It covers what squares of tiny entries lose to underflow.
pub(crate) const LEAST_ALLOWANCE: f64 = 1e-100;

/// Higham's γ(m) = m·u/(1 − m·u): the relative error of a term after m `roundings`.
pub(crate) fn gamma(roundings: usize) -> f64 {
    let first_order = roundings as f64 * ROUNDOFF;
    first_order / (1.0 - first_order)
}

/// The error of a [`gcrd_engine::Wide`] after this many `steps` of `plus` in turn, relative to its terms.
///
/// After m steps the low part is at most 2m·u. The next step rounds it four times, which adds (6m + 6)·u².
pub(crate) fn wide_gamma(steps: usize) -> f64 {
    4.0 * gamma(steps + 3).powi(2)
}

/// An upper bound on a number that was `computed` without cancellation, such as a norm.
pub(crate) fn above(computed: f64) -> f64 {
    computed * (1.0 + RELATIVE_ALLOWANCE)
}

/// A lower bound on such a number.
pub(crate) fn below(computed: f64) -> f64 {
    computed * (1.0 - RELATIVE_ALLOWANCE)
}

/// An upper bound on the Euclidean norm of the `entries`.
pub(crate) fn norm_above<'a>(entries: impl IntoIterator<Item = &'a f64, IntoIter: Clone>) -> f64 {
    above(euclidean_norm(entries.into_iter().copied()))
}

/// |re| + |im|. The real operations of a complex product err by γ times the product of these magnitudes.
pub(crate) fn magnitude(number: Complex64) -> f64 {
    number.l1_norm()
}
