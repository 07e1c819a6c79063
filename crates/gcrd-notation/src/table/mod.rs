//! Tables of samples, as spreadsheets, instruments and scripts save them.
//!
//! `rows` splits the lines into cells, and `cell` reads one of them. `layout` finds the separator, the first row of
//! data and the header. `columns` picks t and the records, and `decimals` decides what a comma in a number is.

mod cell;
mod columns;
mod decimals;
mod layout;
mod rows;

use self::cell::Cell;
use self::decimals::Mark;
use self::layout::Layout;
use self::rows::Row;
use crate::Error;
use crate::ErrorKind::{Ambiguous, OutsideDomain, Syntax};
use crate::error::{Fault, quoted};
use crate::limits::{MOST_SAMPLE_BYTES, check_length};

/// A column t, and one column for each record.
///
/// ```
/// use gcrd_notation::SampleTable;
///
/// let table = SampleTable::read("Run 7\nt;U;I\n0,5;1,25;3\n1;;4", &["t", "U"])?;
/// assert_eq!((table.t, table.records), (vec![0.5, 1.0], vec![vec![Some(1.25), None]]));
/// # Ok::<(), gcrd_notation::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SampleTable {
    /// The t of each row.
    pub t: Vec<f64>,
    /// For each record, its value in each row, or `None` where that cell is missing.
    pub records: Vec<Vec<Option<f64>>>,
    /// Notes on text that was left out, or that could be read otherwise.
    pub notes: Vec<String>,
}

impl SampleTable {
    /// Reads the `columns`, which are names in the header or numbers from 1: that of t, then those of the records.
    /// Where none is given, t is the column named `t` or `time`, or else the first, and those after it are records.
    pub fn read(text: &str, columns: &[&str]) -> Result<Self, Error> {
        check_length(text, MOST_SAMPLE_BYTES)?;
        Self::from_text(text, columns).map_err(|fault| fault.locate(text))
    }

    fn from_text(text: &str, given: &[&str]) -> Result<Self, Fault> {
        let mut notes = Vec::new();
        let layout = Layout::find(text, &mut notes)?;
        let columns = columns::chosen(&layout, given, &mut notes)?;
        let marks = decimals::marks(&layout, &columns, &mut notes)?;
        let mut table = Self { t: Vec::new(), records: vec![Vec::new(); columns.len() - 1], notes };
        let (mut footer, mut gaps) = (None::<Row<'_>>, Vec::new());
        for row in layout.data() {
            let time = cell::read(row.cell(columns[0]), marks[0]);
            match (time, &footer) {
                (Cell::Text, _) => footer = footer.or(Some(row)),
                (Cell::Missing, _) => gaps.push((row.number, 1)),
                (Cell::Number(_), Some(footer)) => return Err(no_number(footer, columns[0])),
                (Cell::Number(_), None) => {
                    let missing = table.push(&layout, &row, &columns, &marks)?;
                    gaps.extend((missing > 0).then_some((row.number, missing)));
                }
            }
        }
        if let Some(&(first, _)) = gaps.first() {
            table.notes.push(match gaps.iter().map(|gap| gap.1).sum() {
                1 => format!("a missing cell in line {first} was skipped"),
                count => format!("{count} missing cells were skipped, the first in line {first}"),
            });
        }
        table.notes.extend(footer.map(|footer| {
            format!("the text from line {} on has no t, and was read as a footer", footer.number)
        }));
        Ok(table)
    }

    /// Adds a `row` that has a t, and counts its missing cells.
    fn push(
        &mut self,
        layout: &Layout<'_>,
        row: &Row<'_>,
        columns: &[usize],
        marks: &[Mark],
    ) -> Result<usize, Fault> {
        if let Some(extra) =
            (layout.width..row.cells.len()).find(|&column| !row.cell(column).is_empty())
        {
            let cause = format!("this row has more cells than the {} of the others", layout.width);
            return Err(Syntax.at(row.place(extra), cause));
        }
        if layout.separator.is_none() && (2..layout.width).contains(&row.cells.len()) {
            let cause = "this row lacks a cell, and spaces do not show which; write NaN for it";
            return Err(Ambiguous.at(row.place(0), cause));
        }
        let mut values = columns.iter().zip(marks).map(|(&column, &mark)| {
            match cell::read(row.cell(column), mark) {
                Cell::Number(value) if value.is_finite() => Ok(Some(value)),
                Cell::Number(_) => {
                    Err(OutsideDomain.at(row.place(column), "this value is not finite"))
                }
                Cell::Missing => Ok(None),
                Cell::Text => Err(no_number(row, column)),
            }
        });
        self.t.extend(values.next().transpose()?.flatten());
        for (record, value) in self.records.iter_mut().zip(values) {
            record.push(value?);
        }
        Ok(self.records.iter().filter(|record| record.last() == Some(&None)).count())
    }
}

fn no_number(row: &Row<'_>, column: usize) -> Fault {
    Syntax.at(row.place(column), format!("{} is not a number", quoted(row.cell(column))))
}
