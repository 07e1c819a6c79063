//! The sentences that say what a search for a common factor proved, and what it did not.

use gcrd_solve::{Answer, Norm, Precise, Status};

use super::printer::Printer;

/// What a search for a common factor established.
pub(crate) struct Claims {
    pub(crate) status: Status,
    /// "order" or "degree".
    pub(crate) measure: &'static str,
    pub(crate) size: usize,
    pub(crate) check: Check,
    pub(crate) bound: Option<f64>,
    pub(crate) norm: Norm,
    pub(crate) tolerance: Option<f64>,
}

/// How well the identities of a result hold.
#[derive(Clone, Copy)]
pub(crate) struct Check {
    pub(crate) is_exact: bool,
    pub(crate) residual: f64,
}

impl Check {
    /// That of the long numbers, or else the `residual` of the doubles.
    pub(crate) fn of<T>(precise: &Option<Precise<T>>, residual: f64) -> Self {
        let of_long = |own: &Precise<T>| Self { is_exact: own.is_exact, residual: own.residual };
        precise.as_ref().map_or(Self { is_exact: false, residual }, of_long)
    }

    /// The line for a result that is one identity.
    pub(crate) fn print(self, status: Option<Status>, printer: &mut Printer<'_>) {
        let status = status.map(|own| format!(" ({})", own.name())).unwrap_or_default();
        printer.line(format!("Residual: {:.1e}{status}", self.residual));
        if self.is_exact {
            printer.line(match printer.task.settings.precise {
                true => "Proved: the identity holds exactly.",
                false => "Proved: the identity holds exactly for numbers near these; --precise prints them.",
            });
        }
    }
}

impl Claims {
    pub(crate) fn of(answer: &Answer) -> Self {
        let Answer { status, residual, next_order_bound: bound, norm, tolerance, .. } = *answer;
        let check = Check::of(&answer.precise, residual);
        Self { status, measure: "order", size: answer.order(), check, bound, norm, tolerance }
    }

    pub(crate) fn print(self, printer: &mut Printer<'_>) {
        let Self {
            status,
            measure,
            size,
            check: Check { is_exact, residual },
            bound,
            norm,
            tolerance,
        } = self;
        let within = tolerance
            .map(|tolerance| format!(" within {tolerance:e} ({} norm)", norm.name()))
            .unwrap_or_default();
        let place = if tolerance.is_some() { "within the tolerance" } else { "at this distance" };
        printer.line(match status {
            Status::Found if !is_exact => format!("Checked: the nearby inputs share this factor of {measure} {size} to rounding (residual {residual:.1e})."),
            Status::Found if printer.task.settings.precise => format!("Proved: the nearby inputs share this factor of {measure} {size} exactly."),
            Status::Found => format!("Proved: inputs {place} share a factor of {measure} {size} exactly; --precise prints them."),
            Status::Coprime => format!("Proved: there is no common factor{within}."),
            Status::Estimated => format!("Not proved: this is an estimate, with residual {residual:.1e}."),
            _ => format!("Undecided: no common factor was found{within}, and none was excluded."),
        });
        let shown = bound.map(|bound| rounded_down(bound, 2));
        match (shown, status) {
            (None, _) => printer.line(format!("Proved: no higher {measure} is possible.")),
            (Some(_), Status::Found) if tolerance.is_some() && bound <= tolerance => {
                printer.line(format!("Not proved: a factor of higher {measure} was not found{within}, but is not excluded."));
            }
            (Some(shown), _) if bound > Some(0.0) => printer.line(format!(
                "Proved: a factor of {measure} {} or more is at least {shown} away.",
                size + 1
            )),
            _ => {}
        }
    }
}

/// The claim for a common factor of this order or degree that was found exactly.
pub(crate) fn exact_claim(measure: &str, size: usize) -> String {
    match size {
        0 => "Proved: there is no common factor, in exact arithmetic.".to_owned(),
        _ => format!(
            "Proved: the inputs share this factor of {measure} {size} and none higher, in exact arithmetic."
        ),
    }
}

/// A lower bound with this many decimals that is still one.
pub(crate) fn rounded_down(bound: f64, decimals: usize) -> String {
    let whole = format!("{bound:.17e}");
    let (digits, exponent) = whole.split_once('e').unwrap_or((&whole, "0"));
    format!("{}e{exponent}", &digits[..digits.len().min(2 + decimals)])
}
