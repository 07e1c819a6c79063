//! Spellings of one name, number or derivative that take several tokens.

use crate::ErrorKind::Ambiguous;
use crate::error::Fault;
use crate::token::{Kind, Token};
use crate::words::{DOTTED, character};

const DOUBLE_SLASH: &str =
    "has //, which was read as Julia's fraction, not as Python's rounded quotient";

/// Refuses `//` unless it stands between integers, where it is a fraction.
pub(crate) fn check_double_slashes(
    tokens: &[Token<'_>],
    remarks: &mut Vec<&'static str>,
) -> Result<(), Fault> {
    let is_double_slash =
        |(_, token): &(usize, &Token<'_>)| token.is("/") && token.end - token.at == 2;
    for (index, slash) in tokens.iter().enumerate().filter(is_double_slash) {
        if !tokens[..index].last().is_some_and(|last| last.is_number() && !last.is_decimal()) {
            return Err(Ambiguous.at(slash.at, "`//` is read between integers only; write `/`"));
        }
        if !remarks.contains(&DOUBLE_SLASH) {
            remarks.push(DOUBLE_SLASH);
        }
    }
    Ok(())
}

/// LaTeX wraps single things freely: `{x}` is `x`, `{(4)}` is `(4)`, and `^{\prime}` is a prime.
pub(crate) fn simplified(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let mut kept: Vec<Token<'_>> = Vec::with_capacity(tokens.len());
    let tokens: Vec<Token<'_>> = tokens.into_iter().flat_map(without_accent).collect();
    for (index, token) in tokens.iter().cloned().enumerate() {
        let after = &tokens[index + 1..];
        let wrapped = match &kept[..] {
            [.., brace, _] if brace.is("{") => 1,
            [.., brace, open, _, close] if brace.is("{") && open.is("(") && close.is(")") => 3,
            _ => 0,
        };
        match (kept.last_mut().map(|last| &mut last.kind), &token.kind) {
            (Some(Kind::Primes(count)), Kind::Primes(more)) => *count += more,
            _ if token.is("}") && wrapped > 0 => drop(kept.remove(kept.len() - 1 - wrapped)),
            _ => kept.push(token),
        }
        match &mut kept[..] {
            [.., caret, Token { kind: Kind::Primes(_), .. }] if caret.is("^") => {
                drop(kept.remove(kept.len() - 2))
            }
            [.., name, Token { kind: Kind::Subscript(_), .. }] if name.name().is_some() => {
                attach_subscript(&mut kept, 2)
            }
            [.., name, caret, _, Token { kind: Kind::Subscript(_), .. }]
                if name.name().is_some() && caret.is("^") =>
            {
                attach_subscript(&mut kept, 4)
            }
            [.., point, method, open]
                if point.is(".")
                    && open.is("(")
                    && method.is_among(&["diff", "derivative", "subs"]) =>
            {
                method_as_call(&mut kept, after.first().is_some_and(|next| !next.is(")")))
            }
            [.., head, open, name, comma, index, close]
                if head.name() == Some("Subscript")
                    && open.is("[")
                    && comma.is(",")
                    && close.is("]") =>
            {
                if let (Some(name), Some(index)) = (name.name(), word(index)) {
                    head.kind = Kind::Name(format!("{name}_{index}").into());
                    kept.truncate(kept.len() - 5);
                }
            }
            _ => {}
        }
        let is_whole = !after.first().is_some_and(|next| matches!(next.kind, Kind::Subscript(_)));
        if let [.., Token { kind: Kind::Dots(count), .. }, ref name] = kept[..]
            && name.name().is_some()
            && is_whole
        {
            let dots = kept.remove(kept.len() - 2);
            kept.push(dots.like(Kind::Primes(count)));
        }
    }
    kept
}

/// Writes the `f(x).diff(` at the end of `tokens` as `diff(f(x)`, with a comma if it `has_arguments`.
fn method_as_call(tokens: &mut Vec<Token<'_>>, has_arguments: bool) {
    let (point, mut depth) = (tokens.len() - 3, 0);
    let is_start = |token: &Token<'_>| {
        depth += token.nesting();
        depth >= 0
    };
    let Some(last_group) = tokens[..point].iter().rposition(is_start) else { return };
    let is_called = tokens[last_group].is("(")
        && tokens[last_group].space == 0
        && tokens[..last_group].last().is_some_and(|function| function.name().is_some());
    let start = last_group - usize::from(is_called);
    let name = if tokens[point + 1].is_among(&["subs"]) { "Subs" } else { "diff" };
    let comma = tokens[point].like(Kind::Symbol(','));
    let opening = [
        Token { kind: Kind::Name(name.into()), ..tokens[start] },
        tokens[start].like(Kind::Symbol('(')),
    ];
    tokens.truncate(point);
    tokens.splice(start..start, opening);
    tokens.extend(has_arguments.then_some(comma));
}

/// Moves the last token, a subscript, into the name that stands `distance` from the end.
fn attach_subscript(tokens: &mut Vec<Token<'_>>, distance: usize) {
    let position = tokens.len() - distance;
    if let Some(Kind::Subscript(index)) = tokens.pop().map(|token| token.kind)
        && let Kind::Name(name) = &mut tokens[position].kind
    {
        name.to_mut().extend(["_", &plain(index)]);
    }
}

/// A subscript without its markup.
pub(crate) fn plain(subscript: &str) -> String {
    let mut parts = subscript.split(r"\mathit{\");
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (command, rest) = part.split_once('}').unwrap_or((part, ""));
        text.extend([character(command).unwrap_or(command), rest]);
    }
    text.replace(r"\mathit", "").replace(r"\mathrm", "").replace(['\\', '{', '}', ' '], "")
}

fn word<'t>(token: &'t Token<'_>) -> Option<&'t str> {
    if let Kind::Number(digits, "") = token.kind { Some(digits) } else { token.name() }
}

fn without_accent(token: Token<'_>) -> impl Iterator<Item = Token<'_>> {
    let (first, second) = match DOTTED.iter().find(|known| token.name() == Some(known.0)) {
        Some(&(_, name, count)) => {
            (token.like(Kind::Name(name.into())), Some(token.like(Kind::Primes(count))))
        }
        None => (token, None),
    };
    [first].into_iter().chain(second)
}
