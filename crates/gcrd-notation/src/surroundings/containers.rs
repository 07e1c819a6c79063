//! What systems print around operators: lists, sets with initial values, constructors, and the calls
//! of solvers.

use dashu_ratio::RBig;

use super::{Aside, initial};
use crate::ErrorKind::{Ambiguous, OutsideDomain, Syntax};
use crate::error::{Fault, quoted};
use crate::token::{Constant, Kind, Token, Tokens, call, items};

/// Functions whose first argument is the equation. What any other does to it is not known.
const SOLVERS: &[&str] = &[
    "DSolve",
    "DSolveValue",
    "NDSolve",
    "NDSolveValue",
    "AsymptoticDSolveValue",
    "RSolve",
    "RSolveValue",
    "RecurrenceTable",
    "desolve",
    "ode2",
    "solve_rec",
    "rectoproc",
];

/// The kinds of generating function that gfun names after its answer.
const SERIES: &[&str] = &["ogf", "egf", "revogf", "revegf", "lgdogf", "lgdegf"];

/// The parts of one statement.
#[derive(Default)]
pub(crate) struct Contents<'a> {
    pub(crate) expressions: Vec<Vec<Token<'a>>>,
    pub(crate) initial_values: Vec<Vec<Token<'a>>>,
    pub(crate) asides: Vec<Aside<'a>>,
    /// Whether the container is a polynomial, whose symbols commute.
    pub(crate) is_commutative: bool,
}

/// The contents of a statement of `text`.
pub(crate) fn unpack<'a>(tokens: Tokens<'_, 'a>, text: &'a str) -> Result<Contents<'a>, Fault> {
    let mut contents = Contents::default();
    contents.add(tokens, text)?;
    Ok(contents)
}

impl<'a> Contents<'a> {
    fn add(&mut self, item: Tokens<'_, 'a>, text: &'a str) -> Result<(), Fault> {
        if let Some(mut listed) = list_items(item) {
            let series = listed.pop_if(|last| matches!(last, [name] if name.is_among(SERIES)));
            series.into_iter().for_each(|series| self.drop(series, text));
            return listed.into_iter().try_for_each(|item| self.add(item, text));
        }
        match call(item) {
            Some((_, arguments, [])) if item[0].is_among(SOLVERS) => {
                self.drop(&item[..1], text);
                self.add(arguments[0], text)?;
                for argument in &arguments[1..] {
                    match first_terms(&item[0], argument) {
                        Some(terms) => self.add_terms(&arguments[1][0], 0, &terms),
                        None => self.add_option(argument, text),
                    }
                }
            }
            Some(("LinearRecurrence", arguments, [])) => {
                self.drop(&item[..1], text);
                self.add_linear_recurrence(&item[0], &arguments, text);
            }
            Some(("HolonomicFunction", arguments, [])) => {
                self.expressions.push(arguments[0].to_vec());
                if let [_, _, point, values] = arguments[..] {
                    self.add_derivatives(point, values, text);
                }
            }
            Some(("HolonomicSequence", arguments, [])) => {
                self.expressions.push(arguments[0].to_vec())
            }
            Some(("Poly" | "Polynomial", arguments, [])) => {
                self.is_commutative = true;
                self.expressions.push(polynomial(&item[0], &arguments)?);
            }
            Some(("OrePolynomial", arguments, [])) => {
                let cause =
                    "only an OrePolynomial in one generator, Der[x] or Euler[x], is known here";
                let sum = ore_polynomial(&arguments).ok_or_else(|| Syntax.at(item[0].at, cause))?;
                self.expressions.push(sum);
            }
            Some((root @ ("DifferentialRoot" | "DifferenceRoot"), arguments, [] | [_, _, _])) => {
                let function = call(arguments[0]).filter(|function| function.0 == "Function");
                let equations = function.and_then(|function| function.1.get(1).copied());
                let cause = format!("expected {root}[Function[{{y, x}}, {{equations}}]]");
                self.add(equations.ok_or_else(|| Syntax.at(item[0].at, cause))?, text)?;
            }
            _ => self.add_plain(item),
        }
        Ok(())
    }

