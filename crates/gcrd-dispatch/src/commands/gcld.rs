//! `gcrd gcld`.

use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::typed::Input;
use gcrd_solve::{LeftAnswer, Precise, Status, Step, exact, typed};
use serde_json::json;

use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{
    ToJson, exact_divisor, json_forms, long_divisor, with_exact, with_precise, with_steps,
};
use crate::output::claims::{Check, Claims, exact_claim};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const GCLD: Command = Command {
    name: "gcld",
    about: "The greatest common left divisor",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearRight,
    settings: &[SEARCH, DISTANCE, &["precise"]],
    in_doubles,
    exactly: Some(exactly),
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::gcld(inputs, &task.options())?))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::gcld(operators, &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|own| &mut own.denominator))?;
    Ok(Box::new(found))
}

impl Report for LeftAnswer {
    fn describe(&self, printer: &mut Printer<'_>) {
        let Self { status, residual, next_order_bound: bound, norm, tolerance, .. } = *self;
        printer.round_for(norm, self.distance);
        let (gcld, nearby, factors) = match printer.shown(&self.precise) {
            Some(precise @ Precise { result, nearby, .. }) => {
                let long = printer.long(precise);
                (
                    long.operator(&result.divisor),
                    long.as_typed(nearby),
                    long.cofactors(&result.cofactors),
                )
            }
            None => {
                let each = self.cofactors.iter().enumerate();
                let factors =
                    each.map(|(index, cofactor)| printer.cofactor(index, cofactor)).collect();
                (printer.operator(&self.gcld), printer.nearby(&self.nearby), factors)
            }
        };
        printer.line(format!("GCLD: {gcld}"));
        if status == Status::Found {
            printer.distance(self.distance, norm, tolerance);
            printer.list("Nearby operators", nearby);
            printer.list("Right factors", factors);
        }
        let (size, check) = (self.gcld.order(), Check::of(&self.precise, residual));
        Claims { status, measure: "order", size, check, bound, norm, tolerance }.print(printer);
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }

    fn steps(&self) -> Vec<Step> {
        self.steps.clone().unwrap_or_default()
    }
}

impl Report for Exact<CommonDivisor, LeftAnswer> {
    fn describe(&self, printer: &mut Printer<'_>) {
        let CommonDivisor { divisor, cofactors, .. } = &self.exact;
        printer.exact_line("GCLD", divisor);
        if divisor.order() > 0 {
            printer.exact_cofactors("Right factors", cofactors);
        }
        printer.line(exact_claim("order", divisor.order()));
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }
}

json_forms! {
    LeftAnswer: answer => with_precise(&answer.precise, |own| long_divisor("gcld", own), with_steps(&answer.steps, json!({
        "status": answer.status.name(),
        "order": answer.gcld.order(),
        "gcld": answer.gcld.to_json(),
        "nearby": answer.nearby.to_json(),
        "cofactors": answer.cofactors.to_json(),
        "distance": answer.distance,
        "residual": answer.residual,
        "next_order_bound": answer.next_order_bound,
        "norm": answer.norm.name(),
        "tol": answer.tolerance,
        "notes": answer.notes.to_json(),
    })));
    Exact<CommonDivisor, LeftAnswer>: found => with_exact(
        found,
        ("order", found.exact.divisor.order()),
        "gcld nearby cofactors distance residual next_order_bound norm tol",
        exact_divisor("gcld", &found.exact),
    );
}
