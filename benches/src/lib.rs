//! What the benchmarks and the experiments share: tables, medians and the level of noise.

use std::fmt::{Display, Write};

/// The noise on the random pairs of the benchmarks, relative to each operator's norm.
pub const NOISE: f64 = 1e-10;

/// A tolerance that covers the [`NOISE`] on both operators of a pair.
pub const TOLERANCE: f64 = 2e-10;

/// Rows of text under a header.
pub struct Table {
    /// The title.
    pub title: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// An empty table with these columns, separated by ` | `.
    pub fn new(title: &str, columns: &str) -> Self {
        Self {
            title: title.to_owned(),
            rows: vec![columns.split(" | ").map(str::to_owned).collect()],
        }
    }

    /// Adds a row.
    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }

    /// Adds a row of `labels`, followed by `figures`.
    pub fn add(&mut self, labels: &[&dyn Display], figures: &[Option<f64>]) {
        let labels = labels.iter().map(|label| label.to_string());
        self.push(labels.chain(figures.iter().copied().map(figure)));
    }

    /// Whether there is no row under the header.
    pub fn is_empty(&self) -> bool {
        self.rows.len() == 1
    }

    /// Markdown, aligned so that it also reads well in a terminal.
    pub fn to_markdown(&self) -> String {
        let width = |column: usize| {
            let cells = self.rows.iter().filter_map(|row| row.get(column));
            cells.map(|cell| cell.chars().count()).fold(2, usize::max)
        };
        let widths: Vec<usize> = (0..self.rows[0].len()).map(width).collect();
        let rule = widths.iter().map(|width| format!("{}:", "-".repeat(width - 1))).collect();
        let mut text = format!("### {}\n\n", self.title);
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            let cells: Vec<String> =
                row.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
            let _ = writeln!(text, "| {} |", cells.join(" | "));
        }
        text
    }

    /// Comma-separated values.
    pub fn to_csv(&self) -> String {
        let quoted =
            |cell: &String| if cell.contains(',') { format!("\"{cell}\"") } else { cell.clone() };
        self.rows
            .iter()
            .map(|row| row.iter().map(quoted).collect::<Vec<_>>().join(",") + "\n")
            .collect()
    }
}

/// The median; `None` of nothing.
pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    Some((values.get(values.len().checked_sub(1)? / 2)? + values[values.len() / 2]) / 2.0)
}

/// A cell with three significant digits, or a dash.
pub fn figure(value: impl Into<Option<f64>>) -> String {
    match value.into() {
        None => "-".to_owned(),
        Some(value) if (0.01..1e7).contains(&value) => {
            format!("{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize)
        }
        Some(value) => format!("{value:.1e}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians_and_figures() {
        assert_eq!(median([]), None);
        assert_eq!(figure(median([4.0, 1.0, 2.0, 9.0])), "3.00");
        assert_eq!(figure(median([1234.5])), "1234");
    }
}
