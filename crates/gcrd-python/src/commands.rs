//! The library's functions by name. `None` means the wrong number of operators.

use gcrd::json::ToJson;
use gcrd::{Answer, Error, Interval, Operator, Options, exact};
use serde_json::Value;

/// The interval, the expansion point, and the numbers of terms and points.
pub(crate) type Sampling = (Option<(f64, f64)>, Option<f64>, usize, usize);

pub(crate) fn has_exact_form(command: &str) -> bool {
    !["profile", "divide"].contains(&command)
}

pub(crate) fn roughly(
    command: &str,
    operators: &[Operator],
    options: &Options,
    sampling: Option<Sampling>,
) -> Result<Option<Value>, Error> {
    Ok(Some(match (command, operators, sampling) {
        ("find", ..) => gcrd::find(operators, options)?.to_json(),
        ("profile", ..) => gcrd::profile(operators, options)?.to_json(),
        ("gcld", ..) => gcrd::gcld(operators, options)?.to_json(),
        ("product", ..) => gcrd::product_with(operators, options)?.to_json(),
        ("gcd", ..) => {
            let polynomials: Vec<_> = operators.iter().map(Operator::leading).collect();
            gcrd::polynomial_gcd(&polynomials, options)?.to_json()
        }
        ("adjoint", [operator], _) => gcrd::adjoint_with(operator, options)?.to_json(),
        ("primitive", [operator], _) => gcrd::primitive(operator, options)?.to_json(),
        ("divide", [f, g], _) => gcrd::divide(f, g, options)?.to_json(),
        ("lclm", [f, g], _) => gcrd::lclm(f, g, options)?.to_json(),
        ("bezout", [f, g], _) => gcrd::bezout(f, g, options)?.to_json(),
        ("solutions", _, Some(sampling)) => {
            let answer = gcrd::shared(operators, options)?;
            solutions(operators, &answer, &answer, options, sampling)?
        }
        _ => return Ok(None),
    }))
}

pub(crate) fn exactly(
    command: &str,
    operators: &[exact::Operator],
    options: &Options,
    sampling: Option<Sampling>,
) -> Result<Option<Value>, Error> {
    Ok(Some(match (command, operators, sampling) {
        ("find", ..) => exact::find(operators, options)?.to_json(),
        ("gcld", ..) => exact::gcld(operators, options)?.to_json(),
        ("product", ..) => exact::product(operators, options)?.to_json(),
        ("gcd", ..) => exact::polynomial_gcd(operators, options)?.to_json(),
        ("adjoint", [operator], _) => exact::adjoint(operator, options)?.to_json(),
        ("convert", [operator], _) => exact::convert(operator, options)?.to_json(),
        ("primitive", [operator], _) => exact::primitive(operator, options)?.to_json(),
        ("lclm", [f, g], _) => exact::lclm(f, g, options)?.to_json(),
        ("bezout", [f, g], _) => exact::bezout(f, g, options)?.to_json(),
        ("solutions", _, Some(sampling)) => {
            let found = exact::shared(operators, options)?;
            let answer = found.rounded.as_ref().ok_or(Error::OutOfRange)?;
            solutions(&answer.nearby, answer, &found, options, sampling)?
        }
        _ => return Ok(None),
    }))
}

fn solutions(
    operators: &[Operator],
    answer: &Answer,
    shown: &dyn ToJson,
    options: &Options,
    (ends, point, terms, points): Sampling,
) -> Result<Value, Error> {
    let interval = ends.map_or_else(Interval::near_point, |(from, to)| Interval::new(from, to));
    let interval = point
        .into_iter()
        .fold(interval, Interval::with_point)
        .with_terms(terms)
        .with_points(points);
    let mut result = gcrd::solutions_within(operators, answer, &interval, options)?.to_json();
    result["answer"] = shown.to_json();
    Ok(result)
}
