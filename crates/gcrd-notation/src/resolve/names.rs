//! What each name means: the derivation, the variable, the unknown function, or a keyword.
//!
//! Each spelling that names the variable (`Dx`, `Der[x]`, `d/dx`, `y(x)`) is reduced here to plain
//! tokens, so that the grammar needs none of them.

use std::collections::HashSet;

use super::constants::Parameters;
use super::leibniz::leibniz;
use super::unknown::{Applications, ends_with_unknown, unknown_function};
use crate::ErrorKind::{Ambiguous, OutsideDomain};
use crate::error::{Fault, MOST_SHOWN, quoted};
use crate::token::{Kind, Token, argument};
use crate::words::{KEYWORDS, THETAS, can_be_variable, special};

/// The names of a document.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(crate) variable: Option<String>,
    pub(crate) labels: HashSet<String>,
    pub(crate) parameters: Parameters,
    /// The unknown functions or sequences of the equations so far.
    pub(crate) unknowns: HashSet<String>,
    /// Whether a derivative or an argument has said which name is the variable.
    pub(crate) is_confirmed: bool,
}

impl Names {
    /// Replaces every name but the keywords by its meaning.
    pub(crate) fn resolve<'a>(&mut self, tokens: &[Token<'a>]) -> Result<Vec<Token<'a>>, Fault> {
        tokens.iter().try_for_each(refuse_special)?;
        let unknown = unknown_function(tokens)?;
        self.unknowns.extend(unknown.clone());
        let present: HashSet<&str> = tokens.iter().filter_map(Token::name).collect();
        let has_plain_derivation =
            present.iter().any(|name| ["D", "∂"].contains(name)) || unknown.is_some();
        let context =
            Context { unknown: unknown.as_deref(), present: &present, has_plain_derivation };
        let (mut plain, mut others) = (Vec::new(), Vec::new());
        let (mut resolved, mut applications) =
            (Vec::with_capacity(tokens.len()), Applications::default());
        let mut rest = tokens;
        while let [token, after @ ..] = rest {
            let is_argument = token.is("([") && ends_with_unknown(&resolved)
                || applications.awaits_argument() && argument(rest).is_some();
            if is_argument {
                let cause =
                    "the unknown function takes the variable alone; for a product, write `*`";
                let variable = argument(rest).ok_or_else(|| Ambiguous.at(token.at, cause))?;
                self.confirm(variable, after[0].at)?;
                applications.take_argument();
                rest = &rest[3..];
                continue;
            }
            let (kinds, length) = self.next(rest, &context, &mut others)?;
            plain.extend(others.drain(..).map(|name| (name, tokens.len() - rest.len())));
            for kind in kinds {
                resolved.push(Token { kind, ..token.clone() });
                applications.pass(&resolved[resolved.len() - 1]);
            }
            rest = &rest[length..];
        }
        self.declare_plain(tokens, plain)?;
        refuse_without_unknown(&resolved)?;
        Ok(resolved)
    }

    /// What the first tokens of `rest` mean, and how many they are. Names that have no meaning of their
    /// own are added to `others`.
    fn next<'a>(
        &mut self,
        rest: &[Token<'a>],
        context: &Context<'_>,
        others: &mut Vec<String>,
    ) -> Result<(Vec<Kind<'a>>, usize), Fault> {
        let (token, after) = (&rest[0], &rest[1..]);
        if let Some(found) = leibniz(rest) {
            self.confirm(found.variable, token.at)?;
            let mut kinds = vec![Kind::Symbol('{'), Kind::Derivation];
            kinds.extend(
                found.power.into_iter().flat_map(|power| [Kind::Symbol('^'), power.clone()]),
            );
            kinds.extend(
                found.function.map(|_| Kind::Unknown).into_iter().chain([Kind::Symbol('}')]),
            );
            return Ok((kinds, found.length));
        }
        Ok(match (token.name(), argument(after)) {
            (Some(generator @ ("Der" | "Euler")), Some(variable)) => {
                self.confirm(variable, after[1].at)?;
                (vec![if generator == "Der" { Kind::Derivation } else { Kind::Theta }], 4)
            }
            (Some("D"), _) if let Some(count) = partial_derivatives(after) => {
                (derivations(count), 2 * count + 2)
            }
            (Some("D"), _) if is_call_with_commas(after) => (vec![Kind::Name("diff".into())], 1),
            (Some(name), _) if !KEYWORDS.contains(&name) => {
                (self.meanings(name, token.at, context, others)?, 1)
            }
            _ => (vec![token.kind.clone()], 1),
        })
    }

    /// The meaning of `name`, or two for a product without a space, as in `tD` and `xy`.
    fn meanings(
        &mut self,
        name: &str,
        at: usize,
        context: &Context<'_>,
        others: &mut Vec<String>,
    ) -> Result<Vec<Kind<'static>>, Fault> {
        if Some(name) == context.unknown {
            return Ok(vec![Kind::Unknown]);
        }
        let is_variable = self.variable.as_deref() == Some(name)
            || THETAS.contains(&name) && context.differentiates_by(name);
        let (head, tail) = name.split_at(name.ceil_char_boundary(1));
        if !is_variable && !tail.is_empty() {
            let glued = Some(tail) == context.unknown
                || tail == "D"
                || tail.strip_prefix('D') == Some(head);
            if glued {
                return Ok([
                    self.meanings(head, at, context, others)?,
                    self.meanings(tail, at, context, others)?,
                ]
                .concat());
            }
        }
        match derivation(name, context).filter(|_| !is_variable) {
            Some((kind, "")) => Ok(vec![kind]),
            Some((Kind::Derivation, repeated))
                if let Some(letter) = self.repeated_letter(repeated, context) =>
            {
                self.confirm(letter, at).map(|()| derivations(repeated.len()))
            }
            Some((kind, variable)) => self.confirm(variable, at).map(|()| vec![kind]),
            None if head == "d"
                && tail.chars().count() == 1
                && !is_variable
                && !context.has_derivation() =>
            {
                let cause = "could be a derivation or a variable; for the first, write";
                Err(Ambiguous.at(at, format!("{} {cause} `D{tail}`", quoted(name))))
            }
            None => {
                others.push(name.to_owned());
                Ok(vec![Kind::Variable])
            }
        }
    }

    /// The t of `∂_tt`.
    fn repeated_letter<'n>(&self, name: &'n str, context: &Context<'_>) -> Option<&'n str> {
        let is_variable = self.variable.as_deref() == Some(name) || context.present.contains(name);
        let letter = name.get(..1).filter(|_| name.len() > 1 && !is_variable)?;
        name.trim_start_matches(letter).is_empty().then_some(letter)
    }

    pub(crate) fn confirm(&mut self, name: &str, at: usize) -> Result<(), Fault> {
        self.is_confirmed = true;
        self.declare(name, at)
    }

    pub(super) fn declare(&mut self, name: &str, at: usize) -> Result<(), Fault> {
        if self.variable.as_deref() == Some(name) {
            return Ok(());
        }
        if !can_be_variable(name) {
            let hint = if name.starts_with(|c: char| c.is_ascii_digit()) {
                "for a power, write `^`"
            } else {
                "it could mean something else, so rename it"
            };
            return Err(
                Ambiguous.at(at, format!("{} cannot be the variable; {hint}", quoted(name)))
            );
        }
        let refuse = |cause: &str| Err(OutsideDomain.at(at, format!("{} {cause}", quoted(name))));
        let flag = format!("--set {}=NUMBER", &name[..name.floor_char_boundary(MOST_SHOWN)]);
        match &self.variable {
            _ if self.parameters.has(name) => {
                refuse("is the variable, so it cannot be given a value")
            }
            _ if self.labels.contains(name) => refuse(&format!(
                "is the label of an operator; write that operator out, or for a parameter use {flag}"
            )),
            Some(variable) => refuse(&format!(
                "is a second variable or a parameter, beside {}; all operators must be in one variable, \
                 and a parameter needs {flag}",
                quoted(variable)
            )),
            None => {
                self.variable = Some(name.to_owned());
                Ok(())
            }
        }
    }
}

