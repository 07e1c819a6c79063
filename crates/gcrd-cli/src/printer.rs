//! Results as JSON or for people, on standard output.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use gcrd::{
    Algebra, Answer, Cofactor, Document, Norm, Notation, Note, Operator, Polynomial, Status, Step,
    Tidy, Writer,
};
use serde_json::Value;

use crate::arguments::Output;
use crate::failure::{Failure, tell};

pub(crate) fn print(text: &str) -> Result<(), Failure> {
    crate::progress::end();
    Ok(writeln!(io::stdout().lock(), "{}", text.trim_end())?)
}

pub(crate) fn save(path: &Path, contents: &str) -> Result<(), Failure> {
    std::fs::write(path, contents)
        .map_err(|error| Failure::Other(format!("cannot write {}: {error}", path.display())))
}

/// A lower bound with this many decimals that is still one.
pub(crate) fn rounded_down(bound: f64, decimals: usize) -> String {
    let whole = format!("{bound:.17e}");
    let (digits, exponent) = whole.split_once('e').unwrap_or((&whole, "0"));
    format!("{}e{exponent}", &digits[..digits.len().min(2 + decimals)])
}

pub(crate) fn usual_variable(algebra: Algebra) -> &'static str {
    if algebra == Algebra::Shift { "n" } else { "t" }
}

/// A table on standard error, which may be closed.
fn tell_steps(steps: &[Step]) {
    let row = |step: &Step| {
        let degree = step.degree.map_or(String::new(), |degree| degree.to_string());
        let value = step.value.map_or(String::new(), |value| format!("{value:.2e}"));
        let Step { order, strategy, outcome, work, .. } = step;
        format!("{order:>5} {degree:>6}  {strategy:<17}  {outcome:<22} {value:>9} {work:>8.1e}\n")
    };
    if !steps.is_empty() {
        let header = "order degree  strategy           outcome                    value     work";
        let _ = write!(io::stderr(), "{header}\n{}", steps.iter().map(row).collect::<String>());
    }
}

/// Collects the readable form of a result, line by line.
pub(crate) struct Printer<'a> {
    pub(crate) writer: Writer,
    algebra: Algebra,
    pub(crate) json: bool,
    inputs: &'a [Operator],
    /// Plain text is rounded for reading; the other notations keep every digit, for pasting.
    rounds: bool,
    tidy: Option<Tidy>,
    start: Instant,
    text: String,
    /// Told after the result, where a reader looks last.
    pub(crate) notes: Vec<Note>,
    /// Told before the notes.
    pub(crate) steps: Vec<Step>,
}

/// What a search for a common factor established.
pub(crate) struct Claims<'a> {
    pub(crate) status: Status,
    /// "order" or "degree", and its value.
    pub(crate) size: (&'a str, usize),
    pub(crate) residual: f64,
    pub(crate) bound: Option<f64>,
    pub(crate) norm: Norm,
    pub(crate) tolerance: Option<f64>,
    pub(crate) notes: &'a [Note],
}

impl<'a> Claims<'a> {
    pub(crate) fn of(answer: &'a Answer) -> Self {
        let Answer {
            status, residual, next_order_bound: bound, norm, tolerance, ref notes, ..
        } = *answer;
        Self { status, size: ("order", answer.order()), residual, bound, norm, tolerance, notes }
    }
}

