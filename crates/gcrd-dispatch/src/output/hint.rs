//! The hint where nothing lies within the tolerance: how far the nearest factor is, and which flags
//! would give it.

use gcrd_ore::Polynomial;
use gcrd_solve::{Answer, Method, Norm, Note, Options, Proof, Status, typed};

use super::printer::Printer;
use crate::Settings;
use crate::output::item::AsEntry;
use crate::task::Task;

/// The most work for looking beyond the tolerance, in floating-point operations: under a second.
const HINT_WORK: f64 = 1e10;

/// An undecided search has had its work, and a second one seldom does better.
const HINT_WORK_IF_UNDECIDED: f64 = 2e9;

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
        let was_interrupted = tried.notes.contains(&Note::Interrupted);
        if tried.order() > 0
            || task.settings.order.is_some()
            || was_interrupted
            || tried.statistics.is_some()
        {
            return None;
        }
        let inputs = task.inputs().ok()?;
        let work =
            if tried.status == Status::Undecided { HINT_WORK_IF_UNDECIDED } else { HINT_WORK };
        let plain = |options: Options| {
            options.with_recognize(false).with_proof(Proof::None).with_method(Method::Certified)
        };
        let limited = plain(task.options()).with_work_limit(work);
        let profile = match is_polynomial {
            true => typed::polynomial_profile(&inputs, &limited),
            false => typed::profile(&inputs, &limited),
        };
        let near = profile.ok()?.entries.into_iter().filter(|entry| entry.is_near);
        let mut nearest =
            near.filter_map(|entry| entry.nearest).find(|answer| !is_at_infinity(answer))?;

        let search = |options: &Options| {
            let found = match is_polynomial {
                true => typed::polynomial_gcd(&inputs, options).map(|found| found.answer),
                false => typed::find(&inputs, options),
            };
            found.ok().filter(|answer| answer.order() > 0 && !is_at_infinity(answer))
        };
        let advised =
            |goal: Goal| search(&plain(task.options_for(&goal.in_place_of(&task.settings)).ok()?));
        // Doubles cannot tell how far below their rounding the factor lies, but the bound is near it.
        let above_bound = tried.next_order_bound.map(|bound| OVER_BOUND * bound);
        let closer = above_bound
            .filter(|&radius| radius > 0.0 && radius < nearest.distance && task.settings.is_long());
        nearest = closer.and_then(|radius| advised(Goal::Tolerance(radius))).unwrap_or(nearest);

        // The factor that is shown is the one that the flags give.
        let followed =
            Goal::of(tried, &nearest).into_iter().find_map(|goal| Some((goal, advised(goal)?)));
        let flags = followed.as_ref().map(|(goal, _)| goal.flags(&task.settings));
        let mut nearest = followed.map_or(nearest, |(_, answer)| answer);
        nearest.notes.retain(|note| *note != Note::Interrupted && !tried.notes.contains(note));
        Some(Self { nearest, flags, is_polynomial })
    }

    pub(crate) fn notes(&self) -> &[Note] {
        &self.nearest.notes
    }

    pub(crate) fn describe(&self, printer: &mut Printer<'_>) {
        let Answer { distance, norm, ref gcrd, .. } = self.nearest;
        printer.round_for(norm, Some(distance));
        let polynomial =
            Polynomial::new((0..=gcrd.order()).map(|i| gcrd.coefficient(i, 0)).collect());
        let entry = if self.is_polynomial { polynomial.entry() } else { gcrd.entry() };
        let factor = printer.write(&entry, &printer.writer);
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

/// What a hint advises to ask for.
#[derive(Clone, Copy)]
enum Goal {
    Tolerance(f64),
    Order(usize),
    Digits(u32),
}

impl Goal {
    /// The goals that may give `nearest`, the better first.
    fn of(tried: &Answer, nearest: &Answer) -> Vec<Self> {
        let is_beyond = nearest.distance > tried.tolerance.unwrap_or(0.0);
        if has_cancellation(&nearest.notes) {
            let digits = (5.0 / nearest.distance).log10().floor();
            return Vec::from_iter(
                (digits >= 1.0 && is_beyond).then_some(Self::Digits(digits as u32)),
            );
        }
        let printed = format!("{:.1e}", HINT_MARGIN * nearest.distance).parse().ok();
        let tolerance = printed.filter(|_| is_beyond).map(Self::Tolerance);
        tolerance.into_iter().chain([Self::Order(nearest.order())]).collect()
    }

    fn in_place_of(self, given: &Settings) -> Settings {
        let norm = given.norm.clone().or(given.digits.map(|_| Norm::Coefficientwise.name().into()));
        let open = Settings { tol: None, digits: None, exact: false, norm, ..given.clone() };
        match self {
            Self::Tolerance(tolerance) => Settings { tol: Some(tolerance), ..open },
            Self::Order(order) => Settings { order: Some(order), ..open },
            Self::Digits(digits) => Settings { digits: Some(digits), ..open },
        }
    }

    fn flags(self, given: &Settings) -> String {
        let goal = match self {
            Self::Digits(digits) => return format!("--digits {digits}"),
            Self::Tolerance(tolerance) => format!("--tol {tolerance:.1e}"),
            Self::Order(order) => format!("--order {order}"),
        };
        let method = if given.is_svd() { " --method certified" } else { "" };
        let instead = match (given.digits, given.tol) {
            (Some(_), _) => " --norm coefficientwise in place of --digits",
            (_, Some(_)) if matches!(self, Self::Order(_)) => " in place of --tol",
            _ if given.exact => " in place of --exact",
            _ => "",
        };
        format!("{goal}{method}{instead}")
    }
}

/// Distances that are relative to typed terms can be asked for by `--digits` alone.
pub(crate) fn has_cancellation(notes: &[Note]) -> bool {
    notes.iter().any(|note| matches!(note, Note::Cancellation(_)))
}
