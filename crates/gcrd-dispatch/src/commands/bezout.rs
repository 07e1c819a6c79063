//! `gcrd bezout`.

use gcrd_ore::Operator;
use gcrd_solve::exact::Exact;
use gcrd_solve::typed::Input;
use gcrd_solve::{Bezout, Norm, Precise, Step, exact, typed};
use serde_json::{Value, json};

use super::find::describe_exact;
use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{
    ToJson, exact_polynomial, long_polynomial, long_rows, with_exact, with_precise,
};
use crate::output::claims::Check;
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const BEZOUT: Command = Command {
    name: "bezout",
    about: "Multipliers with a*f + b*g = c(t)*gcrd, or the same for more operators",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, DISTANCE, &["recognize", "precise"]],
    in_doubles,
    exactly: Some(exactly),
};

type Combination = Bezout<Operator, Vec<Operator>>;

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::bezout(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::bezout_of(operators, &task.options())?;
    task.restore_denominators(&mut found.exact.multipliers)?;
    task.restore_denominators(
        found.exact.gcrd.cofactors.iter_mut().map(|own| &mut own.denominator),
    )?;
    Ok(Box::new(found))
}

impl Report for Combination {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.round_for(Norm::Coefficientwise, self.answer.distance);
        let (multipliers, scale) = match &self.precise {
            Some(precise @ Precise { result, .. }) => {
                let (long, each) = (printer.long(precise), result.multipliers.iter().enumerate());
                let multipliers =
                    each.map(|(index, own)| long.operator(&long.multiplier(index, own)));
                (multipliers.collect(), long.polynomial(&result.scale))
            }
            None => {
                let each = self.multipliers.iter().enumerate();
                let multipliers =
                    each.map(|(index, own)| printer.operator(&printer.multiplier(index, own)));
                (multipliers.collect(), printer.polynomial(&self.scale))
            }
        };
        identity(multipliers, scale, printer);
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

impl Report for Exact<exact::Bezout, Combination> {
    fn describe(&self, printer: &mut Printer<'_>) {
        let multipliers =
            self.exact.multipliers.iter().map(|own| printer.writer.exact_operator(own));
        identity(
            multipliers.collect(),
            printer.writer.exact_polynomial(&self.exact.scale),
            printer,
        );
        describe_exact(&self.exact.gcrd, printer);
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }
}

fn identity(multipliers: Vec<String>, scale: String, printer: &mut Printer<'_>) {
    let names = |position: usize| match (multipliers.len(), position) {
        (2, 1) => ["a", "f"].map(str::to_owned),
        (2, _) => ["b", "g"].map(str::to_owned),
        _ => ["a", "f"].map(|letter| format!("{letter}{position}")),
    };
    let terms: Vec<String> =
        (1..=multipliers.len()).map(|position| names(position).join("*")).collect();
    let parts = multipliers
        .iter()
        .zip(1..)
        .map(|(own, position)| format!("{} = {own}", names(position)[0]));
    printer.list(
        &format!("{} = c*GCRD, with", terms.join(" + ")),
        parts.chain([format!("c = {scale}")]).collect(),
    );
}

fn long_fields(Precise { result, nearby, .. }: &Precise<exact::Bezout>) -> Value {
    json!({
        "gcrd": long_rows(&result.gcrd.divisor),
        "nearby": nearby.iter().map(long_rows).collect::<Value>(),
        "multipliers": result.multipliers.iter().map(long_rows).collect::<Value>(),
        "scale": long_polynomial(&result.scale),
    })
}

impl<Multipliers: AsRef<[Operator]>> ToJson for Bezout<Operator, Multipliers> {
    fn to_json(&self) -> Value {
        with_precise(
            &self.precise,
            long_fields,
            json!({
                "status": self.status.name(),
                "multipliers": self.multipliers.as_ref().to_json(),
                "scale": self.scale.to_json(),
                "residual": self.residual,
                "answer": self.answer.to_json(),
            }),
        )
    }
}

impl<Multipliers: AsRef<[Operator]>> ToJson
    for Exact<exact::Bezout, Bezout<Operator, Multipliers>>
{
    fn to_json(&self) -> Value {
        let exact = json!({
            "gcrd": self.exact.gcrd.divisor.to_json(),
            "multipliers": self.exact.multipliers.to_json(),
            "scale": exact_polynomial(&self.exact.scale),
        });
        with_exact(self, None, "multipliers scale residual answer", exact)
    }
}
