//! The result of `product`, `adjoint` and `convert`: one operator, perhaps over a denominator.

use gcrd_ore::{Algebra, ComplexOperator};
use gcrd_solve::exact::Exact;
use gcrd_solve::{Checked, exact, typed};
use serde_json::Value;

use crate::input::fraction::Fraction;
use crate::output::item::{AsEntry, AsItem, Item, Numbers, Role};
use crate::output::printer::Over;
use crate::output::report::{Report, Reported, reports};
use crate::output::view::{Section, View, Viewer};
use crate::task::Task;

/// `denominator`⁻¹·`numerator`.
pub(super) struct Computed {
    /// The label of the result in text.
    name: &'static str,
    numerator: Box<dyn Report>,
    denominator: exact::ComplexOperator,
    algebra: Algebra,
    is_complex: bool,
}

/// The arithmetic in which a fraction is reported.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arithmetic {
    Exact,
    /// Decimals were computed with as the fractions that they spell, and the result is rounded once.
    Doubles,
}

impl Computed {
    /// The report of an operator without a denominator, in this `algebra`.
    pub(super) fn of_operator(
        name: &'static str,
        task: &Task,
        algebra: Algebra,
        numerator: Box<dyn Report>,
    ) -> Reported {
        let denominator = exact::Operator::one().into();
        Ok(Box::new(Self { name, numerator, denominator, algebra, is_complex: task.is_complex }))
    }

    pub(super) fn of_fraction(
        name: &'static str,
        task: &Task,
        fraction: Fraction,
        arithmetic: Arithmetic,
    ) -> Reported {
        let (Fraction { numerator, denominator }, options) = (fraction, &task.options());
        if arithmetic == Arithmetic::Doubles && denominator.to_floats().is_none() {
            return Err(gcrd_solve::Error::OutOfRange.into());
        }
        // A product of one factor holds it to the limits, and gives its rounded form.
        let numerator = match task.is_complex {
            true => reported(typed::complex::exact_product(&[numerator], options)?, arithmetic)?,
            false => reported(exact::product(&[numerator.into_parts().0], options)?, arithmetic)?,
        };
        Ok(Box::new(Self {
            name,
            numerator,
            denominator,
            algebra: task.algebra,
            is_complex: task.is_complex,
        }))
    }
}

/// An exact result, or only its rounded form.
pub(super) fn reported<E, R: Report + 'static>(
    found: Exact<E, R>,
    arithmetic: Arithmetic,
) -> Reported
where
    Exact<E, R>: Report + 'static,
{
    if arithmetic == Arithmetic::Exact {
        return Ok(Box::new(found));
    }
    let fits = found.notes.is_empty();
    Ok(Box::new(found.rounded.filter(|_| fits).ok_or(gcrd_solve::Error::OutOfRange)?))
}

impl Report for Computed {
    fn view<'a>(&'a self) -> View<'a> {
        let mut view = self.numerator.view();
        if let degree @ 1.. = self.denominator.degree() {
            let remark = "on its left, which the field `operator` leaves out";
            view.notes.push(format!("the result has a denominator of degree {degree} {remark}"));
        }
        let polynomial = |numbers: Numbers<'a>| Item::One(numbers.into()).in_role(Role::Polynomial);
        let doubles = self
            .denominator
            .to_floats()
            .map(|doubles| Numbers::of_doubles(doubles, self.is_complex));
        let exact =
            view.is_exact().then(|| Numbers::of_fractions(&self.denominator, self.is_complex));
        let view = view.with("denominator", doubles.map_or(Item::Json(Value::Null), polynomial));
        let mut view = view
            .with_all(Section::Exact, exact.map(|numbers| ("denominator", polynomial(numbers))));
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

reports!(view: Checked<ComplexOperator>, exact::ComplexOperator);
reports!(view: Checked, exact::Operator);

fn view<E: AsEntry, T: AsEntry>(viewer: Viewer<'_, E, Checked<T>>) -> View<'_> {
    let residual = viewer.rounded.map_or(0.0, |checked| checked.residual);
    let viewer = viewer.field("operator", |checked| &checked.operator);
    let viewer = viewer.with("residual", Item::Json(residual.into()));
    viewer.notes(|_| &[]).exact(|exact| [("operator", exact.item())]).view
}
