//! The cost of long arithmetic. It is counted on a [`Clock`], so that the search ends at the same place on every
//! machine.

use gcrd_exact::Solver;
use gcrd_limits::Clock;

use super::fixed::most_bits;
use crate::instances::Instances;
use crate::{Error, Guesser};

/// One product of long numbers costs about this much, beside that of its words.
const WORK_PER_PRODUCT: usize = 60;

/// The exact solver does about this much between two polls of its cancel hook.
const EXACT_WORK_PER_POLL: usize = 3000;

/// A sum of fractions, with its GCD, costs about this many products.
const PRODUCTS_PER_FRACTION: usize = 20;

/// The clock of one search. A unit of work takes about a nanosecond.
pub(super) struct Budget<'a> {
    guesser: &'a Guesser<'a>,
    clock: Clock,
    /// The work that a step may take once it has begun.
    step: f64,
}

impl<'a> Budget<'a> {
    /// No new step begins after this much `work`. One that has begun may take as much again.
    pub(super) fn new(guesser: &'a Guesser<'a>, work: usize) -> Self {
        Self { guesser, clock: Clock::default().portion(2.0 * work as f64), step: work as f64 }
    }

    /// Counts `work`, and polls the cancel hook. Fails as that hook does once the budget [is
    /// overdrawn](Self::is_overdrawn).
    pub(super) fn spend(&self, work: usize) -> Result<(), Error> {
        self.clock.spend(work as f64);
        if self.is_overdrawn() {
            return Err(gcrd_exact::Error::Interrupted.into());
        }
        self.guesser.proceed()
    }

    /// Spends the work of `count` products of numbers with so many bits.
    pub(super) fn spend_on_products(&self, count: usize, bits: [usize; 2]) -> Result<(), Error> {
        self.spend(count * (WORK_PER_PRODUCT + bits[0].div_ceil(64) * bits[1].div_ceil(64)))
    }

    /// Spends the work of applying an equation to all its terms, in fractions.
    pub(super) fn spend_on_instances(&self, instances: &Instances<'_>) -> Result<(), Error> {
        let shape = instances.shape();
        instances.terms.values.iter().try_for_each(|term| {
            let above = most_bits([term.numerator()]);
            let below = most_bits([term.denominator().as_ibig()]);
            self.spend_on_products(shape.coefficients(), [0, 0])?;
            self.spend_on_products(PRODUCTS_PER_FRACTION * (shape.order + 1), [above, below])
        })
    }

    /// Does exact `work` on one thread, so that the count of its polls is the same on every machine.
    pub(super) fn solve<T>(
        &self,
        work: impl FnOnce(Solver<'_>) -> Result<T, gcrd_exact::Error>,
    ) -> Result<T, Error> {
        let is_over = || self.spend(EXACT_WORK_PER_POLL).is_err();
        Ok(work(self.guesser.solver().with_threads(1).with_cancel(&is_over))?)
    }

    pub(super) fn is_spent(&self) -> bool {
        !self.clock.can_afford(self.step)
    }

    /// Whether even a step that has begun must end.
    pub(super) fn is_overdrawn(&self) -> bool {
        self.clock.is_spent()
    }
}
