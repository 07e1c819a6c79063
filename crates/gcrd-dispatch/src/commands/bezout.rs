//! `gcrd bezout`.

use gcrd_ore::Operator;
use gcrd_solve::typed::Input;
use gcrd_solve::{Bezout, Norm, exact, typed};

use crate::command::{Command, Count, DISTANCE, MEASURED, PAPER, SEARCH, Takes};
use crate::output::claims::exact_claim;
use crate::output::item::{AsItem, Item, Named, Role};
use crate::output::printer::{Over, Printer};
use crate::output::report::{Report, Reported, reports};
use crate::output::view::{View, Viewer};
use crate::task::{Denominators, Task};

pub(crate) const BEZOUT: Command = Command {
    name: "bezout",
    about: "Multipliers with a*f + b*g = c(t)*gcrd, or the same for more operators",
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
    Ok(Box::new(typed::bezout(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::bezout_of(operators, &task.options())?;
    task.restore_denominators(&mut found.exact.multipliers)?;
    task.restore_denominators(
        found.exact.gcrd.cofactors.iter_mut().map(|part| &mut part.denominator),
    )?;
    Ok(Box::new(found))
}

reports!(view<List: AsRef<[Operator]>>: Bezout<Operator, List>, exact::Bezout);

fn view<List: AsRef<[Operator]>>(
    viewer: Viewer<'_, exact::Bezout, Bezout<Operator, List>>,
) -> View<'_> {
    let order = viewer.exact.map(|found| found.exact.gcrd.divisor.order());
    viewer
        .status(|found| found.status)
        .field("multipliers", |found| found.multipliers.as_ref())
        .field("scale", |found| &found.scale)
        .field("residual", |found| &found.residual)
        .item("answer", |found| Item::Result(found.answer.view().into()))
        .notes(|found| &found.answer.notes)
        .precise(
            |found| &found.precise,
            |precise| fields(&precise.result, ("nearby", precise.nearby.item())),
        )
        .exact(|exact| fields(exact, ("cofactors", exact.gcrd.cofactors.item())))
        .laid_out(move |printer| layout(printer, order))
}

/// The identity in fractions, with the field that ties its GCRD to the `operators`.
fn fields<'a>(found: &'a exact::Bezout, operators: Named<'a>) -> [Named<'a>; 4] {
    let (gcrd, scale) = (found.gcrd.divisor.item(), found.scale.item().in_role(Role::Polynomial));
    [("gcrd", gcrd), operators, ("multipliers", found.multipliers.item()), ("scale", scale)]
}

/// `exact_order` is that of the GCRD, for an exact result.
fn layout(printer: &mut Printer<'_>, exact_order: Option<usize>) {
    let distance = printer.inner("answer").and_then(|answer| answer.number("distance"));
    printer.round_for(Norm::Coefficientwise, distance);
    let multipliers = printer.written("multipliers", Over::Multiplied);
    let names = |position: usize| match (multipliers.len(), position) {
        (2, 1) => ["a", "f"].map(str::to_owned),
        (2, _) => ["b", "g"].map(str::to_owned),
        _ => ["a", "f"].map(|letter| format!("{letter}{position}")),
    };
    let terms: Vec<String> =
        (1..=multipliers.len()).map(|position| names(position).join("*")).collect();
    let parts = multipliers.iter().zip(1..).map(|(text, k)| format!("{} = {text}", names(k)[0]));
    let scale = format!("c = {}", printer.written("scale", Over::Nothing).concat());
    printer.lines(&format!("{} = c*GCRD, with", terms.join(" + ")), parts.chain([scale]).collect());
    let Some(order) = exact_order else {
        printer.identity_claims();
        return printer.result("answer");
    };
    if order == 0 {
        printer.line("GCRD: 1");
    } else {
        printer.field("GCRD", "gcrd", Over::Nothing);
        printer.list("Cofactors", "cofactors", Over::Nothing);
    }
    printer.line(exact_claim("order", order));
}
