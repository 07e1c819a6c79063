//! Words around a formula. Tokens pass for prose if they have words and no arithmetic.

use std::collections::HashSet;

use super::ranges::range;
use crate::token::{Kind, Token, Tokens, has_unary_sign, inside};
use crate::words::{CONJUNCTIONS, KEYWORDS, RESTRICTIONS, character};

/// Words after which a formula is due, so that a label needs no colon.
const LEAD_INS: &[&str] = &[
    "also",
    "by",
    "condition",
    "conditions",
    "conjecture",
    "consider",
    "end",
    "equation",
    "finite",
    "formula",
    "have",
    "hence",
    "holonomic",
    "is",
    "let",
    "ode",
    "operator",
    "poly",
    "recurrence",
    "recursion",
    "recursive",
    "relation",
    "satisfies",
    "satisfy",
    "solve",
    "start",
    "that",
    "values",
];

/// No piece of prose has more tokens.
const MOST_TOKENS: usize = 80;

/// Tells the prose of one text from its formulas.
pub(super) struct Prose<'t> {
    text: &'t str,
    /// The names that stand beside a sign somewhere, and so are no words.
    operands: HashSet<&'t str>,
    /// The names in the arguments of a function. None of these is a word, not even a lead-in.
    arguments: HashSet<&'t str>,
}

impl<'t> Prose<'t> {
    pub(super) fn of(tokens: Tokens<'t, '_>, text: &'t str) -> Self {
        let operand = |pair: Tokens<'t, '_>| match pair {
            [name, sign] | [sign, name] if sign.is("+*/^") => name.name(),
            _ => None,
        };
        let operands = tokens.windows(2).filter_map(operand).collect();
        // The depth of brackets inside the outermost call.
        let (mut arguments, mut depth) = (HashSet::new(), 0);
        for pair in tokens.windows(2) {
            let is_function =
                pair[0].is(")]") || matches!(pair[0].kind, Kind::Name(_) | Kind::Primes(_));
            if depth > 0 || is_function && opens_call(&pair[1]) {
                depth += pair[1].nesting();
                arguments.extend(pair[1].name());
            }
        }
        Self { text, operands, arguments }
    }

    /// The length of a label: prose up to a colon, a lead-in or a range. A single name needs a
    /// colon, as in Maxima, and a single word a colon or a comma.
    pub(super) fn label(&self, tokens: Tokens<'_, '_>) -> Option<usize> {
        let line = plain_start(tokens);
        let colon = line.iter().position(|token| token.is(";"));
        if colon.is_none() && !line.iter().any(|token| self.is_word(token)) {
            return None;
        }
        let is_label = |&length: &usize| {
            let (label, rest) = tokens.split_at(length);
            let has_colon = Some(length) == colon && &self.text[rest[0].at..rest[0].end] == ":";
            if let ([word], [comma, next, ..]) = (label, rest)
                && self.is_word(word)
                && comma.is(",")
                && next.line_ends == 0
                && next.space > 0
            {
                return true;
            }
            let is_ended = has_colon
                || label[length - 1].is_among(LEAD_INS) && is_apart(rest)
                || range(rest).is_some_and(|range| range.is_announced);
            // One word could be the variable, at the end of an operator.
            let leads_on = || self.has_lead_in(label) && (has_colon || rest[0].line_ends == 0);
            !rest.is_empty()
                && is_ended
                && is_balanced(label)
                && (self.count_words(label) > 1
                    || leads_on()
                    || has_colon && self.is_name_of(label, &rest[1..]))
        };
        let longest = (1..=colon.unwrap_or(line.len())).rev().find(is_label)?;
        // A range is dropped by itself, so that its bound is kept.
        Some((1..longest).find(|&start| range(&tokens[start..]).is_some()).unwrap_or(longest))
    }

    /// The length of the rest of the line, if it is prose of at `least` this many words.
    pub(super) fn rest_of_line(&self, tokens: Tokens<'_, '_>, least: usize) -> Option<usize> {
        let line = plain_start(tokens);
        let ends_line = tokens.get(line.len()).is_none_or(|next| next.line_ends > 0);
        (ends_line && self.count_words(line) >= least).then_some(line.len())
    }

    /// The length of `- _Name_, date`, with any remarks after it that hold no equation.
    pub(super) fn signature(&self, tokens: Tokens<'_, '_>) -> Option<usize> {
        let is_mark = |token: &Token<'_>| token.is(",") || matches!(token.kind, Kind::Subscript(_));
        tokens.first().filter(|dash| dash.is("-"))?;
        let plain @ [_, first, second, ..] = plain_start(tokens) else { return None };
        let is_initial = first.name().is_some() && second.is(".");
        let begins = self.is_word(first) || is_mark(first) || is_initial;
        if !begins || self.count_words(plain) < 2 || !plain.iter().any(is_mark) {
            return None;
        }
        let line = tokens[1..].iter().take(MOST_TOKENS).take_while(|token| token.line_ends == 0);
        let length = 1 + line.take_while(|token| !token.is("=") && !is_restriction(token)).count();
        tokens.get(length).is_none_or(|next| next.line_ends > 0).then_some(length)
    }

