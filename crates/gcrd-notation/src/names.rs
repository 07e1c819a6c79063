//! What each name means: the derivation, the variable, the unknown function, or a keyword.
//!
//! Each spelling that names the variable (`Dx`, `Der[x]`, `d/dx`, `y(x)`) is reduced here to plain
//! tokens, so that the grammar needs none of them.

use std::collections::HashSet;

use crate::ErrorKind::{Ambiguous, OutsideDomain};
use crate::error::{Fault, quoted};
use crate::leibniz::leibniz;
use crate::lexer::{Kind, Token, argument};

const KEYWORDS: &[&str] =
    &["diff", "Diff", "Derivative", "OrePoly", "Rational", "Float", "Eq", "Der"];
const THETAS: &[&str] = &["theta", "Theta", "vartheta", "θ", "ϑ"];

/// Names that would otherwise pass for the variable or the unknown function.
const NOT_RATIONAL: &[&str] = &[
    "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "exp", "log", "ln", "sqrt",
    "abs", "erf", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "pi", "π",
];
const NOT_FINITE: &[&str] =
    &["nan", "inf", "infinity", "infty", "oo", "zoo", "indeterminate", "undefined"];

/// The names of a document.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(crate) variable: Option<String>,
    pub(crate) labels: HashSet<String>,
}

