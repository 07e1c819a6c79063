//! The search's policy: how much work it spends, and which orders go first.
//!
//! None of it affects what is proved. Work is in floating-point operations.

/// The most work for one problem, beside its first sample: a second or two.
pub(crate) const WORK_LIMIT: f64 = 6e10;

/// A search that shows no promise ends after this much work, or else this many first samples.
pub(crate) const PATIENCE: (f64, f64) = (1.5e10, 3e3);

/// Under unequal weights, a miss within this factor of the limit promises a fit with denominators.
pub(crate) const PROMISE: f64 = 10.0;

/// Whatever its size, a problem gets the work of this many more first samples.
pub(crate) const LEAST_SAMPLES: f64 = 2.0;

/// The wide bounds of one stage get this share of the work that is left.
pub(crate) const WIDE_SHARE: f64 = 0.25;

/// Once there is an answer, the search for a better one gets this much work, plus this share of
/// what the answer took. Less is due where only higher orders remain, which seldom exist, and more
/// where one of them is likelier.
pub(crate) const IMPROVEMENT: (f64, f64) = (2e9, 1.0);
pub(crate) const IMPROVEMENT_IF_FINAL: (f64, f64) = (2e8, 0.1);
pub(crate) const IMPROVEMENT_IF_UNLIKELY: (f64, f64) = (5e9, 1.0);

/// With a gap of this factor, the first sample shows the divisor and its degree.
pub(crate) const CLEAR_DEGREE_GAP: f64 = 1e4;

/// Above this many unknowns a ladder costs more than the edges and the cofactors, which go first.
pub(crate) const MOST_NULL_SPACE_UNKNOWNS: usize = 80;

/// With this one, it shows the divisor once the edges have given its degree.
pub(crate) const VISIBLE_GAP: f64 = 2e2;

/// A gap of this factor makes lower orders wait.
pub(crate) const CLEAR_GAP: f64 = 10.0;

/// Singular values below this share of the tolerance are all noise, and their gaps mean nothing.
pub(crate) const NOISE_FLOOR: f64 = 0.03;

/// Where noise hides the degree, this many of the likeliest orders are tried at each.
pub(crate) const LIKELY_ORDERS: usize = 3;

/// Cofactors whose edges nearly share roots make the order and the degree look too high. Up to this
/// much is taken off each.
pub(crate) const MOST_OFFSETS: (usize, usize) = (4, 2);
