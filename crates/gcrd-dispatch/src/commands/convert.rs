//! `gcrd convert`.

use gcrd_ore::Algebra;
use gcrd_solve::exact;
use gcrd_solve::typed::Input;

use super::computed::{Arithmetic, Computed, reported};
use crate::command::{Command, Count, Takes};
use crate::output::report::Reported;
use crate::task::{Denominators, Task};

pub(crate) const CONVERT: Command = Command {
    name: "convert",
    about: "From the differential equation of a series to the recurrence of its coefficients, or back",
    count: Count::One,
    takes: Takes::Factors,
    denominators: Denominators::ClearLeft,
    settings: &[],
    refuses: &[],
    in_doubles,
    exactly: Some(exactly),
    complex: None,
};

fn in_doubles(task: &Task, _: &[Input]) -> Reported {
    converted(task, &task.numbers()[0], Arithmetic::Doubles)
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    converted(task, &operators[0], Arithmetic::Exact)
}

fn converted(task: &Task, operator: &exact::Operator, arithmetic: Arithmetic) -> Reported {
    let (name, algebra) = match task.algebra {
        Algebra::Shift => ("Differential operator", Algebra::Differential),
        _ => ("Recurrence", Algebra::Shift),
    };
    let found = exact::convert(operator, &task.options())?;
    Computed::of_operator(name, task, algebra, reported(found, arithmetic)?)
}
