//! How much work a search gets. It begins with little, gets more where it shows promise, and less once
//! it has an answer.
//!
//! The limit is max(a fixed amount, a multiple of the first sample's work), so it grows with the size of the problem.
//! After an answer it is the work so far, times 1 + a share, plus a fixed amount.

use gcrd_limits::Clock;

use super::policy::{
    FIRST_SAMPLES, FIRST_WORK, IMPROVEMENT, IMPROVEMENT_IF_FINAL, IMPROVEMENT_IF_UNLIKELY,
    LEAST_SAMPLES, PROMISE_FACTOR,
};

/// The budget of one search. Nothing but these methods changes it.
pub(super) struct WorkLimit {
    pub(super) clock: Clock,
    if_promising: f64,
    most: f64,
    has_likeliest_answer: bool,
}

impl WorkLimit {
    /// The first limit. `clock` has paid for the first sample, which measures the problem's size.
    pub(super) fn new(mut clock: Clock, most: f64) -> Self {
        let sample = clock.spent();
        let most = most + (1.0 + LEAST_SAMPLES) * sample;
        let first = FIRST_WORK.max(FIRST_SAMPLES * sample).min(most);
        clock.set_limit(first);
        let if_promising = most.min(PROMISE_FACTOR * first);
        Self { clock, if_promising, most, has_likeliest_answer: false }
    }

    /// Allows this much more, from now on.
    pub(super) fn renew(&mut self, work: f64) {
        self.has_likeliest_answer = true;
        self.clock.set_limit(self.clock.spent() + work.min(self.most));
    }

    pub(super) fn on_promise(&mut self) {
        if !self.has_likeliest_answer {
            self.clock.set_limit(self.if_promising);
        }
    }

    /// Allows all the work: the divisor of a projected tuple often has content, which is costly to remove.
    pub(super) fn on_factor_with_denominators(&mut self) {
        if !self.has_likeliest_answer {
            self.clock.set_limit(self.most);
        }
    }

    /// `is_likeliest` says that no open order looks likelier than the answer's.
    pub(super) fn on_answer(&mut self, is_likeliest: bool, is_final: bool) {
        let extra = match (is_likeliest, is_final) {
            (false, _) => IMPROVEMENT_IF_UNLIKELY,
            (true, false) => IMPROVEMENT,
            (true, true) => IMPROVEMENT_IF_FINAL,
        };
        self.has_likeliest_answer = is_likeliest;
        let spent = self.clock.spent();
        self.clock.set_limit((spent + extra.after(spent)).min(self.most));
    }
}
