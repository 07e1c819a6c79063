//! `gcrd find` and `gcrd profile`.

use std::path::Path;
use std::time::{Duration, Instant};

use gcrd::json::ToJson;
use gcrd::{Answer, Norm, Note, Operator, Options, Profile};

use crate::arguments::Task;
use crate::failure::Failure;
use crate::plot;
use crate::printer::{Printer, rounded_down};

/// The most time spent on looking beyond the tolerance, for the sake of a hint.
const HINT_TIME: Duration = Duration::from_secs(2);

/// A tolerance is advised this far above a distance, which outweighs its rounding to two digits.
const HINT_MARGIN: f64 = 1.1;

/// A leading coefficient below this share of its operator stands for a factor at infinity.
const VANISHING_LEAD: f64 = 1e-6;

pub(crate) fn find(task: &Task) -> Result<(), Failure> {
    let (options, document) = task.read()?;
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
                hint(printer, task, &answer, document.operators(), options.with_timeout(time));
            }
        },
    )
}

/// Says how far the nearest factor is, and which flags would give it.
fn hint(
    printer: &mut Printer<'_>,
    task: &Task,
    tried: &Answer,
    operators: &[Operator],
    options: Options,
) {
    let options = options.with_method(gcrd::Method::Certified);
    let Ok(profile) = gcrd::profile(operators, &options) else {
        return;
    };
    let mut found = profile.entries.into_iter().filter_map(|entry| entry.nearest);
    let Some(nearest) = found.find(|answer| !is_at_infinity(answer)) else { return };
    let Answer { distance, norm, .. } = nearest;
    printer.round_for(norm, distance);
    printer.line(format!(
        "The nearest common factor found is {}, at distance {distance:.3e} ({} norm).",
        printer.operator(&nearest.gcrd),
        norm.name()
    ));
    if let Some(flags) = advice(task, tried, &nearest) {
        printer.line(format!("To get it, use {flags}."));
    }
    // Some notes speak of the tolerance, so they come from the search that is advised.
    let advised = gcrd::find(operators, &options.with_tolerance(HINT_MARGIN * distance));
    let nearest =
        advised.ok().filter(|answer| answer.order() == nearest.order()).unwrap_or(nearest);
    printer.notes.extend(
        nearest
            .notes
            .into_iter()
            .filter(|note| *note != Note::Interrupted && !tried.notes.contains(note)),
    );
}

/// A normwise change can always make the leading coefficients vanish, which tells nothing.
fn is_at_infinity(answer: &Answer) -> bool {
    let has_no_lead = answer.gcrd.leading().norm() < VANISHING_LEAD * answer.gcrd.norm();
    answer.notes.contains(&Note::InfimumNotAttained)
        || answer.norm != Norm::Coefficientwise && has_no_lead
}

fn advice(task: &Task, tried: &Answer, nearest: &Answer) -> Option<String> {
    let tried_tolerance = tried.tolerance.unwrap_or(0.0);
    if has_cancellation(&nearest.notes) {
        let digits = (5.0 / nearest.distance).log10().floor();
        return (digits >= 1.0 && nearest.distance > tried_tolerance)
            .then(|| format!("--digits {digits}"));
    }
    let (flag, goal) = if nearest.distance > tried_tolerance {
        ("--tol", format!("{:.1e}", HINT_MARGIN * nearest.distance))
    } else {
        ("--order", nearest.order().to_string())
    };
    let method = if task.method.as_deref() == Some("svd") { " --method certified" } else { "" };
    let instead = match (task.digits, task.tol) {
        (Some(_), _) => " --norm coefficientwise in place of --digits",
        (_, Some(_)) if flag == "--order" => " in place of --tol",
        _ => "",
    };
    Some(format!("{flag} {goal}{method}{instead}"))
}

/// Distances that are relative to typed terms can be asked for by `--digits` alone.
fn has_cancellation(notes: &[Note]) -> bool {
    notes.iter().any(|note| matches!(note, Note::Cancellation(_)))
}

pub(crate) fn profile(task: &Task, svg: Option<&Path>) -> Result<(), Failure> {
    task.refuse_goal("profile")?;
    let (options, document) = task.read()?;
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
}
