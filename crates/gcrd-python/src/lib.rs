//! The native half of the Python package. Operators cross as rows, and results as JSON text; the
//! Python half gives both their classes.

#![cfg(feature = "python")]

mod interrupt;

use std::time::Duration;

use gcrd::json::{Settings, ToJson};
use gcrd::{Document, Interval, Notation, Operator, Options, Tidy, Writer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde_json::Value;

use crate::interrupt::Interrupt;

pyo3::create_exception!(gcrd, GcrdError, PyValueError, "A problem was refused, or has no answer.");
pyo3::create_exception!(gcrd, NotationError, GcrdError, "A text is not an operator.");

type Rows = Vec<Vec<f64>>;

/// The keyword arguments of a call; absent ones are `None`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Keywords {
    tol: Option<f64>,
    order: Option<usize>,
    digits: Option<u32>,
    norm: Option<String>,
    support: Option<String>,
    method: Option<String>,
    reconstruction: Option<String>,
    uncertainties: Option<Vec<Rows>>,
    term_sizes: Vec<Rows>,
    timeout: Option<f64>,
}

/// The interval, the expansion point, and the numbers of terms and points.
type Sampling = (Option<(f64, f64)>, Option<f64>, usize, usize);

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{GcrdError, NotationError, parse, run, tidy, write};
}

/// The rows, the sizes of their terms, the variable and the notes of one operator.
#[pyfunction]
fn parse(text: &str) -> PyResult<(Rows, Rows, Option<String>, Vec<String>)> {
    let mut document = Document::new();
    document.read_one(text).map_err(|error| NotationError::new_err(error.to_string()))?;
    Ok((
        document.operators()[0].to_rows(),
        document.term_sizes()[0].to_rows(),
        document.variable().map(str::to_owned),
        document.notes().to_vec(),
    ))
}

#[pyfunction]
fn write(rows: Rows, notation: &str, variable: &str) -> PyResult<String> {
    let unknown = || {
        refusal(format!(
            "unknown notation `{notation}`; the choices are {}",
            Notation::NAMES.join(", ")
        ))
    };
    Ok(Writer::new(Notation::from_name(notation).ok_or_else(unknown)?)
        .with_variable(variable)
        .operator(&Operator::from_rows(&rows)))
}

/// `rows` rounded for display, as a result at this distance.
#[pyfunction]
fn tidy(rows: Rows, norm: &str, distance: f64) -> Rows {
    let norm =
        [gcrd::Norm::Relative, gcrd::Norm::Absolute].into_iter().find(|known| known.name() == norm);
    let operator = Operator::from_rows(&rows);
    Tidy::new(
        std::slice::from_ref(&operator),
        norm.unwrap_or(gcrd::Norm::Coefficientwise),
        distance,
    )
    .round(&operator)
    .to_rows()
}

/// Runs the function called `command` without the GIL.
#[pyfunction]
fn run(
    python: Python<'_>,
    command: &str,
    operators: Vec<Rows>,
    keywords: Keywords,
    sampling: Option<Sampling>,
) -> PyResult<String> {
    let interrupt = Interrupt::new();
    let options = keywords.into_options()?.with_cancel(interrupt.hook());
    let result = python.detach(|| dispatch(command, &to_operators(&operators), &options, sampling));
    interrupt.raise()?;
    Ok(result
        .map_err(refusal)?
        .ok_or_else(|| refusal(format!("{command} cannot take {} operators", operators.len())))?
        .to_string())
}

fn dispatch(
    command: &str,
    operators: &[Operator],
    options: &Options,
    sampling: Option<Sampling>,
) -> Result<Option<Value>, gcrd::Error> {
    Ok(Some(match (command, operators, sampling) {
        ("find", ..) => gcrd::find(operators, options)?.to_json(),
        ("profile", ..) => gcrd::profile(operators, options)?.to_json(),
        ("gcld", ..) => gcrd::gcld(operators, options)?.to_json(),
        ("product", ..) => gcrd::product(operators)?.to_json(),
        ("gcd", ..) => gcrd::polynomial_gcd(
            &operators.iter().map(Operator::leading).collect::<Vec<_>>(),
            options,
        )?
        .to_json(),
        ("adjoint", [operator], _) => gcrd::adjoint(operator)?.to_json(),
        ("primitive", [operator], _) => gcrd::primitive(operator, options)?.to_json(),
        ("divide", [f, g], _) => gcrd::divide(f, g, options)?.to_json(),
        ("lclm", [f, g], _) => gcrd::lclm(f, g, options)?.to_json(),
        ("bezout", [f, g], _) => gcrd::bezout(f, g, options)?.to_json(),
        ("solutions", _, Some((ends, point, terms, points))) => {
            let interval =
                ends.map_or_else(Interval::near_point, |(from, to)| Interval::new(from, to));
            let interval = point
                .into_iter()
                .fold(interval, Interval::with_point)
                .with_terms(terms)
                .with_points(points);
            let answer = gcrd::find(operators, options)?;
            let mut result = gcrd::solutions(operators, &answer, &interval)?.to_json();
            result["answer"] = answer.to_json();
            result
        }
        _ => return Ok(None),
    }))
}

impl Keywords {
    fn into_options(self) -> PyResult<Options> {
        let mut settings = Settings::default();
        (settings.tol, settings.order, settings.digits) = (self.tol, self.order, self.digits);
        (settings.norm, settings.support) = (self.norm, self.support);
        (settings.method, settings.reconstruction) = (self.method, self.reconstruction);
        let timeout = self
            .timeout
            .map(Duration::try_from_secs_f64)
            .transpose()
            .map_err(|_| refusal("timeout must be a number of seconds, 0 or more"))?;
        let options = timeout
            .into_iter()
            .fold(settings.to_options().map_err(refusal)?, Options::with_timeout);
        let options = options.with_term_sizes(to_operators(&self.term_sizes));
        Ok(self
            .uncertainties
            .as_deref()
            .map(to_operators)
            .into_iter()
            .fold(options, Options::with_uncertainties))
    }
}

fn to_operators(rows: &[Rows]) -> Vec<Operator> {
    rows.iter().map(|rows| Operator::from_rows(rows)).collect()
}

fn refusal(cause: impl ToString) -> PyErr {
    GcrdError::new_err(cause.to_string())
}
