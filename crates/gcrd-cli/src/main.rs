//! The `gcrd` command.

mod arguments;
mod batch;
mod exact;
mod failure;
mod hint;
mod input;
mod lines;
mod plot;
mod printer;
mod progress;
mod search;
mod solutions;
mod toolbox;

use std::process::ExitCode;

use clap::CommandFactory;

use crate::arguments::{Arguments, Command};
use crate::failure::Failure;
use crate::printer::print;

fn main() -> ExitCode {
    let outcome = run(Arguments::from_environment().command);
    progress::end();
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Find(task) => search::find(&task),
        Command::Batch(batch) => batch::run(&batch),
        Command::Show(plain) => exact::show(&plain),
        Command::Profile { task, svg } => search::profile(&task, svg.as_deref()),
        Command::Solutions { task, sampling } => solutions::run(&task, &sampling),
        Command::Product(plain) => toolbox::product(&plain),
        Command::Adjoint(plain) => toolbox::adjoint(&plain),
        Command::Convert(plain) => toolbox::convert(&plain),
        Command::Divide(task) => toolbox::divide(&task),
        Command::Lclm(task) => toolbox::lclm(&task),
        Command::Gcld(task) => toolbox::gcld(&task),
        Command::Bezout(task) => toolbox::bezout(&task),
        Command::Primitive(task) => toolbox::primitive(&task),
        Command::Gcd(task) => toolbox::gcd(&task),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "gcrd", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}
