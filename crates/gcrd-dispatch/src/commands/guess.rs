//! `gcrd guess`.

use gcrd_guess::{Equation, Guess, Guesser, NearMiss, Shape, WrongTerm};
use gcrd_notation::{Notation, Writer};
use gcrd_ore::Algebra;
use gcrd_solve::exact::{self, InitialValue, Rational};
use serde_json::{Value, json};

use crate::Error;
use crate::command::{Command, Count, Takes};
use crate::input::terms::Sequence;
use crate::json::ToJson;
use crate::output::item::implement;
use crate::output::printer::{Printer, usual_variable};
use crate::output::report::{Report, Reported};
use crate::output::view::View;
use crate::task::{Denominators, Task};

pub(crate) const GUESS: Command = Command {
    name: "guess",
    about: "From the terms of a sequence, exact or rounded, to its recurrence or differential equation",
    count: Count::OneOrMore,
    takes: Takes::Terms,
    denominators: Denominators::Refuse,
    settings: &[&["digits", "order", "degree", "offset", "egf"]],
    refuses: &[],
    in_doubles: |task, _| guess(task),
    exactly: Some(|task, _| guess(task)),
    complex: None,
};

/// Text names no more excluded shapes than this.
const MOST_SHAPES_LISTED: usize = 8;

/// With fewer equations to spare, a note says that this is little.
const AMPLE_SPARE: usize = 6;

/// A rounded term is written with no more than this many digits beyond those that count.
const TERM_GUARD_DIGITS: u32 = 3;

struct Guessed {
    guess: Guess,
    algebra: Algebra,
    is_exponential: bool,
    count: usize,
    /// The significant digits of the terms, if they are rounded.
    digits: Option<u32>,
}

fn guess(task: &Task) -> Reported {
    let Sequence { terms, count, digits } =
        task.sequence.as_ref().ok_or(gcrd_guess::Error::NoTerms)?;
    let (algebra, is_over) = (task.algebra, || task.deadline.has_passed());
    let is_exponential = task.settings.egf && algebra != Algebra::Shift;
    let guesser = Guesser::new().with_algebra(algebra).with_cancel(&is_over);
    let guesser = if is_exponential { guesser.with_exponential_series() } else { guesser };
    let guesser = task.order.into_iter().fold(guesser, Guesser::with_order);
    let guess =
        task.settings.degree.into_iter().fold(guesser, Guesser::with_degree).guess(terms)?;
    Ok(Box::new(Guessed { guess, algebra, is_exponential, count: *count, digits: *digits }))
}

impl From<gcrd_guess::Error> for Error {
    fn from(error: gcrd_guess::Error) -> Self {
        match error {
            gcrd_guess::Error::Exact(error) => error.into(),
            _ => Self::Guess(error),
        }
    }
}

impl Guessed {
    fn writer(&self, notation: Notation) -> Writer {
        Writer::new(notation).with_algebra(self.algebra).with_variable(usual_variable(self.algebra))
    }

    /// The writer of terms, which are decimals if they are rounded.
    fn term_writer(&self, notation: Notation) -> Writer {
        self.digits.iter().fold(self.writer(notation), |writer, digits| {
            writer.with_decimals(Some(digits + TERM_GUARD_DIGITS))
        })
    }

    fn with_initial_values(&self, equation: &Equation, notation: Notation) -> String {
        let writer = self.writer(notation).for_initial_values();
        let operator = match equation.operator.to_floats().filter(|_| !equation.is_exact) {
            Some(doubles) => writer.operator(&doubles),
            None => writer.exact_operator(&equation.operator),
        };
        self.term_writer(notation).initial_value_problem(&operator, &equation.initial_values)
    }

