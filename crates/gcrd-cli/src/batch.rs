//! `gcrd batch`. One thread reads, the pool solves, and this thread prints in input order.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use gcrd::Options;
use gcrd::json::{Problem, ToJson, id_of};
use gcrd::notation::decode;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde_json::{Value, json};

use crate::arguments::Batch;
use crate::failure::Failure;
use crate::input;
use crate::lines::{Line, Lines};

/// Runs in flight for each thread. This bounds the memory, and lets threads pass a slow problem.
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

pub(crate) fn run(batch: &Batch) -> Result<(), Failure> {
    let unreadable =
        |error: io::Error| Failure::Input(format!("{}: {error}", input::name(&batch.file)));
    let lines = Lines::new(input::open(&batch.file)?).map_err(unreadable)?;
    let pool = ThreadPoolBuilder::new()
        .num_threads(batch.jobs.map_or(0, |jobs| jobs.get().min(MOST_JOBS)))
        .build();
    let pool =
        pool.map_err(|error| Failure::Other(format!("cannot start the threads: {error}")))?;
    let (queue, pending) = mpsc::sync_channel(RUNS_PER_THREAD * pool.current_num_threads());
    let timeout = batch.timeout;
    let reader = std::thread::spawn(move || dispatch(lines, &pool, &queue, timeout));

    let progress = progress_bar(batch);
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

fn dispatch(
    mut lines: Lines,
    pool: &ThreadPool,
    queue: &SyncSender<Receiver<Printed>>,
    timeout: Option<Duration>,
) -> io::Result<()> {
    loop {
        let (run, (sender, receiver)) = (lines.next_run()?, mpsc::sync_channel(1));
        if run.is_empty() || queue.send(receiver).is_err() {
            return Ok(());
        }
        pool.spawn_fifo(move || drop(sender.send(solve_run(&run, timeout))));
    }
}

fn solve_run(run: &[Line], timeout: Option<Duration>) -> Printed {
    let mut printed = Printed::default();
    for (number, bytes) in run {
        let text = decode(bytes).map_err(|error| error.starting_at_line(*number).to_string());
        let (id, result) = text
            .clone()
            .and_then(|line| solve_line(&line, *number, timeout))
            .unwrap_or_else(|message| {
                printed.bad_lines += 1;
                (
                    text.ok().and_then(|line| id_of(&line)),
                    json!({"status": "error", "message": message, "line": number}),
                )
            });
        // The id is spliced in as text, so that it comes back exactly as it was given.
        let fields = serde_json::to_string(&result).unwrap_or_default();
        printed.text.extend(["{\"id\":", id.as_deref().unwrap_or("null"), ",", &fields[1..], "\n"]);
        printed.input_bytes += bytes.len() as u64 + 1;
    }
    printed
}

fn solve_line(
    line: &str,
    number: usize,
    timeout: Option<Duration>,
) -> Result<(Option<String>, Value), String> {
    let Problem { id, operators, exact, options, notes, .. } =
        Problem::from_line(line, number).map_err(|error| error.to_string())?;
    let options = timeout.into_iter().fold(options, Options::with_timeout);
    let start = Instant::now();
    let timed = |answer: &dyn ToJson| (start.elapsed().as_secs_f64(), answer.to_json());
    let solved = match exact {
        Some(operators) => gcrd::exact::find(&operators, &options).map(|found| timed(&found)),
        None => gcrd::find(&operators, &options).map(|answer| timed(&answer)),
    };
    let (seconds, mut result) = solved.map_err(|error| error.to_string())?;
    result["algebra"] = options.algebra().name().into();
    result["seconds"] = seconds.into();
    if let Value::Array(all) = &mut result["notes"] {
        all.extend(notes.into_iter().map(Value::from));
    }
    Ok((id, result))
}

/// indicatif draws nothing unless standard error is a terminal.
fn progress_bar(batch: &Batch) -> ProgressBar {
    let length = std::fs::metadata(&batch.file)
        .ok()
        .filter(std::fs::Metadata::is_file)
        .map(|file| file.len());
    let template = if length.is_some() {
        "{wide_bar} {percent}% {eta} left"
    } else {
        "{spinner} {bytes} solved"
    };
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(ProgressStyle::with_template(template).expect("a valid template"))
}