    fn add_plain(&mut self, item: Tokens<'_, 'a>) {
        // Mathematica joins equations by `&&`.
        let mut depth = 0;
        let is_and = |token: &Token<'_>| {
            depth += token.nesting();
            depth == 0 && token.is(",") && token.end - token.at == 2
        };
        for part in item.split(is_and) {
            match initial::sides(part) {
                Some(_) => self.initial_values.push(part.to_vec()),
                None => self.expressions.push(part.to_vec()),
            }
        }
    }

    /// A solver's further argument is dropped, unless it has initial values, as SymPy's `ics={y(0): 1}`.
    fn add_option(&mut self, argument: Tokens<'_, 'a>, text: &'a str) {
        let as_equation = |token: &Token<'a>| {
            if token.is(";") { token.like(Kind::Symbol('=')) } else { token.clone() }
        };
        let value = match argument {
            [name, sign, value @ ..] if name.name().is_some() && sign.is("=") => value,
            _ => argument,
        };
        let value: Vec<Token<'a>> = value.iter().map(as_equation).collect();
        let listed = list_items(&value).unwrap_or(vec![&value]);
        let listed: Vec<Vec<Token<'a>>> = listed
            .into_iter()
            .map(|item| initial::without_subs(item).unwrap_or_else(|| item.to_vec()))
            .collect();
        if listed.iter().all(|item| initial::sides(item).is_some()) {
            self.initial_values.extend(listed);
        } else {
            self.drop(argument, text);
        }
    }

    /// Mathematica's a(n) = c₁·a(n − 1) + … + cₖ·a(n − k), from the list of the cᵢ and that of a(1), …, a(k).
    fn add_linear_recurrence(
        &mut self,
        name: &Token<'a>,
        arguments: &[Tokens<'_, 'a>],
        text: &'a str,
    ) {
        // Braces around a single token are gone already.
        let list = |tokens| items(tokens).filter(|_| tokens[0].is("{")).unwrap_or(vec![tokens]);
        let symbols = |text| symbols_at(name, text);
        let term = |shift: usize| name.like(Kind::Name(format!("a_n+{shift}").into()));
        let coefficients = list(arguments[0]);
        let mut equation = vec![term(coefficients.len())];
        for (coefficient, shift) in coefficients.iter().zip((0..coefficients.len()).rev()) {
            equation
                .extend([&symbols("-("), *coefficient, &symbols(")*"), &[term(shift)]].concat());
        }
        self.expressions.push(equation);
        let mut others = &arguments[1..];
        let first_terms = others.first().map(|&terms| list(terms));
        if let Some(terms) = first_terms.filter(|terms| terms.len() == coefficients.len()) {
            self.add_terms(&name.like(Kind::Name("a".into())), 1, &terms);
            others = &others[1..];
        }
        others.iter().for_each(|argument| self.drop(argument, text));
    }

    /// The `terms` of the sequence `name`, from the index `first` on.
    fn add_terms(&mut self, name: &Token<'a>, first: usize, terms: &[Tokens<'_, 'a>]) {
        for (index, &term) in (first..).zip(terms) {
            let index = Constant::exact(RBig::from(index).into());
            let place = [
                name.kind.clone(),
                Kind::Symbol('('),
                Kind::Constant(index.into()),
                Kind::Symbol(')'),
                Kind::Symbol('='),
            ];
            self.initial_values.push([&place.map(|kind| term[0].like(kind)), term].concat());
        }
    }

    /// The list of y, y′, … at `point`.
    fn add_derivatives(&mut self, point: Tokens<'_, 'a>, values: Tokens<'_, 'a>, text: &'a str) {
        let Some(listed) = items(values).filter(|_| values[0].is("[")) else {
            return self.drop(values, text);
        };
        for (order, value) in listed.into_iter().enumerate() {
            let like = |kind| [value[0].like(kind)];
            let function = [like(Kind::Name("y".into())), like(Kind::Primes(order))].concat();
            let [open, close, sign] = ['(', ')', '='].map(|symbol| like(Kind::Symbol(symbol)));
            self.initial_values.push([&function, &open[..], point, &close, &sign, value].concat());
        }
    }

    fn drop(&mut self, tokens: Tokens<'_, 'a>, text: &'a str) {
        self.asides.push(Aside::of(tokens, text));
    }
}

/// The values a(0), a(1), …, if `solver` is SymPy's `rsolve` and this `argument` is a plain list of them.
fn first_terms<'t, 'a>(
    solver: &Token<'_>,
    argument: Tokens<'t, 'a>,
) -> Option<Vec<Tokens<'t, 'a>>> {
    let list = match argument {
        [name, sign, list @ ..] if name.name() == Some("init") && sign.is("=") => list,
        list => list,
    };
    let is_plain = list.first()?.is("[") && !list.iter().any(|token| token.is("=;"));
    items(list).filter(|_| is_plain && solver.name() == Some("rsolve"))
}

/// A token for each symbol of `text`, all in the place of `token`.
fn symbols_at<'a>(token: &Token<'_>, text: &str) -> Vec<Token<'a>> {
    text.chars().map(|symbol| token.like(Kind::Symbol(symbol))).collect()
}

/// The items of `[L1, L2]` or `{ode, y(0) = 1}`. Rows and lists of numbers are something else.
fn list_items<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<Vec<Tokens<'t, 'a>>> {
    let has_name = tokens.iter().any(|token| token.name().is_some());
    let is_rows = tokens.get(1)?.is("[") && tokens[0].is("[");
    (tokens[0].is("[{") && has_name && !is_rows).then(|| items(tokens)).flatten()
}

/// SymPy's `Poly(expression, x, domain=…)`, and NumPy's `Polynomial([ascending], domain=…, window=…)`.
fn polynomial<'a>(name: &Token<'a>, arguments: &[Tokens<'_, 'a>]) -> Result<Vec<Token<'a>>, Fault> {
    let named = |word| arguments.iter().find(|argument| argument[0].name() == Some(word));
    let keyword = |word| named(word).map(|argument| &argument[1..]);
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
        let symbols = |text| symbols_at(power, text);
        sum.extend(
            [&symbols("+("), coefficient, &symbols(")*"), generator, &symbols("^")].concat(),
        );
        sum.push(power.clone());
    }
    matches!(generator[0].name()?, "Der" | "Euler").then_some(sum)
}
