//! `gcrd divide`.

use gcrd_ore::Operator;
use gcrd_solve::Division;
use serde_json::json;

use crate::command::{Command, Count, DISTANCE, Takes};
use crate::json::forms::{ToJson, json_forms};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported};
use crate::task::{Denominators, Task};

pub(crate) const DIVIDE: Command = Command {
    name: "divide",
    about: "The nearest left multiple of the second operator to the first",
    count: Count::Two,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[DISTANCE, &["method", "reconstruction"]],
    in_doubles,
    exactly: None,
};

fn in_doubles(task: &Task, operators: &[Operator]) -> Reported {
    let mut division = gcrd_solve::divide(&operators[0], &operators[1], &task.options())?;
    // For the divisor q⁻¹·H as typed, u·H = (u·q)·(q⁻¹·H).
    let numerator = &mut division.quotient.numerator;
    *numerator = task.algebra.multiply(numerator, &task.denominator(1));
    Ok(Box::new(division))
}

impl Report for Division {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.round_for(self.norm, self.distance);
        printer.line(format!("Quotient: {}", printer.cofactor(0, &self.quotient)));
        printer.distance(self.distance, self.norm, None);
        printer.line(format!("Nearest multiple: {}", printer.as_typed(0, &self.nearby)));
        printer.line(format!("Residual: {:.1e}", self.residual));
    }
}

json_forms! {
    Division: division => json!({
        "quotient": division.quotient.to_json(),
        "nearby": division.nearby.to_json(),
        "distance": division.distance,
        "residual": division.residual,
        "norm": division.norm.name(),
    });
}
