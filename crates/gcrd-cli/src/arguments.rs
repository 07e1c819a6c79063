//! The command line. The commands and their flags come from the dispatcher's tables.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, StyledStr};
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use gcrd::Notation;
use gcrd::dispatch::{Command, Kind, Setting, Settings};
use gcrd::notation::MOST_TERM_BYTES;
use serde_json::Value;

use crate::failure::Failure;
use crate::{files, help, table};

/// Put before an operator that begins with a minus sign, so that clap does not take it for a flag.
const OPERATOR_MARK: char = '\u{1}';

/// The parsed command line. Where it is wrong, the program exits with a message.
pub(crate) fn from_environment() -> ArgMatches {
    let program = program();
    let arguments = marked(&program, std::env::args_os());
    program.get_matches_from(arguments)
}

pub(crate) fn program() -> clap::Command {
    let shell = Arg::new("shell").required(true).value_parser(value_parser!(clap_complete::Shell));
    let completions =
        clap::Command::new("completions").about("Print a completion script for a shell").arg(shell);
    let program = clap::Command::new("gcrd")
        .version(env!("CARGO_PKG_VERSION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(Command::ALL.iter().map(subcommand))
        .subcommands([batch(), completions]);
    help::with_help(program)
}

/// The words of help and messages for the operands of a command.
pub(crate) struct OperandWords {
    placeholder: &'static str,
    all: &'static str,
    pub(crate) one: &'static str,
    example: &'static str,
}

pub(crate) fn operands(command: &Command) -> OperandWords {
    let (placeholder, all, one, example) = match (command.takes_terms(), command.takes_samples()) {
        (true, _) => ("TERMS", "terms", "a number", "1 1 2 5 14 42 132"),
        (_, true) => ("TABLE", "samples", "a table", "the lines of a CSV file with t and y"),
        _ => ("OPERATORS", "operators", "an operator", r#""(1 + 0.5*t)*D^2 - 3*t""#),
    };
    OperandWords { placeholder, all, one, example }
}

/// The subcommand that runs `command`. A flag that it has no use for is left out of its help. If it is given, it gets
/// a note or an error.
fn subcommand(command: &Command) -> clap::Command {
    let OperandWords { placeholder, all: operands, example, .. } = operands(command);
    let operators = Arg::new("operators")
        .help(format!("The {operands}, such as {example}"))
        .value_name(placeholder)
        .action(ArgAction::Append)
        .value_parser(unmarked)
        .required_unless_present("file");
    let file = path(
        "file",
        format!(
            "Read {operands} from this file, before those in the arguments; - is standard input"
        ),
    )
    .action(ArgAction::Append);
    let json =
        Arg::new("json").long("json").help("Print the result as JSON").action(ArgAction::SetTrue);
    let notation = Arg::new("to")
        .long("to")
        .help("The notation to write operators in")
        .value_name("NOTATION")
        .value_parser(PossibleValuesParser::new(Notation::NAMES))
        .conflicts_with("json")
        .hide(command.name() == "profile");
    let svg = path("svg", "Write a plot to this file; - is standard output");
    let files = match command.name() {
        "profile" => vec![svg],
        "solutions" | "fit" => {
            vec![path("csv", "Write the values to this file; - is standard output"), svg]
        }
        _ => vec![],
    };
    clap::Command::new(command.name())
        .about(command.about())
        .args([operators, file])
        .args(Settings::ALL.iter().map(|setting| flag(setting).hide(!command.offers(setting.name))))
        .args([json, notation])
        .args(files)
}

fn batch() -> clap::Command {
    let file = Arg::new("file")
        .help("The problems; - is standard input")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .default_value("-");
    let jobs = Arg::new("jobs")
        .long("jobs")
        .help("The number of threads (default: all cores)")
        .value_name("JOBS")
        .value_parser(value_parser!(NonZeroUsize));
    let timeout = Settings::ALL.iter().filter(|setting| setting.name == "timeout");
    clap::Command::new("batch")
        .about("Run one JSON problem a line, of any command, on all cores")
        .args([file, jobs])
        .args(
            timeout.map(|setting| flag(setting).help("Stop each problem after this many seconds")),
        )
}

fn path(name: &'static str, help: impl Into<StyledStr>) -> Arg {
    Arg::new(name)
        .long(name)
        .help(help.into())
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
}

fn flag(&Setting { name, help, kind, .. }: &Setting) -> Arg {
    let flag = Arg::new(name).long(name).help(help);
    let valued = flag.clone().allow_hyphen_values(true);
    match kind {
        Kind::Switch => flag.action(ArgAction::SetTrue),
        Kind::Choice(names) => {
            flag.value_name("CHOICE").value_parser(PossibleValuesParser::new(names))
        }
        Kind::Pair => valued.num_args(2).value_names(["FROM", "TO"]),
        Kind::Name => flag.value_name("NAME"),
        Kind::Names => valued.value_name("NAMES"),
        Kind::Seconds => valued.value_name("SECONDS"),
        Kind::Tables => valued.value_name("JSON"),
        Kind::Matrices => valued.value_name("JSON|@FILE").action(ArgAction::Append),
        Kind::Assignments => valued.value_name("NAME=NUMBER").action(ArgAction::Append),
        Kind::Values => valued.value_name("VALUES").action(ArgAction::Append),
        _ => valued.value_name("NUMBER"),
    }
}

/// The settings that the flags of one subcommand give.
pub(crate) fn settings(flags: &ArgMatches) -> Result<Settings, Failure> {
    let mut settings = Settings::default();
    let is_offered = |setting: &&Setting| flags.ids().any(|id| id == setting.name);
    for &Setting { name, kind, .. } in Settings::ALL.iter().filter(is_offered) {
        let words = flags.get_raw(name).into_iter().flatten();
        let mut words = words.map(|word| word.to_string_lossy().into_owned());
        let value = match kind {
            Kind::Pair => words.map(|word| value(&word)).collect(),
            Kind::Assignments => assignments(words)?,
            Kind::Values => words.collect(),
            Kind::Matrices => matrices(words)?,
            Kind::Name | Kind::Names => words.next().into(),
            _ => words.next().map(|word| value(&word)).unwrap_or_default(),
        };
        settings.set(name, &value)?;
    }
    Ok(settings)
}

/// The matrices of a flag: all of them in one word, or one in each. A word `@FILE` stands for that file's text.
fn matrices(words: impl Iterator<Item = String>) -> Result<Value, Failure> {
    let matrix = |word: String| match word.strip_prefix('@').map(Path::new) {
        Some(path) => table::matrix(&files::read(path, MOST_TERM_BYTES)?)
            .map_err(|cause| files::unreadable(path, cause)),
        None => Ok(value(&word)),
    };
    let mut values = words.map(matrix).collect::<Result<Vec<Value>, Failure>>()?;
    Ok(if values.len() > 1 { values.into() } else { values.pop().unwrap_or_default() })
}

/// The object for `k=1/2`, or for several of those with commas between.
fn assignments(words: impl Iterator<Item = String>) -> Result<Value, Failure> {
    let mut values = serde_json::Map::new();
    for word in words {
        let is_list = word.split(',').all(|part| part.contains('='));
        for part in word.split(|c| is_list && c == ',') {
            let refusal = |cause| Failure::Input(format!("--set {part}: {cause}"));
            let (name, value) =
                part.split_once('=').ok_or_else(|| refusal("expected NAME=NUMBER"))?;
            let name = name.trim().trim_start_matches('\\');
            if values.insert(name.to_owned(), value.into()).is_some() {
                return Err(refusal("this parameter has a value already"));
            }
        }
    }
    Ok(values.into())
}

/// A word as JSON, in which numbers may also be written as `.5` or `+5`.
fn value(word: &str) -> Value {
    let number = word.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::from);
    let other = || serde_json::from_str(word).ok().filter(|value: &Value| !value.is_null());
    number.or_else(other).unwrap_or_else(|| word.into())
}

/// The arguments, with [`OPERATOR_MARK`] before each operator that begins with a minus sign.
fn marked(program: &clap::Command, arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let all = || program.get_subcommands().flat_map(clap::Command::get_arguments);
    let flags = || all().filter(|flag| flag.get_action().takes_values());
    let mut values_due = 0_usize;
    let mark = |argument: OsString| {
        let text = argument.to_str().unwrap_or_default();
        let is_value = values_due > 0;
        let flag = text
            .strip_prefix("--")
            .and_then(|name| flags().find(|flag| flag.get_long() == Some(name)));
        values_due = flag.map_or(values_due.saturating_sub(1), |flag| {
            flag.get_num_args().map_or(1, |count| count.min_values())
        });
        let is_flag = ["-", "-h", "-V"].contains(&text) || text.starts_with("--");
        let is_operator = text.starts_with('-') && !is_flag && !is_value;
        if is_operator { format!("{OPERATOR_MARK}{text}").into() } else { argument }
    };
    arguments.map(mark).collect()
}

fn unmarked(text: &str) -> Result<String, std::convert::Infallible> {
    Ok(text.strip_prefix(OPERATOR_MARK).unwrap_or(text).to_owned())
}
