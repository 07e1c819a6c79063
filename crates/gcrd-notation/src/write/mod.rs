//! Operators to text.

mod complex;
mod conditions;
mod notation;
mod number;
mod reserved;

use gcrd_ore::{Algebra, Operator, Polynomial};

pub use self::notation::Notation;
use self::number::Number;
use crate::words::GREEK;

/// Writes operators in one notation and one variable. What it writes reads back unchanged.
#[derive(Clone, Debug)]
#[must_use]
pub struct Writer {
    notation: Notation,
    algebra: Algebra,
    variable: String,
    /// Whether Maple gets an expression in y(t), and not an operator of DEtools.
    prefers_equations: bool,
    fractions: Fractions,
}

/// How exact numbers are written.
#[derive(Clone, Copy, Debug)]
enum Fractions {
    AsFractions,
    AsDecimals { most_digits: Option<u32> },
}

/// A term without its sign, and whether it is negative.
type Term = (bool, String);

impl Writer {
    /// A writer in the variable `t`.
    pub fn new(notation: Notation) -> Self {
        let (algebra, fractions) = (Algebra::Differential, Fractions::AsFractions);
        Self { notation, algebra, variable: "t".to_owned(), prefers_equations: false, fractions }
    }

    /// The name of the variable. For the text to read back, it must be one that a
    /// [`Document`](crate::Document) accepts. One that the system reserves, such as `lambda`, is replaced.
    pub fn with_variable(self, variable: &str) -> Self {
        let variable =
            reserved::replacement(variable, self.notation).unwrap_or_else(|| variable.to_owned());
        Self { variable, ..self }
    }

    /// The name of the variable as it is written.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// Writes operators as [`Writer::initial_value_problem`] needs them: for Maple, applied to the unknown.
    pub fn for_initial_values(self) -> Self {
        Self { prefers_equations: true, ..self }
    }

    /// The ring of the operators. A recurrence is written in `Sn`, or for SymPy, Maple and Mathematica
    /// in `a(n + 1)`, where n is the variable.
    pub fn with_algebra(self, algebra: Algebra) -> Self {
        Self { algebra, ..self }
    }

    /// Writes exact numbers as decimals, rounded to `most_digits` significant ones. With `None`, no
    /// number changes, and one whose decimals do not end stays a fraction.
    pub fn with_decimals(self, most_digits: Option<u32>) -> Self {
        Self { fractions: Fractions::AsDecimals { most_digits }, ..self }
    }

    /// One exact number, as it would stand in an operator.
    pub fn exact_number(&self, number: &gcrd_exact::Rational) -> String {
        self.number(number).signed()
    }

    fn number(&self, number: &gcrd_exact::Rational) -> Number {
        match self.fractions {
            Fractions::AsFractions => number::exact(number, self.notation),
            Fractions::AsDecimals { most_digits } => {
                number::decimal(number, most_digits, self.notation)
            }
        }
    }

    /// One operator, on one line.
    pub fn operator(&self, operator: &Operator) -> String {
        self.rows(&self.float_rows(operator))
    }

    /// One exact operator, on one line. In JSON, a fraction is a string.
    pub fn exact_operator(&self, operator: &gcrd_exact::Operator) -> String {
        self.rows(&self.exact_rows(operator))
    }

    fn float_rows(&self, operator: &Operator) -> Vec<Vec<Number>> {
        let row =
            |row: Vec<f64>| row.into_iter().map(|c| number::float(c, self.notation)).collect();
        operator.to_rows().into_iter().map(row).collect()
    }

    fn exact_rows(&self, operator: &gcrd_exact::Operator) -> Vec<Vec<Number>> {
        let row = |row: &Vec<_>| row.iter().map(|c| self.number(c)).collect();
        operator.rows().iter().map(row).collect()
    }

    fn bracketed(&self, sum: &str) -> String {
        if self.notation == Notation::Latex {
            format!(r"\left({sum}\right)")
        } else {
            format!("({sum})")
        }
    }

