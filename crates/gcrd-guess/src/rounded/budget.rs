//! A count of work, so that the search ends at the same place on every machine.

use std::cell::Cell;

use crate::{Error, Guesser};

/// One product of long numbers costs about this much, beside that of its words.
const WORK_PER_PRODUCT: usize = 60;

/// In units of about a nanosecond.
pub(super) struct Budget<'a> {
    guesser: &'a Guesser<'a>,
    left: Cell<usize>,
}

impl<'a> Budget<'a> {
    pub(super) fn new(guesser: &'a Guesser<'a>, work: usize) -> Self {
        Self { guesser, left: Cell::new(work) }
    }

    /// Also polls the cancel hook.
    pub(super) fn spend(&self, work: usize) -> Result<(), Error> {
        self.left.set(self.left.get().saturating_sub(work));
        self.guesser.proceed()
    }

    /// For `count` products of numbers with so many bits.
    pub(super) fn spend_on_products(&self, count: usize, bits: [usize; 2]) -> Result<(), Error> {
        self.spend(count * (WORK_PER_PRODUCT + bits[0].div_ceil(64) * bits[1].div_ceil(64)))
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left.get() == 0
    }
}
