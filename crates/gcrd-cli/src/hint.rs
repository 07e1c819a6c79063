//! What `gcrd find` adds where nothing lies within the tolerance.

use std::time::{Duration, Instant};

use gcrd::{Answer, Norm, Note, Status};

use crate::arguments::Task;
use crate::input::Data;
use crate::printer::Printer;

/// The most time spent on looking beyond the tolerance, for the sake of a hint.
const HINT_TIME: Duration = Duration::from_secs(2);

/// An undecided search has had its time, and a second one seldom does better.
const HINT_TIME_IF_UNDECIDED: Duration = Duration::from_millis(400);

/// A tolerance is advised this far above a distance, which outweighs its rounding to two digits.
const HINT_MARGIN: f64 = 1.1;

/// A leading coefficient below this share of its operator stands for a factor at infinity.
const VANISHING_LEAD: f64 = 1e-6;

/// Says how far the nearest factor is, and which flags would give it. The search that `tried` came
/// from began at `start`.
pub(crate) fn hint(
    printer: &mut Printer<'_>,
    task: &Task,
    data: &Data,
    tried: &Answer,
    start: Instant,
) {
    let is_wanted =
        tried.order() == 0 && task.order.is_none() && !tried.notes.contains(&Note::Interrupted);
    let (true, Ok(operators)) = (is_wanted, data.floats()) else { return };
    let most = if tried.status == Status::Undecided { HINT_TIME_IF_UNDECIDED } else { HINT_TIME };
    let time = task.timeout.map_or(most, |timeout| timeout.saturating_sub(start.elapsed()));
    let options = data.options.clone().with_timeout(time.min(most) / 2).with_recognize(false);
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
        _ if task.input.exact => " in place of --exact",
        _ => "",
    };
    Some(format!("{flag} {goal}{method}{instead}"))
}

/// Distances that are relative to typed terms can be asked for by `--digits` alone.
pub(crate) fn has_cancellation(notes: &[Note]) -> bool {
    notes.iter().any(|note| matches!(note, Note::Cancellation(_)))
}
