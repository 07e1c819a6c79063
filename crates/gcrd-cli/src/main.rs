//! The `gcrd` command.

mod arguments;
mod array;
mod batch;
mod failure;
mod files;
mod help;
mod lines;
mod plot;
mod progress;
mod single;
mod table;

use std::process::ExitCode;

use clap::ArgMatches;
use gcrd::dispatch::Command;

use crate::failure::Failure;

/// Long integers are many small allocations, on which the system's allocator spends a fifth of an exact solve.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = arguments::from_environment();
    let (name, flags) = arguments.subcommand().expect("clap requires a command");
    let outcome = match Command::named(name) {
        Some(command) => single::run(command, flags),
        None if name == "batch" => batch::run(flags),
        None => completions(flags),
    };
    progress::end();
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn completions(flags: &ArgMatches) -> Result<(), Failure> {
    let shell: clap_complete::Shell = *flags.get_one("shell").expect("clap requires a shell");
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::program(), "gcrd", &mut script);
    files::print(&String::from_utf8_lossy(&script))
}
