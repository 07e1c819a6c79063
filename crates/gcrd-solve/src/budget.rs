use std::cell::Cell;
use std::time::Instant;

use crate::Options;
use crate::limits::MEMORY_BYTES;
use crate::options::Cancel;

/// The most work for one problem, in floating-point operations: a few seconds.
pub(crate) const WORK_LIMIT: f64 = 6e10;

/// Decides when to stop. Work is counted in floating-point operations, not seconds, so that the
/// same input gives the same output unless the caller sets a time limit.
pub(crate) struct Budget {
    deadline: Option<Instant>,
    cancel: Option<Cancel>,
    interrupted: Cell<bool>,
    spent: Cell<f64>,
    allowed: Cell<f64>,
}

impl Budget {
    pub(crate) fn start(options: &Options) -> Self {
        Self {
            deadline: options.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            cancel: options.cancel.clone(),
            interrupted: Cell::new(false),
            spent: Cell::new(0.0),
            allowed: Cell::new(f64::INFINITY),
        }
    }

    /// Allows this much more work from now on.
    pub(crate) fn allow(&self, work: f64) {
        self.allowed.set(self.spent.get() + work);
    }

    pub(crate) fn spent(&self) -> f64 {
        self.spent.get()
    }

    /// Books a factorization of this size, and says whether to go ahead with it.
    pub(crate) fn factor(&self, rows: usize, columns: usize) -> bool {
        /// Building and weighing a matrix, in operations for each entry.
        const ENTRY_COST: f64 = 100.0;
        /// Allocation and calls, whatever the size.
        const FIXED_COST: f64 = 3e4;
        /// A factorization holds about this many copies of its matrix.
        const COPIES: f64 = 5.0;

        let entries = rows as f64 * columns as f64;
        if self.is_over() || entries * COPIES * 8.0 > MEMORY_BYTES as f64 {
            return false;
        }
        self.spend(entries * (2.0 * columns as f64 + ENTRY_COST) + FIXED_COST);
        true
    }

    pub(crate) fn can_afford(&self, work: f64) -> bool {
        self.spent.get() + work <= self.allowed.get() && !self.is_over()
    }

    pub(crate) fn spend(&self, work: f64) {
        self.spent.set(self.spent.get() + work);
    }

    pub(crate) fn is_over(&self) -> bool {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late || self.cancel.as_ref().is_some_and(|cancel| cancel.0()) {
            self.interrupted.set(true);
        }
        self.was_interrupted() || self.is_spent()
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.spent.get() > self.allowed.get()
    }

    pub(crate) fn was_interrupted(&self) -> bool {
        self.interrupted.get()
    }
}
