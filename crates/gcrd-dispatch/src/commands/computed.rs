//! The result of `product`, `adjoint` and `convert`: one operator, perhaps over a denominator.

use std::borrow::Cow;

use gcrd_ore::Algebra;
use gcrd_solve::exact::Exact;
use gcrd_solve::{Checked, exact};
use serde_json::Value;

use crate::Error;
use crate::input::fraction::Fraction;
use crate::output::item::{AsItem, Item, Numbers, Role};
use crate::output::printer::Over;
use crate::output::report::{Report, Reported, reports};
use crate::output::view::{Section, View, Viewer};
use crate::task::Task;

/// `denominator`⁻¹·`numerator`.
pub(super) struct Computed {
    /// The label of the result in text.
    name: &'static str,
    numerator: Numerator,
    denominator: exact::Operator,
    algebra: Algebra,
}

pub(super) enum Numerator {
    Exact(Exact<exact::Operator, Checked>),
    Rounded(Checked),
}

impl Computed {
    pub(super) fn new(name: &'static str, algebra: Algebra, numerator: Numerator) -> Self {
        Self { name, numerator, denominator: exact::Operator::one(), algebra }
    }

    pub(super) fn of_fraction(
        name: &'static str,
        task: &Task,
        fraction: Fraction,
    ) -> Result<Self, Error> {
        // A product of one factor holds it to the limits, and gives its rounded form.
        let numerator = Numerator::Exact(exact::product(&[fraction.numerator], &task.options())?);
        Ok(Self { name, numerator, denominator: fraction.denominator, algebra: task.algebra })
    }

    /// The result in doubles, for decimals that were computed with as the fractions that they spell.
    pub(super) fn rounded_once(self) -> Reported {
        let Numerator::Exact(found) = self.numerator else { return Ok(Box::new(self)) };
        let fits = found.notes.is_empty() && self.denominator.to_floats().is_some();
        let rounded = found.rounded.filter(|_| fits).ok_or(gcrd_solve::Error::OutOfRange)?;
        Ok(Box::new(Self { numerator: Numerator::Rounded(rounded), ..self }))
    }
}

impl Report for Computed {
    fn view(&self) -> View<'_> {
        let (mut view, denominator) = match &self.numerator {
            Numerator::Exact(found) => {
                (found.view(), Some(self.denominator.item().in_role(Role::Polynomial)))
            }
            Numerator::Rounded(found) => (found.view(), None),
        };
        if let degree @ 1.. = self.denominator.degree() {
            let remark = "on its left, which the field `operator` leaves out";
            view.notes.push(format!("the result has a denominator of degree {degree} {remark}"));
        }
        let doubles =
            self.denominator.to_floats().map(|doubles| Numbers::Doubles(Cow::Owned(doubles)));
        let doubles = doubles.map_or(Item::Json(Value::Null), |numbers| Item::One(numbers.into()));
        let view = view.with("denominator", doubles.in_role(Role::Polynomial));
        let mut view = view.with_all(Section::Exact, denominator.map(|item| ("denominator", item)));
        view.algebra = Some(self.algebra);
        view.layout = Box::new(|printer| {
            printer.field(self.name, "operator", Over::Field("denominator"));
            // An operator of the other ring has no check of its own.
            if !printer.view.is_exact() && self.algebra == printer.task.algebra {
                printer.identity_claims();
            }
        });
        view
    }
}

reports!(view: Checked, exact::Operator);

fn view(viewer: Viewer<'_, exact::Operator, Checked>) -> View<'_> {
    let residual = viewer.rounded.map_or(0.0, |checked| checked.residual);
    let viewer = viewer.field("operator", |checked| &checked.operator);
    let viewer = viewer.with("residual", Item::Json(residual.into()));
    viewer.notes(|_| &[]).exact(|exact| [("operator", exact.item())]).view
}
