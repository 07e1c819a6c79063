//! `gcrd product`.

use gcrd_solve::typed::Input;
use gcrd_solve::{complex, exact, typed};

use super::computed::{Arithmetic, Computed};
use crate::command::{Command, ComplexForms, Count, Takes};
use crate::output::report::Reported;
use crate::task::{Denominators, Task};

pub(crate) const PRODUCT: Command = Command {
    name: "product",
    about: "Multiply operators, left to right",
    count: Count::OneOrMore,
    takes: Takes::Factors,
    denominators: Denominators::Keep,
    settings: &[],
    refuses: &[],
    in_doubles,
    exactly: Some(exactly),
    complex: Some(ComplexForms { in_doubles, exactly: Some(complex_exactly) }),
};

const NAME: &str = "Product";

fn in_doubles(task: &Task, _: &[Input]) -> Reported {
    if task.has_denominators() {
        return of_fractions(task, Arithmetic::Doubles);
    }
    if task.is_complex {
        let found = complex::product(&task.complex_doubles()?, &task.options())?;
        return Computed::of_operator(NAME, task, task.algebra, Box::new(found));
    }
    let found = gcrd_solve::product_with(&task.doubles()?, &task.options())?;
    Computed::of_operator(NAME, task, task.algebra, Box::new(found))
}

fn exactly(task: &Task, factors: &[exact::Operator]) -> Reported {
    if task.has_denominators() {
        return of_fractions(task, Arithmetic::Exact);
    }
    Computed::of_operator(
        NAME,
        task,
        task.algebra,
        Box::new(exact::product(factors, &task.options())?),
    )
}

fn complex_exactly(task: &Task, factors: &[exact::ComplexOperator]) -> Reported {
    if task.has_denominators() {
        return of_fractions(task, Arithmetic::Exact);
    }
    let found = typed::complex::exact_product(factors, &task.options())?;
    Computed::of_operator(NAME, task, task.algebra, Box::new(found))
}

fn of_fractions(task: &Task, arithmetic: Arithmetic) -> Reported {
    let fractions = task.fractions()?;
    let (first, others) = (fractions[0].clone(), &fractions[1..]);
    let product =
        task.with_solver(|solver| others.iter().try_fold(first, |f, g| f.times(g, solver)))?;
    Computed::of_fraction(NAME, task, product, arithmetic)
}
