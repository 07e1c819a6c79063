//! `gcrd batch`. One thread reads, the pool solves, and this thread prints in input order.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, SyncSender};

use clap::ArgMatches;
use gcrd::dispatch;
use gcrd::dispatch::json::{Request, id_of};
use gcrd::notation::decode;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::lines::{Line, Lines};
use crate::{arguments, files};

/// The number of runs in flight for each thread. This bounds the memory, and lets threads pass a slow problem.
const RUNS_PER_THREAD: usize = 24;

/// More threads than this only exhaust the system.
const MOST_JOBS: usize = 1024;

/// The results of a run of lines.
#[derive(Default)]
struct Printed {
    text: String,
    input_bytes: u64,
    bad_lines: usize,
}

pub(crate) fn run(flags: &ArgMatches) -> Result<(), Failure> {
    let path: &PathBuf = flags.get_one("file").expect("the file has a default");
    let settings = arguments::settings(flags)?;
    // A bad timeout is the fault of no line.
    drop(settings.to_options()?);
    let unreadable = |error: io::Error| files::unreadable(path, error);
    let lines = Lines::new(files::open(path)?).map_err(unreadable)?;
    let jobs = flags.get_one::<NonZeroUsize>("jobs").map_or(0, |jobs| jobs.get().min(MOST_JOBS));
    let pool = ThreadPoolBuilder::new().num_threads(jobs).build();
    let pool =
        pool.map_err(|error| Failure::Other(format!("cannot start the threads: {error}")))?;
    let (queue, pending) = mpsc::sync_channel(RUNS_PER_THREAD * pool.current_num_threads());
    let timeout = settings.timeout;
    let reader = std::thread::spawn(move || distribute(lines, &pool, &queue, timeout));

    let progress = progress_bar(path);
    let (mut output, mut bad_lines) = (io::stdout().lock(), 0);
    for result in pending {
        let printed =
            result.recv().map_err(|_| Failure::Other("a solver thread ended early".to_owned()))?;
        progress.suspend(|| output.write_all(printed.text.as_bytes()))?;
        progress.inc(printed.input_bytes);
        bad_lines += printed.bad_lines;
    }
    progress.finish_and_clear();
    reader
        .join()
        .map_err(|_| Failure::Other("the reader thread ended early".to_owned()))?
        .map_err(unreadable)?;
    match bad_lines {
        0 => Ok(()),
        _ => Err(Failure::Input(format!(
            "bad lines: {bad_lines}; each has a result with the status \"error\""
        ))),
    }
}

fn distribute(
    lines: Lines,
    pool: &ThreadPool,
    queue: &SyncSender<Receiver<Printed>>,
    timeout: Option<f64>,
) -> io::Result<()> {
    lines.for_each_run(|run| {
        let (sender, receiver) = mpsc::sync_channel(1);
        if queue.send(receiver).is_err() {
            return false;
        }
        let solve = move |line: &str, number| solve_line(line, number, timeout);
        pool.spawn_fifo(move || drop(sender.send(solve_run(&run, solve))));
        true
    })
}

/// A line's id as it was given, and its result; or else what is wrong.
type Solved = Result<(Option<String>, Value), String>;

fn solve_run(run: &[Line], solve: impl Fn(&str, usize) -> Solved) -> Printed {
    let mut printed = Printed::default();
    for (number, bytes) in run {
        let text = decode(bytes).map_err(|error| error.starting_at_line(*number).to_string());
        let guarded = |line: &String| {
            let solved = catch_unwind(AssertUnwindSafe(|| solve(line, *number)));
            solved.unwrap_or_else(|_| Err("gcrd failed on this line; that is a bug".to_owned()))
        };
        let (id, result) =
            text.as_ref().map_err(String::clone).and_then(guarded).unwrap_or_else(|message| {
                printed.bad_lines += 1;
                let id = text.as_ref().ok().and_then(|line| id_of(line));
                (id, json!({"status": "error", "message": message, "line": number}))
            });
        // The id is spliced in as text, so that its numbers come back as they were given. A line end
        // in JSON can only be white space.
        let id = id.as_deref().unwrap_or("null").replace(['\n', '\r'], "");
        let fields = serde_json::to_string(&result).unwrap_or_default();
        printed.text.extend(["{\"id\":", &id, ",", &fields[1..], "\n"]);
        printed.input_bytes += bytes.len() as u64 + 1;
    }
    printed
}

/// Solves one line, within the batch's `timeout` or the line's, whichever is shorter.
fn solve_line(line: &str, number: usize, timeout: Option<f64>) -> Solved {
    let solved = Request::from_line(line, number).and_then(|request| {
        let Request { id, command, operands, mut settings, .. } = request;
        settings.timeout = settings.timeout.into_iter().chain(timeout).reduce(f64::min);
        Ok((id, dispatch::run(command, operands, &settings)?.to_json()))
    });
    solved.map_err(|error| error.to_string())
}

/// The progress through the file. indicatif draws nothing unless standard error is a terminal.
fn progress_bar(path: &Path) -> ProgressBar {
    let length =
        std::fs::metadata(path).ok().filter(std::fs::Metadata::is_file).map(|file| file.len());
    let template = if length.is_some() {
        "{wide_bar} {percent}% {eta} left"
    } else {
        "{spinner} {bytes} solved"
    };
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(ProgressStyle::with_template(template).expect("a valid template"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_costs_its_own_line_only() {
        let line =
            |id: usize| (id, format!(r#"{{"id": {id}, "operators": ["D", "D"]}}"#).into_bytes());
        let printed = solve_run(&[1, 2, 3].map(line), |line, number| {
            assert_ne!(number, 2, "a bug");
            solve_line(line, number, None)
        });
        let status = |line: &str| {
            let result: Value = serde_json::from_str(line).unwrap();
            format!("{} {}", result["id"], result["status"].as_str().unwrap())
        };
        let statuses: Vec<String> = printed.text.lines().map(status).collect();
        assert_eq!(statuses, ["1 found", "2 error", "3 found"]);
        assert_eq!(printed.bad_lines, 1);
    }
}
