//! `gcrd lclm`.

use gcrd_solve::exact::{CommonMultiple, Exact};
use gcrd_solve::typed::Input;
use gcrd_solve::{Cofactor, Lclm, Norm, Precise, Step, exact, typed};
use serde_json::{Value, json};

use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{ToJson, json_forms, long_cofactor, long_rows, with_exact, with_precise};
use crate::output::claims::Check;
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const LCLM: Command = Command {
    name: "lclm",
    about: "The least common left multiple",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, DISTANCE, &["recognize", "precise"]],
    in_doubles,
    exactly: Some(exactly),
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::lclm(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::lclm_of(operators, &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|own| &mut own.numerator))?;
    Ok(Box::new(found))
}

impl Report for Lclm {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.round_for(Norm::Coefficientwise, self.answer.distance);
        let (lclm, cofactors) = match &self.precise {
            Some(precise @ Precise { result, .. }) => {
                let long = printer.long(precise);
                let written = |(index, own): (usize, &exact::Cofactor)| {
                    long.fraction(&long.multiplier(index, &own.numerator), &own.denominator)
                };
                (
                    long.operator(&result.multiple),
                    result.cofactors.iter().enumerate().map(written).collect(),
                )
            }
            None => {
                let written = |(index, own): (usize, &Cofactor)| {
                    printer.fraction(&printer.multiplier(index, &own.numerator), &own.denominator)
                };
                (
                    printer.operator(&self.lclm),
                    self.cofactors.iter().enumerate().map(written).collect(),
                )
            }
        };
        printer.line(format!("LCLM: {lclm}"));
        printer.list("Cofactors", cofactors);
        Check::of(&self.precise, self.residual).print(Some(self.status), printer);
        self.answer.describe(printer);
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.answer.notes)
    }

    fn steps(&self) -> Vec<Step> {
        self.answer.steps.clone().unwrap_or_default()
    }
}

impl Report for Exact<CommonMultiple, Lclm> {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.exact_line("LCLM", &self.exact.multiple);
        printer.exact_cofactors("Cofactors", &self.exact.cofactors);
        printer.line("Proved: this is the least common left multiple, in exact arithmetic.");
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }
}

fn long_fields(Precise { result, nearby, .. }: &Precise<CommonMultiple>) -> Value {
    json!({
        "lclm": long_rows(&result.multiple),
        "nearby": nearby.iter().map(long_rows).collect::<Value>(),
        "cofactors": result.cofactors.iter().map(long_cofactor).collect::<Value>(),
    })
}

json_forms! {
    Lclm: found => with_precise(&found.precise, long_fields, json!({
        "status": found.status.name(),
        "order": found.lclm.order(),
        "lclm": found.lclm.to_json(),
        "cofactors": found.cofactors.to_json(),
        "residual": found.residual,
        "answer": found.answer.to_json(),
    }));
    Exact<CommonMultiple, Lclm>: found => with_exact(
        found,
        ("order", found.exact.multiple.order()),
        "lclm cofactors residual answer",
        json!({"lclm": found.exact.multiple.to_json(), "cofactors": found.exact.cofactors.to_json()}),
    );
}
