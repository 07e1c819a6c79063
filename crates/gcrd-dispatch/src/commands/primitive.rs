//! `gcrd primitive`.

use gcrd_solve::exact::CommonDivisor;
use gcrd_solve::typed::Input;
use gcrd_solve::{Primitive, exact, typed};

use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::output::item::{AsItem, Named, Role};
use crate::output::printer::{Over, Printer};
use crate::output::report::{Reported, reports};
use crate::output::view::{View, Viewer};
use crate::task::{Denominators, Task};

pub(crate) const PRIMITIVE: Command = Command {
    name: "primitive",
    about: "Split an operator into its content and its primitive part",
    count: Count::One,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, DISTANCE, &["precise"]],
    refuses: &["method", "reconstruction", "covariance", "level"],
    in_doubles,
    exactly: Some(exactly),
    complex: None,
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::primitive(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::primitive(&operators[0], &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|part| &mut part.denominator))?;
    Ok(Box::new(found))
}

reports!(view: Primitive, CommonDivisor);

fn view(viewer: Viewer<'_, CommonDivisor, Primitive>) -> View<'_> {
    viewer
        .status(|found| found.status)
        .field("primitive", |found| &found.primitive)
        .field("content", |found| &found.content)
        .field("nearby", |found| &found.nearby)
        .field("distance", |found| &found.distance)
        .field("residual", |found| &found.residual)
        .field("norm", |found| &found.norm)
        .field("tol", |found| &found.tolerance)
        .field("next_order_bound", |found| &found.next_order_bound)
        .notes(|found| &found.notes)
        .steps(|found| &found.steps)
        .precise(
            |found| &found.precise,
            |precise| fields(&precise.result, ("nearby", precise.nearby[0].item())),
        )
        .exact(|exact| {
            let denominator = &exact.cofactors[0].denominator;
            let role = if denominator.degree() == 0 { Role::Number } else { Role::Polynomial };
            fields(exact, ("denominator", denominator.item().in_role(role)))
        })
        .laid_out(layout)
}

/// The primitive part and the content in fractions, and then the `last` field.
fn fields<'a>(found: &'a CommonDivisor, last: Named<'a>) -> [Named<'a>; 3] {
    let content = found.cofactors[0].numerator.item().in_role(Role::Polynomial);
    [("primitive", found.divisor.item()), ("content", content), last]
}

fn layout(printer: &mut Printer<'_>) {
    printer.round();
    printer.field("Primitive part", "primitive", Over::Nothing);
    if printer.view.is_exact() {
        printer.field("Content", "content", Over::Field("denominator"));
        return printer.line("Proved: this is all the content, in exact arithmetic.");
    }
    printer.field("Content", "content", Over::Operand);
    printer.distance();
    if printer.is_precise() {
        printer.field("Nearby operator", "nearby", Over::Operand);
    }
    printer.identity_claims();
}
