//! Where an equation is said to hold: `for n > 2`, `(0 < x < 1)`, `n = 1, 2, …`, `x ∈ [0, 1]`.

use crate::token::{Kind, Token, Tokens, inside};

const OPENINGS: &[&str] = &["for", "if", "when", "whenever", "where", "with", "and"];
const QUANTIFIERS: &[&str] = &["all", "any", "each", "every", "integer", "integers"];

pub(super) struct Range<'t, 'a> {
    /// Whether a word or a bracket sets the range off from the text before it.
    pub(super) is_announced: bool,
    pub(super) variable: &'t Token<'a>,
    /// The least integer in the range.
    pub(super) from: Option<i64>,
    pub(super) rest: Tokens<'t, 'a>,
}

/// The range at the start of `tokens`. One with an upper bound alone singles out a case, and is none.
pub(super) fn range<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<Range<'t, 'a>> {
    let is_bracketed = tokens.first()?.is("(");
    let opened = skip(&tokens[usize::from(is_bracketed)..], OPENINGS);
    let body = skip(skip(opened, QUANTIFIERS), QUANTIFIERS);
    let is_quantified = body.len() < opened.len();
    let body = skip_dollars(body);
    let (variable, from, rest) = match body {
        [name, sign, rest @ ..] if sign.is(">≥") => {
            let (least, rest) = bound(rest)?;
            (name, least.map(|least| least + i64::from(sign.is(">"))), rest)
        }
        [name, sign, rest @ ..] if sign.is("=") => {
            let (least, rest) = bound(rest)?;
            let listed = rest.iter().take_while(|token| token.is(",") || token.is_number()).count();
            rest.get(listed).filter(|dots| dots.is("…"))?;
            (name, least, &rest[listed + 1..])
        }
        [name, sign, set @ ..] if sign.is("∈") || sign.name() == Some("in") => {
            (name, None, after_set(set)?)
        }
        [name, rest @ ..] if is_quantified => (name, None, rest),
        _ => between(body)?,
    };
    variable.name()?;
    let rest = skip_dollars(rest);
    let rest =
        if is_bracketed { rest.split_first().filter(|split| split.0.is(")"))?.1 } else { rest };
    Some(Range { is_announced: body.len() < tokens.len(), variable, from, rest })
}

/// `0 < x` or `0 ≤ x < 1`.
fn between<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<(&'t Token<'a>, Option<i64>, Tokens<'t, 'a>)> {
    let (least, [sign, name, rest @ ..]) = bound(tokens)? else { return None };
    let rest = match rest {
        [upper, rest @ ..] if upper.is("<≤") => bound(rest)?.1,
        _ => rest,
    };
    sign.is("<≤").then(|| (name, least.map(|least| least + i64::from(sign.is("<"))), rest))
}

/// A number or a name, with its value if it is an integer.
fn bound<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<(Option<i64>, Tokens<'t, 'a>)> {
    let is_negative = tokens.first()?.is("-");
    let (bound, rest) = tokens[usize::from(is_negative)..].split_first()?;
    let value = match bound.kind {
        Kind::Number(digits, "") => digits.trim_end_matches('.').parse::<i32>().ok(),
        Kind::Number(..) | Kind::Name(_) => None,
        _ => return None,
    };
    Some((value.map(|value| i64::from(if is_negative { -value } else { value })), rest))
}

/// What follows an interval, a letter, or a command such as `\mathbb{N}`.
fn after_set<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<Tokens<'t, 'a>> {
    match tokens {
        [open, ..] if open.is("([{") => tokens.get(inside(tokens).len() + 2..),
        [Token { kind: Kind::Stray, .. }, open, _, close, rest @ ..]
            if open.is("{") && close.is("}") =>
        {
            Some(rest)
        }
        [name, rest @ ..] => name.name().map(|_| rest),
        [] => None,
    }
}

fn skip<'t, 'a>(tokens: Tokens<'t, 'a>, words: &[&str]) -> Tokens<'t, 'a> {
    &tokens[usize::from(tokens.first().is_some_and(|first| first.is_among(words)))..]
}

/// `tokens` without a `$` or `$$` at the start, unless that begins a line.
pub(super) fn skip_dollars<'t, 'a>(tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    &tokens
        [tokens.iter().take(2).take_while(|token| token.is("$") && token.line_ends == 0).count()..]
}
