//! The command line, as clap reads it.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, CommandFactory, Parser, Subcommand};
use gcrd::Notation;
use gcrd::json::Settings;

use crate::failure::Failure;

/// Put before an operator that begins with a minus sign, so that clap does not take it for a flag.
const OPERATOR_MARK: char = '\u{1}';

const EXAMPLES: &str = r#"Examples:
  gcrd find "D^2" "(D + 1)*(t*D - 1)"
  gcrd find "y'' + 1.0001*y = 0" "y''' + y' = 0" --tol 1e-3
  gcrd find "Dx^2 - 0.33333*x" "(Dx + x)*(Dx^2 - x/3)" --digits 5 --json
  gcrd find "a(n+2) = a(n+1) + a(n)" "Sn - 1.618" --digits 4
  gcrd profile "D^2 - 1.001" "D^2 + 3*D + 2"
  gcrd show --to latex "theta^2 + t^2 - 4"

Operators may be pasted from Sage, SymPy, Maple, Mathematica or LaTeX. Products are operator
products: D*t is t*D + 1. The exit code is 0 for any answer, 2 for bad input, 1 otherwise."#;

/// The nearest differential operators or recurrences that share solutions, and their greatest common right divisor
#[derive(Parser)]
#[command(name = "gcrd", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find the GCRD of two or more operators
    #[command(after_help = EXAMPLES)]
    Find(Task),
    /// Solve one JSON problem a line, on all cores
    #[command(
        after_help = r#"A line:  {"id": 1, "operators": ["D^2 - 1", [[1.001], [1]]], "tol": 0.01}"#
    )]
    Batch(Batch),
    /// Print operators as they are read, in any notation
    Show(Plain),
    /// For each order, how far the operators are from a GCRD: helps to choose --tol
    Profile {
        #[command(flatten)]
        task: Task,
        /// Write a plot to this file
        #[arg(long, value_name = "FILE")]
        svg: Option<PathBuf>,
    },
    /// A basis of the shared solutions, as series and as values
    Solutions {
        #[command(flatten)]
        task: Task,
        #[command(flatten)]
        sampling: Sampling,
    },
    /// Multiply operators, left to right
    Product(Plain),
    /// The formal adjoint of an operator
    Adjoint(Plain),
    /// From the differential equation of a series to the recurrence of its coefficients, or back
    Convert(Plain),
    /// The nearest left multiple of the second operator to the first
    Divide(Task),
    /// The least common left multiple of two operators
    Lclm(Task),
    /// The greatest common left divisor
    Gcld(Task),
    /// Cofactors with a*f + b*g = c(t)*gcrd
    Bezout(Task),
    /// Split an operator into its content and its primitive part
    Primitive(Task),
    /// The GCD of ordinary polynomials in any variable
    Gcd(Task),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Operators in, operators out.
#[derive(Args)]
pub(crate) struct Plain {
    #[command(flatten)]
    pub(crate) input: Input,
    #[command(flatten)]
    pub(crate) output: Output,
}

#[derive(Args)]
pub(crate) struct Input {
    /// The operators, such as "(1 + 0.5*t)*D^2 - 3*t"
    #[arg(value_parser = unmarked, required_unless_present = "file")]
    pub(crate) operators: Vec<String>,
    /// Read operators from this file, before those in the arguments; - is standard input
    #[arg(long)]
    pub(crate) file: Vec<PathBuf>,
    /// Read decimals as the fractions that they spell, and compute exactly
    #[arg(long)]
    pub(crate) exact: bool,
    /// Every coefficient stands left of the derivation, as where Dx is an ordinary symbol
    #[arg(long)]
    pub(crate) commutative: bool,
    /// Differential operators or recurrences [default: as the text says; rows are differential]
    #[arg(long, value_parser = ["differential", "shift"])]
    pub(crate) algebra: Option<String>,
}

#[derive(Args)]
pub(crate) struct Output {
    /// Print the result as JSON
    #[arg(long, conflicts_with = "to")]
    pub(crate) json: bool,
    /// The notation to write operators in
    #[arg(long, value_name = "NOTATION", value_parser = PossibleValuesParser::new(Notation::NAMES))]
    pub(crate) to: Option<String>,
}

