//! `gcrd profile`.

use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, Norm, Profile, ProfileEntry, Statistics, typed};
use serde_json::{Value, json};

use crate::command::{Command, Count, DISTANCE, MEASURED, PAPER, Takes};
use crate::json::ToJson;
use crate::output::claims::rounded_down;
use crate::output::hint::has_cancellation;
use crate::output::item::{AsItem, implement};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported};
use crate::output::statistics::significant;
use crate::output::view::View;
use crate::task::{Denominators, Task};

pub(crate) const PROFILE: Command = Command {
    name: "profile",
    about: "For each order, how far the operators are from a GCRD: helps to choose --tol",
    count: Count::TwoOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[DISTANCE, MEASURED, &["nearest", "explain"]],
    refuses: PAPER,
    in_doubles,
    exactly: None,
    complex: None,
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Ok(Box::new(typed::profile(inputs, &task.options())?))
}

impl Report for Profile {
    fn view(&self) -> View<'_> {
        let mut view = View::new(|printer| layout(self, printer))
            .with_json("entries", self.entries.to_json())
            .with_json("widest_gap", self.widest_gap)
            .with_json("suggested_tol", self.suggested_tolerance)
            .with("norm", self.norm.item())
            .with_notes(&self.notes);
        // An answer also stands in the entries of lower orders, but its steps count once.
        for ProfileEntry { order, nearest, .. } in &self.entries {
            let answer = nearest.iter().filter(|answer| answer.order() == *order);
            view.steps.extend(answer.flat_map(|answer| answer.steps.iter().flatten()));
        }
        view
    }

    fn profile(&self) -> Option<&Profile> {
        Some(self)
    }
}

implement! {
    ToJson::to_json -> Value;
    Profile: profile => profile.view().to_json();
    ProfileEntry: entry => json!({
        "order": entry.order,
        "lower_bound": entry.lower_bound,
        "distance": entry.distance(),
        "nearest": entry.nearest.as_ref().map(Answer::to_json),
    });
}

fn layout(profile: &Profile, printer: &mut Printer<'_>) {
    printer
        .line(format!("Distance to a GCRD of at least each order ({} norm):", profile.norm.name()));
    let statistics =
        |entry: &ProfileEntry| entry.nearest.as_ref().and_then(|answer| answer.statistics.clone());
    let is_measured = profile.entries.iter().any(|entry| statistics(entry).is_some());
    printer.line(format!(
        "order  lower bound  best found{}",
        if is_measured { "        chi2   dof   p-value" } else { "" }
    ));
    for entry in &profile.entries {
        let found =
            entry.distance().map_or("none".to_owned(), |distance| format!("{distance:.3e}"));
        let is_before_gap = profile.widest_gap == Some(entry.order);
        let mark = if is_before_gap { "  <- the widest gap follows" } else { "" };
        let bound = rounded_down(entry.lower_bound, 3);
        let test =
            statistics(entry).map_or(String::new(), |Statistics { chi2, dof, p_value, .. }| {
                format!("  {:>10}  {dof:>4}  {:>8}", significant(chi2, 3), significant(p_value, 2))
            });
        printer.line(format!("{:>5}  {bound:>11}  {found:>10}{test}{mark}", entry.order));
    }
    if let (Some(order), Some(tolerance)) = (profile.widest_gap, profile.suggested_tolerance) {
        let flags = if has_cancellation(&profile.notes) {
            format!("--digits {}", (5.0 / tolerance).log10().round())
        } else if profile.norm == Norm::Weighted {
            format!("--tol {tolerance:.2e} with the same --uncertainties")
        } else {
            format!("--tol {tolerance:.2e} --norm {}", profile.norm.name())
        };
        printer.line(format!("For order {order}, use {flags}."));
    } else if is_measured {
        printer.line("`find` takes the highest order whose p-value is at least --level.");
    } else if !profile.entries.iter().any(|entry| entry.is_near) {
        printer.line("No factor was found near these operators, so no tolerance is suggested.");
    }
}
