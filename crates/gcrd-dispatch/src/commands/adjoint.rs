//! `gcrd adjoint`.

use gcrd_solve::exact;
use gcrd_solve::typed::Input;

use super::computed::{Computed, Numerator};
use crate::Error;
use crate::command::{Command, Count, Takes};
use crate::output::report::Reported;
use crate::task::{Denominators, Task};

pub(crate) const ADJOINT: Command = Command {
    name: "adjoint",
    about: "The formal adjoint of an operator",
    count: Count::One,
    takes: Takes::Factors,
    denominators: Denominators::Keep,
    settings: &[],
    refuses: &[],
    in_doubles,
    exactly: Some(exactly),
};

const NAME: &str = "Adjoint";

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    if task.has_denominators() {
        return of_fraction(task)?.rounded_once();
    }
    let found = gcrd_solve::adjoint_with(inputs[0].doubles(), &task.options())?;
    Ok(Box::new(Computed::new(NAME, task.algebra, Numerator::Rounded(found))))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    if task.has_denominators() {
        return Ok(Box::new(of_fraction(task)?));
    }
    let found = exact::adjoint(&operators[0], &task.options())?;
    Ok(Box::new(Computed::new(NAME, task.algebra, Numerator::Exact(found))))
}

fn of_fraction(task: &Task) -> Result<Computed, Error> {
    let given = task.fractions()?.remove(0);
    Computed::of_fraction(NAME, task, task.with_solver(|solver| given.adjoint(solver))?)
}
