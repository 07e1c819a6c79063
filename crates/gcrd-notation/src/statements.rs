//! Where one operator ends and the next begins.

use crate::ErrorKind::{Ambiguous, Limit, Syntax};
use crate::error::Fault;
use crate::lexer::{Kind, Token};
use crate::limits::MOST_NESTING;

/// The tokens of one operator or equation.
pub(crate) struct Statement<'a> {
    pub(crate) label: Option<String>,
    pub(crate) tokens: Vec<Token<'a>>,
    /// The offset just past its last token.
    pub(crate) end: usize,
}

/// Tokens up to a line end or a terminator that lies outside all brackets.
struct Line<'a> {
    tokens: Vec<Token<'a>>,
    terminated: bool,
}

pub(crate) fn statements(tokens: Vec<Token<'_>>) -> Result<Vec<Statement<'_>>, Fault> {
    let lines = lines(without_math_delimiters(tokens))?;
    // Whether each line belongs to a run of signed lines that ends in a terminator.
    let mut runs_to_terminator = vec![false; lines.len() + 1];
    for (index, line) in lines.iter().enumerate().rev() {
        let first = &line.tokens[0];
        runs_to_terminator[index] = first.is("+-")
            && first.line_ends == 1
            && (line.terminated || runs_to_terminator[index + 1]);
    }
    let mut merged: Vec<Line<'_>> = Vec::new();
    for (line, terminated_later) in lines.into_iter().zip(runs_to_terminator) {
        match merged.last_mut() {
            Some(last)
                if !last.terminated && continues(&last.tokens, &line.tokens, terminated_later)? =>
            {
                last.tokens.extend(line.tokens);
                last.terminated = line.terminated;
            }
            _ => merged.push(line),
        }
    }
    Ok(merged.into_iter().map(|line| statement(line.tokens)).collect())
}

/// Drops each `$` but Maple's, as in `diff(y(x), x$2)`.
fn without_math_delimiters(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let mut kept: Vec<Token<'_>> = Vec::with_capacity(tokens.len());
    let mut line_ends = 0_u8;
    for mut token in tokens {
        line_ends = line_ends.max(token.line_ends);
        let repeats = matches!(&kept[..], [.., before, name] if before.is(",[") && name.name().is_some())
            && line_ends == 0;
        if repeats || !token.is("$") {
            token.line_ends = std::mem::take(&mut line_ends);
            kept.push(token);
        }
    }
    kept
}

fn lines(tokens: Vec<Token<'_>>) -> Result<Vec<Line<'_>>, Fault> {
    let (mut lines, mut open) = (vec![Line { tokens: vec![], terminated: false }], Vec::new());
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let outside = open.is_empty();
        if token.is("([{") {
            open.push((token.kind.clone(), token.at));
            if open.len() > MOST_NESTING {
                return Err(Limit.at(
                    token.at,
                    format!("brackets are nested deeper than the limit of {MOST_NESTING}"),
                ));
            }
        } else if let Some(pair) = ["()", "[]", "{}"].iter().find(|pair| token.is(&pair[1..])) {
            let matches =
                matches!(open.pop(), Some((Kind::Symbol(opening), _)) if pair.starts_with(opening));
            matches
                .then_some(())
                .ok_or_else(|| Syntax.at(token.at, "this bracket closes nothing of its kind"))?;
        }
        let ends_line = tokens.peek().is_none_or(|next| next.line_ends > 0);
        let last = lines.len() - 1;
        if outside && (token.is(";") || token.is(",") && ends_line) {
            lines[last].terminated = true;
        } else if lines[last].terminated || outside && token.line_ends > 0 {
            lines.push(Line { tokens: vec![token], terminated: false });
        } else {
            lines[last].tokens.push(token);
        }
    }
    if let Some((_, at)) = open.pop() {
        return Err(Syntax.at(at, "this bracket is never closed"));
    }
    lines.retain(|line| !line.tokens.is_empty());
    Ok(lines)
}

fn continues(
    before: &[Token<'_>],
    line: &[Token<'_>],
    terminated_later: bool,
) -> Result<bool, Fault> {
    let first = &line[0];
    if before[before.len() - 1].is("+-*/^=:") || first.is("+*/^=:") {
        return Ok(true);
    }
    if !first.is("-") {
        return Ok(false);
    }
    // A leading minus may continue an operator, or begin one.
    let is_equation = |tokens: &[Token<'_>]| tokens.iter().any(|token| token.is("="));
    let labelled = matches!(before, [name, sign, ..] if name.name().is_some() && sign.is(":=") && !is_unknown(before));
    if labelled || terminated_later || first.space > before[0].space {
        return Ok(true);
    }
    let differentiates = |token: &Token<'_>| {
        matches!(token.kind, Kind::Primes(_))
            || token.name().is_some_and(|name| {
                name.contains(['D', '∂', 'θ', 'T']) || ["diff", "theta", "d"].contains(&name)
            })
    };
    let stands_alone =
        line.get(1).is_some_and(|next| next.space == 0) && line.iter().any(differentiates);
    if first.line_ends > 1 || stands_alone || is_equation(line) && is_equation(before) {
        return Ok(false);
    }
    Err(Ambiguous.at(
        first.at,
        "this line may continue the last operator or begin a new one; indent it to continue, or end the last operator with `;`",
    ))
}

/// Whether `name = …` is an equation for that name, as `y = t*y'` is.
fn is_unknown(tokens: &[Token<'_>]) -> bool {
    let [name, sign, rest @ ..] = tokens else { return false };
    let name = name.name().unwrap_or_default();
    // In a long statement the name shows early or not at all; looking further would be quadratic.
    let recurs = rest
        .iter()
        .take(1000)
        .filter_map(Token::name)
        .any(|other| other == name || other.len() == 2 && other.ends_with(name) && name == "y");
    sign.is("=")
        && (recurs || matches!(rest, [Token { kind: Kind::Number("0", _), .. }]) || name == "D")
}

fn statement(mut tokens: Vec<Token<'_>>) -> Statement<'_> {
    let end = tokens.last().map_or(0, |token| token.end);
    if let [name, Token { kind: Kind::Subscript(index), .. }, sign, ..] = &tokens[..]
        && let (Some(name), true) = (name.name(), sign.is(":="))
    {
        tokens[0].kind = Kind::Name(format!("{name}_{index}").into());
        tokens.remove(1);
    }
    let label = match &tokens[..] {
        [name, sign, ..] if sign.is(":=") && !is_unknown(&tokens) => name.name().map(str::to_owned),
        _ => None,
    };
    tokens.drain(..if label.is_some() { 2 } else { 0 });
    Statement { label, tokens: without_needless_braces(tokens), end }
}

/// LaTeX wraps single things freely: `{x}` is `x`, `{(4)}` is `(4)`, and `^{\prime}` is a prime.
fn without_needless_braces(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let mut kept: Vec<Token<'_>> = Vec::with_capacity(tokens.len());
    for token in tokens {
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
            _ => {}
        }
    }
    kept
}

/// Moves the last token, a subscript, into the name that stands `distance` from the end.
fn attach_subscript(tokens: &mut Vec<Token<'_>>, distance: usize) {
    let position = tokens.len() - distance;
    if let Some(Kind::Subscript(index)) = tokens.pop().map(|token| token.kind)
        && let Kind::Name(name) = &mut tokens[position].kind
    {
        name.to_mut().extend(["_", index]);
    }
}
