//! Operators for people to read. What was cleared of denominators is printed with them again, so that
//! each printed identity is one of the operators as typed.

use gcrd_notation::{Notation, Writer};
use gcrd_ore::{Algebra, Operator, Polynomial};
use gcrd_solve::{Cofactor, Norm, Tidy, exact};

use crate::task::{Denominators, Task};

pub(crate) fn usual_variable(algebra: Algebra) -> &'static str {
    if algebra == Algebra::Shift { "n" } else { "t" }
}

/// Collects the readable form of a result, line by line.
pub(crate) struct Printer<'a> {
    pub(crate) task: &'a Task,
    pub(crate) notation: Notation,
    pub(crate) variable: &'a str,
    pub(crate) writer: Writer,
    tidy: Option<Tidy>,
    pub(crate) text: String,
    /// Notes that concern this notation alone.
    pub(crate) notes: Vec<String>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(
        task: &'a Task,
        notation: Notation,
        algebra: Algebra,
        variable: &'a str,
    ) -> Self {
        let writer = Writer::new(notation).with_algebra(algebra).with_variable(variable);
        Self {
            task,
            notation,
            variable,
            writer,
            tidy: None,
            text: String::new(),
            notes: Vec::new(),
        }
    }

    pub(crate) fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    pub(crate) fn list(&mut self, title: &str, items: Vec<String>) {
        self.line(format!("{title}:"));
        items.iter().for_each(|item| self.line(format!("  {item}")));
    }

    /// Rounds what follows to the digits that this distance leaves meaningful. Notations other than
    /// plain text keep every digit, for pasting.
    pub(crate) fn round_for(&mut self, norm: Norm, distance: f64) {
        let inputs = self.task.doubles().unwrap_or_default();
        self.tidy = (self.notation == Notation::Text).then(|| Tidy::new(&inputs, norm, distance));
    }

    pub(crate) fn operator(&self, operator: &Operator) -> String {
        self.writer.operator(&self.rounded(operator))
    }

    pub(crate) fn polynomial(&self, polynomial: &Polynomial) -> String {
        self.writer.polynomial(&self.rounded(&polynomial.into()).leading())
    }

    /// The same as its ascending coefficients.
    pub(crate) fn coefficients(&self, polynomial: &Polynomial) -> Vec<String> {
        let rounded = self.rounded(&polynomial.into()).leading();
        let number = |&c: &f64| self.writer.polynomial(&Polynomial::new(vec![c]));
        rounded.coefficients().iter().map(number).collect()
    }

    fn rounded(&self, operator: &Operator) -> Operator {
        self.tidy.as_ref().map_or_else(|| operator.clone(), |tidy| tidy.round(operator))
    }

    /// `numerator` over `denominator`, which stands on the side on which the command clears them.
    pub(crate) fn fraction(&self, numerator: &Operator, denominator: &Polynomial) -> String {
        match denominator.degree() {
            0 => self.operator(numerator),
            _ => self.quotient(self.operator(numerator), self.polynomial(denominator)),
        }
    }

    pub(crate) fn exact_fraction(
        &self,
        numerator: &exact::Operator,
        denominator: &exact::Operator,
    ) -> String {
        let writer = &self.writer;
        match denominator.degree() {
            0 => writer.exact_operator(&over_number(numerator, denominator)),
            _ => self
                .quotient(writer.exact_operator(numerator), writer.exact_polynomial(denominator)),
        }
    }

    pub(crate) fn quotient(&self, above: String, below: String) -> String {
        match self.task.denominators {
            Denominators::ClearRight => format!("({above}) * (1/({below}))"),
            _ => format!("1/({below}) * ({above})"),
        }
    }

    /// An operator that stands for the operand at `index`, over that operand's denominator.
    pub(crate) fn as_typed(&self, index: usize, cleared: &Operator) -> String {
        self.fraction(cleared, &self.task.denominator(index).leading())
    }

    /// What multiplies the divisor to give the operand at `index`, with its denominator.
    pub(crate) fn cofactor(&self, index: usize, cofactor: &Cofactor) -> String {
        let denominator = &cofactor.denominator * &self.task.denominator(index).leading();
        self.fraction(&cofactor.numerator, &denominator)
    }

    /// What multiplies the operand at `index`, from what multiplies it without its denominator.
    pub(crate) fn multiplier(&self, index: usize, multiplier: &Operator) -> Operator {
        self.task.algebra.multiply(multiplier, &self.task.denominator(index))
    }

    pub(crate) fn exact_cofactors(&mut self, title: &str, cofactors: &[exact::Cofactor]) {
        let each =
            cofactors.iter().map(|own| self.exact_fraction(&own.numerator, &own.denominator));
        self.list(title, each.collect());
    }

    pub(crate) fn exact_line(&mut self, name: &str, operator: &exact::Operator) {
        self.line(format!("{name}: {}", self.writer.exact_operator(operator)));
    }

    pub(crate) fn distance(&mut self, distance: f64, norm: Norm, tolerance: Option<f64>) {
        let tolerance =
            tolerance.map(|tolerance| format!(", tolerance {tolerance:e}")).unwrap_or_default();
        let distance = if distance == 0.0 { "0".to_owned() } else { format!("{distance:.5e}") };
        self.line(format!("Distance: {distance} ({} norm{tolerance})", norm.name()));
    }

    pub(crate) fn nearby(&self, nearby: &[Operator]) -> Vec<String> {
        nearby.iter().enumerate().map(|(index, cleared)| self.as_typed(index, cleared)).collect()
    }
}

/// `numerator` over a `denominator` of degree 0.
pub(crate) fn over_number(
    numerator: &exact::Operator,
    denominator: &exact::Operator,
) -> exact::Operator {
    numerator.scaled(&(exact::Rational::ONE / &denominator.rows()[0][0]))
}
