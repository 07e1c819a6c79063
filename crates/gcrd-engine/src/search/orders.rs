//! Which orders are still open, and which of them a stage is for.
//!
//! An order r is open if bᵣ ≤ tolerance and it could beat the best answer. The likeliest has the largest gap bᵣ₊₁/(bᵣ
//! + noise), since a factor of order r makes exactly r singular values small.

use super::Search;
use super::policy::{
    CLEAR_DEGREE_GAP, CLEAR_GAP, LEAST_UNKNOWNS_FOR_COFACTORS, LIKELY_ORDERS, MOST_DEGREE_OFFSET,
    MOST_NULL_SPACE_UNKNOWNS, MOST_ORDER_OFFSET, NOISE_FLOOR, VISIBLE_GAP,
};
use super::schedule::{Orders, Target};
use crate::problem::Goal;

impl Search<'_, '_> {
    pub(super) fn targets(&self, orders: Orders) -> Vec<Target> {
        let unknowns = |order: usize| (order + 1) * (self.balanced.least_degree() + 1);
        let chosen: Vec<usize> = match orders {
            Orders::SmallCofactors => {
                let highest =
                    self.balanced.operands.iter().map(|operand| operand.shape.order).max();
                let is_low = |order: usize| 2 * (highest.unwrap_or(order) - order) <= order;
                let is_worthwhile = |&order: &usize| {
                    self.balanced.least_degree() > 0
                        && is_low(order)
                        && unknowns(order) > LEAST_UNKNOWNS_FOR_COFACTORS
                };
                self.likeliest().filter(is_worthwhile).into_iter().collect()
            }
            Orders::ClearDegree => {
                let is_small = |order: usize| unknowns(order) <= MOST_NULL_SPACE_UNKNOWNS;
                let is_clear = |&order: &usize| {
                    self.gap(order) > CLEAR_DEGREE_GAP
                        && (is_small(order) || self.balanced.least_degree() == 0)
                };
                self.likeliest().filter(is_clear).into_iter().collect()
            }
            Orders::Visible => {
                self.likeliest().filter(|&order| self.is_visible(order)).into_iter().collect()
            }
            Orders::NearEdges => return self.near_edges(),
            Orders::ClearButMissed => self
                .open_orders()
                .filter(|&order| self.attempts[order].has_missed_clear_degree())
                .collect(),
            Orders::Likeliest => self.likeliest().into_iter().collect(),
            Orders::Highest => self.open_orders().take(1).collect(),
            Orders::FromTop => self.open_orders().collect(),
            Orders::All => self.by_gap(),
            Orders::EveryDegree => {
                let degrees = |order| {
                    (0..=self.balanced.least_degree()).map(move |degree| (order, Some(degree)))
                };
                return self.by_gap().into_iter().take(LIKELY_ORDERS).flat_map(degrees).collect();
            }
        };
        chosen.into_iter().map(|order| (order, None)).collect()
    }

    /// Whether an answer of this order could still improve on the best.
    pub(super) fn is_open(&self, order: usize) -> bool {
        let is_wanted = match self.problem.goal {
            Goal::Within(tolerance) => {
                self.bounds.allows(order, tolerance)
                    && self.problem.order_cap.is_none_or(|cap| order <= cap)
            }
            Goal::Order(asked) => order == asked,
        };
        let progress = self.progress();
        is_wanted && (order > progress.order || order == progress.order && !progress.is_final)
    }

    /// The open orders, the highest first.
    pub(super) fn open_orders(&self) -> impl Iterator<Item = usize> {
        (1..self.attempts.len()).rev().filter(|&order| self.is_open(order))
    }

    /// The order below which the others wait.
    pub(super) fn first_floor(&self) -> usize {
        self.likeliest().filter(|&order| self.gap(order) > CLEAR_GAP).unwrap_or(1)
    }

    pub(super) fn noise_floor(&self) -> f64 {
        let tolerance =
            self.problem.tolerance().map_or(0.0, |given| self.balanced.to_balanced(given));
        NOISE_FLOOR * tolerance + self.balanced.rounding()
    }

    pub(super) fn gap(&self, order: usize) -> f64 {
        self.evidence.gap(order, self.noise_floor())
    }

    fn likeliest(&self) -> Option<usize> {
        self.open_orders().max_by(|&a, &b| self.gap(a).total_cmp(&self.gap(b)))
    }

    /// The open orders, the likeliest first.
    fn by_gap(&self) -> Vec<usize> {
        let mut open: Vec<usize> = self.open_orders().collect();
        open.sort_by(|&a, &b| self.gap(b).total_cmp(&self.gap(a)));
        open
    }

    fn is_visible(&self, order: usize) -> bool {
        let shows = !self.balanced.normwise
            || self.evidence.edges.is_none()
            || self.evidence.sampler.gap(order, self.noise_floor()) > VISIBLE_GAP;
        shows && !self.attempts[order].has_begun
    }

    fn near_edges(&self) -> Vec<Target> {
        let (Some(order), Some(edges)) = (self.likeliest(), &self.evidence.edges) else {
            return vec![];
        };
        let offsets = (0..=MOST_ORDER_OFFSET)
            .flat_map(|first| (0..=MOST_DEGREE_OFFSET).map(move |second| (first, second)));
        let mut offsets: Vec<(usize, usize)> = offsets.collect();
        offsets.sort_by_key(|(off_order, off_degree)| off_order + 2 * off_degree);
        let lowered = |(off_order, off_degree): (usize, usize)| {
            let degree = edges.degree.0.checked_sub(off_degree)?;
            (off_order < order).then(|| (order - off_order, Some(degree)))
        };
        offsets.into_iter().filter_map(lowered).collect()
    }
}
