//! Tokens, which every stage from the lexer to the grammar passes on.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    /// Digits with an optional point, and the power of ten.
    Number(&'a str, &'a str),
    Name(Cow<'a, str>),
    /// As written, with any braces and commands inside.
    Subscript(&'a str),
    Superscript(&'a str),
    Primes(usize),
    /// Dots over the name that follows.
    Dots(usize),
    /// One of `+ - * / ^ ( ) [ ] { } , = ; $`; also `:` for `:=`, and `f` for `\frac`.
    Symbol(char),
    /// The derivation, Euler's operator t·D, the variable and the unknown function, once resolved.
    Derivation,
    Theta,
    Variable,
    Unknown,
    /// In a recurrence, the unknown sequence this many steps on, and the variable plus this number.
    Term(u32),
    Index(u32),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind<'a>,
    pub(crate) at: usize,
    pub(crate) end: usize,
    /// Line ends since the last token, and the characters of space since the last of them.
    pub(crate) line_ends: u8,
    pub(crate) space: u16,
}

impl Token<'_> {
    pub(crate) fn is(&self, symbols: &str) -> bool {
        matches!(self.kind, Kind::Symbol(symbol) if symbols.contains(symbol))
    }

    /// Whether this marks a number as rounded: a point, an exponent, a precision or `Float`.
    pub(crate) fn is_decimal(&self) -> bool {
        match self.kind {
            Kind::Number(digits, _) => digits.contains('.') || self.end - self.at > digits.len(),
            _ => self.name() == Some("Float"),
        }
    }

    /// Another kind of token in the same place.
    pub(crate) fn like<'b>(&self, kind: Kind<'b>) -> Token<'b> {
        Token { kind, at: self.at, end: self.end, line_ends: 0, space: 0 }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }
}

/// The name in `(name)` or `[name]` at the start of `tokens`.
pub(crate) fn argument<'a>(tokens: &'a [Token<'_>]) -> Option<&'a str> {
    let [open, name, close, ..] = tokens else { return None };
    name.name().filter(|_| open.is("([") && close.is(")]"))
}
