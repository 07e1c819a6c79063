//! What the table says of each command.

use gcrd_limits::MOST_OPERATORS;
use gcrd_notation::{Document, MOST_INPUT_BYTES, MOST_SAMPLE_BYTES, MOST_TERM_BYTES};
use gcrd_ore::Algebra;
use gcrd_solve::exact;
use gcrd_solve::typed::Input;

use crate::input::operands::Operands;
use crate::output::report::Reported;
use crate::task::{Denominators, Task};
use crate::{Error, Settings};

/// The settings that every command accepts.
const GENERAL: &[&str] = &["algebra", "timeout"];

/// The settings on how operators are read.
const READING: &[&str] = &["commutative", "set", "homogenize", "derivation", "shift", "imaginary"];

/// The settings that say how far an operator may move.
pub(crate) const DISTANCE: &[&str] = &["digits", "norm", "support", "uncertainties"];

/// The settings for data with random errors.
pub(crate) const MEASURED: &[&str] = &["covariance", "level"];

/// The settings of a search for a common factor.
pub(crate) const SEARCH: &[&str] = &["tol", "order", "explain"];

/// The settings of the paper's method, which only finds a GCRD.
pub(crate) const PAPER: &[&str] = &["method", "reconstruction"];

/// The most operators for a command that only shows or multiplies them.
const MOST_READ: usize = 200_000;

/// One form of a command, on operators whose denominators are cleared.
pub(crate) type Form<T> = fn(&Task, &[T]) -> Reported;

/// One entry of [`Command::ALL`].
#[derive(Debug)]
pub struct Command {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) count: Count,
    pub(crate) takes: Takes,
    pub(crate) denominators: Denominators,
    /// The settings that the command accepts beside the general ones, and beside `exact` if it has an exact form.
    pub(crate) settings: &'static [&'static [&'static str]],
    /// The settings that reach the solver only to be refused there.
    pub(crate) refuses: &'static [&'static str],
    pub(crate) in_doubles: Form<Input>,
    pub(crate) exactly: Option<Form<exact::Operator>>,
    pub(crate) complex: Option<ComplexForms>,
}

/// The forms of a command for operands of which at least one is complex.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ComplexForms {
    pub(crate) in_doubles: Form<Input>,
    pub(crate) exactly: Option<Form<exact::ComplexOperator>>,
}

/// How many operands a command takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Count {
    One,
    Two,
    OneOrMore,
    TwoOrMore,
}

/// What the operands of a command are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Takes {
    /// Operators. One of order 0 gets a note, since most often its derivation was not recognised.
    Operators,
    /// Operators of any order, also 0.
    Factors,
    /// Polynomials, in which `Sn` is a variable like any other.
    Polynomials,
    /// The terms of one sequence, and no operator.
    Terms,
    /// Samples of one or more records, and no operator.
    Samples,
}

impl Command {
    /// The name on the command line, in a batch and in Python.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the command does, in one line.
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// Whether the setting of this name can have an effect. Any other gets a note.
    pub fn accepts(&self, setting: &str) -> bool {
        let reading = Some(&READING).filter(|_| self.takes_operators());
        let mut groups = self.settings.iter().chain([&GENERAL, &self.refuses]).chain(reading);
        groups.any(|group| group.contains(&setting)) || setting == "exact" && self.exactly.is_some()
    }

    /// Whether help should list the setting of this name. Some settings are [accepted](Self::accepts) only so that
    /// a value other than the default is refused with its cause.
    pub fn offers(&self, setting: &str) -> bool {
        self.accepts(setting) && !self.refuses.contains(&setting)
    }

    /// Whether the command's operands are the terms of a sequence, and not operators.
    pub fn takes_terms(&self) -> bool {
        self.takes == Takes::Terms
    }

    /// Whether the command's operands are tables of samples, and not operators.
    pub fn takes_samples(&self) -> bool {
        self.takes == Takes::Samples
    }

    pub(crate) fn takes_operators(&self) -> bool {
        !self.takes_terms() && !self.takes_samples()
    }

    /// The longest text of operands that the command reads, in bytes.
    pub fn most_bytes(&self) -> usize {
        match self.takes {
            Takes::Terms => MOST_TERM_BYTES,
            Takes::Samples => MOST_SAMPLE_BYTES,
            _ => MOST_INPUT_BYTES,
        }
    }

    /// An empty list of operands, which reads text as this command and these settings call for.
    pub fn operands(&self, settings: &Settings) -> Result<Operands, Error> {
        let mut document = settings.complex_document()?;
        if self.takes_terms() {
            let settings = &Settings { derivation: None, shift: None, ..settings.clone() };
            let usual = if settings.egf { Algebra::Differential } else { Algebra::Shift };
            return Ok(Operands::of_terms(
                document.with_algebra(settings.algebra()?.or(Some(usual))),
            ));
        }
        if self.takes_samples() {
            let settings = &Settings { derivation: None, shift: None, ..settings.clone() };
            let algebra = settings.algebra()?.or(Some(Algebra::Differential));
            return Ok(Operands::of_samples(
                document.with_algebra(algebra),
                settings.columns.clone(),
            ));
        }
        if self.takes == Takes::Polynomials {
            document = document
                .with_algebra(settings.algebra()?.or(Some(Algebra::Differential)))
                .with_function_labels(true);
            document =
                settings.list_order()?.into_iter().fold(document, Document::with_descending_lists);
        }
        // The solver's limit holds for the commands that search, which are those that take a norm.
        let most = if self.accepts("norm") { MOST_OPERATORS } else { MOST_READ };
        let operands = Operands::new(document.with_most_operators(most), settings.algebra()?);
        Ok(operands.with_list_order(settings.list_order()?))
    }

    /// The forms for complex operands, or else the error that names the commands which have some.
    pub(crate) fn complex_forms(&self) -> Result<ComplexForms, Error> {
        self.complex.ok_or_else(|| {
            let able = Self::ALL.iter().filter(|command| command.complex.is_some());
            let others = able.map(Self::name).collect::<Vec<_>>().join(", ");
            Error::Complex { command: self.name, others }
        })
    }

    pub(crate) fn check_count(&self, given: usize) -> Result<(), Error> {
        let (fits, expected) = match self.count {
            Count::One => (given == 1, "1 operator"),
            Count::Two => (given == 2, "2 operators"),
            Count::OneOrMore => (given >= 1, "1 operator or more"),
            Count::TwoOrMore => (given >= 2, "2 operators at least; give two or more"),
        };
        let refusal = Error::Count { command: self.name, expected, given };
        if fits || !self.takes_operators() { Ok(()) } else { Err(refusal) }
    }
}
