//! `gcrd factor`.

mod splitting;

use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, Note, Options, Status, Step, exact, typed};

use self::splitting::Splitting;
use super::find::{answer_json, describe_divisor, exact_json};
use crate::command::{Command, Count, Takes};
use crate::json::forms::{ToJson, json_forms};
use crate::output::claims::Check;
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const FACTOR: Command = Command {
    name: "factor",
    about: "A right factor of one differential operator, exact or rounded",
    count: Count::One,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[
        &["tol", "digits", "norm", "uncertainties"],
        &["order", "degree", "recognize", "precise", "explain"],
    ],
    in_doubles,
    exactly: Some(exactly),
};

const NO_DIGITS: &str = "the coefficients were taken to be exact to double precision; if they are rounded, \
                         give the number of significant digits (--digits)";

struct Factor {
    answer: Answer,
    /// Whether the settings say how far the operator may move.
    has_tolerance: bool,
}

struct ExactFactor(Exact<CommonDivisor, Answer>);

fn options(task: &Task) -> Options {
    task.order.into_iter().fold(task.options(), Options::with_order)
}

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    let answer = typed::factor(inputs, &options(task))?;
    let has_tolerance = task.settings.tol.is_some() || task.settings.digits.is_some();
    Ok(Box::new(Factor { answer, has_tolerance }))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::factor(&operators[0], &options(task))?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|own| &mut own.denominator))?;
    Ok(Box::new(ExactFactor(found)))
}

impl Report for Factor {
    fn describe(&self, printer: &mut Printer<'_>) {
        let answer = &self.answer;
        if answer.status != Status::Found {
            let tolerance = answer.tolerance.unwrap_or(0.0);
            let norm = answer.norm.name();
            return printer.line(format!(
                "Undecided: no right factor{} was found within {tolerance:e} ({norm} norm), and none was excluded.",
                of_order(printer.task)
            ));
        }
        describe_divisor(answer, "Right factor", true, printer);
        let (check, order) = (Check::of(&answer.precise, answer.residual), answer.order());
        printer.line(match (check.is_exact, printer.task.settings.precise) {
            (false, _) => format!("Checked: the nearby operator has this right factor of order {order} to rounding (residual {:.1e}).", check.residual),
            (true, true) => format!("Proved: the nearby operator has this right factor of order {order} exactly."),
            (true, false) => format!("Proved: an operator within the tolerance has a right factor of order {order} exactly; --precise prints both."),
        });
        if printer.task.settings.recognize && answer.recognized.is_none() {
            printer.line("No factor with small integer coefficients was recognized.");
        }
    }

    fn notes(&self) -> Vec<String> {
        let was_sought =
            self.answer.notes.iter().any(|own| matches!(own, Note::NoFactorUpToDegree(_)));
        let advice = (was_sought && !self.has_tolerance).then(|| NO_DIGITS.to_owned());
        sentences(&self.answer.notes).into_iter().chain(advice).collect()
    }

    fn steps(&self) -> Vec<Step> {
        self.answer.steps.clone().unwrap_or_default()
    }
}

impl Report for ExactFactor {
    fn describe(&self, printer: &mut Printer<'_>) {
        let CommonDivisor { divisor, cofactors, .. } = &self.0.exact;
        if self.0.status != Status::Found {
            let order = of_order(printer.task);
            return printer.line(format!(
                "Undecided: no rational right factor{order} was found, and none was excluded."
            ));
        }
        printer.exact_line("Right factor", divisor);
        printer.exact_cofactors("Cofactors", cofactors);
        printer.line(format!(
            "Proved: the operator has this right factor of order {}, in exact arithmetic.",
            divisor.order()
        ));
        match Splitting::of(printer.task, divisor) {
            Ok(splitting) => splitting.describe(printer),
            Err(error) => {
                printer.notes.push(format!("the factors were not split further: {error}"))
            }
        }
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.0.notes)
    }

    fn steps(&self) -> Vec<Step> {
        self.0.rounded.as_ref().and_then(|own| own.steps.clone()).unwrap_or_default()
    }
}

fn of_order(task: &Task) -> String {
    task.order.map(|order| format!(" of order {order}")).unwrap_or_default()
}

json_forms! {
    Factor: found => answer_json("factor", &found.answer);
    ExactFactor: found => exact_json("factor", &found.0);
}
