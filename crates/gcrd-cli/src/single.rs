//! One command of the dispatcher, from its flags to what is printed and saved.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use gcrd::dispatch::{self, Command, Operands, Outcome, Settings};
use gcrd::{Algebra, Notation};

use crate::failure::{Failure, tell};
use crate::{arguments, files, plot, progress, table};

/// A plot takes as many points as its curves need, between these two numbers.
const LEAST_PLOTTED: usize = 400;
const MOST_PLOTTED: usize = 20_000;

pub(crate) fn run(command: &Command, flags: &ArgMatches) -> Result<(), Failure> {
    let chosen = flags.get_one::<String>("to").and_then(|name| Notation::from_name(name));
    let notation = if flags.get_flag("json") { Notation::Json } else { chosen.unwrap_or_default() };
    let [csv, svg] = ["csv", "svg"].map(|name| flags.try_get_one::<PathBuf>(name).ok().flatten());
    let printed_files =
        [csv, svg].into_iter().flatten().filter(|path| files::is_standard(path)).count();
    if printed_files + usize::from(notation == Notation::Json) > 1 {
        let cause = "only one of --json, --csv and --svg can go to standard output";
        return Err(Failure::Input(cause.to_owned()));
    }
    if let (Some(csv), Some(svg)) = (csv, svg)
        && files::are_same(csv, svg)
    {
        return Err(Failure::Input(format!(
            "--csv and --svg both name {}; give each a file of its own",
            csv.display()
        )));
    }
    let settings = arguments::settings(flags)?;
    let operands = read(command, &settings, flags)?;

    progress::begin();
    let run = if notation == Notation::Json { dispatch::run } else { dispatch::run_for_text };
    let outcome = run(command, operands, &settings)?;
    let mut text = outcome.to_text(notation);
    if outcome.profile().is_some() && ![Notation::Text, Notation::Json].contains(&notation) {
        text.notes.push("`to` has no effect on profile, which prints no operator".to_owned());
    }
    if let Some(path) = csv
        && let Some(solutions) = outcome.solutions(None)?
    {
        files::save(path, &table::csv(&solutions, outcome.algebra(), outcome.variable()))?;
        text.notes.extend(table::aliasing(&solutions));
    }
    if let (Some(path), Some((samples, equation))) = (csv, outcome.fitted()) {
        files::save(path, &table::fit(samples, equation))?;
    }
    if command.takes_samples() && outcome.fitted().is_none() && csv.or(svg).is_some() {
        text.notes.push("there is no fit to write or to draw".to_owned());
    }
    if let Some(path) = svg {
        save_plot(&outcome, path, &mut text.notes)?;
    }
    progress::end();
    if printed_files == 0 {
        files::print(&text.result)?;
    } else {
        text.steps.insert_str(0, &text.result);
    }
    // Standard error may be closed.
    let _ = io::stderr().write_all(text.steps.as_bytes());
    text.notes.iter().for_each(|note| tell("note", note));
    Ok(())
}

/// The operators of the files, then those of the arguments.
fn read(command: &Command, settings: &Settings, flags: &ArgMatches) -> Result<Operands, Failure> {
    let mut operands = command.operands(settings)?;
    for path in flags.get_many::<PathBuf>("file").into_iter().flatten() {
        operands.read(&files::read(path, command.most_bytes())?, Some(&files::name(path)))?;
    }
    let mut texts: Vec<String> =
        flags.get_many("operators").into_iter().flatten().cloned().collect();
    // The shell has split a list at its spaces.
    if command.takes_terms() && !texts.is_empty() {
        texts = vec![texts.join(" ")];
    }
    for text in &texts {
        let is_file = || {
            Path::new(text).is_file()
                || [".txt", ".json", ".tex", ".csv"].iter().any(|end| text.ends_with(end))
        };
        operands.read(text, None).map_err(|error| match is_file() {
            true => Failure::Input(format!(
                "`{text}` is not {}; to read a file, write --file {text}",
                arguments::operands(command).one
            )),
            false => error.into(),
        })?;
    }
    Ok(operands)
}

fn save_plot(outcome: &Outcome, path: &Path, notes: &mut Vec<String>) -> Result<(), Failure> {
    if let Some(profile) = outcome.profile() {
        return files::save(path, &plot::profile(profile)?);
    }
    if let Some((samples, equation)) = outcome.fitted() {
        return files::save(path, &plot::fit(samples, equation)?);
    }
    let Some(mut solutions) = outcome.solutions(None)? else { return Ok(()) };
    // A sequence has all its points already.
    if outcome.algebra() == Algebra::Differential {
        let needed = solutions.resolving_points;
        if needed > MOST_PLOTTED {
            let note = "the solutions oscillate too fast for the plot to follow; choose a shorter interval";
            notes.push(note.to_owned());
        }
        solutions = outcome
            .solutions(Some(needed.clamp(LEAST_PLOTTED, MOST_PLOTTED)))?
            .unwrap_or(solutions);
    }
    files::save(path, &plot::solutions(&solutions, outcome.algebra(), outcome.variable())?)
}
