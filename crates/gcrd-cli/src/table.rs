//! Tables of numbers as text: solutions and fits that are written, and matrices that are read.

use gcrd::fit::{Equation, Samples};
use gcrd::{Algebra, Solution, Solutions};
use serde_json::Value;

/// Values this much sparser than a plot's have less than one point to the radian.
const SPARSEST: usize = 3;

/// The table, with a column for each solution of the basis, and then one for the solution that initial values pick.
pub(crate) fn csv(solutions: &Solutions, algebra: Algebra, variable: &str) -> String {
    let basis = (1..=solutions.basis.len()).map(|index| format!(",y{index}"));
    let header: String =
        basis.chain(solutions.solution.iter().map(|_| ",solution".to_owned())).collect();
    let row = |(index, t): (usize, &f64)| {
        let cell = |solution: &Solution| match &solution.terms {
            Some(terms) => format!(",{}", terms[index]),
            None => format!(",{:?}", solution.values[index]),
        };
        let cells: String = solutions.basis.iter().chain(&solutions.solution).map(cell).collect();
        if algebra == Algebra::Shift { format!("{t}{cells}\n") } else { format!("{t:?}{cells}\n") }
    };
    let rows: String = solutions.grid.iter().enumerate().map(row).collect();
    format!("{variable}{header}\n{rows}")
}

/// The table of a fit, with the value, the fitted value and the residual of each record. Where a value is missing, its
/// cell and that of its residual are empty.
pub(crate) fn fit(samples: &Samples, equation: &Equation) -> String {
    let records = samples.records();
    let mut text = "t".to_owned();
    for number in 1..=records.len() {
        let suffix = if records.len() > 1 { number.to_string() } else { String::new() };
        text += &format!(",y{suffix},fit{suffix},residual{suffix}");
    }
    for (index, t) in samples.t().iter().enumerate() {
        text += &format!("\n{t:?}");
        for (record, fitted) in records.iter().zip(&equation.values) {
            text += &match (record[index], fitted[index]) {
                (Some(y), fitted) => format!(",{y:?},{fitted:?},{:?}", y - fitted),
                (None, fitted) => format!(",,{fitted:?},"),
            };
        }
    }
    text + "\n"
}

/// A note where the values may alias.
pub(crate) fn aliasing(solutions: &Solutions) -> Option<String> {
    let needed = solutions.resolving_points;
    (needed > SPARSEST * solutions.grid.len()).then(|| {
        format!(
            "the solutions oscillate too fast for the CSV to follow; choose a shorter interval, or about \
             {needed} --points"
        )
    })
}

/// The matrices of a JSON `text`, or the one matrix of a table, as NumPy or MATLAB saves it.
pub(crate) fn matrix(text: &str) -> Result<Value, String> {
    if text.trim_start().starts_with('[') {
        return serde_json::from_str(text).map_err(|error| format!("the JSON is broken: {error}"));
    }
    let row = |(line, number): (&str, usize)| -> Result<Value, String> {
        let cells =
            line.split(|c: char| c.is_whitespace() || c == ',').filter(|cell| !cell.is_empty());
        let entry = |cell: &str| {
            let finite = cell.parse().ok().filter(|entry: &f64| entry.is_finite());
            finite.ok_or_else(|| format!("line {number}: `{cell:.40}` is not a finite number"))
        };
        cells.map(entry).collect()
    };
    let has_numbers =
        |(line, _): &(&str, usize)| !line.trim().is_empty() && !line.trim().starts_with(['#', '%']);
    let rows = text
        .lines()
        .zip(1..)
        .filter(has_numbers)
        .map(row)
        .collect::<Result<Vec<Value>, String>>()?;
    if rows.is_empty() { Err("the file has no matrix".to_owned()) } else { Ok(rows.into()) }
}
