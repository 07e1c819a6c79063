//! The search's policy: how much work it spends, and which orders go first.
//!
//! None of it affects what is proved. Work is in floating-point operations.

/// The most work for one problem, beside its first sample: some seconds.
pub const WORK_LIMIT: f64 = 6e10;

/// Until it shows promise, a search gets `FIRST_WORK`, under a second, or the work of `FIRST_SAMPLES`
/// samples if that is more, as it is from about order 20. Promise multiplies that by `PROMISE_FACTOR`.
pub(crate) const FIRST_WORK: f64 = 1.4e10;
pub(crate) const FIRST_SAMPLES: f64 = 1.8e3;
pub(crate) const PROMISE_FACTOR: f64 = 2.2;

/// Under unequal weights, a refinement that ends within this many times the cutoff shows promise: a
/// fit with denominators is likely.
pub(crate) const PROMISE: f64 = 10.0;

/// However large a problem is, it gets the work of this many samples after the first.
pub(crate) const LEAST_SAMPLES: f64 = 2.0;

/// The wide bounds of one stage get this share of the work that is left.
pub(crate) const WIDE_SHARE: f64 = 0.25;

/// Further work: a fixed amount, plus a share of what was spent so far.
pub(crate) struct Extra {
    pub(crate) work: f64,
    pub(crate) share: f64,
}

impl Extra {
    pub(crate) fn after(&self, spent: f64) -> f64 {
        self.work + self.share * spent
    }
}

/// The work for taking one root of content out of a final answer. True content goes in a step or two.
pub(crate) const SIMPLIFICATION: Extra = Extra { work: 1e8, share: 1.0 };

/// The work for improving on an answer: where a nearer tuple of its order may exist, where only
/// higher orders remain, which seldom exist, and where one of those is likelier than its own.
pub(crate) const IMPROVEMENT: Extra = Extra { work: 2e9, share: 1.0 };
pub(crate) const IMPROVEMENT_IF_FINAL: Extra = Extra { work: 2e8, share: 0.1 };
pub(crate) const IMPROVEMENT_IF_UNLIKELY: Extra = Extra { work: 5e9, share: 1.0 };

/// The work for the bound that an undecided answer reports.
pub(crate) const REPORTED_BOUND_WORK: f64 = 3e9;

/// Where the answer for a given order is far, and the operators have at most this many coefficients, this
/// much more work seeks the global minimum.
pub(crate) const MOST_COEFFICIENTS_FOR_RANDOM_STARTS: usize = 64;
pub(crate) const GLOBAL_WORK: f64 = 2e9;

/// The work for finding a higher order within this share of the distance to the one asked for.
pub(crate) const CLEARLY_NEARER: f64 = 0.99;
pub(crate) const HIGHER_ORDER_WORK: f64 = 5e8;

/// The work for finding a nearer tuple where a proof of the nearest leaves room. That tuple replaces the answer if it
/// lies within this share of its distance.
pub(crate) const FURTHER_WORK: f64 = 2e9;
pub(crate) const LEAST_GAIN: f64 = 0.999;

/// The work for finding a lower order than one that was rejected. No bound can end that search early.
pub(crate) const LOWER_ORDER_WORK: f64 = 1e9;

/// The gap of an order is the ratio of the next order's lower bound to its own. With one this
/// large, the null space of the first sample determines the divisor and its degree.
pub(crate) const CLEAR_DEGREE_GAP: f64 = 1e4;

/// Above this many unknowns a degree sweep costs more than lifting and the cofactors, which then go
/// first.
pub(crate) const MOST_NULL_SPACE_UNKNOWNS: usize = 80;

/// Above this many unknowns, cofactors of at most half the divisor's order go before everything else.
pub(crate) const LEAST_UNKNOWNS_FOR_COFACTORS: usize = 24;

/// With a gap this large, the null space determines the divisor once the edges have given its
/// degree.
pub(crate) const VISIBLE_GAP: f64 = 2e2;

/// Orders below one with a gap this large are tried only after it.
pub(crate) const CLEAR_GAP: f64 = 10.0;

/// Singular values below this share of the tolerance are all noise, and their gaps mean nothing.
pub(crate) const NOISE_FLOOR: f64 = 0.03;

/// Where noise hides the degree, this many of the likeliest orders are tried at each.
pub(crate) const LIKELY_ORDERS: usize = 3;

/// Where the cofactors' edges nearly share roots, the edges suggest too high an order and degree.
/// So these are lowered by up to this much.
pub(crate) const MOST_ORDER_OFFSET: usize = 4;
pub(crate) const MOST_DEGREE_OFFSET: usize = 2;
