//! `gcrd primitive`.

use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::typed::Input;
use gcrd_solve::{Precise, Primitive, Step, exact, typed};
use serde_json::{Value, json};

use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{
    ToJson, exact_polynomial, json_forms, long_polynomial, long_rows, with_exact, with_precise,
    with_steps,
};
use crate::output::claims::Check;
use crate::output::printer::{Printer, over_number};
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const PRIMITIVE: Command = Command {
    name: "primitive",
    about: "Split an operator into its content and its primitive part",
    count: Count::One,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, DISTANCE, &["precise"]],
    in_doubles,
    exactly: Some(exactly),
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::primitive(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::primitive(&operators[0], &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|own| &mut own.denominator))?;
    Ok(Box::new(found))
}

impl Report for Primitive {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.round_for(self.norm, self.distance);
        let denominator = printer.task.denominator(0).leading();
        let (primitive, content, below, nearby) = match printer.shown(&self.precise) {
            Some(precise @ Precise { result, nearby, .. }) => {
                let long = printer.long(precise);
                let (content, below) = (&result.cofactors[0].numerator, long.denominator(0));
                let nearby = long.as_typed(nearby).pop().filter(|_| printer.task.settings.precise);
                (
                    long.operator(&result.divisor),
                    long.polynomial(content),
                    long.polynomial(&below),
                    nearby,
                )
            }
            None => (
                printer.operator(&self.primitive),
                printer.polynomial(&self.content),
                printer.polynomial(&denominator),
                None,
            ),
        };
        let content =
            if denominator.degree() == 0 { content } else { printer.quotient(content, below) };
        printer.line(format!("Primitive part: {primitive}\nContent: {content}"));
        printer.distance(self.distance, self.norm, self.tolerance);
        nearby.into_iter().for_each(|own| printer.line(format!("Nearby operator: {own}")));
        Check::of(&self.precise, self.residual).print(Some(self.status), printer);
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }

    fn steps(&self) -> Vec<Step> {
        self.steps.clone().unwrap_or_default()
    }
}

impl Report for Exact<CommonDivisor, Primitive> {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.exact_line("Primitive part", &self.exact.divisor);
        let exact::Cofactor { numerator, denominator, .. } = &self.exact.cofactors[0];
        let written = |polynomial: &exact::Operator| printer.writer.exact_polynomial(polynomial);
        let content = match denominator.degree() {
            0 => written(&over_number(numerator, denominator)),
            _ => printer.quotient(written(numerator), written(denominator)),
        };
        printer.line(format!("Content: {content}"));
        printer.line("Proved: this is all the content, in exact arithmetic.");
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }
}

fn long_fields(Precise { result, nearby, .. }: &Precise) -> Value {
    json!({
        "primitive": long_rows(&result.divisor),
        "content": long_polynomial(&result.cofactors[0].numerator),
        "nearby": long_rows(&nearby[0]),
    })
}

json_forms! {
    Primitive: found => with_precise(&found.precise, long_fields, with_steps(&found.steps, json!({
        "status": found.status.name(),
        "primitive": found.primitive.to_json(),
        "content": found.content.to_json(),
        "nearby": found.nearby.to_json(),
        "distance": found.distance,
        "residual": found.residual,
        "norm": found.norm.name(),
        "tol": found.tolerance,
        "next_order_bound": found.next_order_bound,
        "notes": found.notes.to_json(),
    })));
    Exact<CommonDivisor, Primitive>: found => {
        let content = &found.exact.cofactors[0];
        let mut denominator = exact_polynomial(&content.denominator);
        let exact = json!({
            "primitive": found.exact.divisor.to_json(),
            "content": exact_polynomial(&content.numerator),
            "denominator": if content.denominator.degree() == 0 { denominator[0].take() } else { denominator },
        });
        with_exact(found, None, "primitive content nearby distance residual norm tol next_order_bound", exact)
    };
}
