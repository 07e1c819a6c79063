//! What a front end gets back.

use std::fmt;
use std::time::Duration;

use gcrd_fit::{Equation, Samples};
use gcrd_notation::Notation;
use gcrd_ore::Algebra;
use gcrd_solve::{Profile, Solutions, Step};
use serde_json::Value;

use super::hint::Hint;
use super::item::Numbers;
use super::printer::{Printer, usual_variable};
use crate::json::forms::{OperatorForm, first, rows};
use crate::output::report::Report;
use crate::output::view::{Section, View};
use crate::task::{Denominators, Task};
use crate::{Error, Operand};

/// The result of a command, with every note on how it came about.
pub struct Outcome {
    pub(crate) report: Box<dyn Report>,
    pub(crate) hint: Option<Hint>,
    pub(crate) task: Task,
    /// The notes on the input and the settings.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) time: Duration,
}

/// An outcome as the command line prints it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    /// The result.
    pub result: String,
    /// The table of what the search tried; empty unless that was asked, and in JSON.
    pub steps: String,
    /// Sentences on what the result does not show.
    pub notes: Vec<String>,
}

impl Outcome {
    /// The object that `--json` prints.
    pub fn to_json(&self) -> Value {
        self.json_with(&mut rows)
    }

    /// [`to_json`](Self::to_json), with what `operator` gives in place of the rows of each operator. This is internal
    /// to `gcrd`.
    #[doc(hidden)]
    pub fn to_json_with(&self, mut operator: impl FnMut(&Numbers<'_>) -> Value) -> Value {
        self.json_with(&mut |numbers, _| operator(numbers))
    }

    fn json_with(&self, operator: OperatorForm<'_>) -> Value {
        let view = self.view();
        let mut result = view.to_json_with(operator);
        if self.task.has_denominators() && self.task.denominators != Denominators::Keep {
            let cleared_by = |operand: &Operand| {
                first(rows(
                    &Numbers::of_fractions(&operand.below(), self.task.is_complex),
                    Section::Exact,
                ))
            };
            result["cleared_by"] = self.task.operands.iter().map(cleared_by).collect();
        }
        if self.task.settings.hint {
            let mut printer = Printer::new(&self.task, &view, Notation::Text, self.variable());
            self.hint.iter().for_each(|hint| hint.describe(&mut printer));
            result["hint"] =
                self.hint.as_ref().map(|_| printer.text.trim_end().replace('\n', " ")).into();
        }
        result["algebra"] = view.algebra.unwrap_or(self.task.algebra).name().into();
        result["seconds"] = self.time.as_secs_f64().into();
        result
    }

    /// The result with its operators in `notation`. Plain text is rounded for reading.
    pub fn to_text(&self, notation: Notation) -> Text {
        let view = self.view();
        let mut notes = view.notes.clone();
        if notation == Notation::Json && !view.lays_out_json {
            return Text { result: self.to_json().to_string(), steps: String::new(), notes };
        }
        let mut printer = Printer::new(&self.task, &view, notation, self.variable());
        (view.layout)(&mut printer);
        self.hint.iter().for_each(|hint| hint.describe(&mut printer));
        notes.append(&mut printer.notes);
        let (typed, written) = (self.variable(), printer.writer.variable());
        if typed != written {
            notes.push(format!(
                "that system reserves the name `{typed}`, so the variable is written `{written}`"
            ));
        }
        Text { result: printer.text, steps: table(&view.steps), notes }
    }

    /// Adds what [`run_unrounded`](crate::run_unrounded) has left out. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn round(&mut self) -> Result<(), Error> {
        if let Some(whole) = self.report.rounded(&self.task) {
            self.report = whole?;
        }
        Ok(())
    }

    /// Whether [`round`](Self::round) has anything to add. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn is_unrounded(&self) -> bool {
        self.report.is_unrounded()
    }

    /// The notes that should not wait to be read: that an operand was cleared of denominators, or that a common
    /// factor was sought of one without a derivation.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The ring of the result.
    pub fn algebra(&self) -> Algebra {
        self.report.view().algebra.unwrap_or(self.task.algebra)
    }

    /// The name of the result's variable: that of the text, or else the usual one of the ring.
    pub fn variable(&self) -> &str {
        let typed = self.task.variable.as_deref().filter(|_| self.algebra() == self.task.algebra);
        typed.unwrap_or(usual_variable(self.algebra()))
    }

    /// The result of `profile`, to plot.
    pub fn profile(&self) -> Option<&Profile> {
        self.report.profile()
    }

    /// The samples of `fit` with its equation, or else with the best that it rejected, to tabulate or plot.
    pub fn fitted(&self) -> Option<(&Samples, &Equation)> {
        Some((&self.task.samples, self.report.fitted()?))
    }

    /// The result of `solutions`, to tabulate or plot: as it was asked for, or computed again on this
    /// many `points`, within what is left of the time limit.
    pub fn solutions(&self, points: Option<usize>) -> Result<Option<Solutions>, Error> {
        self.report.solutions(&self.task, points).transpose()
    }

    /// The view of the report, with the notes of the hint and those on the input.
    fn view(&self) -> View<'_> {
        let of_hint = self.hint.as_ref().map_or(&[][..], Hint::notes);
        self.report.view().with_notes(of_hint).with_notes(&self.notes)
    }
}

impl fmt::Debug for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Outcome({})", self.to_json())
    }
}

fn table(steps: &[&Step]) -> String {
    if steps.is_empty() {
        return String::new();
    }
    let row = |step: &&Step| {
        let degree = step.degree.map_or(String::new(), |degree| degree.to_string());
        let value = step.value.map_or(String::new(), |value| format!("{value:.2e}"));
        let Step { order, strategy, outcome, work, .. } = step;
        format!("{order:>5} {degree:>6}  {strategy:<17}  {outcome:<22} {value:>9} {work:>8.1e}\n")
    };
    let header = "order degree  strategy           outcome                    value     work";
    format!("{header}\n{}", steps.iter().map(row).collect::<String>())
}
