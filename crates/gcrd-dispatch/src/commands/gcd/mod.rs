//! `gcrd gcd`.

mod response;

use std::borrow::Cow;

use gcrd_ore::Parts;
use gcrd_solve::exact::CommonDivisor;
use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, PolynomialGcd, Precise, complex, exact, typed};
use serde_json::Value;

use self::response::Comparison;
use crate::Settings;
use crate::command::{Command, ComplexForms, Count, DISTANCE, MEASURED, PAPER, SEARCH, Takes};
use crate::output::item::{AsEntry, AsItem, Entry, Item, Named, Numbers, Role};
use crate::output::printer::{Over, Printer};
use crate::output::report::{Report, Reported, reports};
use crate::output::view::{View, Viewer};
use crate::task::{Denominators, Task};

pub(crate) const GCD: Command = Command {
    name: "gcd",
    about: "The GCD of ordinary polynomials in any variable, or of the two in one fraction",
    count: Count::TwoOrMore,
    takes: Takes::Polynomials,
    denominators: Denominators::Refuse,
    settings: &[
        SEARCH,
        PAPER,
        DISTANCE,
        MEASURED,
        &["recognize", "precise", "nearest", "hint", "response", "descending", "ascending"],
    ],
    refuses: &[],
    in_doubles,
    exactly: Some(exactly),
    complex: Some(ComplexForms { in_doubles: complex_in_doubles, exactly: Some(complex_exactly) }),
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    if let Some(index) = inputs.iter().position(|input| input.doubles().order() > 0) {
        return Err(gcrd_solve::Error::NotAPolynomial(index + 1).into());
    }

    let found = typed::polynomial_gcd(inputs, &task.options())?;
    let comparison = Comparison::of(task, Some(&found))?;
    Ok(Box::new(Reduced { found, comparison }))
}

fn exactly(task: &Task, polynomials: &[exact::Operator]) -> Reported {
    let found = exact::polynomial_gcd(polynomials, &task.options())?;
    Ok(Box::new(Reduced { found, comparison: Comparison::of(task, None)? }))
}

fn complex_in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    let comparison = Comparison::of_complex(task)?;
    Ok(Box::new(Reduced {
        found: typed::complex::polynomial_gcd(inputs, &task.options())?,
        comparison,
    }))
}

fn complex_exactly(task: &Task, polynomials: &[exact::ComplexOperator]) -> Reported {
    let comparison = Comparison::of_complex(task)?;
    let found = typed::complex::exact_polynomial_gcd(polynomials, &task.options())?;
    Ok(Box::new(Reduced { found, comparison }))
}

/// A GCD in either arithmetic, and what cancelling it does to a transfer function.
struct Reduced<T> {
    found: T,
    comparison: Comparison,
}

impl<T: Report> Report for Reduced<T> {
    fn view(&self) -> View<'_> {
        self.found
            .view()
            .with_json("response_error", self.comparison.error)
            .with_notes(&self.comparison.notes)
    }
}

reports!(view: PolynomialGcd, CommonDivisor);

fn view(viewer: Viewer<'_, CommonDivisor, PolynomialGcd>) -> View<'_> {
    let search = viewer.rounded.map(|found| &found.answer);
    View { search, ..of_any_field(viewer) }
}

reports!(of_any_field: complex::PolynomialGcd, CommonDivisor<exact::ComplexOperator>);

fn of_any_field<'a, E: AsEntry, Q: AsEntry, T: Parts, P>(
    viewer: Viewer<'a, CommonDivisor<E>, PolynomialGcd<Q, Answer<T, P>>>,
) -> View<'a> {
    let viewer = viewer
        .status(|found| found.answer.status)
        .size(
            "degree",
            |found| found.gcd.entry().numerator.degree(),
            |exact| exact.divisor.entry().numerator.degree(),
        )
        .item("gcd", |found| found.gcd.item().in_role(Role::Polynomial))
        .item("nearby", |found| found.nearby.item().in_role(Role::Polynomial))
        .item("cofactors", |found| found.cofactors.item().in_role(Role::Polynomial));
    crate::commands::find::with_measures(viewer, Role::Polynomial, |found| &found.answer)
        .item("recognized", |found| {
            let integers = found.answer.recognized.as_ref().map(in_variable);
            integers.map_or(Item::Json(Value::Null), Item::One)
        })
        .notes(|found| &found.answer.notes)
        .steps(|found| &found.answer.steps)
        .precise(|found| &found.answer.precise, long_fields)
        .exact(exact_fields)
        .laid_out(layout)
}

fn long_fields(Precise { result, nearby, .. }: &Precise) -> [Named<'_>; 3] {
    let cofactors = result.cofactors.iter().map(|cofactor| in_variable(&cofactor.numerator));
    [
        ("gcd", Item::One(in_variable(&result.divisor))),
        ("nearby", Item::List(nearby.iter().map(in_variable).collect())),
        ("cofactors", Item::List(cofactors.collect())),
    ]
}

fn exact_fields<E: AsEntry>(found: &CommonDivisor<E>) -> [Named<'_>; 3] {
    let each = |part: fn(&exact::Cofactor<E>) -> Entry<'_>| {
        Item::List(found.cofactors.iter().map(part).collect())
    };
    [
        ("gcd", found.divisor.item().in_role(Role::Polynomial)),
        ("cofactors", each(|cofactor| cofactor.numerator.entry()).in_role(Role::Polynomial)),
        ("denominators", each(|cofactor| cofactor.denominator.entry()).in_role(Role::Number)),
    ]
}

/// A polynomial that the solver holds as an operator in D.
fn in_variable(operator: &exact::Operator) -> Entry<'_> {
    Entry { role: Role::Polynomial, ..Numbers::Fractions(Cow::Owned(operator.transposed())).into() }
}

fn layout(printer: &mut Printer<'_>) {
    printer.round();
    printer.field("GCD", "gcd", Over::Nothing);
    printer.fit_report("degree");
    if printer.size("degree") > 0 && !printer.view.is_exact() {
        printer.field("Recognized", "recognized", Over::Nothing);
        printer.distance();
        printer.list("Nearby polynomials", "nearby", Over::Nothing);
        if printer.is_precise() {
            printer.list("Cofactors", "cofactors", Over::Nothing);
        }
    }
    print_reduced(printer);
    if let Some(error) = printer.view.number("response_error").filter(|&error| error > 0.0) {
        printer.line(format!("Change in the response: up to {error:.1e} of its peak"));
    }
    printer.search_claims("degree");
    printer.recognition_claim("GCD");
}

/// Prints the cofactors of a transfer function, which is one fraction or two lists. Lists in give lists out.
fn print_reduced(printer: &mut Printer<'_>) {
    let Settings { descending, ascending, .. } = printer.task.settings;
    let listed = |mut coefficients: Vec<String>| {
        if descending {
            coefficients.reverse();
        }
        format!("[{}]", coefficients.join(", "))
    };
    let (has_lists, over) = (descending || ascending, Over::Field("denominators"));
    let reduced = match printer.task.operands.len() {
        2 if has_lists => printer.coefficients("cofactors", over).into_iter().map(listed).collect(),
        _ if printer.task.is_fraction => printer.written("cofactors", over),
        _ => Vec::new(),
    };
    for (part, text) in ["numerator", "denominator"].into_iter().zip(reduced) {
        printer.line(format!("Reduced {part}: {text}"));
    }
}
