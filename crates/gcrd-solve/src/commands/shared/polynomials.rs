//! Ordinary polynomials are the operators with constant coefficients, read in D.

use gcrd_ore::{Operator, Polynomial};

use crate::{Answer, Note, Status};

/// People take a GCD or a content to be the greatest, so one that may not be says so.
pub(crate) fn with_caveat<T, P>(mut answer: Answer<T, P>) -> Answer<T, P> {
    if answer.status == Status::Found && answer.tolerance.is_some() && !answer.is_highest_order() {
        answer.notes.push(Note::HigherDegreeNotExcluded);
    }
    answer
}

pub(crate) fn in_variable(operator: &Operator) -> Polynomial {
    Polynomial::new((0..=operator.order()).map(|i| operator.coefficient(i, 0)).collect())
}
