//! Which orders are tried, on how many of the terms.

use super::LEAST_SPARE;

/// No attempt takes fewer terms than this, unless there are no more.
const FEWEST_TERMS: usize = 24;

/// Multiples of an equation can have far lower degrees, and so show with fewer terms. Under a bound r on the order,
/// they are sought up to this many times r + 2, and beyond that where it takes less than `SMALL_WORK` products.
const ORDER_MULTIPLE: usize = 4;
const SMALL_WORK: usize = 3_000_000;

/// The order basis of one order, for the first `count` terms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Attempt {
    pub(super) count: usize,
    pub(super) order: usize,
}

impl Attempt {
    /// The cost of the attempt, in products of residues.
    pub(super) fn work(self) -> usize {
        (self.order + 1) * (self.count - self.order).pow(2) / 2
    }

    /// The number of coefficients in each polynomial that the terms determine and confirm.
    pub(super) fn length(self) -> usize {
        (self.count + 1).saturating_sub(self.order + LEAST_SPARE) / (self.order + 1)
    }

    /// Whether the attempt is worth its work for an equation of at most this order.
    pub(super) fn serves(self, most_order: usize) -> bool {
        self.order <= most_order.saturating_add(2).saturating_mul(ORDER_MULTIPLE)
            || self.work() < SMALL_WORK
    }

    pub(super) fn with_order(self, order: usize) -> Self {
        Self { order, ..self }
    }

    /// The attempt at an order about a third higher, if the terms suffice for it.
    pub(super) fn higher(self) -> Option<Self> {
        Some(self.with_order(self.order + 1 + self.order / 4)).filter(|next| next.length() > 0)
    }
}

/// Orders that grow geometrically, on all terms and on ever fewer, from the cheapest up. They show
/// every equation that has some terms to spare.
pub(super) fn coarse(count: usize) -> Vec<Attempt> {
    let fewer = |count: &usize| Some(count / 3).filter(|&fewer| fewer >= FEWEST_TERMS);
    let orders = |count| {
        let first = Some(Attempt { count, order: 1 }).filter(|first| first.length() > 0);
        std::iter::successors(first, |lower| lower.higher())
    };
    let mut attempts: Vec<Attempt> =
        std::iter::successors(Some(count), fewer).flat_map(orders).collect();
    // The work falls again at the highest orders.
    attempts.sort_by_key(|attempt| (attempt.order + 1) * attempt.count.pow(2));
    attempts
}

/// For each degree, the highest order that the terms determine.
pub(super) fn corners(count: usize) -> impl Iterator<Item = Attempt> {
    let all = (1..count).map(move |order| Attempt { count, order });
    all.filter(|attempt| attempt.length() > attempt.with_order(attempt.order + 1).length())
}