    fn rows(&self, rows: &[Vec<Number>]) -> String {
        if self.notation == Notation::Json {
            let listed = rows.iter().map(|row| json_row(row));
            return if rows.is_empty() { "[[0]]".to_owned() } else { list(listed) };
        }
        let mut terms = Vec::new();
        for (i, row) in rows.iter().enumerate().rev() {
            let derivative = self.derivative(i);
            match (row.iter().filter(|c| !c.is_zero()).count(), &derivative) {
                (2.., Some(derivative)) => {
                    let polynomial = self.bracketed(&sum(self.terms(row, None)));
                    terms.push((false, format!("{polynomial}{}{derivative}", self.times())));
                }
                _ => terms.extend(self.terms(row, derivative)),
            }
        }
        // Without a derivation beside it, a variable such as `theta` would be read as one.
        if rows.len() <= 1
            && self.derivative(0).is_none()
            && crate::parse(&self.variable).is_ok_and(|read| read.order() > 0)
        {
            terms.push((
                false,
                format!("0{}{}", self.times(), self.derivative(1).unwrap_or_default()),
            ));
        }
        // Without the variable beside it, `∂_tt` would be read as a second derivative.
        let is_doubled = self.variable.len() > 1
            && self.variable.bytes().all(|letter| letter == self.variable.as_bytes()[0]);
        // Nor would a long name after `S` be read as the index.
        let is_long = self.algebra == Algebra::Shift && self.variable.chars().count() > 1;
        if (is_doubled || is_long) && self.derivative(0).is_none() {
            terms.push((false, format!("0{}{}", self.times(), self.name())));
        }
        sum(terms)
    }

    /// Several operators as a file: a JSON array, or one on each line.
    pub fn operators(&self, operators: &[Operator]) -> String {
        self.file(operators.iter().map(|operator| self.operator(operator)))
    }

    /// Several exact operators as a file: a JSON array, or one on each line.
    pub fn exact_operators(&self, operators: &[gcrd_exact::Operator]) -> String {
        self.file(operators.iter().map(|operator| self.exact_operator(operator)))
    }

