mod complex;

use gcrd_exact::Conditions;
use gcrd_ore::{Algebra, ComplexOperator, Operator, Parts, Recurrence};

pub use self::complex::parse_complex;
use self::complex::{ComplexEntry, Replay};
use crate::Error;
use crate::ErrorKind::{OutsideDomain, Syntax};
use crate::evaluate::terms::Terms;
use crate::limits::{MOST_INPUT_BYTES, MOST_POWER, MOST_SIGNIFICANT_DIGITS, check_length};
use crate::reader::radii::{self, Moves};
use crate::reader::{Entry, Reader, Reading};
use crate::resolve::ring::Ring;
use crate::surroundings::source::Source;

/// A long text of operators this short can hold so many that they are counted before the text is read.
const BYTES_PER_SHORT_OPERATOR: usize = 32;

/// Reads one operator, in any notation and any variable.
///
/// Denominators are cleared on the left. To read several operators, and to check that they are in
/// the same variable, use a [`Document`].
pub fn parse(text: &str) -> Result<Operator, Error> {
    let mut document = Document::new();
    document.read_one(text)?;
    Ok(document.operators.remove(0))
}

/// Reads one recurrence, as an operator in `Sn` or as an equation in `a(n + 1)`.
pub fn parse_recurrence(text: &str) -> Result<Recurrence, Error> {
    let mut document = Document::new().with_algebra(Some(Algebra::Shift));
    document.read_one(text)?;
    Ok(Recurrence::from_table(document.operators.remove(0)))
}

/// Operators in one variable, read from one or more texts.
///
/// ```
/// let mut document = gcrd_notation::Document::new();
/// document.read("# two models\nf = Dx^2 - x\ng = Dx + 1/x")?;
/// assert_eq!(document.variable(), Some("x"));
/// assert_eq!(document.operators()[1].to_string(), "t*D + 1");
/// assert_eq!(document.notes().len(), 1);
/// # Ok::<(), gcrd_notation::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Document {
    reader: Reader,
    conditions: Conditions,
    operators: Vec<Operator>,
    term_sizes: Vec<Operator>,
    /// The exact operators; `None` unless they are kept.
    exact: Option<Vec<gcrd_exact::Operator>>,
    /// The polynomial that cleared each exact operator's denominators.
    denominators: Vec<gcrd_exact::Operator>,
    /// The error for the first operator that does not fit double precision.
    range_error: Option<Error>,
    notes: Vec<String>,
    remarks: Vec<Vec<String>>,
    moves: Vec<Moves>,
    /// Each operator that has an imaginary part. The lists above hold its real parts.
    complex: Vec<Option<ComplexEntry>>,
    /// The way back, while the variable is a letter that a later text may show to be the imaginary unit.
    replay: Option<Box<Replay>>,
}

impl Document {
    /// An empty document.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty document that also keeps each operator exactly, and so reads numbers of any size.
    /// Ask [`Document::check_range`] before you use [`Document::operators`].
    ///
    /// ```
    /// let mut document = gcrd_notation::Document::exact();
    /// document.read("10^400*D + 1/3")?;
    /// assert!(document.is_exact() && document.check_range().is_err());
    /// assert_eq!(document.exact_operators()[0].rows()[0][0].to_string(), "1/3");
    /// # Ok::<(), gcrd_notation::Error>(())
    /// ```
    pub fn exact() -> Self {
        Self { exact: Some(Vec::new()), ..Self::default() }
    }

    /// Whether every coefficient stands to the left of the derivation, wherever it is written. That
    /// is how to read a system that treats `Dx` as an ordinary symbol.
    #[must_use]
    pub fn with_commutative(mut self, commutative: bool) -> Self {
        self.reader.rules.commutative = commutative;
        self
    }

    /// The ring that texts are read in; `None` lets them say. By default they are differential, and `Sn` is
    /// a variable. The operators of a recurrence are tables of its coefficients.
    #[must_use]
    pub fn with_algebra(mut self, algebra: Option<Algebra>) -> Self {
        self.reader.ring = Ring::new(algebra);
        self
    }

