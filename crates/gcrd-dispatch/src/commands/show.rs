//! `gcrd show`.

use gcrd_notation::Notation;
use gcrd_ore::{Algebra, Operator};
use gcrd_solve::exact;
use gcrd_solve::typed::Input;
use serde_json::Value;

use crate::command::{Command, Count, Takes};
use crate::output::item::{AsItem, Item};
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
    exactly: Some(exactly),
};

/// The operators in doubles if they fit, and in fractions if they are exact.
struct Shown {
    doubles: Option<Vec<Operator>>,
    exact: Option<Vec<exact::Operator>>,
}

fn in_doubles(task: &Task, _: &[Input]) -> Reported {
    Ok(Box::new(Shown { doubles: Some(task.doubles()?), exact: None }))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    Ok(Box::new(Shown { doubles: task.doubles().ok(), exact: Some(operators.to_vec()) }))
}

impl Report for Shown {
    fn view(&self) -> View<'_> {
        let doubles = self.doubles.as_deref().map_or(Item::Json(Value::Null), AsItem::item);
        let exact = self.exact.as_ref().map(|operators| ("operators", operators.item()));
        let mut view = View::new(|printer| self.describe(printer)).with("operators", doubles);
        view.lays_out_json = true;
        view.with_all(Section::Exact, exact)
    }
}

impl Shown {
    fn describe(&self, printer: &mut Printer<'_>) {
        let is_json = printer.notation == Notation::Json;
        if is_json && printer.task.algebra == Algebra::Shift {
            printer.notes.push(
                "rows do not say that they are recurrences; read them with --algebra shift"
                    .to_owned(),
            );
        }
        // Programs that read these rows count on numbers, and JSON has none for a fraction.
        let mut numbers = self.exact.iter().flatten().flat_map(exact::Operator::rows).flatten();
        let rounds = is_json
            && !printer.task.settings.exact
            && self.doubles.is_some()
            && numbers.any(|c| !c.denominator().is_one());
        if rounds {
            printer.notes.push("fractions were rounded; --exact writes them as strings".to_owned());
        }
        printer.line(match self.exact.as_ref().filter(|_| !rounds) {
            Some(operators) => printer.writer.exact_operators(operators),
            None => printer.writer.operators(self.doubles.as_deref().unwrap_or_default()),
        });
    }
}
