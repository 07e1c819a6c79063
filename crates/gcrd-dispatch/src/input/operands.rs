//! The operands of one command, in one ring and one variable.

use gcrd_notation::Document;
use gcrd_ore::Algebra;

use super::operand::Operand;
use super::rows;
use crate::Error;

/// Operators as they were typed: their numbers, denominators and sizes of terms, and the reader's notes.
///
/// [`Command::operands`](crate::Command::operands) gives an empty list to add to.
#[derive(Clone, Debug)]
pub struct Operands {
    pub(crate) list: Vec<Operand>,
    /// Has read every text so far, and so knows the ring and the variable.
    document: Document,
    variable: Option<String>,
    /// Where the first text that does not fit double precision stands.
    pub(crate) range_error: Option<Error>,
}

impl Operands {
    pub(crate) fn new(algebra: Option<Algebra>, commutative: bool) -> Self {
        let document = Document::exact().with_commutative(commutative).with_algebra(algebra);
        Self { list: Vec::new(), document, variable: None, range_error: None }
    }

    /// Names the variable for the result's text, where no operand is text that names it.
    pub fn with_variable(self, variable: Option<String>) -> Self {
        Self { variable, ..self }
    }

    /// Adds the operators of `text`. An error names the `file` that it came from, or else the
    /// position of its first operator.
    pub fn read(&mut self, text: &str, file: Option<&str>) -> Result<(), Error> {
        match rows::read(text) {
            Some(operands) => self.list.extend(operands),
            None => self.add_from_document(|document| document.read(text), file)?,
        }
        Ok(())
    }

    /// Adds the one operator of `text`.
    pub(crate) fn read_one(&mut self, text: &str) -> Result<(), Error> {
        match rows::read(text).filter(|operands| operands.len() == 1) {
            Some(operands) => self.list.extend(operands),
            None => self.add_from_document(|document| document.read_one(text), None)?,
        }
        Ok(())
    }

    /// Adds an operator that is not text.
    pub fn push(&mut self, operand: Operand) {
        self.list.push(operand);
    }

    pub(crate) fn algebra(&self) -> Algebra {
        self.document.algebra()
    }

    pub(crate) fn variable(&self) -> Option<&str> {
        self.document.variable().or(self.variable.as_deref())
    }

    fn add_from_document(
        &mut self,
        read: impl FnOnce(&mut Document) -> Result<(), gcrd_notation::Error>,
        file: Option<&str>,
    ) -> Result<(), Error> {
        let (known, position) = (self.document.operators().len(), self.list.len() + 1);
        let placed = |error| match file {
            Some(name) => Error::File(name.to_owned(), error),
            None => Error::Operator(position, error),
        };
        read(&mut self.document).map_err(placed)?;
        let document = &self.document;
        self.range_error = self.range_error.take().or(document.check_range().err().map(placed));
        self.list.extend((known..document.operators().len()).map(|index| {
            Operand::new(document.exact_operators()[index].clone(), document.is_exact())
                .with_denominator(document.denominators()[index].clone())
                .with_term_sizes(document.term_sizes()[index].clone())
                .with_remarks(document.remarks()[index].clone())
        }));
        Ok(())
    }
}
