//! Names with an argument or a subscript, such as `a(n+1)`, `a[n+1]` and `a_{n+1}`, which may be terms of a
//! sequence.

use std::borrow::Cow;

use crate::token::{Kind, Token};
use crate::words::{KEYWORDS, can_be_variable};

/// No argument of a sequence has more tokens than this.
const MOST_ARGUMENT: usize = 7;

/// A name with an argument or a subscript, such as `a(n+1)`.
pub(super) struct Indexed<'t> {
    pub(super) name: &'t str,
    pub(super) index: Cow<'t, str>,
    /// The number of tokens that spell the term.
    pub(super) length: usize,
}

impl<'t> Indexed<'t> {
    pub(super) fn at(tokens: &'t [Token<'_>]) -> Option<Self> {
        let name = tokens.first()?.name().filter(|name| !KEYWORDS.contains(name))?;
        if let Some((name, index)) = name.split_once('_') {
            return Some(Self { name, index: index.replace('−', "-").into(), length: 1 });
        }
        let inside = tokens.get(1).filter(|open| open.is("([")).map(|_| &tokens[2..])?;
        let length = inside.iter().take(MOST_ARGUMENT + 1).position(|token| token.is(")]"))?;
        let spelled = |token: &'t Token<'_>| match &token.kind {
            Kind::Name(name) => Some(name.to_string()),
            Kind::Number(digits, "") => Some((*digits).to_owned()),
            Kind::Symbol(sign) if token.is("+-*/^") => Some(sign.to_string()),
            _ => None,
        };
        let index: String = inside[..length].iter().map(spelled).collect::<Option<_>>()?;
        Some(Self { name, index: index.into(), length: length + 3 })
    }

    /// The variable and the offset of `n`, `n+1` or `-1+n`.
    pub(super) fn offset(&self) -> Option<(&str, i64)> {
        let index = &*self.index;
        let trailing = index
            .rfind(['+', '-'])
            .and_then(|sign| Some((&index[..sign], index[sign..].parse().ok()?)));
        let leading =
            || index.split_once('+').and_then(|(number, name)| Some((name, number.parse().ok()?)));
        let (variable, offset) = trailing.or_else(leading).unwrap_or((index, 0));
        (variable != self.name && can_be_variable(variable)).then_some((variable, offset))
    }

    /// Whether `name` is this term's variable and then `sequence`, as `na` is in `na(n-1)`.
    pub(super) fn is_index_times(&self, name: &str, sequence: &str) -> bool {
        self.offset().is_some_and(|offset| name.strip_prefix(offset.0) == Some(sequence))
    }

    /// Whether the index is an expression in one other letter, as in `a(2*n)`.
    pub(super) fn is_stretched(&self) -> bool {
        let mut letters = self.index.matches(char::is_alphabetic);
        let is_single =
            letters.next().is_some_and(|letter| letter != self.name) && letters.next().is_none();
        self.length > 1 && is_single && self.offset().is_none() && !self.name.starts_with('S')
    }
}

pub(super) fn all_indexed<'t>(tokens: &'t [Token<'_>]) -> impl Iterator<Item = Indexed<'t>> {
    (0..tokens.len()).filter_map(|start| Indexed::at(&tokens[start..]))
}

/// The name that is a sequence whatever else it could mean, as in `D(n) = n*D(n-1)`: it always has an
/// index, and not always the same.
pub(crate) fn evident_sequence<'t>(tokens: &'t [Token<'_>]) -> Option<&'t str> {
    let shifted =
        all_indexed(tokens).find(|term| term.offset().is_some_and(|offset| offset.1 != 0))?;
    let mut is_varied = false;
    for start in (0..tokens.len()).filter(|&start| has_head(&tokens[start], shifted.name)) {
        let term = Indexed::at(&tokens[start..])?;
        is_varied |= term.offset()? != shifted.offset()?;
    }
    is_varied.then_some(shifted.name)
}

/// Whether `token` is `name`, with or without a subscript.
pub(super) fn has_head(token: &Token<'_>, name: &str) -> bool {
    token.name().is_some_and(|whole| whole.split('_').next() == Some(name))
}
