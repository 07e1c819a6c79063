//! `cargo xtask`. It depends on nothing, so that it builds on a bare machine and can set it up.

mod checks;
mod dist;
mod notices;
mod process;
mod setup;

use std::process::ExitCode;

use crate::process::{Outcome, run};
use crate::setup::Cargo;

const USAGE: &str = "\
Usage: cargo xtask <command>

  setup                            install what the build needs
  run [ARGUMENTS]                  run gcrd; without arguments, on an example
  test [--full]                    run all lints and tests; --full adds installs and benchmarks
  dist                             build the crates' packages, and a binary and a wheel that need no
                                   OpenBLAS or gfortran
  bench [FILTER] [--quick]         run the benchmarks, and print a table of ratios
  experiments [--quick] [--out DIRECTORY]
                                   repeat the paper's experiments, for both methods

Each command begins with the set-up.";

const EXAMPLE: [&str; 5] = [
    "find",
    "y'' + 0.6667*t*y' + 0.6667*y = 0",
    "y'' + (0.6667 - 0.4444*t^2)*y = 0",
    "--digits",
    "4",
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["setup"] => Cargo::set_up().map(drop),
        ["run"] => gcrd(&EXAMPLE),
        ["run", ref rest @ ..] => gcrd(rest),
        ["test"] => checks::all(false),
        ["test", "--full"] => checks::all(true),
        ["dist"] => dist::build(),
        ["bench", ref rest @ ..] => bench(rest),
        ["experiments", ref rest @ ..] => experiments(rest),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    outcome.map_or_else(
        |message| {
            eprintln!("xtask: {message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn gcrd(arguments: &[&str]) -> Outcome {
    let mut command = Cargo::set_up()?.command("run --release --package gcrd-cli");
    // Files in the arguments are relative to where the user stands.
    run(command.current_dir(".").arg("--").args(arguments))
}

fn bench(arguments: &[&str]) -> Outcome {
    let cargo = Cargo::set_up()?;
    run(&mut cargo.command("build --release --package gcrd-cli"))?;
    let binary = process::target().join("release/gcrd");
    let rivals = if arguments.contains(&"--quick") { "" } else { "--features faer" };
    let mut bench = cargo.command(&format!("bench --package gcrd-bench {rivals}"));
    run(bench.env("GCRD_BINARY", binary).arg("--").args(arguments))
}

fn experiments(arguments: &[&str]) -> Outcome {
    run(Cargo::set_up()?.command("run --release --package gcrd-bench").arg("--").args(arguments))
}
