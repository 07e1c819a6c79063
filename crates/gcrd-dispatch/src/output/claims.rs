//! The sentences that say what a result proves, and what it does not.

use gcrd_solve::Status;

use super::printer::Printer;
use crate::output::printer::Over;

impl Printer<'_> {
    /// Whether the identities hold exactly, and their residual: that of the long numbers, or else of the doubles.
    pub(crate) fn check(&self) -> (bool, f64) {
        let of_doubles = (false, self.view.number("residual").unwrap_or(0.0));
        self.view.accuracy.map_or(of_doubles, |accuracy| (accuracy.is_exact, accuracy.residual))
    }

    /// The order or the degree of the result, which `measure` names.
    pub(crate) fn size(&self, measure: &str) -> usize {
        self.view.number(measure).unwrap_or(0.0) as usize
    }

    /// Prints how well a result holds that is one identity.
    pub(crate) fn identity_claims(&mut self) {
        let (is_exact, residual) = self.check();
        let status = self.view.status().map(|status| format!(" ({})", status.name()));
        self.line(format!("Residual: {residual:.1e}{}", status.unwrap_or_default()));
        if is_exact && self.is_precise() {
            self.line("Proved: the identity holds exactly.");
        } else if is_exact {
            self.line(
                "Proved: the identity holds exactly for numbers near these; --precise prints them.",
            );
        }
    }

    /// Prints what a search for a common factor established. Its `measure` is "order" or "degree".
    pub(crate) fn search_claims(&mut self, measure: &str) {
        let (view, size, (is_exact, residual)) = (self.view, self.size(measure), self.check());
        let factor = format!("factor of {measure} {size}");
        if view.is_exact() {
            return self.line(exact_claim(measure, size));
        }
        let (bound, tolerance) = (view.number("next_order_bound"), view.number("tol"));
        let within = tolerance
            .map(|tolerance| format!(" within {tolerance:e} ({} norm)", view.norm().name()));
        let place = if within.is_some() { "within the tolerance" } else { "at this distance" };
        let (within, is_found) = (within.unwrap_or_default(), view.status() == Some(Status::Found));
        self.line(match view.status() {
            _ if is_found && !is_exact => format!(
                "Checked: the nearby inputs share this {factor} to rounding \
                 (residual {residual:.1e})."
            ),
            _ if is_found && self.is_precise() => {
                format!("Proved: the nearby inputs share this {factor} exactly.")
            }
            _ if is_found => {
                format!("Proved: inputs {place} share a {factor} exactly; --precise prints them.")
            }
            Some(Status::Coprime) => format!("Proved: there is no common factor{within}."),
            Some(Status::Estimated) => {
                format!("Not proved: this is an estimate, with residual {residual:.1e}.")
            }
            _ => format!("Undecided: no common factor was found{within}, and none was excluded."),
        });
        if let Some((bound, distance)) = view.number("lower_bound").zip(view.number("distance")) {
            self.line(nearest_claim(bound, distance));
        }
        match bound {
            None => self.line(format!("Proved: no higher {measure} is possible.")),
            Some(_) if is_found && bound <= tolerance => self.line(format!(
                "Not proved: a factor of higher {measure} was not found{within}, \
                 but is not excluded."
            )),
            Some(bound) if bound > 0.0 => {
                let (next, shown) = (size + 1, rounded_down(bound, 2));
                self.line(format!(
                    "Proved: a factor of {measure} {next} or more is at least {shown} away."
                ));
            }
            Some(_) => {}
        }
    }

    /// Says so if the factor of this `kind` was to be recognized, and was not.
    pub(crate) fn recognition_claim(&mut self, kind: &str) {
        let is_due = self.task.settings.recognize && self.view.status() == Some(Status::Found);
        if is_due && self.written("recognized", Over::Nothing).is_empty() && !self.view.is_exact() {
            self.line(format!("No {kind} with small integer coefficients was recognized."));
        }
    }
}

/// The claim of a lower `bound` beside an answer at this `distance`. Both of its figures are rounded down.
fn nearest_claim(bound: f64, distance: f64) -> String {
    if distance == 0.0 {
        return "Proved: no inputs with such a factor are nearer, since the distance is 0."
            .to_owned();
    }
    if bound == 0.0 {
        return "Not proved: inputs with such a factor may lie far nearer.".to_owned();
    }
    let (shown, percent) = (rounded_down(bound, 3), (1e3 * bound / distance).floor() / 10.0);
    format!(
        "Proved: no inputs with such a factor are nearer than {shown}, which is {percent}% of the distance."
    )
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
