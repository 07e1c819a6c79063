//! `gcrd gcld`.

use gcrd_solve::exact::CommonDivisor;
use gcrd_solve::typed::Input;
use gcrd_solve::{LeftAnswer, exact, typed};

use super::find::{fields, with_nearby};
use crate::command::{Command, Count, DISTANCE, MEASURED, PAPER, SEARCH, Takes};
use crate::output::item::Role;
use crate::output::printer::{Over, Printer};
use crate::output::report::{Reported, reports};
use crate::output::view::{View, Viewer};
use crate::task::{Denominators, Task};

pub(crate) const GCLD: Command = Command {
    name: "gcld",
    about: "The greatest common left divisor",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearRight,
    settings: &[SEARCH, DISTANCE, MEASURED, &["precise", "nearest"]],
    refuses: PAPER,
    in_doubles,
    exactly: Some(exactly),
    complex: None,
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::gcld(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::gcld(operators, &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|part| &mut part.denominator))?;
    Ok(Box::new(found))
}

reports!(view: LeftAnswer, CommonDivisor);

fn view(viewer: Viewer<'_, CommonDivisor, LeftAnswer>) -> View<'_> {
    viewer
        .status(|answer| answer.status)
        .size("order", |answer| answer.gcld.order(), |exact| exact.divisor.order())
        .field("gcld", |answer| &answer.gcld)
        .field("nearby", |answer| &answer.nearby[..])
        .field("cofactors", |answer| &answer.cofactors[..])
        .field("distance", |answer| &answer.distance)
        .field("residual", |answer| &answer.residual)
        .field("next_order_bound", |answer| &answer.next_order_bound)
        .lower_bound(|answer| answer.lower_bound)
        .field("norm", |answer| &answer.norm)
        .field("tol", |answer| &answer.tolerance)
        .statistics(Role::Operator, |answer| (&answer.statistics, &answer.gcld))
        .notes(|answer| &answer.notes)
        .steps(|answer| &answer.steps)
        .precise(|answer| &answer.precise, |long| with_nearby(fields("gcld", &long.result), long))
        .exact(|exact| fields("gcld", exact))
        .laid_out(layout)
}

fn layout(printer: &mut Printer<'_>) {
    printer.round();
    printer.field("GCLD", "gcld", Over::Nothing);
    printer.fit_report("order");
    if printer.size("order") > 0 {
        if !printer.view.is_exact() {
            printer.distance();
            printer.list("Nearby operators", "nearby", Over::Operand);
        }
        printer.list("Right factors", "cofactors", Over::Operand);
    }
    printer.search_claims("order");
}
