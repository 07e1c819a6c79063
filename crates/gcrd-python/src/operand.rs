//! Operators as they cross from Python.

use gcrd::dispatch::{Numbers, Operand};
use gcrd::{ComplexOperator, Operator, exact};
use pyo3::prelude::*;

use crate::table::Table;

type Doubles = Vec<Vec<f64>>;

/// The parts of an [`Operand`].
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Parts {
    table: Py<Table>,
    is_exact: bool,
    denominator: Option<Py<Table>>,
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
        (self.table.get().order() + 1) * (self.table.get().degree() + 1)
    }

    pub(crate) fn into_operand(self) -> Operand {
        let operand = match &self.table.get().numbers {
            Numbers::Doubles(doubles) => Operand::from(Operator::clone(doubles)),
            Numbers::Fractions(fractions) => {
                Operand::new(exact::Operator::clone(fractions), self.is_exact)
            }
            Numbers::ComplexDoubles(doubles) => Operand::of(ComplexOperator::clone(doubles), false),
            Numbers::ComplexFractions(fractions) => {
                Operand::of(exact::ComplexOperator::clone(fractions), self.is_exact)
            }
        };
        let operand = match self.denominator.as_ref().map(|table| &table.get().numbers) {
            Some(Numbers::Fractions(below)) => {
                operand.with_denominator(exact::Operator::clone(below))
            }
            Some(Numbers::ComplexFractions(below)) => {
                operand.with_complex_denominator(exact::ComplexOperator::clone(below))
            }
            _ => operand,
        };
        let operand = self.row_lengths.into_iter().fold(operand, Operand::with_row_lengths);
        let operand = self.covariance.into_iter().fold(operand, Operand::with_covariance);
        operand.with_term_sizes(Operator::from_rows(&self.term_sizes)).with_remarks(self.remarks)
    }
}
