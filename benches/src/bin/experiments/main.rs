//! The experiments of Giesbrecht and Haraldson, for their method and for the certified one.

mod plot;
mod protocols;
mod published;
mod reach;

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use clap::Parser;
use indicatif::ProgressBar;
use rayon::prelude::*;

use crate::protocols::Protocol;

#[derive(Parser)]
#[command(name = "cargo xtask experiments")]
struct Arguments {
    /// Two trials for each cell, and the smallest orders only
    #[arg(long)]
    quick: bool,
    /// Where the Markdown, CSV and SVG files go
    #[arg(long, default_value = "target/experiments")]
    out: PathBuf,
}

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { quick, out } = Arguments::parse();
    fs::create_dir_all(&out)?;
    let (mut tables, mut plots) = (Vec::new(), Vec::new());
    for protocol in [Protocol::Bounded, Protocol::Normalized] {
        let (of_protocol, plot) = protocols::run(protocol, if quick { 2 } else { 100 });
        tables.extend(of_protocol);
        plots.push(plot);
    }
    let (table, plot) = reach::run(quick);
    tables.push(table);
    plots.push(plot);

    let file = |title: &str, extension: &str| {
        let words: Vec<&str> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        out.join(words.join("-").to_lowercase()).with_extension(extension)
    };
    let mut report = String::new();
    for table in &tables {
        fs::write(file(&table.title, "csv"), table.to_csv())?;
        report += &(table.to_markdown() + "\n");
    }
    for plot in &plots {
        plot.save(&file(&plot.title, "svg"))?;
    }
    fs::write(out.join("report.md"), &report)?;
    println!("{report}The tables and plots are in {}", out.display());
    Ok(())
}

/// Runs the trials with seeds `0..count` on all cores, and shows the progress.
fn trials<T: Send>(label: &str, count: u64, trial: impl Fn(u64) -> T + Sync) -> Vec<T> {
    eprintln!("{label}");
    let progress = ProgressBar::new(count);
    let results = (0..count).into_par_iter().map(&trial).inspect(|_| progress.inc(1)).collect();
    progress.finish_and_clear();
    results
}