    /// The `lines` of several operators as a file. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn file(&self, lines: impl Iterator<Item = String>) -> String {
        if self.notation == Notation::Json {
            return list(lines);
        }
        let mut text = String::new();
        for line in lines {
            // The blank line says that a leading minus begins an operator.
            let separator = if line.starts_with('-') { "\n\n" } else { "\n" };
            text.extend([if text.is_empty() { "" } else { separator }, &line]);
        }
        text
    }

    /// A polynomial in the variable.
    pub fn polynomial(&self, polynomial: &Polynomial) -> String {
        let row: Vec<Number> =
            polynomial.coefficients().iter().map(|&c| number::float(c, self.notation)).collect();
        self.row(&row)
    }

    /// An exact polynomial, which is an operator of order 0.
    pub fn exact_polynomial(&self, polynomial: &gcrd_exact::Operator) -> String {
        let coefficients = polynomial.rows().iter().take(1).flatten();
        self.row(&coefficients.map(|c| self.number(c)).collect::<Vec<_>>())
    }

    fn row(&self, row: &[Number]) -> String {
        match self.notation {
            Notation::Json => list(row.iter().map(Number::in_json)),
            _ => sum(self.terms(row, None)),
        }
    }

    fn terms(&self, row: &[Number], derivative: Option<String>) -> Vec<Term> {
        let term = |(j, c): (usize, &Number)| {
            let mut factors: Vec<String> =
                self.power(self.name(), j).into_iter().chain(derivative.clone()).collect();
            if c.magnitude != "1" || factors.is_empty() {
                factors.insert(0, c.magnitude.clone());
            }
            (c.is_negative, factors.join(self.times()))
        };
        row.iter().enumerate().rev().filter(|term| !term.1.is_zero()).map(term).collect()
    }

    fn times(&self) -> &'static str {
        if self.notation == Notation::Latex { " " } else { "*" }
    }

    fn name(&self) -> String {
        let mut parts = self.variable.split('_');
        match self.notation {
            Notation::Latex => parts.map(latex_word).rfold(String::new(), |index, word| {
                if index.is_empty() { word } else { format!("{word}_{{{index}}}") }
            }),
            // In Mathematica an underscore is a pattern.
            Notation::Mathematica => {
                let head = parts.next().unwrap_or_default().to_owned();
                parts.fold(head, |name, index| {
                    // An index such as `1a` would be a product.
                    let is_mixed = index.starts_with(|c: char| c.is_ascii_digit())
                        && !index.bytes().all(|byte| byte.is_ascii_digit());
                    format!("Subscript[{name}, {}{index}]", if is_mixed { "i" } else { "" })
                })
            }
            _ => self.variable.clone(),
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

    /// The name of the function or of the sequence.
    fn unknown(&self) -> &'static str {
        let usual = if self.algebra == Algebra::Shift { "a" } else { "y" };
        if self.name() == usual { "u" } else { usual }
    }

    fn derivative(&self, order: usize) -> Option<String> {
        let t = self.name();
        if self.algebra == Algebra::Shift {
            return self.shift(order);
        }
        let y = self.unknown();
        match (self.notation, order) {
            (Notation::SymPy, 0) => Some(format!("{y}({t})")),
            (Notation::SymPy, 1) => Some(format!("Derivative({y}({t}), {t})")),
            (Notation::SymPy, _) => Some(format!("Derivative({y}({t}), ({t}, {order}))")),
            (Notation::Mathematica, 0..=3) => Some(format!("{y}{}[{t}]", "'".repeat(order))),
            (Notation::Mathematica, _) => Some(format!("Derivative[{order}][{y}][{t}]")),
            (Notation::Maple, 0) if self.prefers_equations => Some(format!("{y}({t})")),
            (Notation::Maple, 1) if self.prefers_equations => Some(format!("diff({y}({t}), {t})")),
            (Notation::Maple, _) if self.prefers_equations => {
                Some(format!("diff({y}({t}), {t}${order})"))
            }
            (Notation::Latex, _) => self.power(format!(r"\partial_{{{t}}}"), order),
            (Notation::Text, _) if t.len() == 1 => self.power("D".to_owned(), order),
            _ => self.power(format!("D{t}"), order),
        }
    }

    fn shift(&self, order: usize) -> Option<String> {
        let n = self.name();
        let (a, index) =
            (self.unknown(), if order == 0 { n.clone() } else { format!("{n} + {order}") });
        match self.notation {
            Notation::SymPy | Notation::Maple => Some(format!("{a}({index})")),
            Notation::Mathematica => Some(format!("{a}[{index}]")),
            Notation::Latex => self.power(format!("S_{{{n}}}"), order),
            _ => self.power(format!("S{n}"), order),
        }
    }
}

fn latex_word(word: &str) -> String {
    match GREEK.iter().find(|letter| letter.0 == word || letter.1 == word) {
        Some((command, _)) if *command == word => format!(r"\{command}"),
        Some((command, _)) => format!(r"\mathit{{\{command}}}"),
        None if word.chars().count() == 1 && word.starts_with(char::is_alphabetic)
            || word.bytes().all(|c| c.is_ascii_digit()) =>
        {
            word.to_owned()
        }
        None => {
            // A caller may name the variable anything.
            let escaped = |c: char| match c {
                '#' | '$' | '%' | '&' | '{' | '}' => format!(r"\{c}"),
                '\\' | '^' | '~' => r"\,".to_owned(),
                _ => c.to_string(),
            };
            format!(r"\mathit{{{}}}", word.chars().map(escaped).collect::<String>())
        }
    }
}

fn json_row(row: &[Number]) -> String {
    if row.is_empty() { "[0]".to_owned() } else { list(row.iter().map(Number::in_json)) }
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