    /// The length of prose in brackets, or of an equation's number that is set off by spaces.
    pub(super) fn bracket(&self, tokens: Tokens<'_, '_>, least: usize) -> Option<usize> {
        tokens.first().filter(|open| open.is("(["))?;
        let line = plain_start(tokens);
        let bracket = line.get(..inside(line).len() + 2)?;
        let is_number = matches!(bracket, [open, number, _] if open.is("(") && number.is_number());
        let is_set_off = match tokens.get(3).filter(|next| next.line_ends == 0) {
            Some(next) => tokens[0].line_ends > 0 && next.space > 1 && is_apart(&tokens[3..]),
            None => tokens[0].line_ends == 0 && tokens[0].space > 1,
        };
        let is_prose = self.count_words(bracket) >= least || self.has_lead_in(bracket);
        (is_prose || is_number && is_set_off).then_some(bracket.len())
    }

    /// The length of a source in brackets, such as `[Euler]` or `(Eq. 3.1/2 in Doe)`, after an equation on its line.
    pub(super) fn source(&self, tokens: Tokens<'_, '_>) -> Option<usize> {
        let open =
            tokens.first().filter(|open| open.is("([") && open.space > 0 && open.line_ends == 0)?;
        let bracket = tokens.get(..inside(&tokens[..tokens.len().min(MOST_TOKENS)]).len() + 2)?;
        let before = self.text[..open.at].trim_end();
        // After a full stop, square brackets may hold any citation, such as [AS] or [Eq. 2+3].
        let is_citation = open.is("[") && before.ends_with('.');
        let signs = if is_citation { "=<≤>≥" } else { "=<≤>≥+*^" };
        let is_formula =
            |token: &Token<'_>| token.is(signs) || token.line_ends > 0 || is_restriction(token);
        let is_name = |token: &Token<'_>| {
            let is_short_name = token
                .name()
                .is_some_and(|name| name.len() > 1 && name.starts_with(char::is_uppercase));
            self.is_word(token)
                || matches!(token.kind, Kind::Subscript(_))
                || is_citation && is_short_name
        };
        let follows_equation = || {
            let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
            line.contains('=') && line.ends_with(|c: char| c.is_alphanumeric() || ".)]".contains(c))
        };
        let rest = &tokens[bracket.len()..];
        let is_last = rest.first().is_none_or(|next| next.line_ends > 0 || next.is(".,;"))
            || self.signature(rest).is_some();
        (is_last
            && is_balanced(bracket)
            && !bracket.iter().any(is_formula)
            && bracket.iter().any(is_name)
            && follows_equation())
        .then_some(bracket.len())
    }

    pub(super) fn is_word(&self, token: &Token<'_>) -> bool {
        token.name().is_some_and(|name| {
            name.chars().count() > 2
                && !name.contains('_')
                && token.end - token.at == name.len()
                && !self.arguments.contains(name)
                && (!KEYWORDS.contains(&name) || token.is_among(&["binomial"]))
                && character(name).is_none()
                && (token.is_among(LEAD_INS) || !self.operands.contains(name))
        })
    }

    /// The number of words, without conjunctions and the names of functions.
    fn count_words(&self, tokens: Tokens<'_, '_>) -> usize {
        let counts = |&index: &usize| {
            let token = &tokens[index];
            self.is_word(token)
                && !token.is_among(CONJUNCTIONS)
                && !tokens.get(index + 1).is_some_and(opens_call)
        };
        (0..tokens.len()).filter(counts).count()
    }

    fn has_lead_in(&self, tokens: Tokens<'_, '_>) -> bool {
        tokens.iter().any(|token| token.is_among(LEAD_INS) && self.is_word(token))
    }

    /// Whether `label` is one name that is no operator, since Maple's colon ends those.
    fn is_name_of(&self, label: Tokens<'_, '_>, formula: Tokens<'_, '_>) -> bool {
        let ([token], [first, ..]) = (label, formula) else { return false };
        let Some(name) = token.name() else { return false };
        let recurs = formula.iter().take(MOST_TOKENS).any(|later| later.name() == Some(name));
        let is_derivation = name.starts_with(['D', '∂', 'S', 'T']) && name.chars().count() < 3;
        let is_operand = self.operands.contains(name) || character(name).is_some();
        first.line_ends == 0 && !recurs && !is_derivation && !is_operand
    }
}

/// The first tokens of the line that have no arithmetic, and no word that limits an equation.
fn plain_start<'t, 'a>(tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    let is_plain = |&index: &usize| {
        let token = &tokens[index];
        let is_hyphen =
            token.space == 0 && tokens.get(index + 1).is_some_and(|next| next.space == 0);
        (index == 0 || token.line_ends == 0 && (!token.is("-") || is_hyphen))
            && !token.is("+*/^=:<≤>≥f")
            && !is_restriction(token)
    };
    &tokens[..(0..tokens.len().min(MOST_TOKENS)).take_while(is_plain).count()]
}

/// Whether `formula` cannot go on from a name before it. Its sign, if it has one, is unary.
fn is_apart(formula: Tokens<'_, '_>) -> bool {
    let is_spaced = |first: &Token<'_>| first.space > 0 || first.line_ends > 0 || first.is(",");
    has_unary_sign(formula)
        || formula.first().is_some_and(|first| is_spaced(first) && !first.is("+-*/^=:"))
}

/// Whether `token` is a bracket with no space before it.
fn opens_call(token: &Token<'_>) -> bool {
    token.is("([") && token.space == 0 && token.line_ends == 0
}

fn is_restriction(token: &Token<'_>) -> bool {
    token.name().is_some_and(|name| RESTRICTIONS.contains(&name))
}

fn is_balanced(tokens: Tokens<'_, '_>) -> bool {
    tokens.iter().map(Token::nesting).sum::<i32>() == 0
}
