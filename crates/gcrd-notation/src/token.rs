//! Tokens, which every stage from the lexer to the grammar passes on.

use std::borrow::Cow;
use std::sync::Arc;

use crate::gaussian::Gaussian;

/// The value of a parameter, or of a text that is a number.
#[derive(Debug, PartialEq)]
pub(crate) struct Constant {
    pub(crate) value: Gaussian,
    pub(crate) has_decimals: bool,
    pub(crate) has_irrationals: bool,
}

impl Constant {
    pub(crate) fn exact(value: Gaussian) -> Self {
        Self { value, has_decimals: false, has_irrationals: false }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    /// Digits with an optional point, and the power of ten.
    Number(&'a str, &'a str),
    Name(Cow<'a, str>),
    /// A subscript as written, with any braces and commands inside.
    Subscript(&'a str),
    Superscript(&'a str),
    Primes(usize),
    /// Dots over the name that follows.
    Dots(usize),
    /// One of `+ - * / ^ ( ) [ ] { } , = ; $ . < ≤ > ≥ ∈ … ± √`; also `:` for `:=`, and `f` for `\frac`.
    Symbol(char),
    /// Any other character or command. Prose may have it.
    Stray,
    /// A parameter and π, once resolved.
    Constant(Arc<Constant>),
    Pi,
    /// The derivation, Euler's operator t·D, the variable and the unknown function, once resolved.
    Derivation,
    Theta,
    Variable,
    Unknown,
    /// In a recurrence, the unknown sequence this many steps on, and the variable plus this number.
    Term(u32),
    Index(u32),
}

impl Kind<'_> {
    /// Whether this is the unknown function, or a term of the unknown sequence.
    pub(crate) fn is_unknown(&self) -> bool {
        matches!(self, Self::Unknown | Self::Term(_))
    }

    /// Whether this is a number, in digits or by name.
    pub(crate) fn is_constant(&self) -> bool {
        matches!(self, Self::Number(..) | Self::Constant(_) | Self::Pi)
    }

    /// Whether this is the imaginary unit, once resolved.
    pub(crate) fn is_imaginary_unit(&self) -> bool {
        matches!(self, Self::Constant(constant) if constant.value == Gaussian::i())
    }

    /// Whether this is a resolved name that stands for no number.
    pub(crate) fn is_indeterminate(&self) -> bool {
        self.is_unknown()
            || matches!(self, Self::Derivation | Self::Theta | Self::Variable | Self::Index(_))
    }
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

pub(crate) type Tokens<'t, 'a> = &'t [Token<'a>];

impl Token<'_> {
    /// Whether the token is one of these `symbols`. It is inlined, so that the loop over a literal becomes a few
    /// comparisons.
    #[inline]
    pub(crate) fn is(&self, symbols: &str) -> bool {
        matches!(self.kind, Kind::Symbol(symbol) if symbols.chars().any(|listed| listed == symbol))
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number(..))
    }

    /// Whether this is one of these `words`, in any case.
    pub(crate) fn is_among(&self, words: &[&str]) -> bool {
        self.name().is_some_and(|name| words.iter().any(|word| word.eq_ignore_ascii_case(name)))
    }

    /// The change that the token makes to the depth of brackets.
    pub(crate) fn nesting(&self) -> i32 {
        i32::from(self.is("([{")) - i32::from(self.is(")]}"))
    }

    /// Whether this marks a number as rounded: a point, an exponent, a precision or `Float`.
    pub(crate) fn is_decimal(&self) -> bool {
        match self.kind {
            Kind::Number(digits, _) => digits.contains('.') || self.end - self.at > digits.len(),
            Kind::Constant(ref constant) => constant.has_decimals,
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

/// Whether `tokens` begin with a sign that has a space before it and none after it, as in `[1 -3]`.
pub(crate) fn has_unary_sign(tokens: Tokens<'_, '_>) -> bool {
    let [sign, next, ..] = tokens else { return false };
    sign.is("+-") && (sign.space > 0 || sign.line_ends > 0) && next.space == 0
}

/// The tokens between a bracket at the start and its match, or the end.
pub(crate) fn inside<'t, 'a>(tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += token.nesting();
        depth <= 0
    });
    tokens.get(1..close.unwrap_or(tokens.len())).unwrap_or_default()
}

/// The items between a bracket at the start and its match, and the tokens after that.
pub(crate) fn bracketed<'t, 'a>(
    tokens: Tokens<'t, 'a>,
) -> Option<(Vec<Tokens<'t, 'a>>, Tokens<'t, 'a>)> {
    let (mut items, mut start, mut depth) = (Vec::new(), 1, 0);
    tokens.first().filter(|open| open.is("([{"))?;
    for (index, token) in tokens.iter().enumerate() {
        depth += token.nesting();
        if depth == 0 || depth == 1 && token.is(",") {
            items.push(Some(&tokens[start..index]).filter(|item| !item.is_empty())?);
            start = index + 1;
        }
        if depth == 0 {
            return Some((items, &tokens[start..]));
        }
    }
    None
}

/// The items between a bracket at the start and its match, if nothing follows.
pub(crate) fn items<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<Vec<Tokens<'t, 'a>>> {
    bracketed(tokens).filter(|found| found.1.is_empty()).map(|found| found.0)
}

/// The name and the arguments of a call at the start of `tokens`, and the tokens after them.
pub(crate) fn call<'t, 'a>(
    tokens: Tokens<'t, 'a>,
) -> Option<(&'t str, Vec<Tokens<'t, 'a>>, Tokens<'t, 'a>)> {
    let name = tokens.first()?.name()?;
    bracketed(&tokens[1..]).map(|(arguments, rest)| (name, arguments, rest))
}
