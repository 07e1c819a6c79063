//! `gcrd find` and `gcrd profile`.

use std::path::Path;
use std::time::{Duration, Instant};

use gcrd::json::ToJson;
use gcrd::{Answer, Note, Operator, Options, Profile};

use crate::arguments::Task;
use crate::failure::Failure;
use crate::plot;
use crate::printer::Printer;

/// The most time spent on looking beyond the tolerance, for the sake of a hint.
const HINT_TIME: Duration = Duration::from_secs(2);

pub(crate) fn find(task: &Task) -> Result<(), Failure> {
    let (options, document) = (task.options()?, task.input.read()?);
    let (printer, start) = (Printer::new(&task.output, &document), Instant::now());
    let answer = gcrd::find(document.operators(), &options)?;
    printer.finish(
        || answer.to_json(),
        |printer| {
            printer.answer(&answer);
            if answer.order() == 0
                && task.order.is_none()
                && !answer.notes.contains(&Note::Interrupted)
            {
                let time = task.timeout.map_or(HINT_TIME, |timeout| {
                    timeout.saturating_sub(start.elapsed()).min(HINT_TIME)
                });
                hint(printer, task, document.operators(), options.with_timeout(time));
            }
        },
    )
}

/// Says how far the nearest factor is, and which flags would give it.
fn hint(printer: &mut Printer<'_>, task: &Task, operators: &[Operator], options: Options) {
    let profile = gcrd::profile(operators, &options.with_method(gcrd::Method::Certified));
    let Some(nearest) =
        profile.ok().and_then(|profile| profile.entries.into_iter().next()?.nearest)
    else {
        return;
    };
    let Answer { distance, norm, .. } = nearest;
    printer.round_for(norm, distance);
    printer.line(format!(
        "The nearest common factor found is {}, at distance {distance:.3e} ({} norm).",
        printer.operator(&nearest.gcrd),
        norm.name()
    ));
    let instead =
        if task.digits.is_some() { " --norm coefficientwise in place of --digits" } else { "" };
    // The margin outweighs the rounding to two digits.
    printer.line(format!("To get it, use --tol {:.1e}{instead}.", 1.1 * distance));
}

pub(crate) fn profile(task: &Task, svg: Option<&Path>) -> Result<(), Failure> {
    task.refuse_goal("profile")?;
    let (options, document) = (task.options()?, task.input.read()?);
    let printer = Printer::new(&task.output, &document);
    let profile = gcrd::profile(document.operators(), &options)?;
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
        printer
            .line(format!("{:>5}  {:>11.3e}  {found:>10}{mark}", entry.order, entry.lower_bound));
    }
    if let (Some(order), Some(tolerance)) = (profile.widest_gap, profile.suggested_tolerance) {
        printer.line(format!(
            "For order {order}, use --tol {tolerance:.2e} --norm {}.",
            profile.norm.name()
        ));
    }
    printer.notes.extend_from_slice(&profile.notes);
}
