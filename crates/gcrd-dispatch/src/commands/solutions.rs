//! `gcrd solutions`.

use gcrd_ore::Algebra;
use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, Interval, Solution, Solutions, exact, typed};
use serde_json::{Value, json};

use crate::command::{Command, Count, DISTANCE, MEASURED, PAPER, SEARCH, Takes};
use crate::json::ToJson;
use crate::output::item::{Item, implement};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported};
use crate::output::view::View;
use crate::task::{Denominators, Task};
use crate::{Error, Settings};

pub(crate) const SOLUTIONS: Command = Command {
    name: "solutions",
    about: "A basis of the shared solutions, and the one that initial values pick",
    count: Count::OneOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[
        SEARCH,
        PAPER,
        DISTANCE,
        MEASURED,
        &["recognize", "hint", "interval", "at", "terms", "points", "initial"],
    ],
    refuses: &[],
    in_doubles,
    exactly: Some(exactly),
    complex: None,
};

const USUAL_POINTS: usize = 201;

/// The digits to which the series of rounded initial values is printed.
const ROUNDED_DIGITS: u32 = 11;

struct Shared {
    divisor: Divisor,
    solutions: Solutions,
    has_initial_values: bool,
    /// The notes on settings that had no effect.
    notes: Vec<String>,
}

/// The GCRD, as `find` reports it.
enum Divisor {
    Rounded(Box<Answer>),
    Exact(Box<Exact<CommonDivisor, Answer>>),
}

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    Shared::report(task, Divisor::Rounded(typed::shared(inputs, &task.options())?.into()))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::shared(operators, &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|part| &mut part.denominator))?;
    Shared::report(task, Divisor::Exact(found.into()))
}

impl Shared {
    fn report(task: &Task, divisor: Divisor) -> Reported {
        let solutions = divisor.solutions(task, task.settings.points.unwrap_or(USUAL_POINTS))?;
        let has_initial_values = !task.conditions.values.is_empty();
        Ok(Box::new(Self { divisor, solutions, has_initial_values, notes: idle_settings(task) }))
    }
}

impl Divisor {
    fn view(&self) -> View<'_> {
        match self {
            Self::Rounded(answer) => answer.view(),
            Self::Exact(found) => found.view(),
        }
    }

    fn solutions(&self, task: &Task, points: usize) -> Result<Solutions, Error> {
        let Settings { interval, at, terms, .. } = task.settings;
        let interval =
            interval.map_or_else(Interval::near_point, |[from, to]| Interval::new(from, to));
        let interval = at.into_iter().fold(interval, Interval::with_point);
        let interval = terms.into_iter().fold(interval, Interval::with_terms).with_points(points);
        let (interval, options) =
            (interval.with_conditions(task.conditions.clone()), task.options());
        Ok(match self {
            Self::Rounded(answer) => {
                gcrd_solve::solutions_within(&task.doubles()?, answer, &interval, &options)
            }
            Self::Exact(found) => {
                let (divisor, rounded) = (&found.exact.divisor, found.rounded.as_ref());
                exact::solutions(&task.numbers(), divisor, rounded, &interval, &options)
            }
        }?)
    }
}

fn idle_settings(task: &Task) -> Vec<String> {
    let is_recurrence = task.algebra == Algebra::Shift;
    let is_of_search =
        |name| name == "recognize" || [SEARCH, PAPER, DISTANCE].concat().contains(&name);
    let note = |name| {
        let circumstance = match name {
            "points" if is_recurrence => "on a recurrence",
            "terms" if is_recurrence && task.settings.interval.is_some() => {
                "on a recurrence with an interval"
            }
            // For a recurrence, the accuracy says which terms vanish.
            "digits" | "tol" | "norm" if is_recurrence => return None,
            "uncertainties" if task.settings.level.is_some() => return None,
            _ if is_of_search(name) && task.operands.len() == 1 => {
                "on a single operator, which needs no search"
            }
            _ => return None,
        };
        Some(format!("`{name}` has no effect {circumstance}"))
    };
    task.settings.given().filter_map(note).collect()
}

