//! `gcrd solutions`.

use gcrd_ore::{Algebra, Operator};
use gcrd_solve::{Answer, Interval, Solution, Solutions, Step, exact};
use serde_json::json;

use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{ToJson, json_forms};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported};
use crate::task::{Denominators, Task};
use crate::{Error, Settings};

pub(crate) const SOLUTIONS: Command = Command {
    name: "solutions",
    about: "A basis of the shared solutions, as series and as values",
    count: Count::OneOrMore,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[SEARCH, DISTANCE, &["recognize", "hint", "interval", "at", "terms", "points"]],
    in_doubles,
    exactly: Some(exactly),
};

const USUAL_POINTS: usize = 201;

struct Shared {
    /// The GCRD, as `find` reports it.
    divisor: Box<dyn Report>,
    /// The same in doubles, and the operators whose residuals are given.
    answer: Answer,
    operators: Vec<Operator>,
    solutions: Solutions,
    /// On the settings that had no effect.
    notes: Vec<String>,
}

fn in_doubles(task: &Task, operators: &[Operator]) -> Reported {
    let answer = gcrd_solve::shared(operators, &task.options())?;
    Shared::report(task, Box::new(answer.clone()), operators.to_vec(), answer)
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let mut found = exact::shared(operators, &task.options())?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|own| &mut own.denominator))?;
    let answer = found.rounded.clone().ok_or(gcrd_solve::Error::OutOfRange)?;
    Shared::report(task, Box::new(found), answer.nearby.clone(), answer)
}

impl Shared {
    fn report(
        task: &Task,
        divisor: Box<dyn Report>,
        operators: Vec<Operator>,
        answer: Answer,
    ) -> Reported {
        let solutions =
            sample(task, &operators, &answer, task.settings.points.unwrap_or(USUAL_POINTS))?;
        Ok(Box::new(Self { divisor, answer, operators, solutions, notes: idle_settings(task) }))
    }
}

fn sample(
    task: &Task,
    operators: &[Operator],
    answer: &Answer,
    points: usize,
) -> Result<Solutions, Error> {
    let Settings { interval, at, terms, .. } = task.settings;
    let interval = interval.map_or_else(Interval::near_point, |[from, to]| Interval::new(from, to));
    let interval = at.into_iter().fold(interval, Interval::with_point);
    let interval = terms.into_iter().fold(interval, Interval::with_terms).with_points(points);
    Ok(gcrd_solve::solutions_within(operators, answer, &interval, &task.options())?)
}

fn idle_settings(task: &Task) -> Vec<String> {
    let is_recurrence = task.algebra == Algebra::Shift;
    let is_of_search =
        |name| name == "recognize" || SEARCH.contains(&name) || DISTANCE.contains(&name);
    let note = |name| {
        let circumstance = match name {
            "points" if is_recurrence => "on a recurrence",
            "terms" if is_recurrence && task.settings.interval.is_some() => {
                "on a recurrence with an interval"
            }
            // They say which terms vanish.
            "digits" | "tol" | "norm" if is_recurrence => return None,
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
    fn describe(&self, printer: &mut Printer<'_>) {
        self.divisor.describe(printer);
        let (algebra, variable) = (printer.task.algebra, printer.variable);
        let (point, grid) = (self.solutions.point, &self.solutions.grid);
        for (index, solution) in self.solutions.basis.iter().enumerate() {
            printer.line(format!("Solution {}:", index + 1));
            let series: Vec<String> = solution
                .series
                .iter()
                .map(|&c| if c == 0.0 { "0".to_owned() } else { format!("{c:.10e}") })
                .collect();
            let title =
                if algebra == Algebra::Shift { "Terms from" } else { "Taylor coefficients at" };
            printer.line(format!("  {title} {variable} = {point}: {}", series.join(", ")));
            let residuals: Vec<String> =
                solution.residuals.iter().map(|residual| format!("{residual:.1e}")).collect();
            printer.line(format!(
                "  Residual in each operator on [{}, {}]: {}",
                grid[0],
                grid[grid.len() - 1],
                residuals.join(", ")
            ));
        }
    }

    fn notes(&self) -> Vec<String> {
        [self.divisor.notes(), self.notes.clone()].concat()
    }

    fn steps(&self) -> Vec<Step> {
        self.divisor.steps()
    }

    fn search(&self) -> Option<&Answer> {
        Some(&self.answer)
    }

    fn solutions(&self, task: &Task, points: Option<usize>) -> Option<Result<Solutions, Error>> {
        Some(match points {
            Some(points) => sample(task, &self.operators, &self.answer, points),
            None => Ok(self.solutions.clone()),
        })
    }
}

json_forms! {
    Solution: solution => json!({
        "series": solution.series,
        "values": solution.values,
        "residuals": solution.residuals,
    });
    Solutions: solutions => json!({
        "point": solutions.point,
        "grid": solutions.grid,
        "basis": solutions.basis.to_json(),
    });
    Shared: shared => {
        let mut result = shared.solutions.to_json();
        result["answer"] = shared.divisor.to_json();
        result
    };
}
