//! `gcrd profile`.

use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, Norm, Profile, ProfileEntry, Step, typed};
use serde_json::json;

use crate::command::{Command, Count, DISTANCE, Takes};
use crate::json::forms::{ToJson, json_forms};
use crate::output::claims::rounded_down;
use crate::output::hint::has_cancellation;
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const PROFILE: Command = Command {
    name: "profile",
    about: "For each order, how far the operators are from a GCRD: helps to choose --tol",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[DISTANCE, &["method", "reconstruction", "explain"]],
    in_doubles,
    exactly: None,
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::profile(inputs, &task.options())?))
}

impl Report for Profile {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.line(format!(
            "Distance to a GCRD of at least each order ({} norm):",
            self.norm.name()
        ));
        printer.line("order  lower bound  best found");
        for entry in &self.entries {
            let found =
                entry.distance().map_or("none".to_owned(), |distance| format!("{distance:.3e}"));
            let mark = if self.widest_gap == Some(entry.order) {
                "  <- the widest gap follows"
            } else {
                ""
            };
            let bound = rounded_down(entry.lower_bound, 3);
            printer.line(format!("{:>5}  {bound:>11}  {found:>10}{mark}", entry.order));
        }
        if let (Some(order), Some(tolerance)) = (self.widest_gap, self.suggested_tolerance) {
            let flags = if has_cancellation(&self.notes) {
                format!("--digits {}", (5.0 / tolerance).log10().round())
            } else if self.norm == Norm::Weighted {
                format!("--tol {tolerance:.2e} with the same --uncertainties")
            } else {
                format!("--tol {tolerance:.2e} --norm {}", self.norm.name())
            };
            printer.line(format!("For order {order}, use {flags}."));
        } else if !self.entries.iter().any(|entry| entry.is_near) {
            printer.line("No factor was found near these operators, so no tolerance is suggested.");
        }
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }

    fn steps(&self) -> Vec<Step> {
        let own = self.entries.iter().filter_map(|entry| {
            entry.nearest.as_ref().filter(|answer| answer.order() == entry.order)
        });
        own.flat_map(Report::steps).collect()
    }

    fn profile(&self) -> Option<&Profile> {
        Some(self)
    }
}

json_forms! {
    ProfileEntry: entry => json!({
        "order": entry.order,
        "lower_bound": entry.lower_bound,
        "distance": entry.distance(),
        "nearest": entry.nearest.as_ref().map(Answer::to_json),
    });
    Profile: profile => json!({
        "entries": profile.entries.to_json(),
        "widest_gap": profile.widest_gap,
        "suggested_tol": profile.suggested_tolerance,
        "norm": profile.norm.name(),
        "notes": profile.notes.to_json(),
    });
}