impl<'a> Printer<'a> {
    /// Starts the clock for the `seconds` field.
    pub(crate) fn new(output: &Output, document: &'a Document) -> Self {
        let chosen = output.to.as_deref().and_then(Notation::from_name);
        let notation = if output.json { Notation::Json } else { chosen.unwrap_or_default() };
        let algebra = document.algebra();
        let variable = document.variable().unwrap_or(usual_variable(algebra));
        let writer = Writer::new(notation).with_algebra(algebra).with_variable(variable);
        let (json, rounds) = (notation == Notation::Json, notation == Notation::Text);
        Self {
            writer,
            algebra,
            json,
            inputs: document.operators(),
            rounds,
            tidy: None,
            start: Instant::now(),
            text: String::new(),
            notes: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// For a result in another ring than the input's, which has that ring's usual variable.
    pub(crate) fn in_algebra(self, algebra: Algebra) -> Self {
        let writer = self.writer.with_algebra(algebra).with_variable(usual_variable(algebra));
        Self { writer, algebra, ..self }
    }

    /// Prints `json`, or else what `describe` writes.
    pub(crate) fn finish(
        mut self,
        json: impl FnOnce() -> Value,
        describe: impl FnOnce(&mut Self),
    ) -> Result<(), Failure> {
        if self.json {
            let seconds = self.start.elapsed().as_secs_f64();
            let mut result = json();
            result["algebra"] = self.algebra.name().into();
            result["seconds"] = seconds.into();
            return print(&result.to_string());
        }
        describe(&mut self);
        print(&self.text)?;
        tell_steps(&self.steps);
        self.notes.iter().for_each(|note| tell("note", note));
        Ok(())
    }

    /// Rounds what follows to the digits that this distance leaves meaningful.
    pub(crate) fn round_for(&mut self, norm: Norm, distance: f64) {
        self.tidy = self.rounds.then(|| Tidy::new(self.inputs, norm, distance));
    }

    pub(crate) fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    pub(crate) fn operator(&self, operator: &Operator) -> String {
        self.writer.operator(&self.rounded(operator))
    }

    pub(crate) fn polynomial(&self, polynomial: &Polynomial) -> String {
        self.writer.polynomial(&self.rounded(&polynomial.into()).leading())
    }

    fn rounded(&self, operator: &Operator) -> Operator {
        self.tidy.as_ref().map_or_else(|| operator.clone(), |tidy| tidy.round(operator))
    }

    pub(crate) fn cofactor(&self, cofactor: &Cofactor) -> String {
        match cofactor.denominator.degree() {
            0 => self.operator(&cofactor.numerator),
            _ => format!(
                "1/({}) * ({})",
                self.polynomial(&cofactor.denominator),
                self.operator(&cofactor.numerator)
            ),
        }
    }

    pub(crate) fn distance(&mut self, distance: f64, norm: Norm, tolerance: Option<f64>) {
        let tolerance =
            tolerance.map(|tolerance| format!(", tolerance {tolerance:e}")).unwrap_or_default();
        let distance = if distance == 0.0 { "0".to_owned() } else { format!("{distance:.5e}") };
        self.line(format!("Distance: {distance} ({} norm{tolerance})", norm.name()));
    }

    pub(crate) fn list(&mut self, title: &str, items: Vec<String>) {
        self.line(format!("{title}:"));
        items.iter().for_each(|item| self.line(format!("  {item}")));
    }

    pub(crate) fn nearby(&mut self, nearby: &[Operator]) {
        self.list(
            "Nearby operators",
            nearby.iter().map(|operator| self.operator(operator)).collect(),
        );
    }

    /// The GCRD, the distance, the nearby operators and what was proved.
    pub(crate) fn answer(&mut self, answer: &Answer) {
        self.round_for(answer.norm, answer.distance);
        self.line(format!(
            "GCRD: {}",
            if answer.order() == 0 { "1".to_owned() } else { self.operator(&answer.gcrd) }
        ));
        if let Some(integers) = &answer.recognized {
            self.line(format!("Recognized: {}", self.writer.exact_operator(integers)));
        }
        if answer.order() > 0 {
            self.distance(answer.distance, answer.norm, answer.tolerance);
            self.nearby(&answer.nearby);
        }
        if let Some(rank) = answer.numerical_rank {
            self.line(format!("Numerical rank: {rank}"));
        }
        if let Some(condition) = answer.condition {
            self.line(format!("Condition: {condition:.1e}"));
        }
        self.claims(&Claims::of(answer));
        self.steps.extend(answer.steps.iter().flatten().cloned());
    }

    pub(crate) fn claims(&mut self, claims: &Claims<'_>) {
        let Claims { status, size: (measure, size), residual, bound, norm, tolerance, notes } =
            *claims;
        let within = tolerance
            .map(|tolerance| format!(" within {tolerance:e} ({} norm)", norm.name()))
            .unwrap_or_default();
        self.line(match status {
            Status::Found => format!("Proved: the nearby inputs share this factor of {measure} {size} (residual {residual:.1e})."),
            Status::Coprime => format!("Proved: there is no common factor{within}."),
            Status::Estimated => format!("Not proved: this is an estimate, with residual {residual:.1e}."),
            _ => format!("Undecided: no common factor was found{within}, and none was excluded."),
        });
        let shown = bound.map(|bound| rounded_down(bound, 2));
        match (shown, status) {
            (None, _) => self.line(format!("Proved: no higher {measure} is possible.")),
            (Some(_), Status::Found) if tolerance.is_some() && bound <= tolerance => {
                self.line(format!("Not proved: a factor of higher {measure} was not found{within}, but is not excluded."));
            }
            (Some(shown), _) if bound > Some(0.0) => self.line(format!(
                "Proved: a factor of {measure} {} or more is at least {shown} away.",
                size + 1
            )),
            _ => {}
        }
        self.notes.extend_from_slice(notes);
    }
}
