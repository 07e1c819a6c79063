//! `gcrd lclm`.

use gcrd_solve::exact::CommonMultiple;
use gcrd_solve::typed::Input;
use gcrd_solve::{Lclm, Norm, exact, typed};

use super::find::with_nearby;
use crate::command::{Command, Count, DISTANCE, MEASURED, PAPER, SEARCH, Takes};
use crate::output::item::{AsItem, Item, Named};
use crate::output::printer::{Over, Printer};
use crate::output::report::{Report, Reported, reports};
use crate::output::view::{View, Viewer};
use crate::task::{Denominators, Task};

pub(crate) const LCLM: Command = Command {
    name: "lclm",
    about: "The least common left multiple",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, DISTANCE, MEASURED, &["recognize", "precise"]],
    refuses: PAPER,
    in_doubles,
    exactly: Some(exactly),
    complex: None,
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::lclm(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::lclm_of(operators, &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|part| &mut part.numerator))?;
    Ok(Box::new(found))
}

reports!(view: Lclm, CommonMultiple);

fn view(viewer: Viewer<'_, CommonMultiple, Lclm>) -> View<'_> {
    viewer
        .status(|found| found.status)
        .size("order", |found| found.lclm.order(), |exact| exact.multiple.order())
        .field("lclm", |found| &found.lclm)
        .field("cofactors", |found| &found.cofactors[..])
        .field("residual", |found| &found.residual)
        .item("answer", |found| Item::Result(found.answer.view().into()))
        .notes(|found| &found.answer.notes)
        .precise(|found| &found.precise, |long| with_nearby(fields(&long.result), long))
        .exact(fields)
        .laid_out(layout)
}

fn fields(found: &CommonMultiple) -> [Named<'_>; 2] {
    [("lclm", found.multiple.item()), ("cofactors", found.cofactors.item())]
}

fn layout(printer: &mut Printer<'_>) {
    let distance = printer.inner("answer").and_then(|answer| answer.number("distance"));
    printer.round_for(Norm::Coefficientwise, distance);
    printer.field("LCLM", "lclm", Over::Nothing);
    printer.list("Cofactors", "cofactors", Over::Multiplied);
    if printer.view.is_exact() {
        return printer
            .line("Proved: this is the least common left multiple, in exact arithmetic.");
    }
    printer.identity_claims();
    printer.result("answer");
}
