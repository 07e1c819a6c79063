//! Independent tasks on several cores. Their results keep their order, so the number of cores changes
//! nothing but the time.
//!
//! The threads live for one call. A pool would not survive a fork, as in Python's `multiprocessing`.

use std::sync::LazyLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use crate::watch::Watch;
use crate::{Error, Solver};

/// A thread is started for each this many products of residues, some tenths of a millisecond.
const WORK_FOR_A_THREAD: usize = 300_000;

/// While the caller's thread waits for the others, it polls the cancel hook this often.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

static CORES: LazyLock<usize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));

impl Solver<'_> {
    /// The number of threads that serve this much `work`, in products of residues.
    pub(crate) fn threads_for(&self, work: usize) -> usize {
        match work / WORK_FOR_A_THREAD {
            0 | 1 => 1,
            useful => useful.min(self.threads.unwrap_or_else(|| *CORES)),
        }
    }

    /// The result of `task` for each item. `work` is the cost of all tasks together.
    pub(crate) fn map<Item: Sync, T: Send>(
        &self,
        items: &[Item],
        work: usize,
        task: impl Fn(&Solver<'_>, &Item) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let threads = if items.len() > 1 { self.threads_for(work).min(items.len()) } else { 1 };
        if threads == 1 {
            return items.iter().map(|item| task(self, item)).collect();
        }
        // The hook need not be `Sync`, so only this thread calls it, and tells the others.
        let (next, is_stopped) = (AtomicUsize::new(0), AtomicBool::new(false));
        let poll = || {
            is_stopped.load(Relaxed) || self.proceed().is_err() && !is_stopped.swap(true, Relaxed)
        };
        let Self { algebra, first_point, .. } = *self;
        let share = |cancelled: &dyn Fn() -> bool| {
            let solver = Solver { watch: Watch(cancelled), algebra, first_point, threads: Some(1) };
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let taken = indices.map_while(|index| Some((index, items.get(index)?)));
            taken
                .map(|(index, item)| Ok((index, task(&solver, item)?)))
                .collect::<Result<Vec<_>, Error>>()
        };
        let shares = thread::scope(|scope| {
            let (sender, receiver) = channel();
            for sender in vec![sender; threads - 1] {
                let (share, is_stopped) = (&share, &is_stopped);
                let work = move || drop(sender.send(share(&|| is_stopped.load(Relaxed))));
                // Where no thread can be started, the others take its share.
                thread::Builder::new().spawn_scoped(scope, work).ok();
            }
            let mut shares = vec![share(&poll)];
            loop {
                match receiver.recv_timeout(POLL_INTERVAL) {
                    Ok(share) => shares.push(share),
                    Err(RecvTimeoutError::Timeout) => _ = poll(),
                    Err(RecvTimeoutError::Disconnected) => return shares,
                }
            }
        });
        let mut results = Vec::with_capacity(items.len());
        for share in shares {
            results.extend(share?);
        }
        results.sort_by_key(|(index, _)| *index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }
}