struct Context<'a> {
    unknown: Option<&'a str>,
    present: &'a HashSet<&'a str>,
    has_plain_derivation: bool,
}

impl Context<'_> {
    fn has_derivation(&self) -> bool {
        self.has_plain_derivation || self.present.iter().any(|name| name.starts_with(['D', '∂']))
    }

    fn differentiates_by(&self, name: &str) -> bool {
        self.unknown.is_some()
            || ["D", "D_", "∂_"]
                .iter()
                .any(|prefix| self.present.contains(format!("{prefix}{name}").as_str()))
    }
}

/// The derivation that `name` spells, and the variable that it names, if any.
fn derivation<'a>(name: &'a str, context: &Context<'_>) -> Option<(Kind<'static>, &'a str)> {
    // Maple's gfun calls the derivation DF, whatever the variable.
    if name == "DF" && !context.present.contains("F") {
        return Some((Kind::Derivation, ""));
    }
    let letters = [("D", Kind::Derivation), ("∂", Kind::Derivation), ("T", Kind::Theta)];
    let prefixes = THETAS.iter().map(|&theta| (theta, Kind::Theta)).chain(letters);
    prefixes.into_iter().find_map(|(prefix, kind)| {
        let rest = name.strip_prefix(prefix)?;
        // `Dtau` is a derivation, while `Delta` beside a plain `D`, or `Time`, is a variable.
        let names_variable =
            rest.starts_with('_') || rest.chars().count() == 1 || context.present.contains(rest);
        let is_only_derivation =
            || !context.has_plain_derivation && !context.differentiates_by(name);
        let plausible = match rest {
            "" => prefix != "T",
            _ => names_variable || prefix == "D" && is_only_derivation(),
        };
        plausible.then(|| (kind, rest.trim_start_matches('_')))
    })
}

