//! The part of a [`Clock`](crate::Clock) that several calls and threads can share.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// An instant after which work must stop, and a hook that can stop it sooner. The default has neither.
#[derive(Clone, Default)]
#[must_use]
pub struct Deadline {
    instant: Option<Instant>,
    cancelled: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Deadline {
    /// This deadline, or `timeout` from now if that is sooner.
    pub fn within(self, timeout: Option<Duration>) -> Self {
        let end = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { instant: self.instant.into_iter().chain(end).min(), ..self }
    }

    /// The deadline also counts as passed once `cancelled` returns `true`.
    pub fn with_cancel(self, cancelled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { cancelled: Some(Arc::new(cancelled)), ..self }
    }

    /// Reads the time, and polls the hook.
    pub fn has_passed(&self) -> bool {
        self.time_left() == Some(Duration::ZERO)
            || self.cancelled.as_ref().is_some_and(|hook| hook())
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.instant.map(|instant| instant.saturating_duration_since(Instant::now()))
    }
}

impl fmt::Debug for Deadline {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Deadline").field(&self.instant).finish_non_exhaustive()
    }
}
