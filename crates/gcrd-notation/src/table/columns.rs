//! Which columns of a table are t and the records.

use super::layout::Layout;
use crate::ErrorKind::Syntax;
use crate::error::{Fault, quoted};

/// The names of the column t, and those that programs give a column of row numbers.
const TIMES: &[&str] = &["t", "time"];
const ROW_NUMBERS: &[&str] = &["", "index", "id", "no", "unnamed: 0"];

/// A message names no more columns than this.
const MOST_LISTED: usize = 10;

/// The column of t, then those of the records: the `given` ones, or else the evident ones.
pub(super) fn chosen(
    layout: &Layout<'_>,
    given: &[&str],
    notes: &mut Vec<String>,
) -> Result<Vec<usize>, Fault> {
    let all: Vec<usize> = (0..layout.width).collect();
    let refusal = |cause: String| Syntax.at(layout.first.place(0), cause);
    let mut columns = Vec::new();
    for name in given.iter().map(|name| name.trim()) {
        let numbered = name.parse().ok().filter(|number| (1..=layout.width).contains(number));
        let named: Vec<usize> =
            all.iter().copied().filter(|&column| is_named(layout, column, &[name])).collect();
        let exact = named
            .iter()
            .filter(|&&column| layout.headers.iter().any(|names| names.get(column) == Some(&name)));
        let column = match (numbered, &named[..], &exact.collect::<Vec<_>>()[..]) {
            (Some(number), ..) => number - 1,
            (None, &[column], _) | (None, _, &[&column]) => column,
            (None, [], _) => {
                return Err(refusal(format!(
                    "no column is {}; there are {}",
                    quoted(name),
                    listed(layout, &all)
                )));
            }
            _ => {
                return Err(refusal(format!(
                    "{} may be any of the columns {}",
                    quoted(name),
                    listed(layout, &named)
                )));
            }
        };
        if columns.contains(&column) {
            return Err(refusal(format!("the column {} is chosen twice", quoted(name))));
        }
        columns.push(column);
    }
    match columns.len() {
        0 => Ok(evident(layout, notes)),
        1 => Err(refusal("`columns` must name t, and then at least one record".to_owned())),
        _ => Ok(columns),
    }
}

fn evident(layout: &Layout<'_>, notes: &mut Vec<String>) -> Vec<usize> {
    let numeric = &layout.numeric[..];
    let has_row_numbers = numeric.len() > 2
        && ["0", "1"].contains(&layout.first.cell(numeric[0]))
        && layout
            .headers
            .last()
            .is_some_and(|names| ROW_NUMBERS.contains(&&*names[numeric[0]].to_lowercase()));
    let data = &numeric[usize::from(has_row_numbers)..];
    let time = data.iter().position(|&column| is_named(layout, column, TIMES)).unwrap_or(0);
    let records = if time + 1 < data.len() { &data[time + 1..] } else { &data[..time] };
    let filled = layout.first.cells.iter().filter(|cell| !cell.1.is_empty()).count();
    if filled > 2 || time > 0 {
        let plural = if records.len() > 1 { "records of one equation" } else { "record" };
        notes.push(format!(
            "column {} was read as t, and {} as the {plural}; `columns` chooses others",
            listed(layout, &[data[time]]),
            listed(layout, records)
        ));
    }
    [&[data[time]], records].concat()
}

/// Whether a header gives this `column` one of the `names`, in any case, and with or without a unit after it.
fn is_named(layout: &Layout<'_>, column: usize, names: &[&str]) -> bool {
    let cells = layout.headers.iter().filter_map(|header| header.get(column));
    let mut spellings = cells
        .flat_map(|cell| [*cell, cell.split(['(', '[', '/']).next().unwrap_or(cell).trim_end()]);
    spellings
        .any(|spelling| names.iter().any(|name| name.to_lowercase() == spelling.to_lowercase()))
}

/// The numbers of these `columns`, each with its name if it has one.
fn listed(layout: &Layout<'_>, columns: &[usize]) -> String {
    let header = layout
        .headers
        .iter()
        .rev()
        .max_by_key(|names| names.iter().filter(|name| !name.is_empty()).count());
    let each = columns.iter().take(MOST_LISTED).map(|&column| {
        match header.and_then(|names| names.get(column)).filter(|name| !name.is_empty()) {
            Some(name) => format!("{} ({})", column + 1, quoted(name)),
            None => (column + 1).to_string(),
        }
    });
    each.chain((columns.len() > MOST_LISTED).then(|| "…".to_owned())).collect::<Vec<_>>().join(", ")
}