impl Report for Shared {
    fn view(&self) -> View<'_> {
        let answer = self.divisor.view();
        let mut view = View::new(|printer| self.describe(printer)).with_notes(&answer.notes);
        view.search = answer.search;
        view = with_basis(view, &self.solutions).with_notes(&self.notes);
        if self.has_initial_values {
            view =
                view.with_json("solution", self.solutions.solution.as_ref().map(ToJson::to_json));
        }
        if let Some(taylor) = &self.solutions.taylor {
            view =
                view.with_json("taylor", Value::from_iter(taylor.iter().map(ToString::to_string)));
        }
        view.with("answer", Item::Result(answer.into()))
    }

    fn solutions(&self, task: &Task, points: Option<usize>) -> Option<Result<Solutions, Error>> {
        Some(match points {
            Some(points) => self.divisor.solutions(task, points),
            None => Ok(self.solutions.clone()),
        })
    }
}

impl Shared {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.result("answer");
        for (solution, number) in self.solutions.basis.iter().zip(1..) {
            printer.line(format!("Solution {number}:"));
            self.describe_one(solution, printer);
        }
        if let Some(solution) = &self.solutions.solution {
            printer.line("Solution with the initial values:");
            self.describe_one(solution, printer);
        }
        if let Some(coefficients) = &self.solutions.taylor {
            let rounded = printer.writer.clone().with_decimals(Some(ROUNDED_DIGITS));
            let writer =
                if printer.task.conditions.is_rounded { &rounded } else { &printer.writer };
            let listed: Vec<String> = coefficients.iter().map(|c| writer.exact_number(c)).collect();
            let (variable, listed) = (printer.variable, listed.join(", "));
            printer.line(format!("Series of the initial values at {variable} = 0: {listed}"));
        }
    }

    fn describe_one(&self, solution: &Solution, printer: &mut Printer<'_>) {
        let Solutions { point, grid, .. } = &self.solutions;
        let rounded = |&c: &f64| if c == 0.0 { "0".to_owned() } else { format!("{c:.10e}") };
        let series: Vec<String> = match &solution.terms {
            Some(terms) => terms.iter().map(|term| printer.writer.exact_number(term)).collect(),
            None => solution.series.iter().map(rounded).collect(),
        };
        let is_sequence = printer.task.algebra == Algebra::Shift;
        let title = if is_sequence { "Terms from" } else { "Taylor coefficients at" };
        printer.line(format!("  {title} {} = {point}: {}", printer.variable, series.join(", ")));
        if solution.terms.is_none() {
            let residuals: Vec<String> =
                solution.residuals.iter().map(|error| format!("{error:.1e}")).collect();
            let (from, to) = (grid[0], grid[grid.len() - 1]);
            printer.line(format!(
                "  Residual in each operator on [{from}, {to}]: {}",
                residuals.join(", ")
            ));
            let largest = solution.errors.iter().copied().fold(0.0, f64::max);
            printer.line(format!("  Estimated error of the values: up to {largest:.1e}"));
        }
    }
}

implement! {
    ToJson::to_json -> Value;
    Solution: solution => {
        let Solution { series, values, errors, residuals, .. } = solution;
        let mut result = json!({"series": series, "values": values, "errors": errors, "residuals": residuals});
        if let Some(terms) = &solution.terms {
            result["terms"] = terms.iter().map(ToString::to_string).collect();
        }
        result
    };
    Solutions: solutions => with_basis(View::new(|_| {}), solutions).to_json();
}

fn with_basis<'a>(view: View<'a>, solutions: &Solutions) -> View<'a> {
    view.with_json("point", solutions.point)
        .with_json("grid", &solutions.grid[..])
        .with_json("basis", solutions.basis.to_json())
        .with_notes(&solutions.notes)
}
