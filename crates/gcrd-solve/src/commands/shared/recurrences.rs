//! Recurrences go through the commands as tables of coefficients, under the algebra of the shift.

use gcrd_ore::{Algebra, Operator, Recurrence};

use crate::Options;

pub(crate) fn tables(recurrences: &[Recurrence]) -> Vec<Operator> {
    recurrences.iter().map(|recurrence| recurrence.table().clone()).collect()
}

pub(crate) fn shift(options: &Options) -> Options {
    options.clone().with_algebra(Algebra::Shift)
}
