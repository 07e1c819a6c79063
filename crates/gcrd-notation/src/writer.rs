//! Operators to text. Every number has the fewest digits that read back to the same `f64`.

use gcrd_ore::{Operator, Polynomial};

const GREEK: &[&str] = &[
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "lambda", "mu", "nu",
    "xi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega",
];

/// A notation to write in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `t^2*D^2 + 1`
    #[default]
    Text,
    /// `[[1], [0], [0, 0, 1]]`
    Json,
    /// `t^2*Dt^2 + 1`, for ore_algebra
    Sage,
    /// `t**2*Derivative(y(t), (t, 2)) + y(t)`
    SymPy,
    /// `t^2*Dt^2 + 1`, for DEtools
    Maple,
    /// `t^2*y''[t] + y[t]`
    Mathematica,
    /// `t^{2} \partial_{t}^{2} + 1`
    Latex,
}

impl Notation {
    /// The names that [`Notation::from_name`] knows.
    pub const NAMES: &[&str] = &["text", "json", "sage", "sympy", "maple", "mathematica", "latex"];

    /// The notation with this lower-case name.
    pub fn from_name(name: &str) -> Option<Self> {
        let all = [
            Self::Text,
            Self::Json,
            Self::Sage,
            Self::SymPy,
            Self::Maple,
            Self::Mathematica,
            Self::Latex,
        ];
        Self::NAMES.iter().zip(all).find(|pair| *pair.0 == name).map(|pair| pair.1)
    }
}

/// Writes operators in one notation and one variable. What it writes reads back unchanged.
#[derive(Clone, Debug)]
#[must_use]
pub struct Writer {
    notation: Notation,
    variable: String,
}

/// A term without its sign, and whether it is negative.
type Term = (bool, String);

impl Writer {
    /// A writer in the variable `t`.
    pub fn new(notation: Notation) -> Self {
        Self { notation, variable: "t".to_owned() }
    }

    /// The name of the variable. For the text to read back, it must be one that a
    /// [`Document`](crate::Document) accepts.
    pub fn with_variable(self, variable: &str) -> Self {
        Self { variable: variable.to_owned(), ..self }
    }

    /// One operator, on one line.
    pub fn operator(&self, operator: &Operator) -> String {
        if self.notation == Notation::Json {
            return list(
                operator.to_rows().iter().map(|row| list(row.iter().map(|&c| self.signed(c)))),
            );
        }
        let mut terms = Vec::new();
        for i in (0..=operator.order()).rev() {
            let (row, derivative) = (operator.row(i), self.derivative(i));
            match (row.iter().filter(|&&c| c != 0.0).count(), &derivative) {
                (2.., Some(derivative)) => {
                    let [open, close] = if self.notation == Notation::Latex {
                        [r"\left(", r"\right)"]
                    } else {
                        ["(", ")"]
                    };
                    terms.push((
                        false,
                        format!(
                            "{open}{}{close}{}{derivative}",
                            sum(self.terms(row, None)),
                            self.times()
                        ),
                    ));
                }
                _ => terms.extend(self.terms(row, derivative)),
            }
        }
        // Without a derivation beside it, a variable such as `theta` would be read as one.
        if operator.order() == 0
            && self.derivative(0).is_none()
            && crate::parse(&self.variable).is_ok_and(|read| read.order() > 0)
        {
            terms.push((
                false,
                format!("0{}{}", self.times(), self.derivative(1).unwrap_or_default()),
            ));
        }
        sum(terms)
    }

    /// Several operators as a file: a JSON array, or one on each line.
    pub fn operators(&self, operators: &[Operator]) -> String {
        if self.notation == Notation::Json {
            return list(operators.iter().map(|operator| self.operator(operator)));
        }
        let mut text = String::new();
        for line in operators.iter().map(|operator| self.operator(operator)) {
            // The blank line says that a leading minus begins an operator.
            text.extend([
                if text.is_empty() {
                    ""
                } else if line.starts_with('-') {
                    "\n\n"
                } else {
                    "\n"
                },
                &line,
            ]);
        }
        text
    }

    /// A polynomial in the variable.
    pub fn polynomial(&self, polynomial: &Polynomial) -> String {
        match self.notation {
            Notation::Json => list(polynomial.coefficients().iter().map(|&c| self.signed(c))),
            _ => sum(self.terms(polynomial.coefficients(), None)),
        }
    }

    fn terms(&self, row: &[f64], derivative: Option<String>) -> Vec<Term> {
        let term = |(j, &c): (usize, &f64)| {
            let mut factors: Vec<String> =
                self.power(self.name(), j).into_iter().chain(derivative.clone()).collect();
            if c.abs() != 1.0 || factors.is_empty() {
                factors.insert(0, self.number(c.abs()));
            }
            (c < 0.0, factors.join(self.times()))
        };
        row.iter().enumerate().rev().filter(|term| *term.1 != 0.0).map(term).collect()
    }

    fn times(&self) -> &'static str {
        if self.notation == Notation::Latex { " " } else { "*" }
    }

    fn name(&self) -> String {
        match self.variable.as_str() {
            name if self.notation != Notation::Latex || name.chars().count() == 1 => {
                name.to_owned()
            }
            name if GREEK.contains(&name) => format!(r"\{name}"),
            name => format!(r"\mathit{{{name}}}"),
        }
    }

    fn power(&self, base: String, exponent: usize) -> Option<String> {
        match (exponent, self.notation) {
            (0, _) => None,
            (1, _) => Some(base),
            (_, Notation::SymPy) => Some(format!("{base}**{exponent}")),
            (_, Notation::Latex) => Some(format!("{base}^{{{exponent}}}")),
            _ => Some(format!("{base}^{exponent}")),
        }
    }

    fn derivative(&self, order: usize) -> Option<String> {
        let t = self.name();
        let y = if t == "y" { "u" } else { "y" };
        match (self.notation, order) {
            (Notation::SymPy, 0) => Some(format!("{y}({t})")),
            (Notation::SymPy, 1) => Some(format!("Derivative({y}({t}), {t})")),
            (Notation::SymPy, _) => Some(format!("Derivative({y}({t}), ({t}, {order}))")),
            (Notation::Mathematica, 0..=3) => Some(format!("{y}{}[{t}]", "'".repeat(order))),
            (Notation::Mathematica, _) => Some(format!("Derivative[{order}][{y}][{t}]")),
            (Notation::Latex, _) => self.power(format!(r"\partial_{{{t}}}"), order),
            (Notation::Text, _) if t.len() == 1 => self.power("D".to_owned(), order),
            _ => self.power(format!("D{t}"), order),
        }
    }

    fn signed(&self, number: f64) -> String {
        format!("{}{}", if number < 0.0 { "-" } else { "" }, self.number(number.abs()))
    }

    fn number(&self, magnitude: f64) -> String {
        let scientific = format!("{magnitude:e}");
        let outside = magnitude != 0.0 && !(1e-5..1e16).contains(&magnitude);
        match (scientific.split_once('e').filter(|_| outside), self.notation) {
            (None, _) => magnitude.to_string(),
            (Some((mantissa, exponent)), Notation::Mathematica) => {
                format!("{mantissa}*^{exponent}")
            }
            (Some((mantissa, exponent)), Notation::Latex) => {
                format!(r"{mantissa} \cdot 10^{{{exponent}}}")
            }
            _ => scientific,
        }
    }
}

fn sum(terms: Vec<Term>) -> String {
    let mut text = String::new();
    for (negative, term) in terms {
        let signs = if text.is_empty() { ["", "-"] } else { [" + ", " - "] };
        text.extend([signs[usize::from(negative)], &term]);
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}
