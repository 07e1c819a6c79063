//! `gcrd primitive`.

use gcrd_ore::Operator;
use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::{Primitive, Step, exact};
use serde_json::json;

use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{ToJson, exact_polynomial, json_forms, with_exact, with_steps};
use crate::output::printer::{Printer, over_number};
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const PRIMITIVE: Command = Command {
    name: "primitive",
    about: "Split an operator into its content and its primitive part",
    count: Count::One,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, DISTANCE],
    in_doubles,
    exactly: Some(exactly),
};

fn in_doubles(task: &Task, operators: &[Operator]) -> Reported {
    Ok(Box::new(gcrd_solve::primitive(&operators[0], &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::primitive(&operators[0], &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|own| &mut own.denominator))?;
    Ok(Box::new(found))
}

impl Report for Primitive {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.round_for(self.norm, self.distance);
        printer.line(format!("Primitive part: {}", printer.operator(&self.primitive)));
        let (content, denominator) =
            (printer.polynomial(&self.content), printer.task.denominator(0));
        printer.line(match denominator.degree() {
            0 => format!("Content: {content}"),
            _ => format!(
                "Content: {}",
                printer.quotient(content, printer.polynomial(&denominator.leading()))
            ),
        });
        printer.distance(self.distance, self.norm, self.tolerance);
        printer.line(format!("Residual: {:.1e} ({})", self.residual, self.status.name()));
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

json_forms! {
    Primitive: found => with_steps(&found.steps, json!({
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
    }));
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
