//! The operands of one command, in one ring and one variable.

use gcrd_fit::Samples;
use gcrd_notation::{Document, TermList};
use gcrd_ore::Algebra;
use gcrd_solve::exact::Conditions;

use super::fitted::Fitted;
use super::operand::Operand;
use super::samples::Records;
use super::{complex, initial, rows};
use crate::{Error, Settings};

/// Operators as they were typed: their numbers, denominators and sizes of terms, and the reader's notes.
///
/// [`Command::operands`](crate::Command::operands) gives an empty list to add to.
#[derive(Clone, Debug)]
pub struct Operands {
    pub(crate) list: Vec<Operand>,
    /// The terms of a sequence, for a command that takes those in place of operators.
    pub(crate) terms: Option<TermList>,
    /// The samples, for a command that takes those.
    pub(crate) records: Option<Records>,
    /// The reader, which has seen every text so far, and so knows the ring and the variable.
    document: Document,
    /// For each operator of the document, its index in the list.
    places: Vec<usize>,
    /// The order of flat lists, if the settings say it.
    is_descending: Option<bool>,
    variable: Option<String>,
    /// The ring that the settings or a result among the operands name.
    named_algebra: Option<Algebra>,
    /// The initial values that came with no text.
    conditions: Conditions,
    /// The first text, which is read again if it is the only one, and a fraction.
    first_text: Option<String>,
    /// Whether the caller has split a fraction into the two operands.
    is_fraction: bool,
    /// Where the first text that does not fit double precision stands.
    pub(crate) range_error: Option<Error>,
}

impl Operands {
    pub(crate) fn new(document: Document, named_algebra: Option<Algebra>) -> Self {
        Self {
            list: Vec::new(),
            terms: None,
            records: None,
            document,
            places: Vec::new(),
            is_descending: None,
            variable: None,
            named_algebra,
            conditions: Conditions::default(),
            first_text: None,
            is_fraction: false,
            range_error: None,
        }
    }

    /// An empty list of terms, for which `document` only names the ring.
    pub(crate) fn of_terms(document: Document) -> Self {
        Self { terms: Some(TermList::default()), ..Self::new(document, None) }
    }

    /// An empty list of records, to be read from these `columns`. The `document` only names the ring.
    pub(crate) fn of_samples(document: Document, columns: Option<String>) -> Self {
        Self { records: Some(Records::new(columns)), ..Self::new(document, None) }
    }

    /// Says whether flat lists descend, if that is known.
    pub(crate) fn with_list_order(self, is_descending: Option<bool>) -> Self {
        Self { is_descending, ..self }
    }

    /// Names the variable for the result's text, where no operand is text that names it.
    pub fn with_variable(self, variable: Option<String>) -> Self {
        Self { variable, ..self }
    }