/// A question about inexact operators.
#[derive(Args)]
pub(crate) struct Task {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The highest order within this distance [default: the data are exact]
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) tol: Option<f64>,
    /// Instead: the nearest factor of this order, however far
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) order: Option<usize>,
    /// Instead: the data have this many significant digits
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) digits: Option<u32>,
    /// How distance is measured [default: relative]
    #[arg(long, value_parser = ["relative", "absolute", "coefficientwise"])]
    pub(crate) norm: Option<String>,
    /// Which coefficients may move [default: degrees]
    #[arg(long, value_parser = ["degrees", "dense", "sparse"])]
    pub(crate) support: Option<String>,
    /// svd is the algorithm of Giesbrecht and Haraldson [default: certified]
    #[arg(long, value_parser = ["certified", "svd"])]
    pub(crate) method: Option<String>,
    /// How svd reads the nearby pair from its matrix [default: weighted]
    #[arg(long, value_parser = ["first-row", "weighted"])]
    reconstruction: Option<String>,
    /// Try the simplest GCRD with integer coefficients that lies within the tolerance
    #[arg(long)]
    pub(crate) recognize: bool,
    /// Show each bound and each start that the search tried
    #[arg(long)]
    explain: bool,
    /// Stop after this many seconds, with the best certified answer so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub(crate) timeout: Option<Duration>,
    #[command(flatten)]
    pub(crate) output: Output,
}

#[derive(Args)]
pub(crate) struct Batch {
    /// The problems; - is standard input
    #[arg(default_value = "-")]
    pub(crate) file: PathBuf,
    /// The number of threads [default: all cores]
    #[arg(long)]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Stop each problem after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub(crate) timeout: Option<Duration>,
}

#[derive(Args)]
pub(crate) struct Sampling {
    /// Where values are computed
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], allow_hyphen_values = true, action = clap::ArgAction::Set)]
    pub(crate) interval: Option<Vec<f64>>,
    /// The expansion point, or the first index [default: 0 if it is an ordinary point of the interval]
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) at: Option<f64>,
    /// The number of Taylor coefficients, or of terms of a sequence
    #[arg(long, default_value_t = 12)]
    pub(crate) terms: usize,
    /// The number of points in the interval
    #[arg(long, default_value_t = 201)]
    pub(crate) points: usize,
    /// Write the values to this file
    #[arg(long, value_name = "FILE")]
    pub(crate) csv: Option<PathBuf>,
    /// Write a plot to this file
    #[arg(long, value_name = "FILE")]
    pub(crate) svg: Option<PathBuf>,
}

impl Arguments {
    /// Exits with a message where the command line is wrong.
    pub(crate) fn from_environment() -> Self {
        let command = Self::command();
        let flags = || {
            command
                .get_subcommands()
                .flat_map(clap::Command::get_arguments)
                .filter(|flag| flag.get_action().takes_values())
        };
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
            if text.starts_with('-') && !is_flag && !is_value {
                format!("{OPERATOR_MARK}{text}").into()
            } else {
                argument
            }
        };
        Self::parse_from(std::env::args_os().map(mark))
    }
}

impl Task {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        (settings.tol, settings.order, settings.digits) = (self.tol, self.order, self.digits);
        (settings.norm, settings.support) = (self.norm.clone(), self.support.clone());
        (settings.method, settings.reconstruction) =
            (self.method.clone(), self.reconstruction.clone());
        (settings.exact, settings.recognize) = (self.input.exact, self.recognize);
        settings.explain = self.explain;
        settings
    }

    /// For commands that measure distances, and so would ignore these flags.
    pub(crate) fn refuse_goal(&self, command: &str) -> Result<(), Failure> {
        match self.tol.is_some() || self.order.is_some() {
            true => Err(Failure::Input(format!(
                "{command} reports distances however large, so it takes neither --tol nor --order"
            ))),
            false => Ok(()),
        }
    }
}

fn unmarked(text: &str) -> Result<String, std::convert::Infallible> {
    Ok(text.strip_prefix(OPERATOR_MARK).unwrap_or(text).to_owned())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, 0 or more")
}
