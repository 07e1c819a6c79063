//! What the names of a recurrence mean: `Sn`, `S_n` and `S[n]` are the shift, and `a(n+1)`, `a[n+1]` and
//! `a_{n+1}` are terms of the unknown sequence.

use std::collections::HashSet;

use super::indexed::{Indexed, all_indexed, evident_sequence, has_head};
use super::leibniz::leibniz;
use super::names::Names;
use crate::ErrorKind::{Ambiguous, Limit, OutsideDomain};
use crate::error::{Fault, quoted};
use crate::limits::MOST_POWER;
use crate::token::{Kind, Token};
use crate::words::{KEYWORDS, THETAS, can_be_variable};

/// The variable that the shift at the start of `tokens` names, and its number of tokens.
fn shift<'t>(
    tokens: &'t [Token<'_>],
    is_present: impl Fn(&str) -> bool,
) -> Option<(&'t str, usize)> {
    let rest = tokens.first()?.name()?.strip_prefix('S')?;
    let (variable, length) = match (rest.strip_prefix('_'), &tokens[1..]) {
        (Some(variable), _) => (variable, 1),
        (None, [open, name, close, ..]) if rest.is_empty() && open.is("[") && close.is("]") => {
            (name.name()?, 4)
        }
        _ if rest.chars().count() == 1 || is_present(rest) => (rest, 1),
        _ => return None,
    };
    can_be_variable(variable).then_some((variable, length))
}

fn is_derivation(name: &str) -> bool {
    name.starts_with(['D', '∂']) && name != "Delta"
        || ["diff", "Euler"].contains(&name)
        || THETAS.iter().any(|theta| name.starts_with(theta))
}

/// The first token that differentiates, and is not the evident `sequence`.
fn derivative<'t, 'a>(tokens: &'t [Token<'a>], sequence: Option<&str>) -> Option<&'t Token<'a>> {
    let differentiates = |&start: &usize| {
        let token = &tokens[start];
        matches!(token.kind, Kind::Primes(_))
            || token.name().is_some_and(is_derivation)
                && !sequence.is_some_and(|name| has_head(token, name))
            || leibniz(&tokens[start..]).is_some()
    };
    (0..tokens.len()).find(differentiates).map(|start| &tokens[start])
}

