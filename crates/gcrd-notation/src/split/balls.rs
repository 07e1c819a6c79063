//! Numbers with a radius: `[1.5 +/- 0.1]`, `(1.5 ± 0.1)`, and `1.5 ± 0.1` as a term by itself.

use super::statements::Statement;
use crate::token::{Kind, Token};

const MIDPOINTS: &str = "has numbers with a radius, which were read as their midpoints; --level takes the radii for \
     standard errors, and --digits or --tol says how far the numbers may move";

/// A step is this share of a radius. The number is a prime, so that no step ends on another typed number.
pub(crate) const STEPS_IN_RADIUS: &str = "1000003";

/// How the numbers with a radius are read, and how many there were.
#[derive(Clone, Debug, Default)]
pub(crate) struct Balls {
    /// The number of them in all texts so far.
    pub(crate) count: usize,
    /// Whether the radii are standard errors, so that nothing is lost and no remark is due.
    pub(crate) are_errors: bool,
    /// The index of the one that is read one step above its midpoint.
    pub(crate) moved: Option<usize>,
}

impl Balls {
    /// Replaces each number with a radius by its midpoint.
    pub(crate) fn resolve(&mut self, statement: &mut Statement<'_>) {
        if !statement.tokens.iter().any(|token| token.is("±")) {
            return;
        }
        let (mut kept, known) = (Vec::new(), self.count);
        for token in bracketed(&statement.tokens) {
            kept.push(token);
            let Some((start, mut value)) = last_midpoint(&kept) else { continue };
            let [.., sign, radius, close] = &kept[..] else { continue };
            if self.moved == Some(self.count) {
                let step = [
                    Kind::Symbol('+'),
                    radius.kind.clone(),
                    Kind::Symbol('/'),
                    Kind::Number(STEPS_IN_RADIUS, ""),
                ];
                value.extend(step.map(|kind| sign.like(kind)));
            }
            let (open, close) =
                (kept[start].like(Kind::Symbol('{')), close.like(Kind::Symbol('}')));
            kept.splice(start.., [vec![open], value, vec![close]].concat());
            self.count += 1;
        }
        statement.tokens = kept;
        statement.remarks.extend((self.count > known && !self.are_errors).then_some(MIDPOINTS));
    }
}

/// If `tokens` end in a bracketed number with a radius: the index of its opening bracket, and its midpoint.
fn last_midpoint<'a>(tokens: &[Token<'a>]) -> Option<(usize, Vec<Token<'a>>)> {
    let [before @ .., sign, radius, close] = tokens else { return None };
    if !(sign.is("±") && radius.is_number() && close.is(")]")) {
        return None;
    }
    // A number that is longer than its digits counts as rounded.
    let rounded = |number: &Token<'a>| Token { end: radius.end, ..number.clone() };
    let (length, midpoint) = match before {
        [.., open] if open.is("[") => (1, vec![sign.like(Kind::Number("0.", ""))]),
        [.., open, number] if open.is("([") && number.is_number() => (2, vec![rounded(number)]),
        [.., open, minus, number] if open.is("([") && minus.is("-") && number.is_number() => {
            (3, vec![minus.clone(), rounded(number)])
        }
        _ => return None,
    };
    Some((before.len() - length, midpoint))
}

/// `tokens` with parentheses around each `a ± b` that is a term by itself. In `2 ± 0.1*D` the radius could belong to
/// either factor, so that stays as it is, to be refused.
fn bracketed<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let (mut kept, mut rest): (Vec<Token<'a>>, _) = (Vec::new(), tokens);
    while let [first, after @ ..] = rest {
        rest = after;
        let [sign, radius, later @ ..] = after else {
            kept.push(first.clone());
            continue;
        };
        let is_ball = first.is_number() && sign.is("±") && radius.is_number();
        let is_term = kept.last().is_none_or(|last| last.is("+-([{,="))
            && later.first().is_none_or(|next| next.is("+-)]},="));
        let has_brackets = later.first().is_some_and(|close| close.is(")]"))
            && kept.iter().rfind(|token| !token.is("-")).is_some_and(|open| open.is("(["));
        if is_ball && is_term && !has_brackets {
            let [open, close] = [first.like(Kind::Symbol('(')), radius.like(Kind::Symbol(')'))];
            kept.extend([open, first.clone(), sign.clone(), radius.clone(), close]);
            rest = later;
        } else {
            kept.push(first.clone());
        }
    }
    kept
}
