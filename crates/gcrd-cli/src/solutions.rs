//! `gcrd solutions`.

use gcrd::json::ToJson;
use gcrd::{Interval, Solutions};

use crate::arguments::{Sampling, Task};
use crate::failure::Failure;
use crate::plot;
use crate::printer::{Printer, save};

pub(crate) fn run(task: &Task, sampling: &Sampling) -> Result<(), Failure> {
    let (options, document) = task.read()?;
    let printer = Printer::new(&task.output, &document);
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
    let answer = gcrd::find(document.operators(), &options)?;
    let solutions = gcrd::solutions(document.operators(), &answer, &interval)?;
    let variable = document.variable().unwrap_or("t");
    sampling.csv.as_deref().map(|path| save(path, &csv(&solutions, variable))).transpose()?;
    sampling.svg.as_deref().map(|path| plot::solutions(&solutions, variable, path)).transpose()?;
    let json = || {
        let mut result = solutions.to_json();
        result["answer"] = answer.to_json();
        result
    };
    printer.finish(json, |printer| {
        printer.answer(&answer);
        describe(printer, &solutions, variable);
    })
}

fn describe(printer: &mut Printer<'_>, solutions: &Solutions, variable: &str) {
    let (point, grid) = (solutions.point, &solutions.grid);
    for (index, solution) in solutions.basis.iter().enumerate() {
        printer.line(format!("Solution {}:", index + 1));
        let series: Vec<String> = solution
            .series
            .iter()
            .map(|&c| if c == 0.0 { "0".to_owned() } else { format!("{c:.10e}") })
            .collect();
        printer
            .line(format!("  Taylor coefficients at {variable} = {point}: {}", series.join(", ")));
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
