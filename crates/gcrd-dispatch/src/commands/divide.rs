//! `gcrd divide`.

use gcrd_solve::typed::Input;
use gcrd_solve::{Division, Precise, typed};
use serde_json::{Value, json};

use crate::command::{Command, Count, DISTANCE, Takes};
use crate::json::forms::{ToJson, json_forms, long_cofactor, long_rows, with_precise};
use crate::output::claims::Check;
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const DIVIDE: Command = Command {
    name: "divide",
    about: "The nearest left multiple of the second operator to the first",
    count: Count::Two,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[DISTANCE, &["method", "reconstruction", "precise"]],
    in_doubles,
    exactly: None,
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    let mut division = typed::divide(inputs, &task.options())?;
    // For the divisor q⁻¹·H as typed, u·H = (u·q)·(q⁻¹·H).
    let numerator = &mut division.quotient.numerator;
    *numerator = task.algebra.multiply(numerator, &task.denominator(1));
    if let (Some(precise), Some(denominator)) =
        (&mut division.precise, &task.operands[1].denominator)
    {
        let numerator = &mut precise.result.cofactors[0].numerator;
        *numerator = numerator.times(denominator, task.algebra);
    }
    Ok(Box::new(division))
}

impl Report for Division {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.round_for(self.norm, self.distance);
        let (quotient, multiple) = match printer.shown(&self.precise) {
            Some(precise @ Precise { result, nearby, .. }) => {
                let long = printer.long(precise);
                (long.cofactors(&result.cofactors).concat(), long.as_typed(nearby).concat())
            }
            None => (printer.cofactor(0, &self.quotient), printer.as_typed(0, &self.nearby)),
        };
        printer.line(format!("Quotient: {quotient}"));
        printer.distance(self.distance, self.norm, None);
        printer.line(format!("Nearest multiple: {multiple}"));
        Check::of(&self.precise, self.residual).print(None, printer);
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }
}

fn long_fields(Precise { result, nearby, .. }: &Precise) -> Value {
    json!({"quotient": long_cofactor(&result.cofactors[0]), "nearby": long_rows(&nearby[0])})
}

json_forms! {
    Division: division => with_precise(&division.precise, long_fields, json!({
        "quotient": division.quotient.to_json(),
        "nearby": division.nearby.to_json(),
        "distance": division.distance,
        "residual": division.residual,
        "norm": division.norm.name(),
    }));
}
