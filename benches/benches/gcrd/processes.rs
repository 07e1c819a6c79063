//! What only a process of its own can show: peak memory, and how a batch scales. Memory is read
//! from Linux's /proc.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use gcrd::Options;
use gcrd_bench::{NOISE, TOLERANCE, Table};
use gcrd_testkit::Random;

use crate::{Bench, ratio};

/// The peak resident memory of a process that solves one pair of this size, in MB.
pub(crate) fn peak_of_solve(size: usize) -> Option<f64> {
    figure_of_child(&format!("--peak-of={size}"))
}

/// The number that this program prints when it is run again with one `argument`.
pub(crate) fn figure_of_child(argument: &str) -> Option<f64> {
    let output = Command::new(std::env::current_exe().ok()?).arg(argument).output().ok()?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok()
}

pub(crate) fn report_own_peak(size: usize) -> Result<(), Box<dyn Error>> {
    gcrd::find(
        &Random::new(0).sized(size, NOISE).noisy,
        &Options::new().with_tolerance(TOLERANCE),
    )?;
    println!("{}", own_peak()?);
    Ok(())
}

/// The peak resident memory of this process, in MB.
pub(crate) fn own_peak() -> Result<f64, &'static str> {
    peak(std::process::id()).ok_or("this system has no /proc")
}

/// Times `gcrd batch`. It needs the path of the `gcrd` binary in `GCRD_BINARY`, which `cargo xtask bench` sets.
pub(crate) fn batch(bench: &Bench) -> Result<Option<Table>, Box<dyn Error>> {
    let Some(binary) = std::env::var_os("GCRD_BINARY").filter(|_| bench.selects("batch")) else {
        return Ok(None);
    };
    let mut table = Table::new(
        "Batches of pairs of size 1",
        "problems | jobs | seconds | times faster than one job | peak MB",
    );
    let (mut random, path) =
        (Random::new(0), Path::new(env!("CARGO_TARGET_TMPDIR")).join("problems.jsonl"));
    for count in if bench.quick { [1000, 10_000] } else { [10_000, 100_000] } {
        let line = |id| {
            let rows: Vec<_> =
                random.sized(1, NOISE).noisy.iter().map(gcrd::Operator::to_rows).collect();
            format!("{}\n", serde_json::json!({"id": id, "operators": rows, "tol": TOLERANCE}))
        };
        std::fs::write(&path, (0..count).map(line).collect::<String>())?;
        let mut alone = None;
        for jobs in ["1", "2"] {
            let mut command = Command::new(&binary);
            command
                .args(["batch", "--jobs", jobs])
                .arg(&path)
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            let runs = (0..3).map(|_| watch(&mut command)).collect::<Result<Vec<_>, _>>()?;
            let seconds = gcrd_bench::median(runs.iter().map(|run| run.0));
            alone = alone.or(seconds);
            let most = runs.iter().filter_map(|run| run.1).reduce(f64::max);
            table.add(&[&count, &jobs], &[seconds, ratio(alone, seconds), most]);
        }
    }
    Ok(Some(table))
}

/// The seconds that a command takes, and its peak memory when last seen.
pub(crate) fn watch(command: &mut Command) -> Result<(f64, Option<f64>), Box<dyn Error>> {
    let (start, mut child, mut seen) = (Instant::now(), command.spawn()?, None);
    loop {
        match child.try_wait()? {
            Some(status) if status.success() => return Ok((start.elapsed().as_secs_f64(), seen)),
            Some(status) => return Err(format!("{command:?} failed ({status})").into()),
            None => seen = peak(child.id()).or(seen),
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn peak(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