    /// Whether L·y = r, for a rational function r, is read as the homogeneous equation of one order
    /// more that all its solutions satisfy. By default it is refused.
    #[must_use]
    pub fn with_homogenize(mut self, homogenize: bool) -> Self {
        self.reader.rules.homogenize = homogenize;
        self
    }

    /// Reads a flat list, such as `[1 5 6]`, as a polynomial, from the highest power or else from the
    /// lowest. By default it is refused.
    #[must_use]
    pub fn with_descending_lists(mut self, is_descending: bool) -> Self {
        self.reader.is_descending = Some(is_descending);
        self
    }

    /// Whether `p(x) =` is the label of a polynomial. By default it begins an equation for the function p.
    #[must_use]
    pub fn with_function_labels(mut self, are_labels: bool) -> Self {
        self.reader.has_function_labels = are_labels;
        self
    }

    /// Refuses a text as soon as the document would have more operators than this. By default any number is read.
    #[must_use]
    pub fn with_most_operators(mut self, count: usize) -> Self {
        self.reader.most_operators = Some(count);
        self
    }

    /// The significant digits of the data. Square roots and π get some more, and at least a double's.
    #[must_use]
    pub fn with_digits(mut self, digits: u32) -> Self {
        self.reader.rules.digits = digits.min(MOST_SIGNIFICANT_DIGITS);
        self
    }