    fn subject(&self) -> &'static str {
        match (self.algebra, self.is_exponential) {
            (Algebra::Shift, _) => "recurrence",
            (_, false) => "differential equation of the series",
            (_, true) => "differential equation of the exponential series",
        }
    }

    fn terms(&self) -> String {
        let rounding = self.digits.map(|digits| format!(" of {digits} digits"));
        let plural = if self.count == 1 { "" } else { "s" };
        format!("{} term{plural}{}", self.count, rounding.unwrap_or_default())
    }

    /// The next shape, and how many terms it lacks.
    fn next(&self) -> Option<(Shape, usize)> {
        self.guess.next.map(|shape| (shape, shape.terms_needed().saturating_sub(self.count)))
    }

    fn expected(&self, term: &WrongTerm) -> String {
        let rounded = |writer: Writer, digits| writer.with_decimals(Some(digits));
        self.digits
            .into_iter()
            .fold(self.writer(Notation::Text), rounded)
            .exact_number(&term.expected)
    }

    fn term(&self, value: &Rational) -> String {
        self.term_writer(Notation::Text).exact_number(value)
    }

    fn on_near_miss(&self, NearMiss { operator, terms, .. }: &NearMiss) -> String {
        let each = terms.iter().map(|term| {
            let (expected, given) = (self.expected(term), self.term(&term.given));
            format!("a({}) were {expected} and not {given}", term.index)
        });
        let changes = each.collect::<Vec<_>>().join(", and ");
        let shape = format!("of order {} and degree {}", operator.order(), operator.degree());
        match self.guess.equation {
            Some(_) => format!("a simpler equation, {shape}, would hold if {changes}"),
            None => format!("an equation {shape} would hold if {changes}; is that a typo?"),
        }
    }

    fn describe_none(&self, printer: &mut Printer<'_>) {
        printer.line(format!("No {} was found from {}.", self.subject(), self.terms()));
        let excluded = &self.guess.excluded;
        let count = excluded.len().min(MOST_SHAPES_LISTED);
        let spread = (0..count).map(|k| excluded[k * (excluded.len() - 1) / (count - 1).max(1)]);
        let listed: Vec<String> =
            spread.map(|shape| format!("({}, {})", shape.order, shape.degree)).collect();
        if !listed.is_empty() {
            let more = if count < excluded.len() { "; --json lists all" } else { "" };
            printer.line(format!(
                "Excluded, up to each (order, degree): {}{more}.",
                listed.join(", ")
            ));
        }
        if let Some((shape, more @ 1..)) = self.next() {
            let plural = if more == 1 { "" } else { "s" };
            printer.line(format!("The next, of {shape}, needs {more} more term{plural}."));
        }
    }

    fn describe(&self, printer: &mut Printer<'_>) {
        let Some(equation) = &self.guess.equation else { return self.describe_none(printer) };
        printer.line(self.with_initial_values(equation, printer.notation));
        let Equation { operator, spare, is_exact, .. } = equation;
        let comments = [
            format!(
                "Guessed, not proved: a {} of order {} and degree {}{}.",
                self.subject(),
                operator.order(),
                operator.degree(),
                if *is_exact { "" } else { ", in floats" }
            ),
            format!("It holds for all {}, with {spare} equations to spare.", self.terms()),
        ];
        for comment in comments {
            printer.line(printer.writer.comment(&comment));
        }
    }

    fn notes(&self) -> Vec<String> {
        let is_thin =
            self.guess.equation.as_ref().is_some_and(|equation| equation.spare < AMPLE_SPARE);
        let on_evidence = is_thin
            .then(|| "few equations are to spare; more terms would test the guess".to_owned());
        let on_near_miss = self.guess.near_miss.as_ref().map(|missed| self.on_near_miss(missed));
        let on_search = self.guess.notes.iter().map(ToString::to_string);
        let on_noise = (self.guess.equation.is_none() && self.digits.is_some()).then(|| {
            "if the terms are measured and not only rounded, try `fit`, which allows for noise"
                .to_owned()
        });
        on_near_miss.into_iter().chain(on_search).chain(on_evidence).chain(on_noise).collect()
    }
}

implement! { ToJson::to_json -> Value; Shape: shape => json!([shape.order, shape.degree]); }

impl Report for Guessed {
    fn view(&self) -> View<'_> {
        let equation = self.guess.equation.as_ref();
        let operator = equation.map(|equation| &equation.operator);
        let initial = |given: &InitialValue| {
            let index = match self.algebra {
                Algebra::Shift => i64::try_from(given.point.numerator()).ok(),
                _ => Some(given.derivative as i64),
            };
            json!({"index": index, "value": self.term(&given.value)})
        };
        let wrong = |term: &WrongTerm| {
            let (given, expected) = (self.term(&term.given), self.expected(term));
            json!({"index": term.index, "given": given, "expected": expected})
        };
        let next = |(shape, more): (Shape, usize)| {
            let Shape { order, degree, .. } = shape;
            json!({"order": order, "degree": degree, "more_terms": more})
        };
        let near_miss = |missed: &NearMiss| {
            let terms: Value = missed.terms.iter().map(wrong).collect();
            json!({"operator": missed.operator.to_json(), "terms": terms})
        };
        let integers = equation.filter(|equation| equation.is_exact).and(operator);
        let values = equation.map(|equation| equation.initial_values.iter().map(initial));
        View::new(|printer| self.describe(printer))
            .with_json("status", if equation.is_some() { "guessed" } else { "none" })
            .with_json("order", operator.map(exact::Operator::order))
            .with_json("degree", operator.map(exact::Operator::degree))
            .with_json(
                "operator",
                operator.and_then(|operator| Some(operator.to_floats()?.to_json())),
            )
            .with_json("exact", integers.map(|operator| json!({"operator": operator.to_json()})))
            .with_json("initial_values", values.map(Value::from_iter))
            .with_json(
                "equation",
                equation.map(|found| self.with_initial_values(found, Notation::Text)),
            )
            .with_json("spare", equation.map(|equation| equation.spare))
            .with_json("digits", self.digits)
            .with_json("excluded", self.guess.excluded.to_json())
            .with_json("next", self.next().map(next))
            .with_json("near_miss", self.guess.near_miss.as_ref().map(near_miss))
            .with_notes(&self.notes())
    }
}
