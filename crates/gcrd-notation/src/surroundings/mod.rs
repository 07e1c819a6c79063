//! Finds the equations in their surroundings, and keeps a record of what it drops.
//!
//! `source` and `margins` work on characters, `planar`, `sentences` and `prose` on the tokens of a whole text,
//! and `containers` and `lists` on one statement. What none of them knows is left in place, and so is refused.

pub(crate) mod containers;
pub(crate) mod initial;
pub(crate) mod lists;
mod margins;
pub(crate) mod planar;
mod prose;
mod ranges;
pub(crate) mod sentences;
pub(crate) mod source;

use crate::error::quoted;
use crate::token::Token;

/// A note lists this many of the dropped pieces.
const MOST_LISTED: usize = 5;

/// A piece of text that is no part of an equation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aside<'a> {
    pub(crate) at: usize,
    pub(crate) text: &'a str,
    /// For a range, its variable and the least integer in it.
    pub(crate) from: Option<(&'a str, i64)>,
}

impl<'a> Aside<'a> {
    fn new(at: usize, text: &'a str) -> Self {
        Self { at, text: text.trim(), from: None }
    }

    /// The piece of `text` that these tokens, one or more, stand for.
    pub(crate) fn of(tokens: &[Token<'_>], text: &'a str) -> Self {
        let (start, end) = (tokens[0].at, tokens[tokens.len() - 1].end);
        Self::new(start, text.get(start..end).unwrap_or_default())
    }
}

/// The note on the pieces that were dropped around one operator.
pub(crate) fn remark(asides: &[Aside<'_>]) -> Option<String> {
    let mut listed: Vec<String> = Vec::new();
    for piece in asides.iter().map(|aside| quoted(aside.text)) {
        if listed.len() == MOST_LISTED {
            listed.push("and more".to_owned());
            break;
        } else if !listed.contains(&piece) {
            listed.push(piece);
        }
    }
    (!listed.is_empty()).then(|| format!("was read without {}", listed.join(", ")))
}
