//! When to stop. Work is counted in floating-point operations, not seconds, so that the same input
//! gives the same output unless the caller sets a time limit.

use std::cell::Cell;
use std::rc::Rc;

use crate::{Deadline, MEMORY_BYTES};

/// A slow machine does about this many floating-point operations a second.
const WORK_PER_SECOND: f64 = 1e10;

/// A factorization cannot be stopped once begun. It may end this many seconds after the deadline.
const GRACE_SECONDS: f64 = 1.0;

/// About the most seconds that this much work takes.
pub fn seconds_for(work: f64) -> f64 {
    work / WORK_PER_SECOND
}

/// What all portions of one call share.
struct Shared {
    deadline: Deadline,
    work_left: Cell<f64>,
    interrupted: Cell<bool>,
}

/// The deadline of one call, and the count of its work.
///
/// A step of the call gets a [portion](Self::portion), with a budget of its own. A portion that is
/// [spent](Self::is_spent) ends that step alone. The deadline and the caller's limit on all work
/// [interrupt](Self::was_interrupted) the whole call.
pub struct Clock {
    shared: Rc<Shared>,
    spent: Cell<f64>,
    allowed: f64,
}

/// A clock that never runs out.
impl Default for Clock {
    fn default() -> Self {
        Self::start(Deadline::default(), None)
    }
}

impl Clock {
    /// A clock that interrupts at the `deadline`, or after `work_limit` operations in all its portions.
    pub fn start(deadline: Deadline, work_limit: Option<f64>) -> Self {
        let work_left = Cell::new(work_limit.unwrap_or(f64::INFINITY));
        let shared = Rc::new(Shared { deadline, work_left, interrupted: Cell::new(false) });
        Self { shared, spent: Cell::new(0.0), allowed: f64::INFINITY }
    }

    /// A fresh count, up to `work`, on the same clock.
    pub fn portion(&self, work: f64) -> Self {
        Self { shared: Rc::clone(&self.shared), spent: Cell::new(0.0), allowed: work }
    }

    /// A [portion](Self::portion) that is no larger than what this budget has left.
    pub fn within(&self, work: f64) -> Self {
        self.portion(work.min(self.allowed - self.spent()))
    }

    /// Runs `task` on this share of the work that is left.
    pub fn with_share<T>(&self, share: f64, task: impl FnOnce(&Self) -> T) -> T {
        let portion = self.portion(share * (self.allowed - self.spent()));
        let outcome = task(&portion);
        self.absorb(&portion);
        outcome
    }

    /// Counts the work of a portion against this budget too.
    pub fn absorb(&self, portion: &Self) {
        self.spent.set(self.spent() + portion.spent());
    }

    /// Sets the budget for the work so far and to come.
    pub fn set_limit(&mut self, work: f64) {
        self.allowed = work;
    }

    /// The work that this portion has counted.
    pub fn spent(&self) -> f64 {
        self.spent.get()
    }

    /// Books a dense factorization of this size, and says whether to go ahead with it.
    pub fn factor(&self, rows: usize, columns: usize) -> bool {
        self.factor_band(rows, columns, columns)
    }

    /// Books a factorization in which each row has a run of only `width` non-zero entries, and says whether to
    /// go ahead with it.
    pub fn factor_band(&self, rows: usize, columns: usize, width: usize) -> bool {
        /// Building and weighing a matrix, in operations for each entry.
        const ENTRY_COST: f64 = 100.0;
        /// Allocation and calls, whatever the size.
        const FIXED_COST: f64 = 3e4;
        /// A factorization holds about this many copies of its matrix.
        const COPIES: f64 = 5.0;
        let entries = rows as f64 * columns as f64;
        !self.is_over()
            && entries * COPIES * 8.0 <= MEMORY_BYTES as f64
            && self.begin(entries * (2.0 * width as f64 + ENTRY_COST) + FIXED_COST)
    }

    /// Books `work` that cannot be stopped, and says whether to go ahead with it. Work that would end
    /// well after the deadline interrupts the call at once.
    pub fn begin(&self, work: f64) -> bool {
        let Shared { deadline, work_left, interrupted } = &*self.shared;
        let needed = seconds_for(work) - GRACE_SECONDS;
        let is_too_long = work > work_left.get()
            || needed > 0.0 && deadline.time_left().is_some_and(|left| left.as_secs_f64() < needed);
        if is_too_long {
            interrupted.set(true);
        } else {
            self.spend(work);
        }
        !is_too_long
    }

    /// Whether this much more `work` stays within the budget. Nothing is booked.
    pub fn can_afford(&self, work: f64) -> bool {
        self.spent.get() + work <= self.allowed && !self.is_over()
    }

    /// Counts `work`, whatever is left.
    pub fn spend(&self, work: f64) {
        self.spent.set(self.spent.get() + work);
        self.shared.work_left.set(self.shared.work_left.get() - work);
    }

    /// The deadline alone, for work that is not counted.
    pub fn deadline(&self) -> &Deadline {
        &self.shared.deadline
    }

    /// Polls the deadline, and says whether the call is interrupted or this budget is spent.
    pub fn is_over(&self) -> bool {
        if self.shared.work_left.get() < 0.0 || self.deadline().has_passed() {
            self.shared.interrupted.set(true);
        }
        self.was_interrupted() || self.is_spent()
    }

    /// Whether this portion has gone past its budget.
    pub fn is_spent(&self) -> bool {
        self.spent.get() > self.allowed
    }

    /// Whether some poll so far has met the deadline or the caller's limit on work.
    pub fn was_interrupted(&self) -> bool {
        self.shared.interrupted.get()
    }
}
