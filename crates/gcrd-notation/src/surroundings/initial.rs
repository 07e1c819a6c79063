//! How an initial value is written: a function or a derivative at a number, as in `D(y)(0) = 1`.

use std::collections::HashSet;

use crate::token::{Kind, Token, Tokens, call, items};

/// The left side of an initial value has at most this many tokens.
const MOST_TOKENS: usize = 30;

/// The function and the point, if `tokens` begin with the left side of an initial value and its `=`.
/// The last part is what follows that sign.
pub(crate) fn sides<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<[Tokens<'t, 'a>; 3]> {
    let sign = tokens.iter().take(MOST_TOKENS).position(|token| token.is("="))?;
    let is_numeric = |token: &&Token<'_>| {
        token.is("-/*") || token.kind.is_constant() || token.is_among(&["pi", "π"])
    };
    let (close, before) = tokens[..sign].split_last()?;
    let (before, point) =
        before.split_at(before.len() - before.iter().rev().take_while(is_numeric).count());
    let (open, function) = before.split_last()?;
    let last = function.last()?;
    let is_applied = last.is(")]}") || matches!(last.kind, Kind::Name(_) | Kind::Primes(_));
    let is_apart = |pair: &[Token<'_>]| {
        pair[1].line_ends > 0
            || pair[1].name().is_some()
                && !pair[0].is("([{")
                && !matches!(pair[0].kind, Kind::Dots(_))
    };
    let has_sign = |token: &Token<'_>| {
        token.is("+-*;") || token.name().is_some_and(|name| name.contains(['+', '-']))
    };
    let is_one_function = !function.iter().any(has_sign) && !function.windows(2).any(is_apart);
    (!point.is_empty() && open.is("([") && close.is(")]") && is_applied && is_one_function)
        .then(|| [function, point, &tokens[sign + 1..]])
}

/// Writes SymPy's `Subs(Derivative(y(t), (t, 2)), t, 0) = 1` as `y''(0) = 1`.
pub(super) fn without_subs<'a>(tokens: Tokens<'_, 'a>) -> Option<Vec<Token<'a>>> {
    let ("Subs", substitution, value) = call(tokens)? else { return None };
    let [derivative, _, point] = substitution[..] else { return None };
    let ("Derivative" | "diff", arguments, []) = call(derivative)? else { return None };
    let count = |tokens: Tokens<'_, '_>| match tokens {
        [Token { kind: Kind::Number(digits, ""), .. }] => digits.parse().ok(),
        _ => None,
    };
    let order = match arguments[1..] {
        [[_], times] if let Some(order) = count(times) => order,
        [repeated] if let Some(parts) = items(repeated) => count(parts.get(1)?)?,
        ref variables if variables.iter().all(|variable| variable.len() == 1) => {
            variables.len().max(1)
        }
        _ => return None,
    };
    let name = arguments[0].first()?;
    let [primes, open, close] =
        [Kind::Primes(order), Kind::Symbol('('), Kind::Symbol(')')].map(|kind| name.like(kind));
    Some([&[name.clone(), primes, open], point, &[close], value].concat())
}

/// Writes `a_0 =` as `a(0) =` where `a` is a sequence, and not the label of an operator.
pub(super) fn with_arguments<'a>(
    tokens: Vec<Token<'a>>,
    known: &HashSet<String>,
) -> Vec<Token<'a>> {
    let shifted = |pair: &[Token<'a>]| match pair[1].kind {
        Kind::Subscript(index) if index.contains(['+', '-', '−']) => {
            pair[0].name().map(str::to_owned)
        }
        _ => None,
    };
    let sequences: HashSet<String> =
        tokens.windows(2).filter_map(shifted).chain(known.iter().cloned()).collect();
    if sequences.is_empty() {
        return tokens;
    }
    let mut kept: Vec<Token<'a>> = Vec::with_capacity(tokens.len());
    for token in tokens {
        if token.is("=")
            && let Some((length, name, index)) = subscripted(&kept)
            && sequences.contains(name)
            && index.bytes().all(|byte| byte.is_ascii_digit())
        {
            let head = kept.split_off(kept.len() - length).remove(0);
            let argument = [Kind::Symbol('('), Kind::Number(index, ""), Kind::Symbol(')')];
            let place = Token { end: head.at + index.len(), ..head.like(Kind::Stray) };
            kept.push(Token { kind: Kind::Name(name.into()), ..head });
            kept.extend(argument.map(|kind| place.like(kind)));
        }
        kept.push(token);
    }
    kept
}

/// The number of tokens, the name and the subscript of a last `a_0` or `a_{10}`.
fn subscripted<'a>(tokens: Tokens<'_, 'a>) -> Option<(usize, &'a str, &'a str)> {
    use std::borrow::Cow::Borrowed;
    match *tokens {
        [
            ..,
            Token { kind: Kind::Name(Borrowed(name)), .. },
            Token { kind: Kind::Subscript(index), .. },
        ] => Some((2, name, index.trim_matches(['{', '}']))),
        [.., Token { kind: Kind::Name(Borrowed(name)), .. }] => {
            name.split_once('_').map(|(name, index)| (1, name, index))
        }
        _ => None,
    }
}
