//! `gcrd fit`.

use gcrd_fit::{Equation, Fit, Fitter};
use gcrd_notation::Notation;
use gcrd_ore::Algebra;
use gcrd_solve::{Root, Statistics};
use serde_json::{Value, json};

use crate::Error;
use crate::command::{Command, Count, Takes};
use crate::json::ToJson;
use crate::output::item::{Item, Role};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported};
use crate::output::statistics::{rounded, significant, test};
use crate::output::view::View;
use crate::task::{Denominators, Task};

pub(crate) const FIT: Command = Command {
    name: "fit",
    about: "From noisy samples to a differential equation or recurrence, with error bars",
    count: Count::OneOrMore,
    takes: Takes::Samples,
    denominators: Denominators::Refuse,
    settings: &[&["order", "degree", "sigma", "level", "columns"]],
    refuses: &[],
    in_doubles: |task, _| fit(task),
    exactly: None,
    complex: None,
};

fn fit(task: &Task) -> Reported {
    let (settings, deadline) = (&task.settings, task.deadline.clone());
    let fitter =
        Fitter::new().with_algebra(task.algebra).with_cancel(move || deadline.has_passed());
    let fitter = task.order.into_iter().fold(fitter, Fitter::with_order);
    let fitter = settings.degree.into_iter().fold(fitter, Fitter::with_degree);
    let fitter = settings.sigma.into_iter().fold(fitter, Fitter::with_sigma);
    let fitter = settings.level.into_iter().fold(fitter, Fitter::with_level);
    Ok(Box::new(fitter.fit(&task.samples)?))
}

impl From<gcrd_fit::Error> for Error {
    fn from(error: gcrd_fit::Error) -> Self {
        match error {
            gcrd_fit::Error::Solver(error) => error.into(),
            _ => Self::Fit(error),
        }
    }
}

impl Report for Fit {
    fn view(&self) -> View<'_> {
        let equation = self.equation.as_ref();
        let operator = equation.map(|equation| &equation.operator);
        let roots = equation.and_then(Equation::roots);
        let rejection = |Equation { operator, statistics, .. }: &Equation| {
            let Statistics { chi2, dof, p_value, .. } = statistics;
            let (order, degree) = (operator.order(), operator.degree());
            json!({"order": order, "degree": degree, "chi2": chi2, "dof": dof, "p_value": p_value})
        };
        View::new(|printer| describe(self, printer))
            .with_json("status", if equation.is_some() { "fitted" } else { "none" })
            .with_json("order", operator.map(|operator| operator.order()))
            .with_json("degree", operator.map(|operator| operator.degree()))
            .with_json("operator", operator.map(ToJson::to_json))
            .with_json("statistics", equation.map(|equation| equation.statistics.to_json()))
            .with_json(
                "roots",
                roots.map(|roots| roots.iter().map(Root::to_json).collect::<Value>()),
            )
            .with_json("sigma", equation.map(|equation| equation.sigma))
            .with(
                "values",
                equation.map_or(Item::Json(Value::Null), |equation| Item::Table(&equation.values)),
            )
            .with_json("rejected", self.rejected.as_ref().map(rejection))
            .with_notes(&self.notes)
    }

    fn fitted(&self) -> Option<&Equation> {
        self.equation.as_ref().or(self.rejected.as_ref())
    }
}

fn describe(fit: &Fit, printer: &mut Printer<'_>) {
    let (samples, algebra) = (&printer.task.samples, printer.task.algebra);
    let count = samples.records().iter().flatten().flatten().count();
    let data = match samples.records().len() {
        1 => format!("{count} samples"),
        records => format!("{count} samples in {records} records"),
    };
    let subject = if algebra == Algebra::Shift { "Recurrence" } else { "Equation" };
    let Some(equation @ Equation { operator, statistics, .. }) = &fit.equation else {
        printer.line(format!("No {} that was tried fits the {data}.", subject.to_lowercase()));
        if let Some(best) = &fit.rejected {
            printer.line(format!("The best is rejected: {}.", verdict(best)));
            printer.line(
                "With --order, --degree and --level 0, an equation is given whatever its test.",
            );
        }
        return;
    };
    // Notations other than plain text keep every digit, for pasting.
    let shown = operator.map(|i, j, c| match statistics.errors.get(i).and_then(|row| row.get(j)) {
        Some(&error) if printer.notation == Notation::Text => {
            rounded(c, error).parse().unwrap_or(c)
        }
        _ => c,
    });
    printer.line(format!("{subject}: {}", printer.writer.operator(&shown)));
    let title = match algebra {
        Algebra::Shift => "Roots, each the factor of one step",
        _ => "Roots, as rate + angular frequency*i",
    };
    printer.estimates(
        operator,
        statistics,
        Role::Operator,
        equation.roots().as_deref().map(|roots| (title, roots)),
    );
    let source = if printer.task.settings.sigma.is_some() { "as given" } else { "estimated" };
    printer.line(format!("Noise: {} in {data}, {source}.", significant(equation.sigma, 3)));
    if statistics.dof > 0 {
        printer.line(format!("Test: {}.", verdict(equation)));
    }
    let [first, last] =
        [f64::min, f64::max].map(|pick| samples.t().iter().copied().reduce(pick).unwrap_or(0.0));
    let [first, last] = [first, last].map(|end| significant(end, 4));
    printer
        .line(format!("This is a model for t from {first} to {last}, and no evidence of a law."));
}

/// The shape of an `equation`, and its test.
fn verdict(Equation { operator, statistics, .. }: &Equation) -> String {
    let outcome = test(statistics.chi2, statistics.dof, statistics.p_value);
    format!("order {} and degree {}, with {outcome}", operator.order(), operator.degree())
}
