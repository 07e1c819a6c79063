//! When to stop. Work is counted in floating-point operations, not seconds, so that the same input
//! gives the same output unless the caller sets a time limit.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::limits::MEMORY_BYTES;
use super::options::Cancel;
use crate::{Error, Options};

/// A slow machine does about this many floating-point operations a second.
const WORK_PER_SECOND: f64 = 1e10;

/// A factorization cannot be stopped once begun. It may end this many seconds after the deadline.
const GRACE_SECONDS: f64 = 1.0;

/// About the most seconds that this much work takes.
pub(crate) fn seconds_for(work: f64) -> f64 {
    work / WORK_PER_SECOND
}

/// What all parts of one call share.
struct Shared {
    deadline: Option<Instant>,
    cancel: Option<Cancel>,
    work_left: Cell<f64>,
    interrupted: Cell<bool>,
}

pub(crate) struct Clock {
    shared: Rc<Shared>,
    spent: Cell<f64>,
    allowed: f64,
}

impl Clock {
    /// The time limit and the cancel hook of `options`, with no limit on work.
    pub(crate) fn start(options: &Options) -> Self {
        let shared = Shared {
            deadline: options.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            cancel: options.cancel.clone(),
            work_left: Cell::new(options.work_limit.unwrap_or(f64::INFINITY)),
            interrupted: Cell::new(false),
        };
        Self { shared: Rc::new(shared), spent: Cell::new(0.0), allowed: f64::INFINITY }
    }

    /// A fresh count, up to `work`, on the same shared.
    pub(crate) fn portion(&self, work: f64) -> Self {
        Self { shared: Rc::clone(&self.shared), spent: Cell::new(0.0), allowed: work }
    }

    /// A [portion](Self::portion) of what is left.
    pub(crate) fn within(&self, work: f64) -> Self {
        self.portion(work.min(self.allowed - self.spent()))
    }

    /// Runs `task` on this share of the work that is left.
    pub(crate) fn with_share<T>(&self, share: f64, task: impl FnOnce(&Self) -> T) -> T {
        let portion = self.portion(share * (self.allowed - self.spent()));
        let outcome = task(&portion);
        self.absorb(&portion);
        outcome
    }

    /// Counts the work of a portion as this budget's too.
    pub(crate) fn absorb(&self, portion: &Self) {
        self.spent.set(self.spent() + portion.spent());
    }

    /// Moves the limit on all work so far and to come.
    pub(crate) fn set_limit(&mut self, work: f64) {
        self.allowed = work;
    }

    pub(crate) fn spent(&self) -> f64 {
        self.spent.get()
    }

    /// Books a factorization of this size, and says whether to go ahead with it.
    pub(crate) fn factor(&self, rows: usize, columns: usize) -> bool {
        self.factor_band(rows, columns, columns)
    }

    /// The same where each row has a run of only `width` non-zero entries.
    pub(crate) fn factor_band(&self, rows: usize, columns: usize, width: usize) -> bool {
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

    /// Books `work` that cannot be stopped, and says whether to go ahead with it. If it would end
    /// well after the deadline, the time counts as up.
    pub(crate) fn begin(&self, work: f64) -> bool {
        let needed = seconds_for(work) - GRACE_SECONDS;
        let is_too_long = work > self.shared.work_left.get()
            || needed > 0.0 && self.time_left().is_some_and(|left| left.as_secs_f64() < needed);
        if is_too_long {
            self.shared.interrupted.set(true);
        } else {
            self.spend(work);
        }
        !is_too_long
    }

    /// The same for a product of operators, which has no partial answer.
    pub(crate) fn begin_product(&self, operations: f64) -> Result<(), Error> {
        /// Its operations take this many times as long as those of a factorization.
        const SLOWDOWN: f64 = 10.0;

        let may_begin = !self.is_over() && self.begin(SLOWDOWN * operations);
        if may_begin { Ok(()) } else { Err(Error::Interrupted) }
    }

    fn time_left(&self) -> Option<Duration> {
        self.shared.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn can_afford(&self, work: f64) -> bool {
        self.spent.get() + work <= self.allowed && !self.is_over()
    }

    pub(crate) fn spend(&self, work: f64) {
        self.spent.set(self.spent.get() + work);
        self.shared.work_left.set(self.shared.work_left.get() - work);
    }

    pub(crate) fn is_over(&self) -> bool {
        let late = self.shared.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late
            || self.shared.work_left.get() < 0.0
            || self.shared.cancel.as_ref().is_some_and(|cancel| cancel.0())
        {
            self.shared.interrupted.set(true);
        }
        self.was_interrupted() || self.is_spent()
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.spent.get() > self.allowed
    }

    pub(crate) fn was_interrupted(&self) -> bool {
        self.shared.interrupted.get()
    }
}
