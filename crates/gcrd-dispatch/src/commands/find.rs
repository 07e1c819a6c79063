//! `gcrd find`.

use gcrd_ore::Operator;
use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::{Answer, Precise, Step, exact};

use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{
    ToJson, exact_divisor, json_forms, long_divisor, object, with_exact, with_precise, with_steps,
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

fn in_doubles(task: &Task, operators: &[Operator]) -> Reported {
    Ok(Box::new(gcrd_solve::find(operators, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::find(operators, &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|own| &mut own.denominator))?;
    Ok(Box::new(found))
}

impl Report for Answer {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.round_for(self.norm, self.distance);
        let (gcrd, nearby, cofactors) = match printer.shown(&self.precise) {
            Some(precise @ Precise { result, nearby, .. }) => {
                let long = printer.long(precise);
                let cofactors =
                    printer.task.settings.precise.then(|| long.cofactors(&result.cofactors));
                (long.operator(&result.divisor), long.as_typed(nearby), cofactors)
            }
            None if self.order() == 0 => ("1".to_owned(), vec![], None),
            None => (printer.operator(&self.gcrd), printer.nearby(&self.nearby), None),
        };
        printer.line(format!("GCRD: {gcrd}"));
        if let Some(integers) = &self.recognized {
            printer.exact_line("Recognized", integers);
        }
        if self.order() > 0 {
            printer.distance(self.distance, self.norm, self.tolerance);
            printer.list("Nearby operators", nearby);
        }
        cofactors.into_iter().for_each(|own| printer.list("Cofactors", own));
        if let Some(rank) = self.numerical_rank {
            printer.line(format!("Numerical rank: {rank}"));
        }
        if let Some(condition) = self.condition {
            printer.line(format!("Condition: {condition:.1e}"));
        }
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

json_forms! {
    Answer: answer => with_precise(&answer.precise, |own| long_divisor("gcrd", own), with_steps(&answer.steps, object([
        ("status", answer.status.name().into()),
        ("order", answer.order().into()),
        ("gcrd", answer.gcrd.to_json()),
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
    ])));
    Exact<CommonDivisor, Answer>: found => with_exact(
        found,
        ("order", found.exact.divisor.order()),
        "gcrd nearby cofactors distance residual condition next_order_bound norm tol numerical_rank recognized",
        exact_divisor("gcrd", &found.exact),
    );
}
