//! What systems print around operators: lists, sets with initial values, and constructors.

use crate::ErrorKind::{Ambiguous, OutsideDomain, Syntax};
use crate::error::{Fault, quoted};
use crate::token::{Kind, Token, Tokens, call, items};

/// The expressions inside one statement.
#[derive(Default)]
pub(crate) struct Contents<'a> {
    pub(crate) expressions: Vec<Vec<Token<'a>>>,
    pub(crate) had_initial_values: bool,
    /// Whether the container is a polynomial, whose symbols commute.
    pub(crate) is_commutative: bool,
}

pub(crate) fn unpack<'a>(tokens: Tokens<'_, 'a>) -> Result<Contents<'a>, Fault> {
    let mut contents = Contents::default();
    for item in list_items(tokens).unwrap_or(vec![tokens]) {
        contents.add(item, item.len() < tokens.len())?;
    }
    if contents.expressions.is_empty() {
        return Err(Syntax.at(tokens[0].at, "there are only initial values here, and no operator"));
    }
    Ok(contents)
}

impl<'a> Contents<'a> {
    fn add(&mut self, item: Tokens<'_, 'a>, is_listed: bool) -> Result<(), Fault> {
        match call(item) {
            Some(("HolonomicFunction", arguments, [])) => {
                self.had_initial_values |= arguments.len() > 2;
                self.expressions.push(arguments[0].to_vec());
            }
            Some(("Poly" | "Polynomial", arguments, [])) => {
                self.is_commutative = true;
                self.expressions.push(polynomial(&item[0], &arguments)?);
            }
            Some(("OrePolynomial", arguments, [])) => {
                let unreadable = || {
                    Syntax.at(
                        item[0].at,
                        "only an OrePolynomial in one generator, Der[x] or Euler[x], is known here",
                    )
                };
                self.expressions.push(ore_polynomial(&arguments).ok_or_else(unreadable)?);
            }
            Some(("DifferentialRoot", arguments, [] | [_, _, _])) => {
                let unreadable = || {
                    Syntax
                        .at(item[0].at, "expected DifferentialRoot[Function[{y, x}, {equations}]]")
                };
                let function = call(arguments[0]).filter(|function| function.0 == "Function");
                let equations = function
                    .and_then(|function| items(function.1.get(1)?))
                    .ok_or_else(unreadable)?;
                equations.into_iter().for_each(|equation| self.add_plain(equation, true));
            }
            _ => self.add_plain(item, is_listed),
        }
        Ok(())
    }

    fn add_plain(&mut self, item: Tokens<'_, 'a>, is_listed: bool) {
        if is_listed && is_initial_value(item) {
            self.had_initial_values = true;
        } else {
            self.expressions.push(item.to_vec());
        }
    }
}

/// The items of `[L1, L2]` or `{ode, y(0) = 1}`. Rows and lists of numbers are something else.
fn list_items<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<Vec<Tokens<'t, 'a>>> {
    let has_name = tokens.iter().any(|token| token.name().is_some());
    let is_rows = tokens.get(1)?.is("[") && tokens[0].is("[");
    (tokens[0].is("[{") && has_name && !is_rows).then(|| items(tokens)).flatten()
}

/// Whether the left side is a function or a derivative at a number, as in `D(y)(0) = 1`.
fn is_initial_value(item: Tokens<'_, '_>) -> bool {
    let Some(sign) = item.iter().position(|token| token.is("=")) else { return false };
    let is_numeric = |token: &&Token<'_>| token.is("-/") || matches!(token.kind, Kind::Number(..));
    let [before @ .., close] = &item[..sign] else { return false };
    let point = before.iter().rev().take_while(is_numeric).count();
    let [head @ .., open] = &before[..before.len() - point] else { return false };
    let is_applied = head
        .last()
        .is_some_and(|last| last.is(")]") || matches!(last.kind, Kind::Name(_) | Kind::Primes(_)));
    point > 0
        && open.is("([")
        && close.is(")]")
        && is_applied
        && !head.iter().any(|token| token.is("+-*"))
}

/// SymPy's `Poly(expression, x, domain=…)`, and NumPy's `Polynomial([ascending], domain=…, window=…)`.
fn polynomial<'a>(name: &Token<'a>, arguments: &[Tokens<'_, 'a>]) -> Result<Vec<Token<'a>>, Fault> {
    let keyword = |word| {
        arguments
            .iter()
            .find(|argument| argument[0].name() == Some(word))
            .map(|argument| &argument[1..])
    };
    let is_modular = |argument: &&Tokens<'_, '_>| {
        argument.iter().any(|token| matches!(token.name(), Some("modulus" | "GF")))
    };
    if let Some(argument) = arguments[1..].iter().find(is_modular) {
        return Err(
            OutsideDomain.at(argument[0].at, "the coefficients are modulo a prime, not real")
        );
    }
    if !arguments[0][0].is("[") {
        return Ok(arguments[0].to_vec());
    }
    let kinds = |word| {
        keyword(word).map(|value| value.iter().map(|token| token.kind.clone()).collect::<Vec<_>>())
    };
    if keyword("domain").is_none() || kinds("domain") != kinds("window") {
        let cause = format!(
            "this list in {} could be in another order or on another domain; write the polynomial out",
            quoted(name.name().unwrap_or_default())
        );
        return Err(Ambiguous.at(arguments[0][0].at, cause));
    }
    let bracket = |symbol| [name.like(Kind::Symbol(symbol))];
    Ok([&bracket('[')[..], arguments[0], &bracket(']')].concat())
}

/// `{{coefficient, {power}}, …}, OreAlgebraObject[{generator}]` as a sum.
fn ore_polynomial<'a>(arguments: &[Tokens<'_, 'a>]) -> Option<Vec<Token<'a>>> {
    let ("OreAlgebraObject", algebra, []) = call(arguments.get(1)?)? else { return None };
    let [generator] = items(algebra[0])?[..] else { return None };
    let mut sum = Vec::new();
    for term in items(arguments[0])? {
        // Braces around a single token are gone already.
        let [coefficient, [power]] = items(term)?[..] else { return None };
        let symbols = |text: &str| {
            text.chars().map(|symbol| power.like(Kind::Symbol(symbol))).collect::<Vec<_>>()
        };
        sum.extend(
            [&symbols("+("), coefficient, &symbols(")*"), generator, &symbols("^")].concat(),
        );
        sum.push(power.clone());
    }
    matches!(generator[0].name()?, "Der" | "Euler").then_some(sum)
}
