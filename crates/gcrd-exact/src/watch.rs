//! The cancel hook, as long computations poll it.

use dashu_base::BitTest;

use crate::Error;

/// A product or a GCD of numbers with more bits than this takes far longer than a poll.
const LEAST_WATCHED_BITS: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(crate) struct Watch<'a>(pub(crate) &'a dyn Fn() -> bool);

impl Watch<'static> {
    pub(crate) const NEVER: Self = Self(&|| false);

    /// The result of `work` that nothing stops.
    pub(crate) fn unstopped<T>(work: impl FnOnce(Self) -> Result<T, Error>) -> T {
        work(Self::NEVER).expect("the hook never fires")
    }
}

impl Watch<'_> {
    pub(crate) fn proceed(self) -> Result<(), Error> {
        if (self.0)() { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Polls before one operation on `number`, if that is long.
    pub(crate) fn before_using(self, number: &impl BitTest) -> Result<(), Error> {
        if number.bit_len() > LEAST_WATCHED_BITS { self.proceed() } else { Ok(()) }
    }
}
