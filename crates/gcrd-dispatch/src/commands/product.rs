//! `gcrd product`.

use gcrd_solve::exact;
use gcrd_solve::typed::Input;

use super::computed::{Computed, Numerator};
use crate::Error;
use crate::command::{Command, Count, Takes};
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
};

const NAME: &str = "Product";

fn in_doubles(task: &Task, _: &[Input]) -> Reported {
    if task.has_denominators() {
        return of_fractions(task)?.rounded_once();
    }
    let found = gcrd_solve::product_with(&task.doubles()?, &task.options())?;
    Ok(Box::new(Computed::new(NAME, task.algebra, Numerator::Rounded(found))))
}

fn exactly(task: &Task, factors: &[exact::Operator]) -> Reported {
    if task.has_denominators() {
        return Ok(Box::new(of_fractions(task)?));
    }
    let found = exact::product(factors, &task.options())?;
    Ok(Box::new(Computed::new(NAME, task.algebra, Numerator::Exact(found))))
}

fn of_fractions(task: &Task) -> Result<Computed, Error> {
    let fractions = task.fractions()?;
    let (first, others) = (fractions[0].clone(), &fractions[1..]);
    let product =
        task.with_solver(|solver| others.iter().try_fold(first, |f, g| f.times(g, solver)))?;
    Computed::of_fraction(NAME, task, product)
}