/// Whether `tokens` are a recurrence, or mix its shift with a derivative. `variable` is that of the
/// operators before them.
pub(crate) fn is_recurrence(tokens: &[Token<'_>], variable: Option<&str>) -> bool {
    let present: HashSet<&str> = tokens.iter().filter_map(Token::name).chain(variable).collect();
    let mut shifts = (0..tokens.len())
        .filter(|&start| tokens[start].name() != variable)
        .filter_map(|start| shift(&tokens[start..], |name| present.contains(name)));
    let sequence = evident_sequence(tokens);
    if derivative(tokens, sequence).is_some() {
        // Beside a derivative, `Sn` may be the variable, unless n is one too.
        let is_present = |prefix, name| present.contains(format!("{prefix}{name}").as_str());
        let is_variable = |name| ["", "D", "D_", "∂_"].iter().any(|start| is_present(start, name));
        return shifts.any(|found| is_variable(found.0));
    }
    shifts.next().is_some() || has_shifted_term(tokens, sequence)
}

/// Whether `tokens` have a shifted term of a sequence, and no derivative.
pub(crate) fn is_equation(tokens: &[Token<'_>]) -> bool {
    let sequence = evident_sequence(tokens);
    derivative(tokens, sequence).is_none() && has_shifted_term(tokens, sequence)
}

fn has_shifted_term(tokens: &[Token<'_>], sequence: Option<&str>) -> bool {
    // `Tx` is Euler's operator, and `x(Tx + 1)` a product.
    let is_term = |term: &Indexed<'_>| {
        !term.index.starts_with('T') && (!term.name.starts_with('T') || sequence == Some(term.name))
    };
    all_indexed(tokens)
        .filter(is_term)
        .any(|term| term.offset().map_or(term.is_stretched(), |found| found.1 != 0))
}

/// Fails where the terms could also be products, as in `D(t + 1) - D(t)`.
pub(crate) fn refuse_products(tokens: &[Token<'_>]) -> Result<(), Fault> {
    let is_operator = |name: &&str| is_derivation(name) || name.starts_with('T') && name.len() == 2;
    match evident_sequence(tokens).filter(is_operator) {
        Some(name) if !tokens.iter().any(|token| token.is("=")) => {
            let cause = "could be a sequence or a derivation; write `= 0` for the first, or `*`";
            Err(Ambiguous.at(tokens[0].at, format!("{} {cause}", quoted(name))))
        }
        _ => Ok(()),
    }
}

/// Replaces every name but the keywords by its meaning. A plain `S` is the shift if `is_declared`. Also
/// gives the number of steps by which backward shifts were moved up.
pub(crate) fn resolve<'a>(
    tokens: &[Token<'a>],
    names: &mut Names,
    is_declared: bool,
) -> Result<(Vec<Token<'a>>, u32), Fault> {
    if let Some(token) = derivative(tokens, evident_sequence(tokens)) {
        return Err(OutsideDomain.at(
            token.at,
            "this derivative stands in a recurrence; shifts and derivatives cannot be mixed",
        ));
    }
    let present: HashSet<&str> = tokens.iter().filter_map(Token::name).collect();
    let is_present = |name: &str| present.contains(name);
    let has_shift = (0..tokens.len()).any(|start| shift(&tokens[start..], is_present).is_some())
        || is_declared && is_present("S");
    let terms =
        || all_indexed(tokens).filter(|term| term.offset().is_some() || term.is_stretched());
    let shifted = terms().find(|term| term.offset().is_some_and(|found| found.1 != 0));
    let sequence = shifted
        .filter(|term| !has_shift || term.name == "S")
        .or_else(|| terms().next().filter(|_| !has_shift))
        .map(|term| term.name);
    // Of `na(n-1)` and `a(n)`, the shorter is the sequence.
    let sequence = sequence.map(|name| {
        let is_factor = |term: &Indexed<'_>| term.is_index_times(name, term.name);
        terms().find(is_factor).map_or(name, |term| term.name)
    });
    names.unknowns.extend(sequence.map(str::to_owned));
    let has_factor =
        |term: &Indexed<'_>| sequence.is_some_and(|name| term.is_index_times(term.name, name));
    let is_term = |term: &Indexed<'_>| Some(term.name) == sequence || has_factor(term);
    let lowest = all_indexed(tokens)
        .filter(is_term)
        .filter_map(|term| Some(term.offset()?.1))
        .fold(0, i64::min);

    let (mut resolved, mut others, mut rest) =
        (Vec::with_capacity(tokens.len()), Vec::new(), tokens);
    while let [token, ..] = rest {
        let steps = |offset: i64| {
            let steps = u32::try_from(offset.saturating_sub(lowest))
                .ok()
                .filter(|&steps| steps <= MOST_POWER);
            steps.ok_or_else(|| {
                Limit.at(token.at, format!("the shifts reach past the limit of {MOST_POWER}"))
            })
        };
        let (kind, length) = if let Some(term) = Indexed::at(rest).filter(is_term) {
            let Some((variable, offset)) = term.offset() else {
                let index = quoted(&term.index);
                let cause = format!("the argument {index} is not the index plus an integer");
                return Err(OutsideDomain.at(token.at, cause));
            };
            names.confirm(variable, token.at)?;
            if has_factor(&term) {
                resolved.push(token.like(Kind::Index(steps(0)?)));
            }
            (Kind::Term(steps(offset)?), term.length)
        } else if let Some((variable, length)) = shift(rest, is_present) {
            names.confirm(variable, token.at)?;
            (Kind::Derivation, length)
        } else {
            match token.name().filter(|name| !KEYWORDS.contains(name)) {
                Some("S") if is_declared => (Kind::Derivation, 1),
                Some(name) => {
                    others.push((name.to_owned(), tokens.len() - rest.len()));
                    (Kind::Index(steps(0)?), 1)
                }
                None => (token.kind.clone(), 1),
            }
        };
        resolved.push(Token { kind, ..token.clone() });
        rest = &rest[length..];
    }
    names.declare_plain(tokens, others)?;
    names.is_confirmed |= names.variable.is_some();
    let is_doubtful = |name: &&str| {
        name.starts_with('S')
            || name.contains('_')
            || THETAS.iter().any(|theta| name.starts_with(theta))
    };
    if let Some(name) = names.variable.as_deref().filter(is_doubtful) {
        let cause = format!(
            "{} cannot be the index; it could mean something else, so rename it",
            quoted(name)
        );
        return Err(Ambiguous.at(tokens.first().map_or(0, |token| token.at), cause));
    }
    Ok((resolved, lowest.unsigned_abs() as u32))
}