impl Names {
    /// Replaces every name but the keywords by its meaning.
    pub(crate) fn resolve<'a>(&mut self, tokens: &[Token<'a>]) -> Result<Vec<Token<'a>>, Fault> {
        tokens.iter().try_for_each(refuse_special)?;
        let unknown = unknown_function(tokens);
        let unknown = unknown.as_deref();
        let present: HashSet<&str> = tokens.iter().filter_map(Token::name).collect();
        let has_plain_derivation =
            present.iter().any(|name| ["D", "∂"].contains(name)) || unknown.is_some();
        let mut resolved: Vec<Token<'a>> = Vec::with_capacity(tokens.len());
        let mut rest = tokens;
        while let [token, after @ ..] = rest {
            let like = |kind| Token { kind, ..token.clone() };
            if let Some(found) = leibniz(rest) {
                self.declare(found.variable, token.at)?;
                let power =
                    found.power.into_iter().flat_map(|power| [Kind::Symbol('^'), power.clone()]);
                let kinds = [Kind::Derivation]
                    .into_iter()
                    .chain(power)
                    .chain(found.function.map(|_| Kind::Unknown));
                resolved.extend(
                    [Kind::Symbol('{')]
                        .into_iter()
                        .chain(kinds)
                        .chain([Kind::Symbol('}')])
                        .map(like),
                );
                rest = &rest[found.length..];
                continue;
            }
            if ends_with_unknown(&resolved) && token.is("([") {
                let variable = argument(rest).ok_or_else(|| {
                    Ambiguous.at(
                        token.at,
                        "the unknown function takes the variable alone; for a product, write `*`",
                    )
                })?;
                self.declare(variable, after[0].at)?;
                rest = &rest[3..];
                continue;
            }
            rest = after;
            let Some(name) = token.name() else {
                resolved.push(token.clone());
                continue;
            };
            if let ("Der", Some(variable)) = (name, argument(rest)) {
                self.declare(variable, rest[1].at)?;
                resolved.push(like(Kind::Derivation));
                rest = &rest[3..];
            } else if name == "D" && is_call_with_commas(rest) {
                resolved.push(like(Kind::Name("diff".into())));
            } else if KEYWORDS.contains(&name) {
                resolved.push(token.clone());
            } else {
                let context = Context { unknown, present: &present, has_plain_derivation };
                resolved.extend(self.meanings(name, token.at, &context)?.into_iter().map(like));
            }
        }
        Ok(resolved)
    }

    /// One meaning, or two for a product without a space, as in `tD` and `xy`.
    fn meanings(
        &mut self,
        name: &str,
        at: usize,
        context: &Context<'_>,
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
                return Ok(
                    [self.meanings(head, at, context)?, self.meanings(tail, at, context)?].concat()
                );
            }
        }
        match derivation(name, context).filter(|_| !is_variable) {
            Some((kind, "")) => Ok(vec![kind]),
            Some((kind, variable)) => self.declare(variable, at).map(|()| vec![kind]),
            None => self.declare(name, at).map(|()| vec![Kind::Variable]),
        }
    }

    fn declare(&mut self, name: &str, at: usize) -> Result<(), Fault> {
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
        match &self.variable {
            _ if self.labels.contains(name) => {
                Err(OutsideDomain.at(at, format!("{} is the label of an operator; write that operator out", quoted(name))))
            }
            Some(variable) => Err(OutsideDomain.at(
                at,
                format!(
                    "{} is a second variable or a parameter, beside {}; all operators must be in one variable, with numbers for parameters",
                    quoted(name),
                    quoted(variable)
                ),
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
    fn differentiates_by(&self, name: &str) -> bool {
        self.unknown.is_some()
            || ["D", "D_", "∂_"]
                .iter()
                .any(|prefix| self.present.contains(format!("{prefix}{name}").as_str()))
    }
}

/// The derivation that `name` spells, and the variable that it names, if any.
fn derivation<'a>(name: &'a str, context: &Context<'_>) -> Option<(Kind<'static>, &'a str)> {
    let prefixes = THETAS.iter().map(|&theta| (theta, Kind::Theta)).chain([
        ("D", Kind::Derivation),
        ("∂", Kind::Derivation),
        ("T", Kind::Theta),
    ]);
    prefixes.into_iter().find_map(|(prefix, kind)| {
        let rest = name.strip_prefix(prefix)?;
        // `Dtau` is a derivation, while `Delta` beside a plain `D`, or `Time`, is a variable.
        let names_variable =
            rest.starts_with('_') || rest.chars().count() == 1 || context.present.contains(rest);
        let plausible = if rest.is_empty() {
            prefix != "T"
        } else {
            names_variable
                || prefix == "D"
                    && !context.has_plain_derivation
                    && !context.differentiates_by(name)
        };
        plausible.then(|| (kind, rest.trim_start_matches('_')))
    })
}

/// Whether `name` is a word that no notation would read as a derivation, a keyword or a product.
fn can_be_variable(name: &str) -> bool {
    let (head, tail) = name.split_at(name.ceil_char_boundary(1));
    let is_word = head.starts_with(char::is_alphabetic)
        && tail.chars().all(|c| c.is_ascii_digit() || c == '_' || c.is_alphabetic() && c != 'θ')
        && name.split('_').all(|part| !part.is_empty());
    let is_short = |rest: &str| rest.starts_with('_') || rest.chars().count() == 1;
    let like_theta =
        THETAS.iter().chain(&["T"]).any(|prefix| name.strip_prefix(prefix).is_some_and(is_short));
    let like_product = ["y", "D"].contains(&tail) || tail.strip_prefix('D') == Some(head);
    let is_keyword = |keyword: &&str| *keyword == name || keyword.strip_prefix('D') == Some(name);
    let reserved = head == "D" && name != "Delta"
        || KEYWORDS.iter().any(is_keyword)
        || special(name).is_some();
    is_word && !like_theta && !like_product && !reserved
}

/// Why `name` cannot stand in an operator, if it is a well-known constant or function.
fn special(name: &str) -> Option<&'static str> {
    let is_among =
        |list: &[&str]| name.len() > 1 && list.iter().any(|known| known.eq_ignore_ascii_case(name));
    if is_among(NOT_FINITE) {
        return Some("is not a finite number");
    }
    (is_among(NOT_RATIONAL) || ["e", "E", "I"].contains(&name))
        .then_some("is not allowed: coefficients must be polynomials or rational functions, with real decimal numbers")
}

fn refuse_special(token: &Token<'_>) -> Result<(), Fault> {
    let refusal =
        token.name().and_then(|name| Some(format!("{} {}", quoted(name), special(name)?)));
    refusal.map_or(Ok(()), |cause| Err(OutsideDomain.at(token.at, cause)))
}

/// Mathematica's `D[f, x]`, as opposed to D times a bracket.
fn is_call_with_commas(tokens: &[Token<'_>]) -> bool {
    let mut depth = 0;
    let inside = tokens.iter().map_while(|token| {
        depth += i32::from(token.is("([{")) - i32::from(token.is(")]}"));
        (depth > 0).then_some(depth == 1 && token.is(","))
    });
    tokens.first().is_some_and(|open| open.is("[")) && inside.into_iter().any(|comma| comma)
}

/// Whether an argument may follow: after `y`, `y''`, `y^(4)`, `(y)` or `[y]`.
fn ends_with_unknown(tokens: &[Token<'_>]) -> bool {
    let is_unknown = |token: &Token<'_>| token.kind == Kind::Unknown;
    match tokens {
        [.., last] if is_unknown(last) => true,
        [.., name, Token { kind: Kind::Primes(_), .. }] => is_unknown(name),
        [.., name, caret, open, _, close] if is_unknown(name) && caret.is("^") => {
            open.is("(") && close.is(")")
        }
        [.., open, name, close] => is_unknown(name) && open.is("([") && close.is(")]"),
        _ => false,
    }
}

/// The function of an equation: the name that is differentiated, or else applied to another name.
fn unknown_function(tokens: &[Token<'_>]) -> Option<String> {
    let is_plain = |name: &&str| {
        !KEYWORDS.contains(name) && !THETAS.contains(name) && !name.starts_with(['D', '∂'])
    };
    let tails = || (0..tokens.len()).map(|start| &tokens[start..]);
    let differentiated = tails().filter_map(|tail| match tail {
        [name, Token { kind: Kind::Primes(_), .. }, ..] => name.name(),
        [keyword, open, name, comma, other, ..]
            if ["diff", "Diff", "Derivative"].contains(&keyword.name().unwrap_or_default())
                && open.is("(")
                && comma.is(",") =>
        {
            name.name().filter(|_| name.name() != other.name())
        }
        _ => leibniz(tail).and_then(|found| found.function),
    });
    let applied = tails().filter_map(|tail| {
        let (name, rest) = match tail {
            [open, name, close, rest @ ..]
                if open.is("([") && close.is(")]") && argument(rest).is_some() =>
            {
                (name, rest)
            }
            _ => tail.split_first()?,
        };
        name.name().filter(|&name| {
            argument(rest)
                .filter(|&inner| can_be_variable(inner))
                .is_some_and(|inner| inner != name)
        })
    });
    // Of `xy''` and `y'`, the shorter is the function.
    let found = differentiated
        .filter(is_plain)
        .min_by_key(|name| name.len())
        .or_else(|| applied.into_iter().find(is_plain));
    let is_equation =
        tokens.iter().any(|token| token.is("=") || matches!(token.kind, Kind::Primes(_)));
    let has_y = || tokens.iter().any(|token| token.name() == Some("y"));
    let glued_to_y = |name: &str| name.len() == 2 && name.ends_with('y');
    found
        .map(|name| if glued_to_y(name) { "y" } else { name })
        .or((is_equation && has_y()).then_some("y"))
        .map(str::to_owned)
}
