//! The native half of the Python package. Operators cross as rows, and results as JSON text; the
//! Python half gives both their classes.

#![cfg(feature = "python")]

mod commands;
mod interrupt;
mod keywords;

use gcrd::exact::{self, Rational};
use gcrd::{Algebra, Document, Notation, Operator, Tidy, Writer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::commands::Sampling;
use crate::interrupt::Interrupt;
use crate::keywords::Keywords;

pyo3::create_exception!(gcrd, GcrdError, PyValueError, "A problem was refused, or has no answer.");
pyo3::create_exception!(gcrd, NotationError, GcrdError, "A text is not an operator.");

type Rows = Vec<Vec<f64>>;

/// An operator as Python hands it over: doubles, or fractions as text.
#[derive(FromPyObject)]
enum Given {
    Floats(Rows),
    Exact(Vec<Vec<String>>),
}

/// What the reader makes of one operator.
#[derive(IntoPyObject)]
struct Parsed {
    rows: Vec<Vec<String>>,
    is_exact: bool,
    algebra: &'static str,
    term_sizes: Rows,
    /// The operator with its denominator, if it has one, as text in t.
    uncleared: Option<String>,
    variable: Option<String>,
    notes: Vec<String>,
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{GcrdError, NotationError, parse, run, tidy, write};

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}

#[pyfunction]
fn parse(text: &str, commutative: bool, algebra: Option<String>) -> PyResult<Parsed> {
    let unreadable = |error: gcrd::notation::Error| NotationError::new_err(error.to_string());
    let mut document =
        Document::exact().with_commutative(commutative).with_algebra(named(algebra)?);
    document.read_one(text).map_err(unreadable)?;
    if !document.is_exact() {
        document.check_range().map_err(unreadable)?;
    }
    let (operator, denominator) = (&document.exact_operators()[0], &document.denominators()[0]);
    let written = |operator| {
        Writer::new(Notation::Text).with_algebra(document.algebra()).exact_operator(operator)
    };
    Ok(Parsed {
        rows: operator
            .rows()
            .iter()
            .map(|row| row.iter().map(Rational::to_string).collect())
            .collect(),
        is_exact: document.is_exact(),
        algebra: document.algebra().name(),
        term_sizes: document.check_range().map_or(vec![], |()| document.term_sizes()[0].to_rows()),
        uncleared: (denominator.degree() > 0)
            .then(|| format!("1/({})*({})", written(denominator), written(operator))),
        variable: document.variable().map(str::to_owned),
        notes: document.notes().to_vec(),
    })
}

#[pyfunction]
fn write(rows: Given, notation: &str, variable: &str, algebra: String) -> PyResult<String> {
    let unknown = || {
        refusal(format!(
            "unknown notation `{notation}`; the choices are {}",
            Notation::NAMES.join(", ")
        ))
    };
    let writer =
        Writer::new(Notation::from_name(notation).ok_or_else(unknown)?).with_variable(variable);
    let writer = named(Some(algebra))?.into_iter().fold(writer, Writer::with_algebra);
    Ok(match &rows {
        Given::Floats(rows) => writer.operator(&Operator::from_rows(rows)),
        Given::Exact(_) => writer.exact_operator(&rows.to_exact()?),
    })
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
    operators: Vec<Given>,
    keywords: Keywords,
    sampling: Option<Sampling>,
) -> PyResult<String> {
    let interrupt = Interrupt::new();
    let options = keywords.to_options()?.with_cancel(interrupt.hook());
    let written_exactly = operators.iter().all(|operator| matches!(operator, Given::Exact(_)));
    let result = if keywords.is_exact(written_exactly) && commands::has_exact_form(command) {
        let operators: Vec<_> = operators.iter().map(Given::to_exact).collect::<PyResult<_>>()?;
        python.detach(|| commands::exactly(command, &operators, &options, sampling))
    } else {
        let operators: Vec<_> = operators
            .iter()
            .zip(1..)
            .map(|(given, position)| given.to_floats(position))
            .collect::<PyResult<_>>()?;
        python.detach(|| commands::roughly(command, &operators, &options, sampling))
    };
    interrupt.raise()?;
    Ok(result
        .map_err(refusal)?
        .ok_or_else(|| refusal(format!("{command} cannot take {} operators", operators.len())))?
        .to_string())
}

impl Given {
    /// A double is the fraction that its shortest decimal spells.
    fn to_exact(&self) -> PyResult<exact::Operator> {
        let rows: Result<Vec<Vec<Rational>>, _> = match self {
            Self::Exact(rows) => {
                rows.iter().map(|row| row.iter().map(|c| c.parse()).collect()).collect()
            }
            Self::Floats(rows) => {
                let spelled = |c: &f64| Rational::from_str_expanded(&format!("{c:e}"), 10);
                rows.iter().map(|row| row.iter().map(spelled).collect()).collect()
            }
        };
        rows.map(exact::Operator::from_rows).map_err(refusal)
    }

    fn to_floats(&self, position: usize) -> PyResult<Operator> {
        match self {
            Self::Floats(rows) => Ok(Operator::from_rows(rows)),
            Self::Exact(_) => self.to_exact()?.to_floats().ok_or_else(|| {
                refusal(format!(
                    "operator {position}: a coefficient is outside the range of double precision"
                ))
            }),
        }
    }
}

fn named(algebra: Option<String>) -> PyResult<Option<Algebra>> {
    let mut settings = gcrd::json::Settings::default();
    settings.algebra = algebra;
    settings.algebra().map_err(refusal)
}

fn refusal(cause: impl ToString) -> PyErr {
    GcrdError::new_err(cause.to_string())
}
