//! The one way in, and the only place that chooses the arithmetic.

use std::time::Instant;

use gcrd_limits::Deadline;
use gcrd_solve::{Note, typed};
use serde_json::Value;

use crate::command::{Command, Count, Takes};
use crate::input::operand::Operand;
use crate::input::operands::Operands;
use crate::input::terms::Sequence;
use crate::input::{covariance, uncertainties};
use crate::output::hint::Hint;
use crate::output::outcome::Outcome;
use crate::output::report::Reported;
use crate::task::{Denominators, Task};
use crate::{Error, Settings};

/// Runs `command` on `operands`, exactly if their numbers and the settings are, and else in doubles.
pub fn run(command: &Command, operands: Operands, settings: &Settings) -> Result<Outcome, Error> {
    Prepared::new(command, operands, settings, Deadline::default())?.run(command).and_then(rounded)
}

/// [`run`] for a result that people will read. It also seeks a hint where no factor is found, and an exact
/// identity where one is and that takes little work.
pub fn run_for_text(
    command: &Command,
    operands: Operands,
    settings: &Settings,
) -> Result<Outcome, Error> {
    let settings = Settings { hint: settings.hint || command.accepts("hint"), ..settings.clone() };
    let mut prepared = Prepared::new(command, operands, &settings, Deadline::default())?;
    prepared.task.try_proof();
    prepared.run(command).and_then(rounded)
}

/// [`run`], which stops as for a timeout once `cancelled` returns `true`.
pub fn run_until(
    command: &Command,
    operands: Operands,
    settings: &Settings,
    cancelled: impl Fn() -> bool + Send + Sync + 'static,
) -> Result<Outcome, Error> {
    run_unrounded(command, operands, settings, cancelled).and_then(rounded)
}

fn rounded(mut outcome: Outcome) -> Result<Outcome, Error> {
    outcome.round().map(|()| outcome)
}

/// [`run_until`], but an exact GCRD may have only its status, its order and its exact fields, until
/// [`Outcome::round`]. This is internal to `gcrd`.
#[doc(hidden)]
pub fn run_unrounded(
    command: &Command,
    operands: Operands,
    settings: &Settings,
    cancelled: impl Fn() -> bool + Send + Sync + 'static,
) -> Result<Outcome, Error> {
    Prepared::new(command, operands, settings, Deadline::default().with_cancel(cancelled))?
        .run(command)
}

/// A task with its arithmetic chosen, and what there is to say before it runs.
pub(crate) struct Prepared {
    pub(crate) task: Task,
    pub(crate) is_exact: bool,
    pub(crate) notes: Vec<String>,
    /// The notes among those which say that an operand was not taken as it stands.
    warnings: Vec<String>,
    start: Instant,
}

impl Prepared {
    pub(crate) fn new(
        command: &Command,
        mut operands: Operands,
        given: &Settings,
        deadline: Deadline,
    ) -> Result<Self, Error> {
        let (start, mut notes) = (Instant::now(), Vec::new());
        let mut settings = accepted(command, given, &mut notes)?;
        // Beside a degree, an order says nothing of noise.
        let order = settings.order.take_if(|_| command.accepts("degree"));
        let of_terms = |list| Sequence::new(list, &settings, &mut notes);
        let sequence = operands.terms.as_ref().map(of_terms).transpose()?;
        notes.extend(operands.records.iter().flat_map(|records| records.notes.clone()));
        let has_irrationals = operands.document().has_irrationals();
        if settings.exact && has_irrationals {
            return Err(Error::ExactWith("square roots or π, which no fraction equals"));
        }
        if operands.list.iter().any(Operand::is_complex) {
            command.complex_forms()?;
            typed::complex::check_options(&settings.to_options()?)?;
        }
        let is_fraction = command.takes == Takes::Polynomials && operands.split_fraction();
        let are_polynomials = command.takes == Takes::Polynomials;
        notes.extend(uncertainties::expand(&mut settings, &operands.list, are_polynomials)?);
        notes.extend(covariance::gather(command, &mut settings, &mut operands.list)?);
        let written_exactly = operands.list.iter().all(|operand| operand.is_exact);
        let is_exact = command.exactly.is_some() && settings.is_exact(written_exactly);
        notes.extend(idle_settings(&settings, is_exact && !command.accepts("degree")));
        notes.extend(idle_input(command, &operands, &settings));
        let mut task = Task::new(operands, command.denominators, settings, deadline)?;
        (task.is_fraction, task.sequence, task.order) = (is_fraction, sequence, order);

        let (on_operands, warnings) =
            notes_on_operands(command, &task, is_exact || has_irrationals);
        notes.extend(on_operands);
        Ok(Self { task, is_exact, notes, warnings, start })
    }

    fn run(self, command: &Command) -> Result<Outcome, Error> {
        let Self { task, is_exact, notes, warnings, start } = self;
        command.check_count(task.operands.len())?;
        let report = report(command, &task, is_exact)?;
        let time = start.elapsed();
        let mut outcome = Outcome { report, hint: None, task, notes, warnings, time };
        // A hint builds on the rounded fields, and the exact cofactors are whole only with their denominators.
        if outcome.task.settings.hint || outcome.task.has_denominators() {
            outcome.round()?;
        }
        let Outcome { report, task, .. } = &outcome;
        let tried = task.settings.hint.then(|| report.view().search).flatten();
        let hint =
            tried.and_then(|tried| Hint::seek(task, tried, command.takes == Takes::Polynomials));
        Ok(Outcome { hint, ..outcome })
    }
}

