//! The hint where nothing lies within the tolerance: how far the nearest factor is, and which flags
//! would give it.

use std::time::Duration;

use gcrd_ore::{Operator, Polynomial};
use gcrd_solve::{Answer, Method, Norm, Note, Options, Proof, Status};

use super::printer::Printer;
use crate::Settings;
use crate::task::Task;

/// The most time spent on looking beyond the tolerance, for the sake of a hint.
const HINT_TIME: Duration = Duration::from_secs(2);

/// An undecided search has had its time, and a second one seldom does better.
const HINT_TIME_IF_UNDECIDED: Duration = Duration::from_millis(400);

/// A tolerance is advised this far above a distance, which outweighs its rounding to two digits.
const HINT_MARGIN: f64 = 1.1;

/// A distance is seldom more than this many times its verified bound.
const OVER_BOUND: f64 = 1e6;

/// A leading coefficient below this share of its operator stands for a factor at infinity.
const VANISHING_LEAD: f64 = 1e-6;

pub(crate) struct Hint {
    nearest: Answer,
    flags: Option<String>,
    /// Whether the operators are polynomials read in D.
    is_polynomial: bool,
}

impl Hint {
    /// Looks beyond the tolerance, if the search that was `tried` ran to its end and found nothing.
    pub(crate) fn seek(task: &Task, tried: &Answer, is_polynomial: bool) -> Option<Self> {
        if tried.order() > 0
            || task.settings.order.is_some()
            || tried.notes.contains(&Note::Interrupted)
        {
            return None;
        }
        let operators = task.doubles().ok()?;
        let polynomials: Vec<_> = operators.iter().map(Operator::leading).collect();
        let most =
            if tried.status == Status::Undecided { HINT_TIME_IF_UNDECIDED } else { HINT_TIME };
        let time = task.time_left().map_or(most, |left| left.min(most));
        let options = task
            .options()
            .with_timeout(time / 2)
            .with_recognize(false)
            .with_proof(Proof::None)
            .with_method(Method::Certified);
        let profile = match is_polynomial {
            true => gcrd_solve::polynomial_profile(&polynomials, &options),
            false => gcrd_solve::profile(&operators, &options),
        };
        let mut found = profile.ok()?.entries.into_iter().filter_map(|entry| entry.nearest);
        let mut nearest = found.find(|answer| !is_at_infinity(answer))?;

        let search = |options: &Options| match is_polynomial {
            true => gcrd_solve::polynomial_gcd(&polynomials, options).map(|found| found.answer),
            false => gcrd_solve::find(&operators, options),
        };
        // Doubles cannot tell how far below their rounding the factor lies, but the bound is near it.
        let above_bound = tried.next_order_bound.map(|bound| OVER_BOUND * bound);
        let closer = above_bound
            .filter(|&own| own > 0.0 && own < nearest.distance && task.settings.is_long());
        if let Some(Ok(long)) = closer.map(|own| search(&options.clone().with_tolerance(own)))
            && long.order() > 0
        {
            nearest = long;
        }
        let tolerance = HINT_MARGIN * nearest.distance;
        let advised = search(&options.with_tolerance(tolerance));
        let flags = advice(&task.settings, tried, &nearest, tolerance);
        // Some notes speak of the tolerance, so they come from the search that is advised.
        if let Some(advised) = advised.ok().filter(|answer| answer.order() == nearest.order()) {
            nearest.notes = advised.notes;
        }
        nearest.notes.retain(|note| *note != Note::Interrupted && !tried.notes.contains(note));
        Some(Self { nearest, flags, is_polynomial })
    }

    pub(crate) fn notes(&self) -> &[Note] {
        &self.nearest.notes
    }

    pub(crate) fn describe(&self, printer: &mut Printer<'_>) {
        let Answer { distance, norm, ref gcrd, .. } = self.nearest;
        printer.round_for(norm, distance);
        let factor = match self.is_polynomial {
            true => printer.polynomial(&Polynomial::new(
                (0..=gcrd.order()).map(|i| gcrd.coefficient(i, 0)).collect(),
            )),
            false => printer.operator(gcrd),
        };
        printer.line(format!(
            "The nearest common factor found is {factor}, at distance {distance:.3e} ({} norm).",
            norm.name()
        ));
        if let Some(flags) = &self.flags {
            printer.line(format!("To get it, use {flags}."));
        }
    }
}

/// A normwise change can always make the leading coefficients vanish, which tells nothing.
fn is_at_infinity(answer: &Answer) -> bool {
    let has_no_lead = answer.gcrd.leading().norm() < VANISHING_LEAD * answer.gcrd.norm();
    answer.notes.contains(&Note::InfimumNotAttained)
        || answer.norm != Norm::Coefficientwise && has_no_lead
}

fn advice(settings: &Settings, tried: &Answer, nearest: &Answer, tolerance: f64) -> Option<String> {
    let tried_tolerance = tried.tolerance.unwrap_or(0.0);
    if has_cancellation(&nearest.notes) {
        let digits = (5.0 / nearest.distance).log10().floor();
        return (digits >= 1.0 && nearest.distance > tried_tolerance)
            .then(|| format!("--digits {digits}"));
    }
    let (flag, goal) = if nearest.distance > tried_tolerance {
        ("--tol", format!("{tolerance:.1e}"))
    } else {
        ("--order", nearest.order().to_string())
    };
    let method = if settings.is_svd() { " --method certified" } else { "" };
    let instead = match (settings.digits, settings.tol) {
        (Some(_), _) => " --norm coefficientwise in place of --digits",
        (_, Some(_)) if flag == "--order" => " in place of --tol",
        _ if settings.exact => " in place of --exact",
        _ => "",
    };
    Some(format!("{flag} {goal}{method}{instead}"))
}

/// Distances that are relative to typed terms can be asked for by `--digits` alone.
pub(crate) fn has_cancellation(notes: &[Note]) -> bool {
    notes.iter().any(|note| matches!(note, Note::Cancellation(_)))
}
