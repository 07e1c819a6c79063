//! `gcrd solutions`.

use std::time::Instant;

use gcrd::json::ToJson;
use gcrd::{Algebra, Interval, Options, Solutions};

use crate::arguments::{Sampling, Task};
use crate::failure::{Failure, tell};
use crate::printer::{Printer, save, usual_variable};
use crate::{exact, plot};

/// A plot has its own points, as many as its curves need within these ends.
const LEAST_PLOTTED: usize = 400;
const MOST_PLOTTED: usize = 20_000;

pub(crate) fn run(task: &Task, sampling: &Sampling) -> Result<(), Failure> {
    let data = task.read()?;
    let (document, algebra) = (&data.document, data.document.algebra());
    let (printer, start) = (Printer::new(&task.output, document), Instant::now());
    let interval = match sampling.interval.as_deref() {
        Some(&[from, to]) => Interval::new(from, to),
        _ => Interval::near_point(),
    };
    let interval = sampling
        .at
        .into_iter()
        .fold(interval, Interval::with_point)
        .with_terms(sampling.terms)
        .with_points(sampling.points);
    let exactly =
        data.exact().map(|operators| gcrd::exact::shared(operators, &data.options)).transpose()?;
    let answer = match &exactly {
        Some(found) => found.rounded.clone().ok_or(gcrd::Error::OutOfRange)?,
        None => gcrd::shared(data.floats()?, &data.options)?,
    };
    let operators = if exactly.is_some() { &answer.nearby } else { data.floats()? };
    let sample = |interval: &Interval| {
        let time_left = task.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
        let options =
            time_left.into_iter().fold(Options::new().with_algebra(algebra), Options::with_timeout);
        gcrd::solutions_within(operators, &answer, interval, &options)
    };
    let solutions = sample(&interval)?;
    let variable = document.variable().unwrap_or(usual_variable(algebra));
    sampling.csv.as_deref().map(|path| save(path, &csv(&solutions, variable))).transpose()?;
    if let Some(path) = &sampling.svg {
        if algebra == Algebra::Differential && solutions.resolving_points > MOST_PLOTTED {
            tell(
                "note",
                &"the solutions oscillate too fast for the plot to follow; choose a shorter interval",
            );
        }
        let points = solutions.resolving_points.clamp(LEAST_PLOTTED, MOST_PLOTTED);
        plot::solutions(&sample(&interval.with_points(points))?, algebra, variable, path)?;
    }
    let json = || {
        let mut result = solutions.to_json();
        result["answer"] = exactly.as_ref().map_or_else(|| answer.to_json(), ToJson::to_json);
        result
    };
    printer.finish(json, |printer| {
        match &exactly {
            Some(found) => exact::gcrd(printer, &found.exact),
            None => printer.answer(&answer),
        }
        describe(printer, &solutions, algebra, variable);
    })
}

fn describe(printer: &mut Printer<'_>, solutions: &Solutions, algebra: Algebra, variable: &str) {
    let (point, grid) = (solutions.point, &solutions.grid);
    for (index, solution) in solutions.basis.iter().enumerate() {
        printer.line(format!("Solution {}:", index + 1));
        let series: Vec<String> = solution
            .series
            .iter()
            .map(|&c| if c == 0.0 { "0".to_owned() } else { format!("{c:.10e}") })
            .collect();
        let title = if algebra == Algebra::Shift { "Terms from" } else { "Taylor coefficients at" };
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

fn csv(solutions: &Solutions, variable: &str) -> String {
    let header: String = (1..=solutions.basis.len()).map(|index| format!(",y{index}")).collect();
    let row = |(index, t): (usize, &f64)| {
        format!(
            "{t:?}{}\n",
            solutions
                .basis
                .iter()
                .map(|solution| format!(",{:?}", solution.values[index]))
                .collect::<String>()
        )
    };
    format!(
        "{variable}{header}\n{}",
        solutions.grid.iter().enumerate().map(row).collect::<String>()
    )
}
