//! The terms of a sequence, as people have them.
//!
//! [`lines`] blanks what is no data, and [`scan`] finds the numbers. [`layout`] tells terms from indices, from
//! the halves of decimals and from [`groups`] of digits, and misses no empty [`cells`]. [`rounding`] says what
//! errors their digits imply.

mod cells;
mod groups;
mod layout;
mod lines;
mod number;
mod oeis;
mod rounding;
mod scan;
mod series;

use gcrd_exact::Rational;

use self::lines::Data;
use self::number::Number;
pub use self::rounding::Rounding;
use self::series::Series;
use crate::Error;
use crate::ErrorKind::Syntax;
use crate::error::Fault;
use crate::limits::{MOST_TERM_BYTES, check_length};

/// Numbers from a list in any system's brackets, an OEIS entry or b-file, a column of CSV, or a printed series.
///
/// ```
/// use gcrd_notation::TermList;
///
/// let list = TermList::read("n, a(n)\n3, 1\n4, 1/2\n5, 1/6")?;
/// assert_eq!((list.values().count(), list.first_index()), (3, Some(3)));
/// # Ok::<(), gcrd_notation::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TermList {
    numbers: Vec<Number>,
    first_index: Option<i64>,
    is_series: bool,
    notes: Vec<String>,
}

impl TermList {
    /// Reads one term or more.
    pub fn read(text: &str) -> Result<Self, Error> {
        let mut list = Self::default();
        list.read_more(text).map(|()| list)
    }

    /// Adds the terms of `text`. If it has indices, they must continue those so far.
    pub fn read_more(&mut self, text: &str) -> Result<(), Error> {
        check_length(text, MOST_TERM_BYTES)?;
        let placed = |fault: Fault| fault.locate(text);
        let data = lines::data(text).map_err(placed)?;
        match series::read(&data.text)? {
            Some(Series { numbers, first }) => {
                self.is_series = true;
                self.append(numbers, Some(first), 0).map_err(placed)?;
            }
            None => self.add_list(text, &data).map_err(placed)?,
        }
        self.notes.extend(data.notes);
        Ok(())
    }

    fn add_list(&mut self, text: &str, data: &Data<'_>) -> Result<(), Fault> {
        let items = scan::items(&data.text)?;
        let at = items.first().ok_or_else(|| Syntax.at(text.len(), "there are no terms"))?.at;
        let (numbers, indexed_from) = match data.is_of_the_oeis {
            true => (items.into_iter().map(|item| item.number).collect(), None),
            false => layout::terms(text, items, data.header, &mut self.notes)?,
        };
        self.append(numbers, indexed_from.or(data.offset), at)
    }

    /// Adds `numbers`, which stand `at` this place and may come with their `first` index.
    fn append(&mut self, numbers: Vec<Number>, first: Option<i64>, at: usize) -> Result<(), Fault> {
        let due = self.first_index.unwrap_or(0) + self.numbers.len() as i64;
        match first {
            first if self.numbers.is_empty() => self.first_index = first,
            Some(first) if first != due => return Err(layout::gap(at, due - 1, first)),
            _ => {}
        }
        self.numbers.extend(numbers);
        Ok(())
    }

    /// The terms. A decimal is the fraction that it spells.
    pub fn values(&self) -> impl Iterator<Item = &Rational> {
        self.numbers.iter().map(|number| &number.value)
    }

    /// The index of the first term, if the text has it.
    pub fn first_index(&self) -> Option<i64> {
        self.first_index
    }

    /// Whether the terms are the coefficients of a printed series.
    pub fn is_series(&self) -> bool {
        self.is_series
    }

    /// The errors of the terms as they were typed; `None` unless some is a decimal.
    pub fn rounding(&self) -> Option<Rounding> {
        self.numbers.iter().any(|number| number.is_decimal).then(|| Rounding::of(&self.numbers))
    }

    /// Notes on text that was left out, or that could be read otherwise.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