    /// Says that the operands are the numerator and the denominator of one fraction. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn with_fraction(self, is_fraction: bool) -> Self {
        Self { is_fraction, ..self }
    }

    /// Adds the operators of `text`, its terms or its samples. An error names the `file` that it came from, or else
    /// the position of its first operator.
    pub fn read(&mut self, text: &str, file: Option<&str>) -> Result<(), Error> {
        if let Some(records) = &mut self.records {
            return records.read(text, file);
        }
        if let Some(terms) = &mut self.terms {
            return terms.read_more(text).map_err(|error| match file {
                Some(name) => Error::File(name.to_owned(), error),
                None => Error::Terms(error),
            });
        }
        let guessed = guessed_equation(text).transpose()?;
        let text = guessed.as_deref().unwrap_or(text);
        if let Some(fitted) = Fitted::read(text) {
            return self.add_fitted(fitted);
        }
        if let Some(items) =
            complex::items(text).or_else(|| complex::is_object(text).then(|| vec![text]))
        {
            return items.into_iter().try_for_each(|item| self.read_one(item));
        }
        match rows::read(text) {
            Some(operands) => self.list.extend(operands),
            None => self.add_from_document(text, Document::read, file)?,
        }
        Ok(())
    }

    /// Adds the one operator of `text`.
    pub(crate) fn read_one(&mut self, text: &str) -> Result<(), Error> {
        if complex::is_object(text) {
            self.list.push(complex::read(text, self.list.len() + 1, self.is_descending)?);
            return Ok(());
        }
        match rows::read(text).filter(|operands| operands.len() == 1) {
            Some(operands) => self.list.extend(operands),
            None => self.add_from_document(text, Document::read_one, None)?,
        }
        Ok(())
    }

    /// Adds the operator of a result, with its covariance.
    pub(crate) fn add_fitted(&mut self, fitted: Fitted) -> Result<(), Error> {
        let position = self.list.len() + 1;
        let is_settled = self.named_algebra.is_some() || !self.document.operators().is_empty();
        match fitted.algebra() {
            Some(algebra) if is_settled && algebra != self.algebra() => {
                return Err(Error::Result {
                    position,
                    cause: "is in another algebra than the settings or the other operators",
                });
            }
            Some(algebra) if !is_settled => {
                (self.document, self.named_algebra) =
                    (self.document.clone().with_algebra(Some(algebra)), Some(algebra));
            }
            _ => {}
        }
        self.list.push(fitted.into_operand().map_err(|cause| Error::Result { position, cause })?);
        Ok(())
    }

    /// Adds an operator that is not text.
    pub fn push(&mut self, operand: Operand) {
        self.list.push(operand);
    }

    /// Adds the records of `samples`, if the command [takes those](crate::Command::takes_samples).
    pub fn add_samples(&mut self, samples: Samples) {
        if let Some(records) = &mut self.records {
            records.add(samples);
        }
    }

    /// Adds initial values, as a [`Document`] of the caller's has read them.
    pub fn add_conditions(&mut self, conditions: Conditions) {
        self.conditions.extend(conditions);
    }

    /// The conditions that pick one solution. The values of the setting `initial` replace any others.
    pub(crate) fn conditions(&self, settings: &Settings) -> Result<Conditions, Error> {
        let mut conditions = self.document.conditions().clone();
        conditions.extend(self.conditions.clone());
        if let Some(text) = &settings.initial {
            let given = initial::read(text, self.algebra(), settings)?;
            (conditions.values, conditions.is_rounded) = (given.values, given.is_rounded);
        }
        Ok(conditions)
    }

    pub(crate) fn has_initial_values(&self) -> bool {
        !(self.document.conditions().values.is_empty() && self.conditions.values.is_empty())
    }

    /// Replaces a single fraction by its numerator and its denominator, and says whether the operands are those.
    pub(crate) fn split_fraction(&mut self) -> bool {
        let Some(text) = self.first_text.take().filter(|_| self.list.len() == 1) else {
            return self.is_fraction;
        };
        let is_split = self.add_from_document(&text, Document::read_fraction, None).is_ok()
            && self
                .list
                .get(2)
                .is_some_and(|denominator| denominator.complex_numbers().degree() > 0);
        self.list.drain(if is_split { 0..1 } else { 1..self.list.len() });
        is_split
    }

    pub(crate) fn document(&self) -> &Document {
        &self.document
    }

    pub(crate) fn algebra(&self) -> Algebra {
        self.document.algebra()
    }

    pub(crate) fn variable(&self) -> Option<&str> {
        self.document.variable().or(self.variable.as_deref())
    }

    fn add_from_document(
        &mut self,
        text: &str,
        read: fn(&mut Document, &str) -> Result<(), gcrd_notation::Error>,
        file: Option<&str>,
    ) -> Result<(), Error> {
        let (known, position) = (self.document.operators().len(), self.list.len() + 1);
        let variable = self.document.variable().map(str::to_owned);
        let placed = |error| match file {
            Some(name) => Error::File(name.to_owned(), error),
            None => Error::Operator(position, error),
        };
        if let Err(error) = read(&mut self.document, text) {
            // Initial values may follow their equation as a text of their own.
            let are_values = known > 0 && self.document.read_initial_values(text).is_ok();
            return if are_values { Ok(()) } else { Err(placed(error)) };
        }
        if self.list.is_empty() {
            self.first_text = Some(text.to_owned());
        }
        let document = &self.document;
        self.range_error = self.range_error.take().or(document.check_range().err().map(placed));
        // The earlier texts are read again where their variable turns out to be the imaginary unit.
        if variable.is_some_and(|name| document.variable() != Some(&name)) {
            for (index, &place) in self.places.iter().enumerate() {
                self.list[place] = operand(document, index);
            }
        }
        let mut row_lengths = rows::lengths(text).into_iter();
        for index in known..document.operators().len() {
            self.places.push(self.list.len());
            self.list.push(
                row_lengths
                    .next()
                    .into_iter()
                    .fold(operand(document, index), Operand::with_row_lengths),
            );
        }
        Ok(())
    }
}

/// The operator of `document` at this `index`.
fn operand(document: &Document, index: usize) -> Operand {
    let operand = match document.complex_operator(index) {
        Some((numerator, denominator)) => Operand::of(numerator.clone(), document.is_exact())
            .with_complex_denominator(denominator.clone()),
        None => Operand::new(document.exact_operators()[index].clone(), document.is_exact())
            .with_denominator(document.denominators()[index].clone()),
    };
    operand
        .with_term_sizes(document.term_sizes()[index].clone())
        .with_remarks(document.remarks()[index].clone())
        .with_moves(document.moves().map_or(Some(Vec::new()), |moves| moves[index].clone()))
}

/// The field `equation`, if `text` is the JSON result of `guess`.
fn guessed_equation(text: &str) -> Option<Result<String, Error>> {
    let result: serde_json::Map<String, serde_json::Value> = serde_json::from_str(text).ok()?;
    Some(result.get("equation")?.as_str().map(str::to_owned).ok_or(Error::NothingGuessed))
}