    /// Whether the radius in `[1.00 +/- 0.01]` is a standard error, which [`Document::moves`] then carries to the
    /// operators. This is internal to `gcrd`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_radii_as_errors(mut self, are_errors: bool) -> Self {
        self.reader.balls.are_errors = are_errors;
        self
    }

    /// Gives the parameter `name` a `value`, which is the text of a number.
    ///
    /// ```
    /// let mut document = gcrd_notation::Document::exact().with_parameter("nu", "1/2")?;
    /// document.read(r"\theta^2 + t^2 - \nu^2")?;
    /// assert_eq!(document.exact_operators()[0].rows()[0][0].to_string(), "-1/4");
    /// # Ok::<(), gcrd_notation::Error>(())
    /// ```
    pub fn with_parameter(mut self, name: &str, value: &str) -> Result<Self, Error> {
        check_length(value, MOST_INPUT_BYTES)?;
        self.check_new_name(name)?;
        let constant = self.reader.parameter(value).map_err(|fault| fault.locate(value))?;
        self.reader.names.parameters.set(name, constant);
        Ok(self)
    }

    /// Reads texts in this `algebra`, with `name` for its derivation or its shift.
    ///
    /// ```
    /// let mut document = gcrd_notation::Document::new().with_generator("N", gcrd_ore::Algebra::Shift)?;
    /// document.read("(n + 3)*N^2 - 1")?;
    /// assert_eq!(document.operators()[0].order(), 2);
    /// # Ok::<(), gcrd_notation::Error>(())
    /// ```
    pub fn with_generator(mut self, name: &str, algebra: Algebra) -> Result<Self, Error> {
        self.check_new_name(name)?;
        let usual = if algebra == Algebra::Shift { "S" } else { "D" };
        self.reader.names.parameters.generator = Some((name.to_owned(), usual));
        Ok(self.with_algebra(Some(algebra)))
    }

    fn check_new_name(&self, name: &str) -> Result<(), Error> {
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let cause = match (is_name, self.reader.names.parameters.has(name)) {
            (true, false) => return Ok(()),
            (true, true) => "this parameter has a value already",
            (false, _) => "expected a name",
        };
        Err(Syntax.at(0, cause).locate(name))
    }

    /// The ring of the operators so far; the differential one unless something says otherwise.
    pub fn algebra(&self) -> Algebra {
        self.reader.ring.algebra()
    }

    /// Adds the operators of `text`, of which there must be at least one.
    pub fn read(&mut self, text: &str) -> Result<(), Error> {
        self.read_between(text, 1, usize::MAX)
    }

    /// Adds the one operator of `text`.
    pub fn read_one(&mut self, text: &str) -> Result<(), Error> {
        self.read_between(text, 1, 1)
    }

    /// Adds the numerator and the denominator of the one rational function of `text`. Factors that
    /// the two share as typed are not cancelled, and negative powers are cleared by the least one.
    pub fn read_fraction(&mut self, text: &str) -> Result<(), Error> {
        self.reader.rules.splits_fraction = true;
        let outcome = self.read_between(text, 2, 2);
        self.reader.rules.splits_fraction = false;
        outcome
    }

    /// Adds the initial values of a `text` that has nothing else, as `y(0) = 1, y'(0) = 0`.
    pub fn read_initial_values(&mut self, text: &str) -> Result<(), Error> {
        self.read_between(text, 0, 0)
    }

    /// The initial values of all texts so far, and what else they say of a solution.
    pub fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    /// The operators so far.
    pub fn operators(&self) -> &[Operator] {
        &self.operators
    }

    /// For each operator, the sum of the magnitudes of the terms that each coefficient was expanded from. That sum
    /// exceeds the coefficient's magnitude where terms cancel, as in `theta^2 - 1.001*theta`.
    pub fn term_sizes(&self) -> &[Operator] {
        &self.term_sizes
    }

    /// For each operator, how each radius moves it, where that is defined; `None` unless some number had a radius.
    /// The lists are empty unless [radii are errors](Self::with_radii_as_errors). This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn moves(&self) -> Option<&[Moves]> {
        (self.reader.balls.count > 0).then_some(&self.moves)
    }

    /// The operators so far, with each decimal as the fraction that it spells; none unless this is
    /// a [`Document::exact`].
    pub fn exact_operators(&self) -> &[gcrd_exact::Operator] {
        self.exact.as_deref().unwrap_or_default()
    }

    /// Whether every number so far was written as an integer or a fraction.
    pub fn is_exact(&self) -> bool {
        !self.reader.has_decimals && !self.has_irrationals()
    }

    /// Whether some operator had a square root or π, so that its fractions are rounded.
    pub fn has_irrationals(&self) -> bool {
        self.reader.has_irrationals
    }

    /// The parameters that have a value, and have not occurred.
    pub fn unused_parameters(&self) -> impl Iterator<Item = &str> {
        self.reader.names.parameters.unused()
    }

    /// The polynomial that each of [`Document::exact_operators`] was multiplied by, on the left, to
    /// clear its denominators.
    pub fn denominators(&self) -> &[gcrd_exact::Operator] {
        &self.denominators
    }

    /// Fails if an operator does not fit double precision, and so is zero in [`Document::operators`].
    pub fn check_range(&self) -> Result<(), Error> {
        self.range_error.clone().map_or(Ok(()), Err)
    }

    /// The name of the variable; `None` while no operator has named one.
    pub fn variable(&self) -> Option<&str> {
        self.reader.names.variable.as_deref()
    }

    /// Sentences on denominators that were cleared, and on text that could mean something else.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// For each operator, the notes on how its text was read, without their subject "operator 2".
    /// Denominators are left out, for callers that do not clear them on the left.
    pub fn remarks(&self) -> &[Vec<String>] {
        &self.remarks
    }

    /// Adds the operators of `text`, of which there must be `least` to `most`. A failure adds nothing.
    fn add(&mut self, text: &str, least: usize, most: usize) -> Result<(), Error> {
        check_length(text, MOST_INPUT_BYTES)?;
        self.check_beginning(text)?;
        let (source, reader, Reading { entries, conditions }) = self.reading(text)?;
        if entries.len() < least {
            return Err(
                source.locate(Syntax.at(0, "there are only initial values here, and no operator"))
            );
        }
        if let Some(surplus) = entries.get(most) {
            let cause = match most {
                0 => "expected initial values, such as y(0) = 1, y'(0) = 0",
                _ => "a second operator begins here, where one is expected",
            };
            return Err(source.locate(Syntax.at(surplus.at, cause)));
        }
        let count = if reader.balls.are_errors { reader.balls.count } else { 0 };
        let moves = radii::moves(&self.reader, &source, &entries, count)
            .map_err(|fault| source.locate(fault))?;
        let exact: Vec<_> = entries.iter().map(|entry| entry.numerator.real_part()).collect();
        let complex: Vec<_> = entries.iter().map(ComplexEntry::of).collect();
        let rounded =
            |(real, complex): (&gcrd_exact::Operator, &Option<ComplexEntry>)| match complex {
                Some(entry) => entry.numerator.to_floats(),
                None => real.to_floats().map(Into::into),
            };
        let doubles: Vec<Option<ComplexOperator>> =
            exact.iter().zip(&complex).map(rounded).collect();
        if let Some(index) = doubles.iter().position(Option::is_none) {
            let cause = "a coefficient of this operator is outside the range of double precision";
            let error = source.locate(OutsideDomain.at(entries[index].at, cause));
            if self.exact.is_none() {
                return Err(error);
            }
            self.range_error.get_or_insert(error);
        }
        if let Some(all) = &mut self.exact {
            all.extend(exact);
            self.denominators.extend(entries.iter().map(|entry| entry.denominator.real_part()));
        }
        for (entry, operator) in entries.into_iter().zip(doubles) {
            self.push(entry, operator.unwrap_or_else(ComplexOperator::zero));
        }
        if !conditions.values.is_empty() && least > 0 {
            let position = self.operators.len();
            self.notes.push(format!(
                "operator {position} came with initial values, which are no part of it"
            ));
        }
        self.moves.extend(moves);
        self.complex.extend(complex);
        self.conditions.extend(conditions);
        self.reader = reader;
        Ok(())
    }

    /// What `text` says, with its source and the reader that has read it.
    fn reading<'a>(&self, text: &'a str) -> Result<(Source<'a>, Reader, Reading), Error> {
        if let Some((reader, reading)) = self.reader.read_expanded(text) {
            return Ok((Source::uncut(text), reader, reading));
        }
        let (source, mut reader) = (Source::new(text), self.reader.clone());
        source.refuse_raised()?;
        let reading = reader.read(&source).map_err(|fault| source.locate(fault))?;
        Ok((source, reader, reading))
    }

    /// Fails if the beginning of a long `text` has too many operators already. To split all of it would
    /// take seconds.
    fn check_beginning(&self, text: &str) -> Result<(), Error> {
        let most = self.reader.most_operators.unwrap_or(usize::MAX);
        let length = most.saturating_mul(BYTES_PER_SHORT_OPERATOR);
        let beginning = &text[..text.floor_char_boundary(length)];
        let Some(end) = beginning.rfind(['\n', '\r', ';']).filter(|_| text.len() / 4 > length)
        else {
            return Ok(());
        };
        let (source, mut reader) = (Source::new(&text[..end]), self.reader.clone());
        match reader.read(&source) {
            Err(fault) if reader.operators > most => Err(source.locate(fault)),
            _ => Ok(()),
        }
    }

    fn push(&mut self, entry: Entry, operator: ComplexOperator) {
        let position = self.operators.len() + 1;
        self.notes.extend(entry.remarks.iter().map(|text| format!("operator {position} {text}")));
        if let degree @ 1.. = entry.denominator.degree() {
            self.notes.push(format!(
                "operator {position} was multiplied on the left by a polynomial of degree {degree}, \
                 to clear its denominators"
            ));
        }
        self.remarks.push(entry.remarks);
        self.term_sizes.push(term_sizes(&operator, &entry.numerator));
        self.operators.push(operator.into_re());
    }
}

/// The sum of the magnitudes of the `terms` behind each coefficient. Terms that cancel above the operator's order or
/// the limit on degrees are left out.
fn term_sizes(operator: &ComplexOperator, terms: &Terms) -> Operator {
    let mut rows = operator.moduli().to_rows();
    for (&(i, j), excess) in terms.excess.0.iter().filter(|entry| entry.0.1 <= MOST_POWER) {
        if let Some(row) = rows.get_mut(i as usize) {
            row.resize(row.len().max(j as usize + 1), 0.0);
            row[j as usize] = (row[j as usize] + excess).min(f64::MAX);
        }
    }
    Operator::from_rows(&rows)
}
