//! Formulas out of sentences. Each label, range, conjunction, signature and full stop outside brackets
//! is dropped, and ends the formula before it.

use std::collections::HashSet;

use super::prose::Prose;
use super::ranges::{range, skip_dollars};
use super::{Aside, initial};
use crate::token::{Kind, Token, Tokens};
use crate::words::CONJUNCTIONS;

/// After one of these, a formula is unfinished.
const SIGNS: &str = "+-*/^=:f";

/// What precedes a token.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Nothing of a formula.
    Start,
    /// Nothing of a formula, but something that was dropped from this line.
    AfterAside,
    /// A formula that could end here.
    AfterFormula,
}

/// The tokens of the formulas in `text`, with `;` between them. The `sequences` are known by name.
pub(crate) fn formulas<'a>(
    tokens: Vec<Token<'a>>,
    text: &'a str,
    sequences: &HashSet<String>,
    asides: &mut Vec<Aside<'a>>,
) -> Vec<Token<'a>> {
    let tokens = initial::with_arguments(tokens, sequences);
    let prose = Prose::of(&tokens, text);
    let mut scan = Scan {
        text,
        prose,
        kept: Vec::new(),
        formula: 0,
        is_after_aside: false,
        is_equation: false,
    };
    let (mut rest, mut depth, mut line_ends) = (&tokens[..], 0, 0);
    while let [token, after @ ..] = rest {
        line_ends = line_ends.max(token.line_ends);
        let place = scan.place(line_ends > 0).filter(|_| depth == 0);
        if let Some((length, aside)) = place.and_then(|place| scan.aside(rest, place)) {
            asides.push(aside);
            scan.end_formula(token, true);
            (rest, line_ends) = (&rest[length..], 0);
            continue;
        }
        if place.is_some_and(|place| scan.is_separator(rest, place)) {
            scan.end_formula(token, scan.is_after_aside && token.is(",;"));
        } else if !(token.is("$") && scan.is_delimiter(after, depth, line_ends > 0)) {
            depth = (depth + token.nesting()).max(0);
            let kind = if depth == 0 && token.is("$") { Kind::Stray } else { token.kind.clone() };
            scan.keep(Token { kind, line_ends: std::mem::take(&mut line_ends), ..*token }, place);
            // The point of `0.` may end a sentence too.
            if depth == 0 && ends_in_point(token) && scan.begins_sentence(after) {
                scan.end_formula(token, false);
            }
        }
        rest = after;
    }
    scan.kept
}

struct Scan<'t, 'a> {
    text: &'a str,
    prose: Prose<'t>,
    kept: Vec<Token<'a>>,
    /// Where the current formula begins in `kept`.
    formula: usize,
    is_equation: bool,
    is_after_aside: bool,
}

