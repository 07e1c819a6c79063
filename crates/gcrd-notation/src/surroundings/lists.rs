//! A flat list of numbers, such as `[1 5 6]` or `[1, 5, 6]`, as the coefficients of a polynomial.

use crate::ErrorKind::Ambiguous;
use crate::error::Fault;
use crate::token::{Kind, Token, Tokens, has_unary_sign, inside};
use crate::words::KEYWORDS;

/// `tokens`, or one row in their place if they are such a list. The caller must know its order.
pub(crate) fn as_row(
    tokens: Vec<Token<'_>>,
    is_descending: Option<bool>,
) -> Result<Vec<Token<'_>>, Fault> {
    let is_numeric = |token: &Token<'_>| {
        !token.is("[") && token.name().is_none_or(|name| KEYWORDS.contains(&name))
    };
    let listed = inside(&tokens);
    if tokens.len() != listed.len() + 2 || !tokens[0].is("[{") || !listed.iter().all(is_numeric) {
        return Ok(tokens);
    }
    let mut coefficients = with_whole_numbers(listed, coefficients(listed))?;
    if coefficients.len() < 2 {
        return Ok(tokens);
    }
    let cause = "a flat list is a polynomial in gcd, under --descending or --ascending; the rows of an \
                 operator are written [[…], […]]";
    if is_descending.ok_or_else(|| Ambiguous.at(tokens[0].at, cause))? {
        coefficients.reverse();
    }
    let symbol = |symbol| tokens[0].like(Kind::Symbol(symbol));
    let row = coefficients.join(&symbol(','));
    Ok([vec![symbol('['); 2], row, vec![symbol(']'); 2]].concat())
}

/// The entries of a list. As in Matlab, a space parts two entries unless it stands on both sides of a sign.
fn coefficients<'t, 'a>(listed: Tokens<'t, 'a>) -> Vec<Tokens<'t, 'a>> {
    let (mut entries, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, token) in listed.iter().enumerate() {
        let begins = token.space > 0 && !token.is("+-*/^")
            || has_unary_sign(&listed[index..])
            || token.line_ends > 0;
        if depth == 0 && token.is(",;") {
            entries.push(&listed[start..index]);
            start = index + 1;
        } else if depth == 0 && index > start && begins && !listed[index - 1].is("+-*/^") {
            entries.push(&listed[start..index]);
            start = index;
        }
        depth += token.nesting();
    }
    entries.extend(Some(&listed[start..]).filter(|last| !last.is_empty()));
    entries
}

/// NumPy pads the real part of a complex number, as in `[1. +2.j  3.5+1.j]`, where Matlab would part two entries.
/// So the `entries` of a list are joined, if that gives each a real and an imaginary part, all in decimals.
fn with_whole_numbers<'t, 'a>(
    listed: Tokens<'t, 'a>,
    entries: Vec<Tokens<'t, 'a>>,
) -> Result<Vec<Tokens<'t, 'a>>, Fault> {
    let is_whole = |entry: Tokens<'_, '_>| {
        let unsigned =
            entry.split_first().filter(|first| first.0.is("+-")).map_or(entry, |first| first.1);
        let [re, sign, im, unit] = unsigned else { return false };
        re.is_number() && sign.is("+-") && im.is_number() && unit.kind.is_imaginary_unit()
    };
    let ends_number = |token: &Token<'_>| token.kind.is_imaginary_unit();
    let numbers = listed.split_inclusive(ends_number);
    let numbers: Vec<_> =
        numbers.map(|number| &number[usize::from(number[0].is(",;"))..]).collect();
    if numbers.len() == entries.len() || !numbers.iter().all(|number| is_whole(number)) {
        return Ok(entries);
    }
    let are_decimals = listed.iter().all(|token| !token.is_number() || token.is_decimal());
    match (numbers.len(), are_decimals) {
        // NumPy prints no integers, and a list of one number is no polynomial to speak of.
        (1, false) => Ok(entries),
        (2.., true) => Ok(numbers),
        _ => {
            let cause = "these could be real and imaginary entries, or the parts of complex ones; leave out the \
                         space before each imaginary part, or put a comma there";
            Err(Ambiguous.at(listed[0].at, cause))
        }
    }
}
