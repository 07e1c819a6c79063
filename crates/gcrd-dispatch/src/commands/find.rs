//! `gcrd find`.

use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, Precise, Step, exact, typed};
use serde_json::Value;

use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{
    ToJson, exact_divisor, json_forms, long_divisor, object, with_exact_as, with_precise,
    with_steps,
};
use crate::output::claims::{Claims, exact_claim};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const FIND: Command = Command {
    name: "find",
    about: "Find the GCRD of two or more operators",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, DISTANCE, &["recognize", "precise", "hint"]],
    in_doubles,
    exactly: Some(exactly),
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::find(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::find(operators, &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|own| &mut own.denominator))?;
    Ok(Box::new(found))
}

impl Report for Answer {
    fn describe(&self, printer: &mut Printer<'_>) {
        describe_divisor(self, "GCRD", false, printer);
        Claims::of(self).print(printer);
        if printer.task.settings.recognize && self.order() > 0 && self.recognized.is_none() {
            printer.line("No GCRD with small integer coefficients was recognized.");
        }
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }

    fn steps(&self) -> Vec<Step> {
        self.steps.clone().unwrap_or_default()
    }

    fn search(&self) -> Option<&Answer> {
        Some(self)
    }
}

impl Report for Exact<CommonDivisor, Answer> {
    fn describe(&self, printer: &mut Printer<'_>) {
        describe_exact(&self.exact, printer);
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }

    fn search(&self) -> Option<&Answer> {
        self.rounded.as_ref()
    }
}

/// The divisor under this `name`, and what is near. Cofactors are also printed under `precise`.
pub(super) fn describe_divisor(
    answer: &Answer,
    name: &str,
    with_cofactors: bool,
    printer: &mut Printer<'_>,
) {
    printer.round_for(answer.norm, answer.distance);
    let (gcrd, nearby, cofactors) = match printer.shown(&answer.precise) {
        Some(precise @ Precise { result, nearby, .. }) => {
            let long = printer.long(precise);
            let cofactors = (with_cofactors || printer.task.settings.precise)
                .then(|| long.cofactors(&result.cofactors));
            (long.operator(&result.divisor), long.as_typed(nearby), cofactors)
        }
        None if answer.order() == 0 => ("1".to_owned(), vec![], None),
        None => {
            let each = answer.cofactors.iter().enumerate();
            let cofactors = with_cofactors
                .then(|| each.map(|(index, own)| printer.cofactor(index, own)).collect());
            (printer.operator(&answer.gcrd), printer.nearby(&answer.nearby), cofactors)
        }
    };
    printer.line(format!("{name}: {gcrd}"));
    if let Some(integers) = &answer.recognized {
        printer.exact_line("Recognized", integers);
    }
    if answer.order() > 0 {
        printer.distance(answer.distance, answer.norm, answer.tolerance);
        printer.list("Nearby operators", nearby);
    }
    cofactors.into_iter().for_each(|own| printer.list("Cofactors", own));
    if let Some(rank) = answer.numerical_rank {
        printer.line(format!("Numerical rank: {rank}"));
    }
    if let Some(condition) = answer.condition {
        printer.line(format!("Condition: {condition:.1e}"));
    }
}

/// The GCRD, its cofactors and what was proved.
pub(super) fn describe_exact(found: &CommonDivisor, printer: &mut Printer<'_>) {
    if found.divisor.order() == 0 {
        printer.line("GCRD: 1");
    } else {
        printer.exact_line("GCRD", &found.divisor);
        printer.exact_cofactors("Cofactors", &found.cofactors);
    }
    printer.line(exact_claim("order", found.divisor.order()));
}

/// The fields of `answer`, with its divisor under this `name`.
pub(super) fn answer_json(name: &str, answer: &Answer) -> Value {
    let fields = object([
        ("status", answer.status.name().into()),
        ("order", answer.order().into()),
        (name, answer.gcrd.to_json()),
        ("nearby", answer.nearby.to_json()),
        ("cofactors", answer.cofactors.to_json()),
        ("distance", answer.distance.into()),
        ("residual", answer.residual.into()),
        ("condition", answer.condition.into()),
        ("next_order_bound", answer.next_order_bound.into()),
        ("norm", answer.norm.name().into()),
        ("tol", answer.tolerance.into()),
        ("numerical_rank", answer.numerical_rank.into()),
        ("recognized", answer.recognized.as_ref().map(ToJson::to_json).into()),
        ("notes", answer.notes.to_json()),
    ]);
    with_precise(&answer.precise, |own| long_divisor(name, own), with_steps(&answer.steps, fields))
}

/// The same for an exact result.
pub(super) fn exact_json(name: &str, found: &Exact<CommonDivisor, Answer>) -> Value {
    let fields = "nearby cofactors distance residual condition next_order_bound norm tol numerical_rank recognized";
    with_exact_as(
        found,
        |own| answer_json(name, own),
        ("order", found.exact.divisor.order()),
        &format!("{name} {fields}"),
        exact_divisor(name, &found.exact),
    )
}

json_forms! {
    Answer: answer => answer_json("gcrd", answer);
    Exact<CommonDivisor, Answer>: found => exact_json("gcrd", found);
}
