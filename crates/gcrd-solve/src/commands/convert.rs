//! Between the differential equation of a series and the recurrence of its coefficients.

use gcrd_exact as exact;
use gcrd_ore::{Operator, Recurrence};

use super::shared::checked::{Checked, exactly_checked};
use super::shared::exactly::ExactResult;
use super::shared::recurrences::shift;
use crate::{Error, Options};

/// The recurrence of a series from its differential equation, or the reverse: see
/// [`Solver::convert`](exact::Solver::convert).
pub fn exact_convert(
    operator: &exact::Operator,
    options: &Options,
) -> ExactResult<exact::Operator, Checked> {
    exactly_checked(std::slice::from_ref(operator), options, |solver| solver.convert(operator))
}

/// The recurrence of the coefficients of each series that `equation` annihilates.
pub fn from_equation(equation: &Operator) -> Result<Recurrence, Error> {
    converted(equation, &Options::new()).map(Recurrence::from_table)
}

/// An operator that annihilates Σ a(n)·tⁿ for every sequence that satisfies `recurrence` from n = 0 on.
pub fn to_equation(recurrence: &Recurrence) -> Result<Operator, Error> {
    converted(recurrence.table(), &shift(&Options::new()))
}

fn converted(table: &Operator, options: &Options) -> Result<Operator, Error> {
    let fractions = exact::Operator::from_floats(table).ok_or(Error::NotFinite(1))?;
    exact_convert(&fractions, options)?.exact.to_floats().ok_or(Error::OutOfRange)
}
