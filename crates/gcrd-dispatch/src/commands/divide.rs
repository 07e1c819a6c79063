//! `gcrd divide`.

use gcrd_solve::typed::Input;
use gcrd_solve::{Division, Precise, typed};

use crate::Error;
use crate::command::{Command, ComplexForms, Count, DISTANCE, Takes};
use crate::json::ToJson;
use crate::output::item::{AsEntry, AsItem, Named, implement};
use crate::output::printer::{Over, Printer};
use crate::output::report::{Report, Reported};
use crate::output::view::{View, Viewer};
use crate::task::{Denominators, Task};

pub(crate) const DIVIDE: Command = Command {
    name: "divide",
    about: "The nearest left multiple of the second operator to the first",
    count: Count::Two,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[DISTANCE, &["precise"]],
    refuses: &["method", "reconstruction", "covariance", "level"],
    in_doubles,
    exactly: None,
    complex: Some(ComplexForms { in_doubles: complex_in_doubles, exactly: None }),
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    let mut division = typed::divide(inputs, &task.options())?;
    // For the divisor q⁻¹·H as typed, u·H = (u·q)·(q⁻¹·H).
    if let Some(denominator) = task.operands[1].denominator.as_ref().map(|below| below.re()) {
        let (numerator, doubles) = (&mut division.quotient.numerator, denominator.to_floats());
        *numerator = task.algebra.multiply(numerator, &doubles.ok_or(Error::Range(2))?);
        if let Some(precise) = &mut division.precise {
            let numerator = &mut precise.result.cofactors[0].numerator;
            *numerator = numerator.times(denominator, task.algebra);
        }
    }
    Ok(Box::new(division))
}

fn complex_in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    let mut division = typed::complex::divide(inputs, &task.options())?;
    let denominator = task.operands[1].below().to_floats().ok_or(Error::Range(2))?;
    division.quotient.numerator = division.quotient.numerator.times(&denominator, task.algebra);
    Ok(Box::new(division))
}

impl<T: AsEntry + Send, P: AsEntry + Send> Report for Division<T, P> {
    fn view(&self) -> View<'_> {
        Viewer::<(), _>::of_rounded(self)
            .field("quotient", |division| &division.quotient)
            .field("nearby", |division| &division.nearby)
            .field("distance", |division| &division.distance)
            .field("residual", |division| &division.residual)
            .field("norm", |division| &division.norm)
            .notes(|division| &division.notes)
            .precise(|division| &division.precise, long_fields)
            .laid_out(layout)
    }
}

implement! { ToJson::to_json -> serde_json::Value; Division: division => division.view().to_json(); }

fn long_fields(Precise { result, nearby, .. }: &Precise) -> [Named<'_>; 2] {
    [("quotient", result.cofactors[0].item()), ("nearby", nearby[0].item())]
}

fn layout(printer: &mut Printer<'_>) {
    printer.round();
    printer.field("Quotient", "quotient", Over::Operand);
    printer.distance();
    printer.field("Nearest multiple", "nearby", Over::Operand);
    printer.identity_claims();
}
