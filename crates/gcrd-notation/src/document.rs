use std::cell::Cell;

use gcrd_ore::{Algebra, Operator, Recurrence};

use crate::ErrorKind::{Limit, OutsideDomain, Syntax};
use crate::error::Fault;
use crate::evaluate::terms::Terms;
use crate::evaluate::work::Work;
use crate::limits::{self, MOST_COEFFICIENTS, MOST_INPUT_BYTES, MOST_POWER};
use crate::resolve::names::Names;
use crate::resolve::ring::Ring;
use crate::split::statements;
use crate::surroundings::containers;
use crate::surroundings::source::Source;
use crate::token::Token;
use crate::{Error, evaluate, grammar, lex};

const GUESSED_BEGINNING: &str =
    "was taken to begin at a line with a leading minus; indent the line to continue the one before";
const FULL_STOP: &str = "ends in a point, which was read as a full stop; if its last number is rounded, write it with .0";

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
    operators: Vec<Operator>,
    term_sizes: Vec<Operator>,
    /// `None` unless exact operators are kept.
    exact: Option<Vec<gcrd_exact::Operator>>,
    has_decimals: bool,
    /// Kept beside the exact operators.
    denominators: Vec<gcrd_exact::Operator>,
    commutative: bool,
    ring: Ring,
    /// Why the first operator that does not fit double precision does not.
    range_error: Option<Error>,
    names: Names,
    notes: Vec<String>,
    remarks: Vec<Vec<String>>,
    /// The first operator in which the variable occurs.
    first_with_variable: Option<usize>,
    coefficients: usize,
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
    pub fn with_commutative(self, commutative: bool) -> Self {
        Self { commutative, ..self }
    }

    /// The ring that texts are read in; `None` lets them say. By default they are differential, and `Sn` is
    /// a variable. The operators of a recurrence are tables of its coefficients.
    #[must_use]
    pub fn with_algebra(self, algebra: Option<Algebra>) -> Self {
        Self { ring: Ring::new(algebra), ..self }
    }

    /// The ring of the operators so far; the differential one unless something says otherwise.
    pub fn algebra(&self) -> Algebra {
        self.ring.algebra()
    }

    /// Adds the operators of `text`, of which there must be at least one.
    pub fn read(&mut self, text: &str) -> Result<(), Error> {
        self.read_at_most(text, usize::MAX)
    }

    /// Adds the one operator of `text`.
    pub fn read_one(&mut self, text: &str) -> Result<(), Error> {
        self.read_at_most(text, 1)
    }

    /// The operators so far.
    pub fn operators(&self) -> &[Operator] {
        &self.operators
    }

    /// For each operator, the sum of the magnitudes of the terms that each coefficient was expanded
    /// from. It exceeds the coefficient's own where terms cancel, as in `theta^2 - 1.001*theta`.
    pub fn term_sizes(&self) -> &[Operator] {
        &self.term_sizes
    }

    /// The operators so far, with each decimal as the fraction that it spells; none unless this is
    /// a [`Document::exact`].
    pub fn exact_operators(&self) -> &[gcrd_exact::Operator] {
        self.exact.as_deref().unwrap_or_default()
    }

    /// Whether every number so far was written as an integer or a fraction.
    pub fn is_exact(&self) -> bool {
        !self.has_decimals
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
        self.names.variable.as_deref()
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

    /// Adds nothing on failure.
    fn read_at_most(&mut self, text: &str, most: usize) -> Result<(), Error> {
        if text.len() > MOST_INPUT_BYTES {
            return Err(Limit
                .at(
                    0,
                    format!("the text is longer than the limit of {} MiB", MOST_INPUT_BYTES >> 20),
                )
                .locate(""));
        }
        let source = Source::new(text);
        let mut added = Self {
            exact: self.exact.as_ref().map(|_| Vec::new()),
            names: Names {
                variable: self.names.variable.clone(),
                labels: Default::default(),
                ..self.names
            },
            commutative: self.commutative,
            ring: self.ring,
            coefficients: self.coefficients,
            ..Self::default()
        };
        added.add(&source, most, self.operators.len()).map_err(|fault| source.locate(fault))?;
        let doubt = added.names.doubt().or_else(|| added.ring.doubt(&added.names));
        if let (Some(doubt), Some(index), None) =
            (doubt, added.first_with_variable, self.variable())
        {
            added.notes.push(format!("operator {} {doubt}", self.operators.len() + index + 1));
            added.remarks[index].push(doubt);
        }
        self.remarks.append(&mut added.remarks);
        self.operators.append(&mut added.operators);
        self.term_sizes.append(&mut added.term_sizes);
        self.notes.append(&mut added.notes);
        self.exact.iter_mut().zip(added.exact).for_each(|(all, new)| all.extend(new));
        self.has_decimals |= added.has_decimals;
        self.denominators.append(&mut added.denominators);
        self.range_error = self.range_error.take().or(added.range_error);
        (self.names, self.coefficients, self.ring) = (added.names, added.coefficients, added.ring);
        Ok(())
    }

    /// Fills an empty document with the operators that follow `earlier` others.
    fn add(&mut self, source: &Source<'_>, most: usize, earlier: usize) -> Result<(), Fault> {
        let text = &source.joined;
        let mut work =
            Work { algebra: self.algebra(), left: Cell::new(limits::work_for(text.len() as u64)) };
        let statements = statements::statements(lex::tokenize(text)?)?;
        if statements.is_empty() {
            return Err(Syntax.at(0, "there is no operator"));
        }
        self.names.labels =
            statements.iter().filter_map(|statement| statement.label.clone()).collect();
        for statement in statements {
            let contents = containers::unpack(&statement.tokens)?;
            let mut remarks = Vec::new();
            remarks.extend(statement.had_full_stop.then_some(FULL_STOP));
            remarks.extend(statement.is_guessed.then_some(GUESSED_BEGINNING));
            remarks.extend(
                contents
                    .had_initial_values
                    .then_some("came with initial values, which were dropped"),
            );
            for expression in &contents.expressions {
                self.has_decimals |= expression.iter().any(Token::is_decimal);
                let tokens = self.ring.resolve(&mut self.names, expression, &mut remarks)?;
                work.algebra = self.algebra();
                let node = grammar::parse(
                    &tokens,
                    expression.last().map_or(statement.end, |last| last.end),
                )?;
                let commutative = self.commutative || contents.is_commutative;
                let evaluated = evaluate::evaluate(&tokens, &node, commutative, &work)?;
                remarks.extend(evaluated.remarks);
                for fraction in evaluated.operators {
                    if self.operators.len() == most {
                        return Err(Syntax
                            .at(node.at, "a second operator begins here, where one is expected"));
                    }
                    let position = earlier + self.operators.len() + 1;
                    self.notes.extend(
                        remarks.iter().map(|remark| format!("operator {position} {remark}")),
                    );
                    self.remarks.push(remarks.drain(..).map(str::to_owned).collect());
                    if self.names.variable.is_some() {
                        self.first_with_variable.get_or_insert(self.operators.len());
                    }
                    let (terms, denominator) =
                        fraction.cleared(&work).map_err(|cause| Limit.at(node.at, cause))?;
                    if let degree @ 1.. = denominator.degree() {
                        self.notes.push(format!("operator {position} was multiplied on the left by a polynomial of degree {degree}, to clear its denominators"));
                    }
                    self.denominators
                        .extend(self.exact.is_some().then(|| denominator.to_operator()));
                    self.push(terms, source, node.at)?;
                }
            }
        }
        Ok(())
    }

    fn push(&mut self, terms: Terms, source: &Source<'_>, at: usize) -> Result<(), Fault> {
        self.coefficients += (terms.order() as usize + 1) * (terms.degree() as usize + 1);
        if self.coefficients > MOST_COEFFICIENTS {
            return Err(Limit.at(
                at,
                format!(
                    "the operators have more coefficients than the limit of {MOST_COEFFICIENTS}"
                ),
            ));
        }
        let exact = terms.to_operator();
        let operator = match exact.to_floats() {
            Some(operator) => operator,
            None => {
                let cause =
                    "a coefficient of this operator is outside the range of double precision";
                if self.exact.is_none() {
                    return Err(OutsideDomain.at(at, cause));
                }
                self.range_error.get_or_insert_with(|| source.locate(OutsideDomain.at(at, cause)));
                Operator::zero()
            }
        };
        self.term_sizes.push(term_sizes(&operator, &terms));
        self.operators.push(operator);
        if let Some(all) = &mut self.exact {
            all.push(exact);
        }
        Ok(())
    }
}

/// Terms that cancel above the operator's order or the limit on degrees are left out.
fn term_sizes(operator: &Operator, terms: &Terms) -> Operator {
    let mut rows = operator.map(|_, _, c| c.abs()).to_rows();
    for (&(i, j), excess) in terms.excess.0.iter().filter(|entry| entry.0.1 <= MOST_POWER) {
        if let Some(row) = rows.get_mut(i as usize) {
            row.resize(row.len().max(j as usize + 1), 0.0);
            row[j as usize] = (row[j as usize] + excess).min(f64::MAX);
        }
    }
    Operator::from_rows(&rows)
}
