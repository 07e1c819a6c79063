//! What the lexer's parsers yield.

use winnow::combinator::alt;
use winnow::error::EmptyError;
use winnow::prelude::*;

use crate::token::Kind;

pub(crate) type Lexed<T> = Result<T, EmptyError>;

#[derive(Clone)]
pub(crate) enum Piece<'a> {
    Token(Kind<'a>),
    Space,
    Comment,
    LineEnd,
    /// The opening of `\text{…}`, whose closing brace stands after this many bytes.
    Words(usize),
}

pub(crate) fn line_end(input: &mut &str) -> Lexed<()> {
    alt(("\r\n", "\n", "\r")).void().parse_next(input)
}
