//! The cancel hook, as long computations poll it.

use crate::Error;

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
}