/// Calls the form of `command` for the numbers of `task`.
fn report(command: &Command, task: &Task, is_exact: bool) -> Reported {
    if task.is_complex {
        let forms = command.complex_forms()?;
        return match forms.exactly.filter(|_| is_exact) {
            Some(exactly) => exactly(task, &task.complex_numbers()),
            None => (forms.in_doubles)(task, &task.inputs()?),
        };
    }
    match command.exactly.filter(|_| is_exact) {
        Some(exactly) => exactly(task, &task.numbers()),
        None => (command.in_doubles)(task, &task.inputs()?),
    }
}

/// The settings without those that `command` has no use for, each of which gets a note.
fn accepted(
    command: &Command,
    given: &Settings,
    notes: &mut Vec<String>,
) -> Result<Settings, Error> {
    let mut settings = given.clone();
    for name in given.given().filter(|name| !command.accepts(name)) {
        // A reader would take the distance in the result to lie within the tolerance.
        if ["tol", "order"].contains(&name) && command.accepts("norm") {
            return Err(Error::Goal(command.name));
        }
        settings.set(name, &Value::Null)?;
        notes.push(format!("`{name}` has no effect on {}", command.name));
    }
    Ok(settings)
}

/// Notes on the settings that the others leave without effect. `is_exact` says that no search runs in doubles.
fn idle_settings(settings: &Settings, is_exact: bool) -> impl Iterator<Item = String> + use<> {
    let is_coefficientwise =
        settings.digits.is_some() || settings.norm.as_deref() == Some("coefficientwise");
    let (is_svd, is_weighted) = (settings.is_svd(), settings.uncertainties.is_some());
    let has_covariance = settings.covariance.is_some();
    let is_recurrence = settings.algebra.as_deref() == Some("shift");
    settings.given().filter_map(move |name| {
        let circumstance = match name {
            "support" | "explain" if is_exact => "on an exact problem",
            "support" | "explain" if is_svd => "on the svd method",
            "support" if is_coefficientwise => "in the coefficientwise norm, where zeros stay zero",
            "support" if is_weighted => "beside uncertainties",
            "support" if has_covariance => "beside a covariance",
            "egf" if is_recurrence => "on a recurrence",
            _ => return None,
        };
        Some(format!("`{name}` has no effect {circumstance}"))
    })
}

/// Notes on the parameters and the initial values that have no effect.
fn idle_input(command: &Command, operands: &Operands, settings: &Settings) -> Vec<String> {
    let unused = operands.document().unused_parameters();
    // Operands that came without text may have used a parameter before.
    let is_used = |name: &&str| {
        operands.document().operators().is_empty()
            || settings.initial.as_ref().is_some_and(|text| text.contains(name))
    };
    let mut notes: Vec<String> = unused
        .filter(|name| !is_used(name) && settings.imaginary.as_deref() != Some(name))
        .map(|name| format!("no operator has the parameter `{name}`"))
        .collect();
    if operands.has_initial_values() && !command.accepts("initial") {
        notes.push(format!(
            "initial values have no effect on {}; `solutions` uses them",
            command.name
        ));
    } else if operands.has_initial_values() && settings.initial.is_some() {
        notes.push("`initial` replaces the initial values that came with the operators".to_owned());
    }
    notes
}

/// The notes on the operands, and the [warnings](Outcome::warnings) among them. Unless `is_rounding_known`, an
/// operator that doubles cannot hold gets a note.
fn notes_on_operands(
    command: &Command,
    task: &Task,
    is_rounding_known: bool,
) -> (Vec<String>, Vec<String>) {
    let side = match command.denominators {
        Denominators::ClearLeft | Denominators::Refuse => Some("left"),
        Denominators::ClearRight => Some("right"),
        Denominators::Keep => None,
    };
    let keeps_digits =
        command.accepts("precise") && (task.settings.is_long() || task.settings.precise);
    let (mut notes, mut warnings) = (Vec::new(), Vec::new());
    for (operand, position) in task.operands.iter().zip(1..) {
        notes.extend(operand.remarks.iter().map(|remark| format!("operator {position} {remark}")));
        if let (Some(side), Some(denominator)) = (side, &operand.denominator) {
            notes.push(format!(
                "operator {position} was multiplied on the {side} by a polynomial of degree {}, to \
                 clear its denominators",
                denominator.degree()
            ));
            warnings.extend(notes.last().cloned());
        }
        if keeps_digits && task.settings.is_long() && operand.has_binary_fractions() {
            notes.push(format!(
                "operator {position} was given in doubles, which hold 16 digits; give long numbers as text"
            ));
        }
        if !is_rounding_known && !keeps_digits && operand.loses_digits() {
            notes.push(format!(
                "operator {position} has more digits than double precision holds, so it was rounded"
            ));
        }
        if command.takes == Takes::Operators && operand.is_function() {
            notes.push(Note::OrderZero(position).to_string());
            // A function shares no solution with anything, but it can be shown, divided or split.
            warnings.extend(notes.last().filter(|_| command.count == Count::TwoOrMore).cloned());
        }
    }
    (notes, warnings)
}
