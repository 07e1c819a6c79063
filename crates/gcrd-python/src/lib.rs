//! The native half of the Python package. Operators cross as native tables, and results as dictionaries with the
//! fields of their JSON; the Python half gives both their classes.

#![cfg(feature = "python")]

mod integer;
mod interrupt;
mod operand;
mod reply;
mod table;

use gcrd::dispatch::{self, Command, Operands, Settings};
use gcrd::exact::Conditions;
use gcrd::fit::Samples;
use gcrd::notation::MOST_INPUT_BYTES;
use gcrd::{Algebra, Document, Notation, Operator, Tidy, Writer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde_json::{Map, Value};

use crate::interrupt::{Cancelled, on_another_thread, on_this_thread};
use crate::operand::Parts;
use crate::reply::Reply;
use crate::table::Table;

/// Long integers are many small allocations, on which the system's allocator spends a fifth of an exact solve.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pyo3::create_exception!(gcrd, GcrdError, PyValueError, "A problem was refused, or has no answer.");
pyo3::create_exception!(gcrd, NotationError, GcrdError, "A text is not an operator.");

/// Up to this many coefficients, no factorization of the certified method takes long enough to hold
/// up Ctrl-C.
const MOST_SMALL: usize = 600;

/// What the reader makes of one operator.
#[derive(IntoPyObject)]
struct Parsed {
    table: Table,
    is_exact: bool,
    has_irrationals: bool,
    /// Whether the text has initial values or radii, for which it must be read again.
    says_more: bool,
    algebra: &'static str,
    term_sizes: Option<Table>,
    denominator: Table,
    variable: Option<String>,
    /// The reader's notes on the text and on the denominator.
    notes: Vec<String>,
    /// The notes on the text alone, without their subject.
    remarks: Vec<String>,
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        GcrdError, NotationError, Table, fit, guess, offers, parse, run, settings, tidy, write,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}

/// The one operator of `text`; or with `part`, the numerator (0) or the denominator (1) of its fraction.
#[pyfunction]
fn parse(text: &str, keywords: &str, part: Option<usize>) -> PyResult<Parsed> {
    let document = read(document(keywords)?, text, part)?;
    if !document.is_exact() {
        document.check_range().map_err(unreadable)?;
    }
    let (index, conditions) = (usize::from(part == Some(1)), document.conditions());
    // A last note says that initial values are no part of the operator. Python keeps them with it.
    let kept = document.notes().len().saturating_sub(usize::from(!conditions.values.is_empty()));
    let real = || {
        (
            document.exact_operators()[index].clone().into(),
            document.denominators()[index].clone().into(),
        )
    };
    let complex =
        document.complex_operator(index).map(|(above, below)| (above.clone(), below.clone()));
    let (fractions, denominator) = complex.unwrap_or_else(real);
    Ok(Parsed {
        table: if document.is_exact() { fractions.into() } else { Table::of_decimals(fractions) },
        is_exact: document.is_exact(),
        has_irrationals: document.has_irrationals(),
        says_more: *conditions != Conditions::default() || document.moves().is_some(),
        algebra: document.algebra().name(),
        term_sizes: document
            .check_range()
            .ok()
            .map(|()| document.term_sizes()[index].clone().into()),
        denominator: denominator.into(),
        variable: document.variable().map(str::to_owned),
        notes: document.notes()[..kept].to_vec(),
        remarks: document.remarks()[index].clone(),
    })
}

/// `document` with the one operator of `text`; or for a `part`, with the two of its fraction.
fn read(mut document: Document, text: &str, part: Option<usize>) -> PyResult<Document> {
    let read = if part.is_some() { Document::read_fraction } else { Document::read_one };
    read(&mut document, text).map_err(unreadable)?;
    Ok(document)
}

#[pyfunction]
fn write(table: &Table, notation: &str, variable: &str, algebra: String) -> PyResult<String> {
    let choices = || Notation::NAMES.join(", ");
    let unknown =
        || refusal(format!("unknown notation `{notation}`; the choices are {}", choices()));
    let writer =
        Writer::new(Notation::from_name(notation).ok_or_else(unknown)?).with_variable(variable);
    let writer = named(Some(algebra))?.into_iter().fold(writer, Writer::with_algebra);
    Ok(table.numbers.operator_text(&writer))
}

/// A `table` of doubles, rounded for display, as a result at this distance. Its norm is `size`.
#[pyfunction]
fn tidy(table: &Table, size: f64, norm: &str, distance: f64) -> Table {
    let norm =
        [gcrd::Norm::Relative, gcrd::Norm::Absolute].into_iter().find(|known| known.name() == norm);
    let norm = norm.unwrap_or(gcrd::Norm::Coefficientwise);
    Table::from(&table.numbers.tidied(&Tidy::new(&[Operator::one().scaled(size)], norm, distance)))
}

/// The name of each setting, what its value must be, and its help.
#[pyfunction]
fn settings() -> Vec<(&'static str, &'static str, &'static str)> {
    Settings::ALL
        .iter()
        .map(|setting| (setting.name, setting.kind.expected(), setting.help))
        .collect()
}

#[pyfunction]
fn offers(command: &str, setting: &str) -> bool {
    Command::named(command).is_some_and(|command| command.offers(setting))
}

/// The result of `command`.
#[pyfunction]
fn run(
    python: Python<'_>,
    command: &str,
    operators: Vec<Parts>,
    variable: Option<String>,
    keywords: &str,
) -> PyResult<Py<PyAny>> {
    let command =
        Command::named(command).ok_or_else(|| refusal(format!("unknown command `{command}`")))?;
    let settings = settings_of(keywords)?;
    let is_small = operators.iter().map(Parts::size).sum::<usize>() <= MOST_SMALL
        && settings.method.as_deref() != Some("svd");
    let is_fraction =
        matches!(&operators[..], [above, below] if above.part.is_some() && below.part.is_some());
    let mut operands = command
        .operands(&settings)
        .map_err(refusal)?
        .with_variable(variable)
        .with_fraction(is_fraction);
    for (position, mut parts) in operators.into_iter().enumerate() {
        let (source, part) = (parts.source.take(), parts.part);
        let mut operand = parts.into_operand();
        if let Some((text, keywords)) = source {
            let document = document(&keywords)?.with_radii_as_errors(settings.level.is_some());
            let (document, index) = (read(document, &text, part)?, part.unwrap_or(0));
            operands.add_conditions(document.conditions().clone());
            if let Some(moves) = document.moves() {
                // Each text numbers its radii from 0. Only the parts of one fraction share theirs.
                let first = position.saturating_sub(index) * MOST_INPUT_BYTES;
                let numbered = |moves: Vec<(usize, Operator)>| {
                    moves.into_iter().map(|(radius, change)| (first + radius, change)).collect()
                };
                operand = operand
                    .with_moves(moves[index].clone().map(numbered))
                    .with_remarks(document.remarks()[index].clone());
            }
        }
        operands.push(operand);
    }
    outcome(python, command, operands, settings, is_small)
}

/// The result of `guess`, for the text of some terms.
#[pyfunction]
fn guess(python: Python<'_>, terms: &str, keywords: &str) -> PyResult<Py<PyAny>> {
    let (command, settings) = (Command::named("guess").expect("a command"), settings_of(keywords)?);
    let mut operands = command.operands(&settings).map_err(refusal)?;
    operands.read(terms, None).map_err(unreadable)?;
    outcome(python, command, operands, settings, true)
}

/// The result of `fit`. A missing value is `None`.
#[pyfunction]
fn fit(
    python: Python<'_>,
    t: Vec<f64>,
    records: Vec<Vec<Option<f64>>>,
    keywords: &str,
) -> PyResult<Py<PyAny>> {
    let (command, settings) = (Command::named("fit").expect("a command"), settings_of(keywords)?);
    let mut operands = command.operands(&settings).map_err(refusal)?;
    operands.add_samples(records.into_iter().fold(Samples::new(t), Samples::with_record));
    outcome(python, command, operands, settings, true)
}

/// Work that polls for Ctrl-C often enough `is_responsive`, and needs no thread of its own.
fn outcome(
    python: Python<'_>,
    command: &'static Command,
    operands: Operands,
    settings: Settings,
    is_responsive: bool,
) -> PyResult<Py<PyAny>> {
    let work = move |cancelled: Cancelled| {
        dispatch::run_unrounded(command, operands, &settings, cancelled).map(Reply::of)
    };
    let result =
        if is_responsive { on_this_thread(python, work) } else { on_another_thread(python, work) };
    result?.map_err(refusal)?.into_python(python)
}

/// The `keywords` are a JSON object.
fn settings_of(keywords: &str) -> PyResult<Settings> {
    from_fields(serde_json::from_str(keywords).map_err(refusal)?)
}

fn from_fields(fields: Map<String, Value>) -> PyResult<Settings> {
    let mut settings = Settings::default();
    for (name, value) in fields {
        settings.set(&name, &value).map_err(refusal)?;
    }
    Ok(settings)
}

/// Beside the settings, the `keywords` may say that `p(x) =` is a label.
fn document(keywords: &str) -> PyResult<Document> {
    let mut fields: Map<String, Value> = serde_json::from_str(keywords).map_err(refusal)?;
    let has_labels = fields.remove("function_labels") == Some(true.into());
    let settings = from_fields(fields)?;
    let document = settings.complex_document().map_err(refusal)?.with_function_labels(has_labels);
    let has_order = settings.descending || settings.ascending;
    Ok(if has_order { document.with_descending_lists(settings.descending) } else { document })
}

fn unreadable(error: impl ToString) -> PyErr {
    NotationError::new_err(error.to_string())
}

fn named(algebra: Option<String>) -> PyResult<Option<Algebra>> {
    let mut settings = Settings::default();
    settings.algebra = algebra;
    settings.algebra().map_err(refusal)
}

fn refusal(cause: impl ToString) -> PyErr {
    GcrdError::new_err(cause.to_string())
}