/// Fails on an equation such as `(2*x)' = x`, whose only name was taken for the variable.
fn refuse_without_unknown(resolved: &[Token<'_>]) -> Result<(), Fault> {
    let is_operator =
        |token: &Token<'_>| matches!(token.kind, Kind::Unknown | Kind::Derivation | Kind::Theta);
    let is_bare_equation =
        resolved.iter().any(|token| token.is("=")) && !resolved.iter().any(is_operator);
    match resolved.iter().find(|token| matches!(token.kind, Kind::Primes(_))) {
        Some(primes) if is_bare_equation => Err(Ambiguous.at(
            primes.at,
            "the name in this derivative could be the unknown function or the variable; write the function as x(t)",
        )),
        _ => Ok(()),
    }
}

pub(super) fn refuse_special(token: &Token<'_>) -> Result<(), Fault> {
    let refusal =
        token.name().and_then(|name| Some(format!("{} {}", quoted(name), special(name)?)));
    refusal.map_or(Ok(()), |cause| Err(OutsideDomain.at(token.at, cause)))
}

/// Mathematica's `D[f, x]`, as opposed to D times a bracket.
fn is_call_with_commas(tokens: &[Token<'_>]) -> bool {
    let mut depth = 0;
    let inside = tokens.iter().map_while(|token| {
        depth += token.nesting();
        (depth > 0).then_some(depth == 1 && token.is(","))
    });
    tokens.first().is_some_and(|open| open.is("[")) && inside.into_iter().any(|comma| comma)
}

/// The count in Sage's `D[0, 0](y)` and Maple's `D[1, 1](y)`, from the tokens after the D.
fn partial_derivatives(tokens: &[Token<'_>]) -> Option<usize> {
    let [open, first, ..] = tokens else { return None };
    let pairs = tokens[1..].chunks_exact(2).take_while(|pair| pair[0].kind == first.kind);
    let count = 1 + pairs.take_while(|pair| pair[1].is(",")).count();
    let [last, close, next, ..] = tokens.get(2 * count - 1..)? else { return None };
    let is_index = matches!(first.kind, Kind::Number("0" | "1", "")) && last.kind == first.kind;
    (open.is("[") && is_index && close.is("]") && next.is("(")).then_some(count)
}

/// D to this power, as one factor.
fn derivations(count: usize) -> Vec<Kind<'static>> {
    let factors = std::iter::repeat_n(Kind::Derivation, count);
    [Kind::Symbol('{')].into_iter().chain(factors).chain([Kind::Symbol('}')]).collect()
}
