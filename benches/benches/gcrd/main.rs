//! Benchmarks of each layer and of whole solves, ending in tables of ratios from this one run.

mod complex;
mod exact;
mod factors;
mod fits;
mod fricas;
mod guesses;
mod layers;
mod long;
mod measured;
mod nearest;
mod periods;
mod processes;
mod published;
mod qr;
mod reading;
mod recurrences;
mod solves;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Parser;
use criterion::Criterion;
use gcrd_bench::Table;

#[derive(Parser)]
#[command(name = "cargo xtask bench")]
struct Arguments {
    /// Run only the benchmarks whose names contain this, such as "layer", "k03" or "batch"
    #[arg(default_value = "")]
    filter: String,
    /// Take fewer samples, and leave out the baselines that take seconds
    #[arg(long)]
    quick: bool,
    /// Passed by `cargo bench`, and not by `cargo test`
    #[arg(long, hide = true)]
    bench: bool,
    /// Solve one pair of this size, and print the peak memory
    #[arg(long, hide = true)]
    peak_of: Option<usize>,
    /// Read one long operator in this notation, and print the memory for each byte
    #[arg(long, hide = true)]
    peak_of_reading: Option<String>,
}

/// Criterion, with its results kept at hand for the tables.
struct Bench {
    criterion: Criterion,
    directory: PathBuf,
    filter: String,
    quick: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { filter, quick, bench, peak_of, peak_of_reading } = Arguments::parse();
    if let Some(size) = peak_of {
        return processes::report_own_peak(size);
    }
    if let Some(notation) = peak_of_reading {
        return reading::report_own_peak(&notation);
    }
    if !bench {
        return Ok(());
    }
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("criterion");
    // Ratios must not mix runs. An absent directory is as good as an emptied one.
    let _ = std::fs::remove_dir_all(&directory);
    let time = Duration::from_millis(if quick { 200 } else { 1000 });
    let criterion = Criterion::default()
        .output_directory(&directory)
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(time / 4)
        .measurement_time(time);
    let mut bench = Bench { criterion, directory, filter, quick };

    let mut tables = Vec::from(published::run(&mut bench));
    tables.extend([layers::run(&mut bench), reading::run(&mut bench), qr::run(&mut bench)]);
    tables.extend(solves::run(&mut bench));
    tables.push(exact::run(&mut bench));
    tables.push(recurrences::run(&mut bench));
    tables.push(complex::run(&mut bench));
    tables.push(measured::run(&mut bench));
    tables.push(nearest::run(&mut bench));
    tables.push(fits::shapes(&mut bench));
    tables.extend(fits::lengths(&bench)?);
    tables.push(long::run(&mut bench));
    tables.push(factors::run(&mut bench));
    tables.extend(guesses::run(&mut bench));
    tables.extend(processes::batch(&bench)?);
    tables.retain(|table| !table.is_empty());
    if tables.is_empty() {
        return Err(format!("no benchmark's name contains {:?}", bench.filter).into());
    }
    tables.iter().map(Table::to_markdown).for_each(|table| println!("\n{table}"));
    if !fricas::is_installed() {
        println!("FriCAS was not found. For its column, install it: apt-get install fricas");
    }
    Ok(())
}

impl Bench {
    fn selects(&self, name: &str) -> bool {
        name.contains(&self.filter)
    }

    /// The median time of `routine` in milliseconds; `None` if the filter leaves it out.
    fn time<T>(&mut self, name: &str, mut routine: impl FnMut() -> T) -> Option<f64> {
        self.selects(name)
            .then(|| self.criterion.bench_function(name, |timer| timer.iter(&mut routine)))?;
        let estimates = std::fs::read(self.directory.join(name).join("new/estimates.json")).ok()?;
        let estimates: serde_json::Value = serde_json::from_slice(&estimates).ok()?;
        Some(estimates["median"]["point_estimate"].as_f64()? / 1e6)
    }
}

fn ratio(slower: Option<f64>, faster: impl Into<Option<f64>>) -> Option<f64> {
    Some(slower? / faster.into()?)
}