impl<'a> Scan<'_, 'a> {
    fn formula(&self) -> Tokens<'_, 'a> {
        &self.kept[self.formula..]
    }

    /// What precedes the next token; `None` in the middle of a formula.
    fn place(&self, begins_line: bool) -> Option<Place> {
        match self.formula().last() {
            Some(last) if last.is(SIGNS) => None,
            _ if begins_line => Some(Place::Start),
            Some(_) => Some(Place::AfterFormula),
            None if self.is_after_aside => Some(Place::AfterAside),
            None => Some(Place::Start),
        }
    }

    fn keep(&mut self, token: Token<'a>, place: Option<Place>) {
        if place == Some(Place::Start) && !token.is(SIGNS) {
            (self.formula, self.is_equation) = (self.kept.len(), false);
        }
        self.is_equation |= token.is("=");
        self.kept.push(token);
    }

    fn end_formula(&mut self, at: &Token<'a>, is_after_aside: bool) {
        self.kept.push(at.like(Kind::Symbol(';')));
        (self.formula, self.is_equation, self.is_after_aside) =
            (self.kept.len(), false, is_after_aside);
    }

    /// The number of tokens to drop at the start of `tokens`, and their text.
    fn aside(&self, tokens: Tokens<'_, 'a>, place: Place) -> Option<(usize, Aside<'a>)> {
        let first = tokens.first()?;
        let spelled = |length: usize| Aside::of(&tokens[..length], self.text);
        if first.is(",;$") || place == Place::AfterFormula && first.space == 0 && !first.is(".") {
            return None;
        }
        if let Some(range) = range(tokens)
            && (place != Place::AfterFormula || range.is_announced || self.is_equation)
        {
            let length = tokens.len() - range.rest.len();
            let is_whole = ends_formula(range.rest)
                || ends_in_point(&tokens[length - 1])
                || range.rest[0].space > 0 && !range.rest[0].is(SIGNS)
                || self.prose.signature(range.rest).is_some();
            let variable = &self.text[range.variable.at..range.variable.end];
            let from = range.from.map(|from| (variable, from));
            return is_whole.then(|| (length, Aside { from, ..spelled(length) }));
        }
        let length = self.words(tokens, place)?;
        Some((length, spelled(length)))
    }

    /// The length of a full stop, a conjunction or other prose.
    fn words(&self, tokens: Tokens<'_, 'a>, place: Place) -> Option<usize> {
        let (prose, after) = (&self.prose, skip_dollars(&tokens[1..]));
        if tokens[0].is(".") {
            let goes_on = || {
                after[0].space > 0
                    && !after[0].is(".")
                    && (has_equation(after) || self.aside(after, Place::AfterAside).is_some())
            };
            return (ends_line(after) || goes_on()).then_some(1);
        }
        let joining =
            tokens.iter().take(2).take_while(|token| token.is_among(CONJUNCTIONS)).count();
        let joined = skip_dollars(&tokens[joining..]);
        if joining > 0 && (ends_formula(joined) || has_equation(joined) || range(joined).is_some())
        {
            return Some(joining);
        }
        if let Some(length) = prose.source(tokens) {
            return Some(length);
        }
        let least = if place == Place::AfterAside { 1 } else { 2 };
        if place == Place::AfterFormula {
            let bracket = prose.bracket(tokens, 1);
            let is_last = |&length: &usize| ends_formula(&tokens[length..]);
            return bracket.filter(is_last).or_else(|| prose.signature(tokens));
        }
        (prose.label(tokens).or_else(|| prose.rest_of_line(tokens, least)))
            .or_else(|| prose.bracket(tokens, 2))
            .or_else(|| prose.signature(tokens))
    }

    /// Whether a formula may end before `tokens` for want of any other reading.
    fn begins_sentence(&self, tokens: Tokens<'_, 'a>) -> bool {
        let is_new_equation = || {
            initial::sides(tokens).is_some()
                || initial::sides(self.formula()).is_some() && has_equation(tokens)
        };
        tokens.first().is_some_and(|first| {
            first.line_ends == 0
                && !(first.is_number() && first.space == 0)
                && (self.aside(tokens, Place::Start).is_some() || is_new_equation())
        })
    }

    /// Whether the first token ends a formula. A comma may also be a decimal one, and `$` Maple's.
    fn is_separator(&self, tokens: Tokens<'_, 'a>, place: Place) -> bool {
        let (first, after) = (&tokens[0], skip_dollars(&tokens[1..]));
        let is_spaced_word =
            |next: &Token<'_>| next.space > 0 && next.line_ends == 0 && self.prose.is_word(next);
        first.is(";")
            || first.is(",")
                && (self.formula().is_empty() && self.is_after_aside || self.begins_sentence(after))
            || first.is("$")
                && place == Place::AfterFormula
                && after.first().is_some_and(is_spaced_word)
    }

    /// Whether a `$` before the tokens `after` opens or closes a formula.
    fn is_delimiter(&self, after: Tokens<'_, 'a>, depth: i32, begins_line: bool) -> bool {
        let after = skip_dollars(after);
        let opens = begins_line || self.formula().last().is_none_or(|last| last.is("=:([{,"));
        let closes = ends_formula(after) || after[0].is("=:") || depth > 0 && after[0].is(")]}");
        opens || closes || depth == 0 && self.aside(after, Place::AfterFormula).is_some()
    }
}

fn ends_line(rest: Tokens<'_, '_>) -> bool {
    rest.first().is_none_or(|next| next.line_ends > 0)
}

fn ends_formula(rest: Tokens<'_, '_>) -> bool {
    ends_line(rest) || rest[0].is(",;.")
}

fn ends_in_point(token: &Token<'_>) -> bool {
    matches!(token.kind, Kind::Number(digits, "") if digits.ends_with('.'))
}

/// Whether the formula that begins `tokens` is an equation, and not the value of a name.
fn has_equation(tokens: Tokens<'_, '_>) -> bool {
    let mut depth = 0;
    let is_end = |token: &Token<'_>| {
        depth += token.nesting();
        let is_punctuation = token.is("=;.") || depth == 0 && token.is(",") || ends_in_point(token);
        is_punctuation || token.line_ends > 0 || token.is_among(CONJUNCTIONS)
    };
    let Some(end) = tokens.iter().position(is_end) else { return false };
    let is_name =
        matches!(&tokens[..end], [name] if name.name().is_some_and(|name| !name.contains('_')));
    end > 0 && tokens[end].is("=") && !is_name
}
