//! The limit on the arithmetic that expands one text.

use std::cell::Cell;

use dashu_base::BitTest;
use dashu_ratio::RBig;
use gcrd_ore::Algebra;

use crate::limits::{self, MOST_NUMBER_DIGITS};

/// The message for the limit that an expansion met.
pub(crate) type Exceeded = String;

pub(super) const TOO_MUCH: &str = "expanding this takes more arithmetic than the limit allows";

/// The ring and the remaining work, for all arithmetic on one text.
pub(crate) struct Work {
    pub(crate) algebra: Algebra,
    /// The work that is left, in multiplications of small numbers.
    left: Cell<u64>,
}

impl Work {
    pub(crate) fn for_text(text: &str, algebra: Algebra) -> Self {
        Self { algebra, left: Cell::new(limits::work_for(text.len() as u64)) }
    }

    /// Pays for one operation that gave or took this number, and for the gcd that a fraction needs.
    pub(crate) fn pay(&self, number: &RBig) -> Result<(), Exceeded> {
        let bits = number.numerator().bit_len() + number.denominator().bit_len();
        if bits > 4 * MOST_NUMBER_DIGITS {
            return Err(format!("a number grows past the limit of {MOST_NUMBER_DIGITS} digits"));
        }
        let words = bits as u64 / 64;
        let per_unit = if number.denominator().is_one() { 512 } else { 16 };
        self.spend(1 + words + words * words / per_unit)
    }

    pub(super) fn spend(&self, units: u64) -> Result<(), Exceeded> {
        self.left.set(self.left.get().checked_sub(units).ok_or(TOO_MUCH)?);
        Ok(())
    }
}
