//! Complex coefficients in a [`Document`], and the choice between `i` or `j` as the variable and as the imaginary unit.
//!
//! A text is first read with these letters as ordinary names. If that fails, and it can be read with one of them as
//! the unit and another name as the variable, that reading stands. Earlier texts in that letter are then read again.

use gcrd_exact as exact;
use gcrd_ore::{Algebra, ComplexOperator};

use super::Document;
use crate::reader::Entry;
use crate::resolve::imaginary::{LETTERS, has_letter, is_complex_list};
use crate::{Error, ErrorKind};

/// Reads one operator of this `algebra`, whose coefficients may be complex. Denominators are cleared on the left.
///
/// The imaginary unit is `I`, `im` or `%i`; or `i` or `j`, where another name is the variable.
///
/// ```
/// let operator = gcrd_notation::parse_complex("y' + (1 + 2j)*x*y", gcrd_ore::Algebra::Differential)?;
/// assert_eq!(operator.to_string(), "D + (1 + 2*I)*t");
/// # Ok::<(), gcrd_notation::Error>(())
/// ```
pub fn parse_complex(text: &str, algebra: Algebra) -> Result<ComplexOperator, Error> {
    let mut document = Document::new().with_algebra(Some(algebra)).with_complex();
    document.read_one(text)?;
    let complex = document.complex_operator(0).and_then(|(numerator, _)| numerator.to_floats());
    Ok(complex.unwrap_or_else(|| document.operators.remove(0).into()))
}

/// An operator with an imaginary part, and the polynomial that cleared its denominators.
#[derive(Clone, Debug)]
pub(super) struct ComplexEntry {
    pub(super) numerator: exact::ComplexOperator,
    denominator: exact::ComplexOperator,
}

impl ComplexEntry {
    /// The complex form of `entry`, unless that is real.
    pub(super) fn of(entry: &Entry) -> Option<Self> {
        let is_real = entry.numerator.is_real() && entry.denominator.is_real();
        (!is_real).then(|| Self {
            numerator: entry.numerator.to_complex(),
            denominator: entry.denominator.to_complex(),
        })
    }
}

/// A document before `i` or `j` became its variable, and the texts since then.
#[derive(Clone, Debug)]
pub(super) struct Replay {
    before: Document,
    requests: Vec<Request>,
}

/// One text, with what was asked of it.
#[derive(Clone, Debug)]
struct Request {
    text: String,
    least: usize,
    most: usize,
    splits_fraction: bool,
}

impl Document {
    /// Reads complex coefficients too. The lists of operators then hold real parts, so the caller must ask
    /// [`Document::complex_operator`] for each. This is internal to `gcrd`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_complex(mut self) -> Self {
        (self.reader.rules.allows_complex, self.reader.names.parameters.allows_complex) =
            (true, true);
        self
    }

    /// The operator at this `index` and its denominator, unless both are real. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn complex_operator(
        &self,
        index: usize,
    ) -> Option<(&exact::ComplexOperator, &exact::ComplexOperator)> {
        self.complex[index].as_ref().map(|entry| (&entry.numerator, &entry.denominator))
    }

    /// Adds the operators of `text`, of which there must be `least` to `most`. A failure adds nothing.
    pub(super) fn read_between(
        &mut self,
        text: &str,
        least: usize,
        most: usize,
    ) -> Result<(), Error> {
        let is_open = |letter: &&str| {
            self.reader.rules.allows_complex && !self.reader.names.parameters.has(letter)
        };
        let open: Vec<&str> = LETTERS.into_iter().filter(is_open).collect();
        if self.replay.is_none() && !open.iter().any(|letter| has_letter(text, letter)) {
            return self.add(text, least, most);
        }
        let splits_fraction = self.reader.rules.splits_fraction;
        let request = Request { text: text.to_owned(), least, most, splits_fraction };
        // In rows, and in a list of known order, no letter can be the variable.
        let are_numbers = self.reader.is_descending.is_some()
            || text.trim_start_matches([' ', '\n']).starts_with("[[");
        if let Some(letter) =
            open.iter().find(|letter| are_numbers && is_complex_list(text, letter))
        {
            return self.with_unit(letter, &request).map(|document| *self = document);
        }
        let before = self.variable().is_none().then(|| self.clone());
        let Err(error) = self.add(text, least, most) else {
            self.remember(before, request);
            return Ok(());
        };
        let is_evident = |reading: &Result<Self, Error>| match reading {
            Ok(document) => document.variable().is_some(),
            // What is doubtful about an imaginary number says more than that its letter is a second variable.
            Err(other) => {
                other.kind() == ErrorKind::Ambiguous && error.kind() != ErrorKind::Ambiguous
            }
        };
        let mut readings =
            open.iter().map(|letter| self.with_unit(letter, &request)).filter(is_evident);
        // Where either letter could be the unit, nothing is evident.
        let (Some(reading), None) = (readings.next(), readings.next()) else {
            return Err(error.clone());
        };
        *self = reading?;
        Ok(())
    }

    /// Keeps the `request` that was just read, while the variable is one of the letters.
    fn remember(&mut self, before: Option<Self>, request: Request) {
        let is_doubtful = self.variable().is_some_and(|name| LETTERS.contains(&name));
        if let Some(before) = before.filter(|_| is_doubtful) {
            self.replay = Some(Box::new(Replay { before, requests: Vec::new() }));
        }
        if let Some(replay) = &mut self.replay {
            replay.requests.push(request);
        }
    }

    /// The document after all its texts and the `last`, with `letter` for the imaginary unit.
    fn with_unit(&self, letter: &str, last: &Request) -> Result<Self, Error> {
        let (mut document, earlier) = match &self.replay {
            Some(replay) => (replay.before.clone(), &replay.requests[..]),
            None => (self.clone(), &[][..]),
        };
        document.reader.names.parameters.presume_unit(letter);
        for request in earlier.iter().chain([last]) {
            document.reader.rules.splits_fraction = request.splits_fraction;
            document.add(&request.text, request.least, request.most)?;
        }
        Ok(document)
    }
}
