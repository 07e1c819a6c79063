//! `gcrd find`.

use gcrd_ore::Parts;
use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, Precise, complex, exact, typed};

use crate::command::{Command, ComplexForms, Count, DISTANCE, MEASURED, PAPER, SEARCH, Takes};
use crate::output::item::{AsEntry, AsItem, Item, Named, Role};
use crate::output::printer::{Over, Printer};
use crate::output::report::{Report, Reported, reports};
use crate::output::statistics;
use crate::output::view::{View, Viewer};
use crate::task::{Denominators, Task};

pub(crate) const FIND: Command = Command {
    name: "find",
    about: "Find the GCRD of two or more operators",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, PAPER, DISTANCE, MEASURED, &["recognize", "precise", "nearest", "hint"]],
    refuses: &[],
    in_doubles,
    exactly: Some(exactly),
    complex: Some(ComplexForms { in_doubles: complex_in_doubles, exactly: Some(complex_exactly) }),
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::find(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    Ok(Box::new(Unrounded(typed::unrounded_divisor(operators, &task.options())?)))
}

fn complex_in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::complex::find(inputs, &task.options())?))
}

fn complex_exactly(task: &Task, operators: &[exact::ComplexOperator]) -> Reported {
    let mut found = typed::complex::exact_find(operators, &task.options())?;
    for (cofactor, operand) in found.exact.cofactors.iter_mut().zip(&task.operands) {
        cofactor.denominator = task.restored(std::mem::take(&mut cofactor.denominator), operand)?;
    }
    Ok(Box::new(found))
}

/// An exact GCRD without its rounded fields, and with the cofactors of the operators without their denominators.
struct Unrounded(Exact<CommonDivisor, Answer>);

impl Report for Unrounded {
    fn view(&self) -> View<'_> {
        self.0.view()
    }

    fn is_unrounded(&self) -> bool {
        true
    }

    fn rounded(&self, task: &Task) -> Option<Reported> {
        let mut found =
            typed::rounded_divisor(&task.numbers(), self.0.exact.clone(), &task.options());
        let restored = task.restore_denominators(
            found.exact.cofactors.iter_mut().map(|part| &mut part.denominator),
        );
        Some(restored.map(|()| Box::new(found) as Box<dyn Report>))
    }
}

reports!(view: Answer, CommonDivisor);

pub(super) fn view(viewer: Viewer<'_, CommonDivisor, Answer>) -> View<'_> {
    let search = viewer.rounded;
    View { search, ..with_answer(viewer, "gcrd").laid_out(layout) }
}

reports!(complex_view: complex::Answer, CommonDivisor<exact::ComplexOperator>);

fn complex_view(
    viewer: Viewer<'_, CommonDivisor<exact::ComplexOperator>, complex::Answer>,
) -> View<'_> {
    with_answer(viewer, "gcrd").laid_out(layout)
}

/// The fields of an [`Answer`], with its divisor under this `name`.
pub(super) fn with_answer<'a, E: AsEntry, T: AsEntry + Parts, P: AsEntry>(
    viewer: Viewer<'a, CommonDivisor<E>, Answer<T, P>>,
    name: &'a str,
) -> Viewer<'a, CommonDivisor<E>, Answer<T, P>> {
    let viewer = viewer
        .status(|answer| answer.status)
        .size(
            "order",
            |answer| answer.gcrd.entry().numerator.order(),
            |exact| exact.divisor.entry().numerator.order(),
        )
        .field(name, |answer| &answer.gcrd)
        .field("nearby", |answer| &answer.nearby[..])
        .field("cofactors", |answer| &answer.cofactors[..]);
    with_measures(viewer, Role::Operator, |answer| answer)
        .field("numerical_rank", |answer| &answer.numerical_rank)
        .field("recognized", |answer| &answer.recognized)
        .notes(|answer| &answer.notes)
        .steps(|answer| &answer.steps)
        .precise(|answer| &answer.precise, |long| with_nearby(fields(name, &long.result), long))
        .exact(|exact| fields(name, exact))
}

/// The numbers that measure the `answer` of a search, for `find` and for `gcd`. Its divisor stands for this `role`.
pub(super) fn with_measures<'a, E, R, T: Parts + 'a, P: 'a>(
    viewer: Viewer<'a, E, R>,
    role: Role,
    answer: fn(&R) -> &Answer<T, P>,
) -> Viewer<'a, E, R> {
    viewer
        .item("distance", |result| answer(result).distance.item())
        .item("residual", |result| answer(result).residual.item())
        .item("condition", |result| answer(result).condition.item())
        .item("next_order_bound", |result| answer(result).next_order_bound.item())
        .lower_bound(|result| answer(result).lower_bound)
        .item("norm", |result| answer(result).norm.item())
        .item("tol", |result| answer(result).tolerance.item())
        .statistics(role, |result| (&answer(result).statistics, answer(result).gcrd.re()))
        .item("roots", |result| Item::Roots(Box::new(move || statistics::roots(answer(result)))))
}

/// The fields of a common divisor in fractions, with the divisor under this `name`.
pub(super) fn fields<'a, E: AsEntry>(name: &'a str, found: &'a CommonDivisor<E>) -> [Named<'a>; 2] {
    [(name, found.divisor.item()), ("cofactors", found.cofactors.item())]
}

/// The fields of an operator and its cofactors, with the nearby operators of a `long` result between them.
pub(super) fn with_nearby<'a, T>(fields: [Named<'a>; 2], long: &'a Precise<T>) -> [Named<'a>; 3] {
    let [operator, cofactors] = fields;
    [operator, ("nearby", long.nearby.item()), cofactors]
}

fn layout(printer: &mut Printer<'_>) {
    print_divisor(printer, "GCRD", "gcrd", printer.is_precise());
    printer.search_claims("order");
    printer.recognition_claim("GCRD");
}

/// Prints the divisor of this `name`, and what is near. An exact one always has its cofactors.
pub(super) fn print_divisor(
    printer: &mut Printer<'_>,
    label: &str,
    name: &str,
    with_cofactors: bool,
) {
    let (has_factor, is_exact) = (printer.size("order") > 0, printer.view.is_exact());
    printer.round();
    match has_factor {
        true => printer.field(label, name, Over::Nothing),
        false => printer.line(format!("{label}: 1")),
    }
    printer.fit_report("order");
    if has_factor && !is_exact {
        printer.field("Recognized", "recognized", Over::Nothing);
        printer.distance();
        printer.list("Nearby operators", "nearby", Over::Operand);
    }
    if has_factor && (with_cofactors || is_exact) {
        printer.list("Cofactors", "cofactors", Over::Operand);
    }
    if let Some(rank) = printer.view.number("numerical_rank") {
        printer.line(format!("Numerical rank: {rank}"));
    }
    if let Some(condition) = printer.view.number("condition").filter(|_| !is_exact) {
        printer.line(format!("Condition: {condition:.1e}"));
    }
}
