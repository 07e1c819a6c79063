//! `gcrd find` and `gcrd profile`.

use std::path::Path;
use std::time::Instant;

use gcrd::Profile;
use gcrd::json::ToJson;

use crate::arguments::Task;
use crate::failure::Failure;
use crate::hint::{has_cancellation, hint};
use crate::printer::{Printer, rounded_down};
use crate::{exact, plot};

pub(crate) fn find(task: &Task) -> Result<(), Failure> {
    let data = task.read()?;
    let (printer, start) = (Printer::new(&task.output, &data.document), Instant::now());
    if let Some(operators) = data.exact() {
        let found = gcrd::exact::find(operators, &data.options)?;
        return printer.finish(
            || found.to_json(),
            |printer| {
                exact::gcrd(printer, &found.exact);
                found.rounded.iter().for_each(|answer| hint(printer, task, &data, answer, start));
            },
        );
    }
    let answer = gcrd::find(data.floats()?, &data.options)?;
    printer.finish(
        || answer.to_json(),
        |printer| {
            printer.answer(&answer);
            if task.recognize && answer.order() > 0 && answer.recognized.is_none() {
                printer.line("No GCRD with small integer coefficients was recognized.");
            }
            hint(printer, task, &data, &answer, start);
        },
    )
}

pub(crate) fn profile(task: &Task, svg: Option<&Path>) -> Result<(), Failure> {
    task.refuse_goal("profile")?;
    let data = task.read()?;
    let printer = Printer::new(&task.output, &data.document);
    let profile = gcrd::profile(data.floats()?, &data.options)?;
    svg.map(|path| plot::profile(&profile, path)).transpose()?;
    printer.finish(|| profile.to_json(), |printer| table(printer, &profile))
}

fn table(printer: &mut Printer<'_>, profile: &Profile) {
    printer
        .line(format!("Distance to a GCRD of at least each order ({} norm):", profile.norm.name()));
    printer.line("order  lower bound  best found");
    for entry in &profile.entries {
        let found =
            entry.distance().map_or("none".to_owned(), |distance| format!("{distance:.3e}"));
        let mark = if profile.widest_gap == Some(entry.order) {
            "  <- the widest gap follows"
        } else {
            ""
        };
        let bound = rounded_down(entry.lower_bound, 3);
        printer.line(format!("{:>5}  {bound:>11}  {found:>10}{mark}", entry.order));
    }
    if let (Some(order), Some(tolerance)) = (profile.widest_gap, profile.suggested_tolerance) {
        let flags = if has_cancellation(&profile.notes) {
            format!("--digits {}", (5.0 / tolerance).log10().round())
        } else {
            format!("--tol {tolerance:.2e} --norm {}", profile.norm.name())
        };
        printer.line(format!("For order {order}, use {flags}."));
    }
    printer.notes.extend_from_slice(&profile.notes);
    let own = profile
        .entries
        .iter()
        .filter_map(|entry| entry.nearest.as_ref().filter(|answer| answer.order() == entry.order));
    printer.steps.extend(own.flat_map(|answer| answer.steps.iter().flatten().cloned()));
}
