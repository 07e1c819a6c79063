//! An exact operator as a product of as many factors as the search finds.

use gcrd_solve::exact::{self, Cofactor, Operator};
use gcrd_solve::{Note, Status};
use serde_json::{Value, json};

use crate::Error;
use crate::json::ToJson;
use crate::json::forms::exact_polynomial;
use crate::output::printer::Printer;
use crate::task::Task;

/// The operator as typed is `left` times the `factors`, which have polynomial coefficients.
pub(super) struct Splitting {
    /// A rational function.
    left: Cofactor,
    factors: Vec<Operator>,
    /// What the searches said of the factors that they did not split.
    pub(super) notes: Vec<String>,
}

impl Splitting {
    /// Splits the task's operator, which has the right factor `divisor`.
    pub(super) fn of(task: &Task, divisor: &Operator) -> Result<Self, Error> {
        let (operator, mut notes) = (&task.numbers()[0], Vec::new());
        let factors = split_at(task, operator, divisor, &mut notes)?;
        let mut left = quotient(task, operator, &factors)?;
        task.restore_denominators([&mut left.denominator])?;
        let mut sentences = Vec::new();
        for note in notes
            .iter()
            .filter(|note| matches!(note, Note::IrrationalFactor(_) | Note::Interrupted))
        {
            let sentence = format!("in splitting the factors further: {note}");
            if !sentences.contains(&sentence) {
                sentences.push(sentence);
            }
        }
        Ok(Self { left, factors, notes: sentences })
    }

    /// The field `factorization`. Only a factor of order 1 is known to be irreducible.
    pub(super) fn to_json(&self) -> Value {
        let factor = |factor: &Operator| json!({"operator": factor.to_json(), "is_irreducible": factor.order() == 1});
        json!({
            "factors": self.factors.iter().map(factor).collect::<Value>(),
            "numerator": exact_polynomial(&self.left.numerator),
            "denominator": exact_polynomial(&self.left.denominator),
        })
    }

    pub(super) fn print(&self, printer: &mut Printer<'_>) {
        let (Cofactor { numerator, denominator, .. }, writer) = (&self.left, &printer.writer);
        let [above, below] = [numerator, denominator].map(|part| writer.exact_polynomial(part));
        let above = if numerator.degree() > 0 { format!("({above})") } else { above };
        let left = match (above.as_str(), below.as_str()) {
            ("1", "1") => None,
            (_, "1") => Some(above),
            _ => Some(format!("{above}/({below})")),
        };
        let factors =
            self.factors.iter().map(|factor| format!("({})", writer.exact_operator(factor)));
        let written: Vec<String> = left.into_iter().chain(factors).collect();
        printer.line(format!("Product: {}", written.join(" * ")));
        if self.factors.iter().any(|factor| factor.order() > 1) {
            printer.line("Not proved: no further factor was found, but none is excluded.");
        }
    }
}

/// Factors without content, whose product is `operator` times a rational function.
fn split(task: &Task, operator: &Operator, notes: &mut Vec<Note>) -> Result<Vec<Operator>, Error> {
    let found = exact::factor(operator, &task.options())?;
    if found.status == Status::Found {
        return split_at(task, operator, &found.exact.divisor, notes);
    }
    notes.extend(found.notes);
    Ok(vec![task.with_solver(|solver| solver.primitive(operator))?.divisor])
}

/// The factors of `operator`, given its right factor `divisor`. Dividing by the divisor's own factors moves their
/// denominators to the far left.
fn split_at(
    task: &Task,
    operator: &Operator,
    divisor: &Operator,
    notes: &mut Vec<Note>,
) -> Result<Vec<Operator>, Error> {
    let right = split(task, divisor, notes)?;
    let left = split(task, &quotient(task, operator, &right)?.numerator, notes)?;
    Ok([left, right].concat())
}

fn quotient(task: &Task, operator: &Operator, factors: &[Operator]) -> Result<Cofactor, Error> {
    let found = task.with_solver(|solver| solver.divide(operator, &solver.product(factors)?))?;
    Ok(found.expect("each factor was verified by a division"))
}
