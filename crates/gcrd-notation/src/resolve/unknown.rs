//! The unknown function of an equation, and where its argument may stand.

use super::leibniz::leibniz;
use crate::ErrorKind::Ambiguous;
use crate::error::{Fault, quoted};
use crate::token::{Kind, Token, argument};
use crate::words::{KEYWORDS, THETAS, can_be_variable};

/// Follows resolved tokens, to tell an argument from a factor.
#[derive(Default)]
pub(crate) struct Applications {
    /// For each open bracket, whether the unknown stands in it without an argument.
    open: Vec<bool>,
    /// Whether the last token closed a bracket in which the unknown has no argument.
    closed: bool,
}

impl Applications {
    /// Takes note of the next token.
    pub(crate) fn pass(&mut self, token: &Token<'_>) {
        self.closed = token.is(")]}") && self.open.pop() == Some(true);
        if token.is("([{") {
            self.open.push(false);
        } else if let Some(has_unknown) = self.open.last_mut() {
            *has_unknown |= self.closed || token.kind == Kind::Unknown;
        }
    }

    /// Whether the last token closed a derivative that lacks its argument, as in `(y')`.
    pub(crate) fn awaits_argument(&self) -> bool {
        self.closed
    }

    pub(crate) fn take_argument(&mut self) {
        self.closed = false;
        self.open.last_mut().into_iter().for_each(|has_unknown| *has_unknown = false);
    }
}

/// Whether an argument may follow: after `y`, `y''`, `y^(4)`, `(y)` or `[y]`.
pub(crate) fn ends_with_unknown(tokens: &[Token<'_>]) -> bool {
    let is_unknown = |token: &Token<'_>| token.kind == Kind::Unknown;
    match tokens {
        [.., last] if is_unknown(last) => true,
        [.., name, Token { kind: Kind::Primes(_), .. }] => is_unknown(name),
        [.., name, caret, open, _, close] if is_unknown(name) && caret.is("^") => {
            open.is("(") && close.is(")")
        }
        [.., open, name, close] => is_unknown(name) && open.is("([") && close.is(")]"),
        _ => false,
    }
}

/// The name that is differentiated, or else applied to another name.
pub(crate) fn unknown_function(tokens: &[Token<'_>]) -> Result<Option<String>, Fault> {
    let is_name =
        |name: &&str| !KEYWORDS.contains(name) && *name != "Euler" && !name.starts_with(['D', '∂']);
    let is_plain = |name: &&str| is_name(name) && !THETAS.contains(name);
    let tails = || (0..tokens.len()).map(|start| &tokens[start..]);
    let is_equation =
        tokens.iter().any(|token| token.is("=") || matches!(token.kind, Kind::Primes(_)));
    let has_derivative =
        tails().any(|tail| leibniz(tail).is_some() || is_differentiation(&tail[0]));
    let has_y = tokens.iter().any(|token| token.name() == Some("y"));

    // Of `xy''` and `y'`, the shorter is the function.
    let found = tails().filter_map(differentiated).filter(is_name).min_by_key(|name| name.len());
    // Beside a derivation, `(t)'` is the derivative of a coefficient.
    let is_derivation = |name| !is_plain(&name) && !KEYWORDS.contains(&name);
    let has_derivation = has_derivative || tokens.iter().filter_map(Token::name).any(is_derivation);
    let found = found.or_else(|| primed_in_brackets(tokens).filter(|_| !has_derivation));
    let found = found.or_else(|| tails().filter_map(applied).find(is_plain));
    let found = found.map(|name| {
        if name.len() == 2 && name.is_ascii() && name.ends_with('y') { "y" } else { name }
    });
    // Beside no other derivative, `theta(t)` is Euler's operator times t.
    let theta =
        || tails().filter_map(applied).find(is_name).filter(|_| is_equation || has_derivative);
    let in_brackets = || tails().find_map(primed_in_brackets).filter(|_| !has_derivation);
    match found.or((is_equation && has_y).then_some("y")).or_else(theta).or_else(in_brackets) {
        Some(name) => Ok(Some(name.to_owned())),
        None => last_factor(tokens, is_name),
    }
}

fn is_differentiation(token: &Token<'_>) -> bool {
    matches!(token.name(), Some("diff" | "Diff" | "Derivative"))
}

fn differentiated<'t>(tokens: &'t [Token<'_>]) -> Option<&'t str> {
    match tokens {
        [name, Token { kind: Kind::Primes(_), .. }, ..] => name.name(),
        [keyword, open, name, comma, other, ..]
            if is_differentiation(keyword) && open.is("(") && comma.is(",") =>
        {
            name.name().filter(|_| name.name() != other.name())
        }
        _ => leibniz(tokens).and_then(|found| found.function),
    }
}

/// The name in `(x)'`, as PySINDy prints it.
fn primed_in_brackets<'t>(tokens: &'t [Token<'_>]) -> Option<&'t str> {
    argument(tokens).filter(|_| matches!(tokens.get(3), Some(Token { kind: Kind::Primes(_), .. })))
}

/// The name in `y(x)`, `y^(4)(x)`, `(y)(x)` or `(y))(x)`.
fn applied<'t>(tokens: &'t [Token<'_>]) -> Option<&'t str> {
    let (name, rest) = match tokens {
        [open, name, close, ..] if open.is("([") && close.is(")]") => {
            let closing = tokens[2..].iter().take_while(|token| token.is(")]")).count();
            (name, &tokens[2 + closing..])
        }
        [name, caret, open, _, close, rest @ ..]
            if caret.is("^") && open.is("(") && close.is(")") =>
        {
            (name, rest)
        }
        _ => tokens.split_first()?,
    };
    let inner = argument(rest).filter(|&inner| can_be_variable(inner))?;
    name.name().filter(|&name| name != inner)
}

/// The x of `(D^2 + 1)x = 0`. Where several terms end in it, it could be the variable too.
fn last_factor(
    tokens: &[Token<'_>],
    is_name: impl Fn(&&str) -> bool,
) -> Result<Option<String>, Fault> {
    let Some(sign) = tokens.iter().position(|token| token.is("=")) else { return Ok(None) };
    let [.., before, last] = &tokens[..sign] else { return Ok(None) };
    let Some(name) = last.name().filter(is_name) else { return Ok(None) };
    let mut depth = 0;
    let mut terms = tokens.split(|token| {
        depth += token.nesting();
        depth == 0 && token.is("+-=")
    });
    let ends_every_term = terms.all(|term| match term {
        [] | [Token { kind: Kind::Number("0", _), .. }] => true,
        [.., end] => end.name() == Some(name),
    });
    let is_name_or_derivation =
        |other: &&str| *other == name || other.strip_prefix('D') == Some(name);
    let count = tokens.iter().filter_map(Token::name).filter(is_name_or_derivation).count();
    match count {
        _ if !ends_every_term || THETAS.contains(&name) && !before.is(")") => Ok(None),
        1 => Ok(Some(name.to_owned())),
        _ => Err(Ambiguous.at(
            last.at,
            format!(
                "{} could be the unknown function or the variable; \
                 write it as {name}(t), or leave out `= 0`",
                quoted(name)
            ),
        )),
    }
}
