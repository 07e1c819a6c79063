//! The coefficients of a power series, as a system prints it: `1 + 2*x + 6*x^2 + O(x^3)`.

use gcrd_exact::Rational;

use super::number::{self, Number};
use crate::ErrorKind::Syntax;
use crate::{Document, Error};

/// The terms of a series, from the power `first` on.
pub(super) struct Series {
    pub(super) numbers: Vec<Number>,
    pub(super) first: i64,
}

/// The series that `text` prints; `None` unless it has an O-term, or is a sum in a variable that ends in dots.
pub(super) fn read(text: &str) -> Result<Option<Series>, Error> {
    let Some((sum, remainder)) = split(text) else { return Ok(None) };
    let refuse = |cause: &str| Syntax.at(sum.len(), cause).locate(text);
    let mut document = Document::exact();
    document.read_one(sum)?;
    let (numerator, denominator) =
        (document.exact_operators()[0].clone(), &document.denominators()[0]);
    let first = -(denominator.degree() as i64);
    if numerator.order() > 0
        || document.variable().or(remainder).is_none()
        || !is_monomial(&denominator.rows()[0])
    {
        return Err(refuse("a series must be a sum of whole powers of its variable"));
    }
    let is_decimal = !document.is_exact();
    let mut coefficients = numerator.rows().first().cloned().unwrap_or_default();
    if let Some(power) = remainder {
        let end = exponent(power, &mut document).map(|end| end - first);
        let count = end
            .and_then(|end| usize::try_from(end).ok())
            .filter(|&count| count >= coefficients.len());
        let cause =
            "the O-term must be a power of the variable, higher than all others, as in O(x^8)";
        coefficients.resize(count.ok_or_else(|| refuse(cause))?, Rational::ZERO);
    }
    let decimals = if is_decimal { decimals(sum) } else { Vec::new() };
    let number = |value: Rational| {
        let typed =
            decimals.iter().find(|decimal| decimal.value == value || decimal.value == -&value);
        Number { is_decimal, digits: typed.and_then(|decimal| decimal.digits), value }
    };
    Ok(Some(Series { numbers: coefficients.into_iter().map(number).collect(), first }))
}

/// The text before the last plus, and the power in the O-term after it.
fn split(text: &str) -> Option<(&str, Option<&str>)> {
    let (sum, last) = text.rsplit_once('+')?;
    let last = last.trim().trim_end_matches([';', '$']);
    if ["...", "…", r"\cdots", r"\dots", r"\ldots"].contains(&last) {
        return Some((sum, None));
    }
    let power = ["Order", "O", r"\mathcal{O}"].iter().find_map(|name| last.strip_prefix(name))?;
    power.starts_with(['(', '[', '\\']).then_some((sum, Some(power)))
}

/// The k of xᵏ, in the variable of the `document`.
fn exponent(power: &str, document: &mut Document) -> Option<i64> {
    document.read_one(power).ok()?;
    let [row] = document.exact_operators().last()?.rows() else { return None };
    is_monomial(row).then(|| row.len() as i64 - 1 - document.denominators()[1].degree() as i64)
}

fn is_monomial(coefficients: &[Rational]) -> bool {
    coefficients.iter().filter(|c| !c.is_zero()).count() == 1
}

/// The decimals of `sum`, with their digits as typed.
fn decimals(mut sum: &str) -> Vec<Number> {
    let mut found = Vec::new();
    while let Some(start) = sum.find(|c: char| c.is_ascii_digit() || c == '.') {
        sum = &sum[start..];
        match number::read(&mut sum, 0) {
            Ok(Some(number)) => found.extend(Some(number).filter(|number| number.is_decimal)),
            _ => sum = sum.get(1..).unwrap_or_default(),
        }
    }
    found
}
