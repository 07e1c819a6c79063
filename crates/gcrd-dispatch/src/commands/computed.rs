//! The result of `product`, `adjoint` and `convert`: one operator, perhaps over a denominator.

use gcrd_ore::{Algebra, Operator};
use gcrd_solve::exact::Exact;
use gcrd_solve::{Checked, exact};
use serde_json::{Value, json};

use crate::Error;
use crate::input::fraction::Fraction;
use crate::json::forms::{ToJson, exact_polynomial, json_forms};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported, sentences};
use crate::task::Task;

/// `denominator`⁻¹·`numerator`.
pub(super) struct Computed {
    /// What text calls it.
    name: &'static str,
    numerator: Numerator,
    denominator: exact::Operator,
    algebra: Algebra,
}

enum Numerator {
    Exact(Exact<exact::Operator, Checked>),
    Rounded(Checked),
}

impl Computed {
    pub(super) fn in_doubles(name: &'static str, task: &Task, found: Checked) -> Self {
        Self {
            name,
            numerator: Numerator::Rounded(found),
            denominator: exact::Operator::one(),
            algebra: task.algebra,
        }
    }

    pub(super) fn exactly(
        name: &'static str,
        algebra: Algebra,
        found: Exact<exact::Operator, Checked>,
    ) -> Self {
        Self {
            name,
            numerator: Numerator::Exact(found),
            denominator: exact::Operator::one(),
            algebra,
        }
    }

    pub(super) fn of_fraction(
        name: &'static str,
        task: &Task,
        fraction: Fraction,
    ) -> Result<Self, Error> {
        // A product of one factor holds it to the limits, and gives its rounded form.
        let numerator = exact::product(&[fraction.numerator], &task.options())?;
        Ok(Self {
            denominator: fraction.denominator,
            ..Self::exactly(name, task.algebra, numerator)
        })
    }

    /// For decimals that were computed with as the fractions that they spell.
    pub(super) fn rounded_once(self) -> Reported {
        let Numerator::Exact(found) = self.numerator else { return Ok(Box::new(self)) };
        let fits = found.notes.is_empty() && self.denominator.to_floats().is_some();
        let rounded = found.rounded.filter(|_| fits).ok_or(gcrd_solve::Error::OutOfRange)?;
        Ok(Box::new(Self { numerator: Numerator::Rounded(rounded), ..self }))
    }
}

impl Report for Computed {
    fn describe(&self, printer: &mut Printer<'_>) {
        let written = match &self.numerator {
            Numerator::Exact(found) => printer.exact_fraction(&found.exact, &self.denominator),
            Numerator::Rounded(found) => {
                let denominator = self.denominator.to_floats().unwrap_or_else(Operator::one);
                printer.fraction(&found.operator, &denominator.leading())
            }
        };
        printer.line(format!("{}: {written}", self.name));
        // An operator of the other ring has no check of its own.
        if let (Numerator::Rounded(found), true) =
            (&self.numerator, self.algebra == printer.task.algebra)
        {
            printer.line(format!("Residual: {:.1e}", found.residual));
        }
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = match &self.numerator {
            Numerator::Exact(found) => sentences(&found.notes),
            Numerator::Rounded(_) => Vec::new(),
        };
        if let degree @ 1.. = self.denominator.degree() {
            notes.push(format!(
                "the result has a denominator of degree {degree} on its left, which the field `operator` leaves out"
            ));
        }
        notes
    }

    fn algebra(&self) -> Option<Algebra> {
        Some(self.algebra)
    }
}

impl ToJson for Computed {
    fn to_json(&self) -> Value {
        let mut result = match &self.numerator {
            Numerator::Exact(found) => found.to_json(),
            Numerator::Rounded(found) => found.to_json(),
        };
        result["denominator"] =
            self.denominator.to_floats().map(|own| own.leading().to_json()).into();
        if let Some(exact) = result.get_mut("exact") {
            exact["denominator"] = exact_polynomial(&self.denominator);
        }
        result
    }
}

json_forms! {
    Checked: checked => json!({"operator": checked.operator.to_json(), "residual": checked.residual});
    Exact<exact::Operator, Checked>: found => json!({
        "operator": found.rounded.as_ref().map(|rounded| rounded.operator.to_json()),
        "residual": 0.0,
        "notes": found.notes.to_json(),
        "exact": {"operator": found.exact.to_json()},
    });
}
