//! The separator of a table, its columns of numbers, its first row of data and its header. The first rows decide.

use super::cell::{self, Cell, is_number};
use super::decimals::Mark;
use super::rows::{Row, Separator, rows};
use crate::ErrorKind::{Ambiguous, Syntax};
use crate::error::{Fault, quoted};

/// Of two separators that give as many numbers, the earlier is taken. A comma comes last, since it may be a decimal
/// one.
const SEPARATORS: [Separator; 5] = [Some('\t'), Some(';'), Some('|'), None, Some(',')];

/// This many rows decide the layout, which is more than the preamble of an instrument has.
const DECIDING_ROWS: usize = 1000;

pub(super) struct Layout<'a> {
    pub(super) text: &'a str,
    pub(super) separator: Separator,
    /// The number of cells in a row.
    pub(super) width: usize,
    /// The columns that mostly hold numbers. There are two or more.
    pub(super) numeric: Vec<usize>,
    /// The lines above the data that have a cell for each column, such as names and units.
    pub(super) headers: Vec<Vec<&'a str>>,
    /// The first row of data.
    pub(super) first: Row<'a>,
}

impl<'a> Layout<'a> {
    pub(super) fn find(text: &'a str, notes: &mut Vec<String>) -> Result<Self, Fault> {
        let deciding =
            |separator| rows(text, separator).filter(|row| !row.is_comment).take(DECIDING_ROWS);
        let samples = |separator| deciding(separator).filter(|row| numbers(row) >= 2);
        let merit = |&separator: &Separator| {
            let shares = samples(separator).map(|row| 100 * numbers(&row) / row.cells.len());
            shares.fold((0, 0), |(count, sum), share| (count + 1, sum + share))
        };
        let separator = SEPARATORS.into_iter().rev().max_by_key(merit).flatten();
        let samples: Vec<Row<'_>> = samples(separator).collect();
        let width = usual_width(&samples);
        let is_numeric = |&column: &usize| {
            let cells =
                samples.iter().filter(|row| row.cells.len() == width).map(|row| row.cell(column));
            let filled =
                cells.clone().filter(|text| cell::read(text, Mark::Point) != Cell::Missing).count();
            2 * cells.filter(|text| is_number(text)).count() > filled
        };
        let numeric: Vec<usize> = (0..width).filter(is_numeric).collect();
        let is_data = |row: &Row<'_>| {
            numeric.len() >= 2 && is_number(row.cell(numeric[0])) && numbers(row) >= 2
        };
        let Some(first) = samples.into_iter().find(|row| row.cells.len() >= width && is_data(row))
        else {
            let place = deciding(separator).nth(1).map_or(0, |row| row.place(0));
            return Err(Syntax.at(
                place,
                "expected a table with a column t and a column of values, both of numbers",
            ));
        };
        let above: Vec<Row<'_>> =
            rows(text, separator).take_while(|row| row.number < first.number).collect();
        let last = first.cells.iter().rposition(|cell| !cell.1.is_empty()).unwrap_or(0);
        let names = |row: &Row<'a>| {
            // R writes no name above its row numbers.
            let unnamed = usize::from(row.cells.len() == last && first.cell(0) == "1");
            let names = std::iter::repeat_n("", unnamed).chain(row.cells.iter().map(|cell| cell.1));
            Some(names.collect::<Vec<_>>())
                .filter(|names| names.len() > last && (separator.is_some() || names.len() == width))
        };
        let headers = above.iter().filter_map(names).collect();
        let layout = Self { text, separator, width, numeric, headers, first };
        layout.check(&above, notes)?;
        Ok(layout)
    }

    /// The rows from the first of data on, without comments.
    pub(super) fn data(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let first = self.first.number;
        rows(self.text, self.separator).filter(move |row| row.number >= first && !row.is_comment)
    }

    /// Refuses commas that may be decimal ones, and notes where the rows `above` the data may be data, or the reverse.
    fn check(&self, above: &[Row<'_>], notes: &mut Vec<String>) -> Result<(), Fault> {
        let has_points = || {
            self.data()
                .take(DECIDING_ROWS)
                .flat_map(|row| row.cells)
                .any(|cell| cell.1.contains('.'))
        };
        if let Some(header) =
            above.last().filter(|header| (2..self.width).contains(&header.cells.len()))
            && self.separator == Some(',')
            && !has_points()
        {
            let cause = format!(
                "the header has {} cells and this row {}; if some commas are decimal, part the cells by semicolons",
                header.cells.len(),
                self.width
            );
            return Err(Ambiguous.at(self.first.place(0), cause));
        }
        let has_sample = |row: &&Row<'_>| {
            !row.is_comment && self.numeric.iter().any(|&column| is_number(row.cell(column)))
        };
        if let Some(row) = above.iter().rfind(has_sample) {
            let cells: Vec<&str> = row.cells.iter().map(|cell| cell.1).collect();
            notes.push(format!(
                "line {}, {}, was read as a title or a header",
                row.number,
                quoted(&cells.join(" "))
            ));
        }
        // Pandas names columns by their numbers.
        let counts =
            self.first.cells.iter().enumerate().all(|(column, cell)| cell.1 == column.to_string());
        if counts && above.is_empty() && has_points() {
            notes.push(
                "the first line was read as data; delete it if it only numbers the columns"
                    .to_owned(),
            );
        }
        Ok(())
    }
}

fn numbers(row: &Row<'_>) -> usize {
    row.cells.iter().filter(|cell| is_number(cell.1)).count()
}

/// The most frequent number of cells in these `rows`.
fn usual_width(rows: &[Row<'_>]) -> usize {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    widths.chunk_by(usize::eq).max_by_key(|equal| equal.len()).map_or(0, |equal| equal[0])
}
