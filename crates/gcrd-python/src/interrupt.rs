//! Ctrl-C during a solve. Python runs its signal handlers only when asked, and with the GIL.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// Taking the GIL more often than this would slow the solver and the other threads.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub(crate) struct Interrupt(Arc<Mutex<State>>);

struct State {
    polled: Instant,
    raised: Option<PyErr>,
}

impl Interrupt {
    pub(crate) fn new() -> Self {
        Self(Arc::new(Mutex::new(State { polled: Instant::now(), raised: None })))
    }

    /// The solver's cancel hook.
    pub(crate) fn hook(&self) -> impl Fn() -> bool + Send + Sync + 'static {
        let shared = self.clone();
        move || {
            let mut state = shared.state();
            if state.raised.is_none() && state.polled.elapsed() > POLL_INTERVAL {
                *state = State {
                    raised: Python::attach(|python| python.check_signals()).err(),
                    polled: Instant::now(),
                };
            }
            state.raised.is_some()
        }
    }

    /// The exception that a signal handler raised, if any.
    pub(crate) fn raise(&self) -> PyResult<()> {
        self.state().raised.take().map_or(Ok(()), Err)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
