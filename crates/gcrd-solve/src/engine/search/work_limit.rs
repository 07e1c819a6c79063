//! How much work a search gets. That grows with the problem's size, and shrinks once it has an answer.

use super::policy::{
    IMPROVEMENT, IMPROVEMENT_IF_FINAL, IMPROVEMENT_IF_UNLIKELY, LEAST_SAMPLES, USUAL_SAMPLES,
    USUAL_WORK,
};
use crate::types::budget::Budget;

/// Nothing else changes a search's limit on work.
pub(super) struct WorkLimit {
    pub(super) budget: Budget,
    most: f64,
}

impl WorkLimit {
    /// `budget` has paid for the first sample, which measures the problem's size.
    pub(super) fn new(mut budget: Budget, most: f64) -> Self {
        let sample = budget.spent();
        let most =
            USUAL_WORK.max(USUAL_SAMPLES * sample).min(most + (1.0 + LEAST_SAMPLES) * sample);
        budget.set_limit(most);
        Self { budget, most }
    }

    /// Allows this much more, from now on.
    pub(super) fn renew(&mut self, work: f64) {
        self.budget.set_limit(self.budget.spent() + work.min(self.most));
    }

    /// `is_likeliest` says that no open order looks likelier than the answer's.
    pub(super) fn on_answer(&mut self, is_likeliest: bool, is_final: bool) {
        let extra = match (is_likeliest, is_final) {
            (false, _) => IMPROVEMENT_IF_UNLIKELY,
            (true, false) => IMPROVEMENT,
            (true, true) => IMPROVEMENT_IF_FINAL,
        };
        let spent = self.budget.spent();
        self.budget.set_limit((spent + extra.after(spent)).min(self.most));
    }
}
