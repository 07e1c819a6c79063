//! The fit report of measured data: coefficients and roots with their errors, and the tests.

use gcrd_ore::{Operator, Parts, Polynomial};
use gcrd_solve::{Answer, Rejection, Root, Statistics, typed};
use serde_json::{Value, json};

use super::item::{Item, Role, implement};
use super::printer::Printer;
use super::view::Section;
use crate::json::ToJson;

/// Roots cost the cube of their number, and beyond this many that would outweigh the search.
const MOST_ROOTS: usize = 200;

/// Values between these powers of ten are written without an exponent.
const PLAIN_DECADES: std::ops::Range<i32> = -3..6;

/// The roots of a factor with constant coefficients, unless they are too many.
pub(crate) fn roots<T: Parts, P>(answer: &Answer<T, P>) -> Option<Vec<Root>> {
    let is_few = answer.gcrd.up_to_phase().order() <= MOST_ROOTS;
    is_few.then(|| typed::characteristic_roots(&answer.gcrd, answer.statistics.as_ref()))?
}

implement! {
    ToJson::to_json -> Value;
    Root: root => json!({"re": root.re, "im": root.im, "error": root.error(), "covariance": root.covariance});
    Rejection: test => json!({"order": test.order, "chi2": test.chi2, "dof": test.dof, "p_value": test.p_value});
    Statistics: statistics => json!({
        "chi2": statistics.chi2,
        "dof": statistics.dof,
        "p_value": statistics.p_value,
        "errors": statistics.errors,
        "covariance": statistics.covariance,
        "next": statistics.next.as_ref().map(Rejection::to_json),
    });
}

/// The JSON of the `statistics` of a factor in this `role`. The errors of a polynomial are one list, as it is itself.
pub(crate) fn to_json(statistics: &Statistics, role: Role) -> Value {
    let mut value = statistics.to_json();
    if role == Role::Polynomial {
        value["errors"] = statistics.errors.concat().into();
    }
    value
}

impl Printer<'_> {
    /// Prints the statistics of the view's factor, if it has any. Its `measure` is "order" or "degree".
    pub(crate) fn fit_report(&mut self, measure: &str) {
        let view = self.view;
        let Some(&Item::Statistics(statistics, factor, role)) =
            view.get(Section::Rounded, "statistics")
        else {
            return;
        };
        if factor.order() > 0 {
            let roots = match view.get(Section::Rounded, "roots") {
                Some(Item::Roots(roots)) => roots(),
                _ => None,
            };
            self.estimates(
                factor,
                statistics,
                role,
                roots.as_deref().map(|roots| ("Roots", roots)),
            );
            self.line(format!(
                "Test: {}.",
                test(statistics.chi2, statistics.dof, statistics.p_value)
            ));
        }
        if let Some(Rejection { order, chi2, dof, p_value, .. }) = statistics.next {
            self.line(format!(
                "Rejected: the nearest factor found of {measure} {order}, with {}.",
                test(chi2, dof, p_value)
            ));
        }
    }

    /// Prints the coefficients of `operator` with their errors, and any `roots` under their title.
    pub(crate) fn estimates(
        &mut self,
        operator: &Operator,
        statistics: &Statistics,
        role: Role,
        roots: Option<(&str, &[Root])>,
    ) {
        let coefficients = self.coefficients_with_errors(operator, &statistics.errors, role);
        self.lines("Coefficients, with standard errors to first order", coefficients);
        if let Some((title, roots)) = roots {
            self.lines(
                title,
                roots.iter().filter(|root| root.im >= 0.0).map(root_with_error).collect(),
            );
        }
    }

    /// One line for each coefficient that is not fixed at zero, from the highest term down.
    fn coefficients_with_errors(
        &self,
        factor: &Operator,
        errors: &[Vec<f64>],
        role: Role,
    ) -> Vec<String> {
        let term = |i: usize, j: usize| match role {
            Role::Operator => self.writer.operator(&Operator::monomial(i, j)),
            _ => self.writer.polynomial(&Polynomial::new([vec![0.0; i], vec![1.0]].concat())),
        };
        let places = errors
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &error)| (i, j, error)));
        let shown =
            places.rev().filter(|&(i, j, error)| error > 0.0 || factor.coefficient(i, j) != 0.0);
        let lines: Vec<(String, String)> = shown
            .map(|(i, j, error)| (term(i, j), with_error(factor.coefficient(i, j), error)))
            .collect();
        let width = lines.iter().map(|(term, _)| term.chars().count()).max().unwrap_or(0);
        lines.iter().map(|(term, value)| format!("{term:<width$}  {value}")).collect()
    }
}

/// The outcome of a test, in words.
pub(crate) fn test(chi2: f64, dof: usize, p_value: f64) -> String {
    let degrees = if dof == 1 { "degree" } else { "degrees" };
    format!(
        "chi2 = {} on {dof} {degrees} of freedom, p = {}",
        significant(chi2, 3),
        significant(p_value, 2)
    )
}

/// A root, or with its conjugate a pair of them.
fn root_with_error(root: &Root) -> String {
    let Some([[of_re, _], [_, of_im]]) = root.covariance else {
        return format!(
            "{}, a multiple root without an error of first order",
            significant(root.re, 7)
        );
    };
    match root.im {
        0.0 => with_error(root.re, of_re.sqrt()),
        _ => format!(
            "({}) + ({})*i, and its conjugate",
            with_error(root.re, of_re.sqrt()),
            with_error(root.im, of_im.sqrt())
        ),
    }
}

/// `value` with its `error`.
pub(crate) fn with_error(value: f64, error: f64) -> String {
    if error == 0.0 {
        return format!("{value} (fixed)");
    }
    format!("{} +/- {}", rounded(value, error), significant(error, 2))
}

/// `value` to the place of the second digit of its `error`.
pub(crate) fn rounded(value: f64, error: f64) -> String {
    significant(value, (decade(value) - decade(error) + 2).clamp(1, 17))
}

/// `value` to this many significant `digits`.
pub(crate) fn significant(value: f64, digits: i32) -> String {
    match decade(value) {
        _ if value == 0.0 => "0".to_owned(),
        decade if PLAIN_DECADES.contains(&decade) => {
            format!("{value:.*}", (digits - 1 - decade).max(0) as usize)
        }
        _ => format!("{value:.*e}", digits as usize - 1),
    }
}

/// The power of ten of the first digit, within the range of doubles.
fn decade(value: f64) -> i32 {
    value.abs().clamp(f64::MIN_POSITIVE, f64::MAX).log10().floor() as i32
}
