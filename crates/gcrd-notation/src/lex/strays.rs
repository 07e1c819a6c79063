//! Why a token that is allowed in prose is refused in a formula.

use crate::ErrorKind::{OutsideDomain, Syntax};
use crate::error::{Fault, quoted};
use crate::token::{Kind, Token};

/// Fails on the first token of `text` that no formula has.
pub(crate) fn refuse(tokens: &[Token<'_>], text: &str) -> Result<(), Fault> {
    let is_stray = |token: &&Token<'_>| token.kind == Kind::Stray || token.is("<≤>≥∈…±.");
    let Some(token) = tokens.iter().find(is_stray) else { return Ok(()) };
    let spelling = &text[token.at..token.end];
    let (kind, cause) = match spelling {
        _ if token.is("<≤>≥∈") => (
            Syntax,
            "unexpected relation; the equation must hold from some point on, as in `for n > 2`"
                .to_owned(),
        ),
        _ if token.is("…") => {
            (Syntax, "dots stand for terms that were left out; write them all".to_owned())
        }
        "!" => (
            OutsideDomain,
            "a factorial is not allowed: coefficients must be rational functions".to_owned(),
        ),
        _ if spelling.starts_with('\\') && spelling.len() > 1 => (
            Syntax,
            format!("{} is a command that is neither a letter nor known here", quoted(spelling)),
        ),
        _ => (
            Syntax,
            format!("unexpected character {}", quoted(&spelling.escape_debug().to_string())),
        ),
    };
    Err(kind.at(token.at, cause))
}
