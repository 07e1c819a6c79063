//! `gcrd show`.

use gcrd_notation::Notation;
use gcrd_ore::{Algebra, ComplexOperator};
use gcrd_solve::exact;
use gcrd_solve::typed::Input;
use serde_json::Value;

use crate::command::{Command, ComplexForms, Count, Takes};
use crate::output::item::{Item, Numbers};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported};
use crate::output::view::{Section, View};
use crate::task::{Denominators, Task};

pub(crate) const SHOW: Command = Command {
    name: "show",
    about: "Print operators as they are read, in any notation",
    count: Count::OneOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[],
    refuses: &[],
    in_doubles,
    exactly: Some(|task, _| exactly(task)),
    complex: Some(ComplexForms { in_doubles, exactly: Some(|task, _| exactly(task)) }),
};

/// The operators in doubles if they fit, and in fractions if they are exact.
struct Shown {
    doubles: Option<Vec<ComplexOperator>>,
    exact: Option<Vec<exact::ComplexOperator>>,
    is_complex: bool,
}

fn in_doubles(task: &Task, _: &[Input]) -> Reported {
    Ok(Box::new(Shown {
        doubles: Some(task.complex_doubles()?),
        exact: None,
        is_complex: task.is_complex,
    }))
}

fn exactly(task: &Task) -> Reported {
    let (doubles, exact) = (task.complex_doubles().ok(), Some(task.complex_numbers()));
    Ok(Box::new(Shown { doubles, exact, is_complex: task.is_complex }))
}

impl Report for Shown {
    fn view<'a>(&'a self) -> View<'a> {
        let listed =
            |numbers: Vec<Numbers<'a>>| Item::List(numbers.into_iter().map(Into::into).collect());
        let doubles = self.in_doubles().map_or(Item::Json(Value::Null), listed);
        let exact = self.in_fractions().map(|operators| ("operators", listed(operators)));
        let mut view = View::new(|printer| self.describe(printer)).with("operators", doubles);
        view.lays_out_json = true;
        view.with_all(Section::Exact, exact)
    }
}

impl Shown {
    fn in_doubles(&self) -> Option<Vec<Numbers<'_>>> {
        let each = self.doubles.as_ref()?.iter();
        Some(each.map(|operator| Numbers::of_doubles(operator.clone(), self.is_complex)).collect())
    }

    fn in_fractions(&self) -> Option<Vec<Numbers<'_>>> {
        let each = self.exact.as_ref()?.iter();
        Some(each.map(|operator| Numbers::of_fractions(operator, self.is_complex)).collect())
    }

    fn describe(&self, printer: &mut Printer<'_>) {
        let is_json = printer.notation == Notation::Json;
        if is_json && printer.task.algebra == Algebra::Shift {
            printer.notes.push(
                "rows do not say that they are recurrences; read them with --algebra shift"
                    .to_owned(),
            );
        }
        // Programs that read these rows count on numbers, and JSON has none for a fraction.
        let parts = self.exact.iter().flatten().flat_map(|operator| [operator.re(), operator.im()]);
        let mut numbers = parts.flat_map(exact::Operator::rows).flatten();
        let rounds = is_json
            && !printer.task.settings.exact
            && self.doubles.is_some()
            && numbers.any(|c| !c.denominator().is_one());
        if rounds {
            printer.notes.push("fractions were rounded; --exact writes them as strings".to_owned());
        }
        let shown = self.in_fractions().filter(|_| !rounds).or_else(|| self.in_doubles());
        let lines = shown.iter().flatten().map(|numbers| numbers.operator_text(&printer.writer));
        printer.line(printer.writer.file(lines));
    }
}
