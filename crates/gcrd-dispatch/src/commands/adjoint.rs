//! `gcrd adjoint`.

use gcrd_solve::typed::Input;
use gcrd_solve::{complex, exact, typed};

use super::computed::{Arithmetic, Computed};
use crate::command::{Command, ComplexForms, Count, Takes};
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
    complex: Some(ComplexForms { in_doubles, exactly: Some(complex_exactly) }),
};

const NAME: &str = "Adjoint";

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    if task.has_denominators() {
        return of_fraction(task, Arithmetic::Doubles);
    }
    if task.is_complex {
        let found = complex::adjoint(inputs[0].complex_doubles(), &task.options())?;
        return Computed::of_operator(NAME, task, task.algebra, Box::new(found));
    }
    let found = gcrd_solve::adjoint_with(inputs[0].doubles(), &task.options())?;
    Computed::of_operator(NAME, task, task.algebra, Box::new(found))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    if task.has_denominators() {
        return of_fraction(task, Arithmetic::Exact);
    }
    Computed::of_operator(
        NAME,
        task,
        task.algebra,
        Box::new(exact::adjoint(&operators[0], &task.options())?),
    )
}

fn complex_exactly(task: &Task, operators: &[exact::ComplexOperator]) -> Reported {
    if task.has_denominators() {
        return of_fraction(task, Arithmetic::Exact);
    }
    let found = typed::complex::exact_adjoint(&operators[0], &task.options())?;
    Computed::of_operator(NAME, task, task.algebra, Box::new(found))
}

fn of_fraction(task: &Task, arithmetic: Arithmetic) -> Reported {
    let given = task.fractions()?.remove(0);
    Computed::of_fraction(NAME, task, task.with_solver(|solver| given.adjoint(solver))?, arithmetic)
}
