//! The factorization of an exact operator, in JSON and in words.

use gcrd_solve::exact::{self, Criterion, Factor, Factorization};
use serde_json::{Value, json};

use crate::json::ToJson;
use crate::json::forms::exact_polynomial;
use crate::output::printer::Printer;

/// The field `factorization`.
pub(super) fn to_json(whole: &Factorization) -> Value {
    let factor = |factor: &Factor| {
        json!({
            "operator": factor.operator.to_json(),
            "is_irreducible": factor.is_irreducible(),
            "criterion": factor.criterion.map(Criterion::name),
            "is_absolutely_irreducible": factor.is_absolutely_irreducible,
        })
    };
    json!({
        "factors": whole.factors.iter().map(factor).collect::<Value>(),
        "numerator": exact_polynomial(&whole.numerator),
        "denominator": exact_polynomial(&whole.denominator),
    })
}

/// The limits that ended the work on some factor. An interruption has its own note.
pub(super) fn notes(whole: &Factorization) -> Vec<String> {
    let obstacles = whole.factors.iter().filter_map(|factor| factor.obstacle.as_ref());
    let limits = obstacles.filter(|&obstacle| *obstacle != exact::Error::Interrupted);
    limits.map(|limit| format!("the exact methods stopped at a limit: {limit}")).collect()
}

/// Prints the product, and what is proved of each factor above order 1.
pub(super) fn print(whole: &Factorization, printer: &mut Printer<'_>) {
    if let [only] = &whole.factors[..] {
        if let Some(proof) = proof(only) {
            printer.line(format!("Proved: the operator is {proof}."));
        }
    } else if !whole.factors.is_empty() {
        printer.line(format!("Product: {}", written(whole, printer)));
        for (factor, number) in
            whole.factors.iter().zip(1..).filter(|(factor, _)| factor.operator.order() > 1)
        {
            let subject = format!("factor {number}, of order {},", factor.operator.order());
            printer.line(match proof(factor) {
                Some(proof) => format!("Proved: {subject} is {proof}."),
                None => format!("Not proved: {subject} may split further."),
            });
        }
    }
}

fn written(whole: &Factorization, printer: &Printer<'_>) -> String {
    let writer = &printer.writer;
    let [above, below] =
        [&whole.numerator, &whole.denominator].map(|part| writer.exact_polynomial(part));
    let above = if whole.numerator.degree() > 0 { format!("({above})") } else { above };
    let left = match (above.as_str(), below.as_str()) {
        ("1", "1") => None,
        (_, "1") => Some(above),
        _ => Some(format!("{above}/({below})")),
    };
    let factors =
        whole.factors.iter().map(|factor| format!("({})", writer.exact_operator(&factor.operator)));
    left.into_iter().chain(factors).collect::<Vec<_>>().join(" * ")
}

/// Over which numbers the `factor` is irreducible, and why.
fn proof(factor: &Factor) -> Option<String> {
    let reason = match factor.criterion? {
        Criterion::FirstOrder => "since it has order 1",
        Criterion::NewtonPolygon => "by its Newton polygons",
        Criterion::FuchsRelation => "by Fuchs' relation",
        Criterion::NoFirstOrderFactor if factor.operator.order() == 2 => {
            "since it has no right factor of order 1"
        }
        Criterion::NoFirstOrderFactor if factor.operator.order() == 3 => {
            "since it has no right or left factor of order 1"
        }
        Criterion::NoFirstOrderFactor => {
            "since it has no right or left factor of order 1, and its singular points allow no other"
        }
        Criterion::Norton => "by Norton's criterion",
        other => other.name(),
    };
    Some(match factor.is_absolutely_irreducible {
        true => format!("irreducible, {reason}; that holds over the complex numbers too"),
        false => format!("irreducible over the rationals, {reason}"),
    })
}
