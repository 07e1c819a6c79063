//! Operators as they cross from Python.

use gcrd::dispatch::Operand;
use gcrd::{Operator, exact};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub(crate) type Doubles = Vec<Vec<f64>>;

/// Fractions as text.
pub(crate) type Fractions = Vec<Vec<String>>;

#[derive(FromPyObject)]
pub(crate) enum Rows {
    Doubles(Doubles),
    Fractions(Fractions),
}

/// The parts of an [`Operand`].
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Parts {
    rows: Rows,
    is_exact: bool,
    denominator: Fractions,
    term_sizes: Doubles,
    remarks: Vec<String>,
    row_lengths: Option<Vec<usize>>,
    covariance: Option<Doubles>,
    /// The text and the keywords that it was read with, where they say more than the operator.
    pub(crate) source: Option<(String, String)>,
    /// Whether the operator is the numerator (0) or the denominator (1) of a fraction.
    pub(crate) part: Option<usize>,
}

impl Parts {
    /// The number of coefficients, zeros included.
    pub(crate) fn size(&self) -> usize {
        fn padded<T>(rows: &[Vec<T>]) -> usize {
            rows.len() * rows.iter().map(Vec::len).max().unwrap_or(0)
        }
        match &self.rows {
            Rows::Doubles(rows) => padded(rows),
            Rows::Fractions(rows) => padded(rows),
        }
    }

    pub(crate) fn into_operand(self) -> PyResult<Operand> {
        let operand = match &self.rows {
            Rows::Doubles(rows) => Operand::from(Operator::from_rows(rows)),
            Rows::Fractions(rows) => Operand::new(from_text(rows)?, self.is_exact),
        };
        let operand = self.row_lengths.into_iter().fold(operand, Operand::with_row_lengths);
        let operand = self.covariance.into_iter().fold(operand, Operand::with_covariance);
        Ok(operand
            .with_denominator(from_text(&self.denominator)?)
            .with_term_sizes(Operator::from_rows(&self.term_sizes))
            .with_remarks(self.remarks))
    }
}

pub(crate) fn from_text(rows: &Fractions) -> PyResult<exact::Operator> {
    let row = |row: &Vec<String>| row.iter().map(|c| c.parse::<exact::Rational>()).collect();
    let rows: Result<Vec<Vec<_>>, _> = rows.iter().map(row).collect();
    rows.map(exact::Operator::from_rows).map_err(|error| PyValueError::new_err(format!("{error}")))
}

pub(crate) fn to_text(operator: &exact::Operator) -> Fractions {
    operator.rows().iter().map(|row| row.iter().map(ToString::to_string).collect()).collect()
}
