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
    let mut coefficients = coefficients(listed);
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
