use std::cell::Cell;

use gcrd_ore::Operator;

use crate::ErrorKind::{Limit, OutsideDomain, Syntax};
use crate::error::Fault;
use crate::exact::{Terms, Work};
use crate::fraction::Fraction;
use crate::limits::{BASE_WORK, MOST_COEFFICIENTS, MOST_INPUT_BYTES, MOST_POWER, WORK_PER_BYTE};
use crate::names::Names;
use crate::source::Source;
use crate::{Error, evaluate, grammar, lexer, statements};

/// Reads one operator, in any notation and any variable.
///
/// Denominators are cleared on the left. To read several operators, and to check that they are in
/// the same variable, use a [`Document`].
pub fn parse(text: &str) -> Result<Operator, Error> {
    let mut document = Document::new();
    document.read_one(text)?;
    Ok(document.operators.remove(0))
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
    names: Names,
    notes: Vec<String>,
    coefficients: usize,
}

impl Document {
    /// An empty document.
    pub fn new() -> Self {
        Self::default()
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

    /// The name of the variable; `None` while no operator has named one.
    pub fn variable(&self) -> Option<&str> {
        self.names.variable.as_deref()
    }

    /// One sentence for each operator whose denominators were cleared.
    pub fn notes(&self) -> &[String] {
        &self.notes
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
        let before = (
            self.operators.len(),
            self.notes.len(),
            self.coefficients,
            self.names.variable.clone(),
        );
        self.add(&source.joined, most).map_err(|fault| {
            self.operators.truncate(before.0);
            self.term_sizes.truncate(before.0);
            self.notes.truncate(before.1);
            (self.coefficients, self.names.variable) = (before.2, before.3);
            source.locate(fault)
        })
    }

    fn add(&mut self, text: &str, most: usize) -> Result<(), Fault> {
        let work = Work(Cell::new(BASE_WORK + WORK_PER_BYTE * text.len() as u64));
        let statements = statements::statements(lexer::tokenize(text)?)?;
        if statements.is_empty() {
            return Err(Syntax.at(0, "there is no operator"));
        }
        self.names.labels =
            statements.iter().filter_map(|statement| statement.label.clone()).collect();
        let first = self.operators.len();
        for statement in statements {
            let tokens = self.names.resolve(&statement.tokens)?;
            let node = grammar::parse(&tokens, statement.end)?;
            for fraction in evaluate::evaluate(&node, &work)? {
                if self.operators.len() - first == most {
                    return Err(
                        Syntax.at(node.at, "a second operator begins here, where one is expected")
                    );
                }
                self.push(fraction, node.at, &work)?;
            }
        }
        Ok(())
    }

    fn push(&mut self, fraction: Fraction, at: usize, work: &Work) -> Result<(), Fault> {
        if let Some(denominator) = &fraction.denominator {
            let (position, degree) = (self.operators.len() + 1, denominator.degree());
            self.notes.push(format!("operator {position} was multiplied on the left by a polynomial of degree {degree}, to clear its denominators"));
        }
        let terms = fraction.cleared(work).map_err(|cause| Limit.at(at, cause))?;
        self.coefficients += (terms.order() as usize + 1) * (terms.degree() as usize + 1);
        if self.coefficients > MOST_COEFFICIENTS {
            return Err(Limit.at(
                at,
                format!(
                    "the operators have more coefficients than the limit of {MOST_COEFFICIENTS}"
                ),
            ));
        }
        let operator = rounded(&terms).ok_or_else(|| {
            OutsideDomain
                .at(at, "a coefficient of this operator is outside the range of double precision")
        })?;
        self.term_sizes.push(term_sizes(&operator, &terms));
        self.operators.push(operator);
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

/// `None` if a coefficient overflows, or would vanish.
fn rounded(terms: &Terms) -> Option<Operator> {
    let mut rows = vec![Vec::new(); terms.order() as usize + 1];
    for (&(i, j), exact) in &terms.values {
        let row = &mut rows[i as usize];
        row.resize(j as usize, 0.0);
        row.push(Some(exact.to_f64().value()).filter(|c| c.is_finite() && *c != 0.0)?);
    }
    Some(Operator::from_rows(&rows))
}
