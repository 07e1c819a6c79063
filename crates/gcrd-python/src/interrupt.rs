//! Ctrl-C during a solve. Python runs its signal handlers only when asked, on its main thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// Taking the GIL more often than this would slow the solver and the other threads.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub(crate) type Cancelled = Box<dyn Fn() -> bool + Send + Sync>;

/// Does `work` without the GIL, and asks for signals whenever it polls the hook.
pub(crate) fn on_this_thread<T: Send>(
    python: Python<'_>,
    work: impl FnOnce(Cancelled) -> T + Send,
) -> PyResult<T> {
    let (raised, asked) = (Arc::new(OnceLock::new()), Mutex::new(Instant::now()));
    let seen = Arc::clone(&raised);
    let hook = Box::new(move || {
        if let Ok(mut asked) = asked.lock()
            && asked.elapsed() > POLL_INTERVAL
        {
            if let Err(exception) = Python::attach(|python| python.check_signals()) {
                seen.get_or_init(|| exception);
            }
            *asked = Instant::now();
        }
        seen.get().is_some()
    });
    let result = python.detach(|| work(hook));
    raised.get().map_or(Ok(result), |exception| Err(exception.clone_ref(python)))
}

/// Does `work` on a thread of its own, while this one waits without the GIL and watches for signals.
///
/// A signal's exception is raised at once, even in the middle of a LAPACK call. The other thread
/// ends at its next poll of the hook. Starting it takes longer than a small problem does.
pub(crate) fn on_another_thread<T: Send + 'static>(
    python: Python<'_>,
    work: impl FnOnce(Cancelled) -> T + Send + 'static,
) -> PyResult<T> {
    let (is_cancelled, (sender, receiver)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
    let seen = Arc::clone(&is_cancelled);
    let hook = Box::new(move || seen.load(Ordering::Relaxed));
    std::thread::Builder::new().spawn(move || drop(sender.send(work(hook))))?;
    let result = python.detach(move || {
        loop {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => Python::attach(|python| python.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "gcrd failed on this input; that is a bug",
                    ));
                }
            }
        }
    });
    is_cancelled.store(true, Ordering::Relaxed);
    result
}
