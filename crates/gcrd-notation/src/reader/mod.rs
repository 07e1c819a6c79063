//! The way of one text through the stages.

mod expanded;
pub(crate) mod radii;
mod values;

use std::collections::BTreeMap;

use gcrd_exact::Conditions;

use crate::ErrorKind::{Ambiguous, Limit, OutsideDomain, Syntax};
use crate::error::Fault;
use crate::evaluate::terms::Terms;
use crate::evaluate::work::Work;
use crate::evaluate::{self, Rules};
use crate::limits::MOST_COEFFICIENTS;
use crate::resolve::imaginary;
use crate::resolve::names::Names;
use crate::resolve::ring::Ring;
use crate::split::balls::Balls;
use crate::split::statements::{self, Statement};
use crate::surroundings::containers::{self, Contents};
use crate::surroundings::source::Source;
use crate::surroundings::{self, Aside, lists, planar, sentences};
use crate::token::Token;
use crate::{grammar, lex};

const MOVED: &str = "had backward shifts, so its index was moved up until the lowest term has none";
const INTERVAL: &str = "has numbers whose last digit is marked as uncertain by `?`, \
    which were read as rounded decimals";
const IRRATIONAL: &str = "has square roots or π, which were rounded beyond the digits in use";

/// How texts are read, and what those so far have settled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reader {
    pub(crate) rules: Rules,
    /// The order of flat lists, if it is known.
    pub(crate) is_descending: Option<bool>,
    /// Whether `p(x) =` is a label.
    pub(crate) has_function_labels: bool,
    pub(crate) ring: Ring,
    pub(crate) names: Names,
    pub(crate) balls: Balls,
    pub(crate) has_decimals: bool,
    pub(crate) has_irrationals: bool,
    pub(crate) most_operators: Option<usize>,
    /// The number of operators read so far.
    pub(crate) operators: usize,
    coefficients: usize,
}

/// One operator of a text, as denominator⁻¹·numerator.
#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) numerator: Terms,
    pub(crate) denominator: Terms,
    pub(crate) remarks: Vec<String>,
    /// The offset in the text at which the operator begins.
    pub(crate) at: usize,
    /// Whether this operator or an earlier one has named the variable.
    knows_variable: bool,
    /// The steps by which the index of a recurrence was moved up.
    moved: u32,
}

/// What one text says.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    pub(crate) entries: Vec<Entry>,
    pub(crate) conditions: Conditions,
}

impl Reader {
    /// Reads one text. After a failure the reader is of no further use.
    pub(crate) fn read(&mut self, source: &Source<'_>) -> Result<Reading, Fault> {
        let (text, mut asides) = (&source.joined, source.asides.clone());
        let mut work = Work::for_text(text, self.ring.algebra());
        let tokens = planar::with_fractions(lex::tokenize(text))?;
        let tokens = sentences::formulas(tokens, text, &self.names.unknowns, &mut asides);
        let mut statements = statements::statements(tokens)?;
        for statement in &mut statements {
            self.balls.resolve(statement);
            statement.drop_function_label(self.has_function_labels);
        }
        if statements.is_empty() {
            return Err(Syntax.at(0, "there is no operator"));
        }
        self.names.labels =
            statements.iter().filter_map(|statement| statement.label.clone()).collect();
        let knew_variable = self.names.variable.is_some();
        let (mut reading, mut initial_values) = (Reading::default(), Vec::new());
        for statement in &statements {
            self.names.parameters.refuse_exponents(&statement.tokens, text)?;
            let tokens = self.names.parameters.substitute(&statement.tokens);
            imaginary::refuse_doubtful_literals(&tokens)?;
            let mut contents =
                containers::unpack(&lists::as_row(tokens, self.is_descending)?, text)?;
            asides.append(&mut contents.asides);
            initial_values.append(&mut contents.initial_values);
            self.add_statement(statement, &contents, text, &mut work, &mut reading)?;
        }
        for tokens in initial_values {
            match self.initial_values(&tokens, text, &work) {
                Ok(conditions) => reading.conditions.extend(conditions),
                // Beside its equation, a value such as `_C[0]` is no reason to refuse that.
                Err(fault) if fault.kind != Ambiguous && !reading.entries.is_empty() => {
                    asides.push(Aside::of(&tokens, text));
                }
                Err(fault) => return Err(fault),
            }
        }
        let first_with_variable = reading.entries.iter_mut().find(|entry| entry.knows_variable);
        if let Some(entry) = first_with_variable.filter(|_| !knew_variable) {
            entry.remarks.extend(self.ring.doubt(&self.names).or_else(|| self.names.doubt()));
        }
        self.add_asides(asides, text, &mut reading);
        Ok(reading)
    }

    fn add_statement(
        &mut self,
        statement: &Statement<'_>,
        contents: &Contents<'_>,
        text: &str,
        work: &mut Work,
        reading: &mut Reading,
    ) -> Result<(), Fault> {
        let commutative = self.rules.commutative || contents.is_commutative;
        let (rules, mut remarks) = (Rules { commutative, ..self.rules }, statement.remarks.clone());
        for expression in &contents.expressions {
            lex::strays::refuse(expression, text)?;
            planar::refuse_bars(expression)?;
            let (tokens, moved) = self.ring.resolve(&mut self.names, expression)?;
            work.algebra = self.ring.algebra();
            let node =
                grammar::parse(&tokens, expression.last().map_or(statement.end, |last| last.end))?;
            let evaluated = evaluate::evaluate(&tokens, &node, rules, work)?;
            self.has_decimals |= expression.iter().any(Token::is_decimal);
            self.has_irrationals |= evaluated.has_irrationals;
            remarks.extend((moved > 0).then_some(MOVED));
            let is_interval =
                |token: &Token<'_>| token.is_number() && text[token.at..token.end].contains('?');
            remarks.extend(expression.iter().any(is_interval).then_some(INTERVAL));
            remarks.extend(evaluated.remarks);
            remarks.extend(evaluated.has_irrationals.then_some(IRRATIONAL));
            if let Some(equation) = evaluated.inhomogeneous {
                self.count(&equation.operator, node.at)?;
                if equation.operator.is_real() && equation.right_side.is_real() {
                    let sides = (equation.operator.real_part(), equation.right_side.real_part());
                    reading.conditions.inhomogeneous.push(sides);
                } else if evaluated.operators[0].numerator.is_real() {
                    let cause = "this complex equation would become a real one, whose solutions say nothing of it";
                    return Err(OutsideDomain.at(node.at, cause));
                }
            }
            let unit = self.names.parameters.presumed_unit_in(expression);
            let mut on_unit = unit.map(|name| {
                format!("has `{name}`, which was read as the imaginary unit, not as a parameter")
            });
            for operator in evaluated.operators {
                let (numerator, denominator) =
                    operator.cleared(work).map_err(|cause| Limit.at(node.at, cause))?;
                self.count(&numerator, node.at)?;
                self.operators += 1;
                if let Some(most) = self.most_operators.filter(|&most| self.operators > most) {
                    let cause = format!(
                        "the number of operators is {} or more, above the limit of {most}",
                        self.operators
                    );
                    return Err(Limit.at(node.at, cause));
                }
                let remarks = remarks.drain(..).map(str::to_owned).chain(on_unit.take()).collect();
                let knows_variable = self.names.variable.is_some();
                let at = node.at;
                let entry = Entry { numerator, denominator, remarks, at, knows_variable, moved };
                reading.entries.push(entry);
            }
        }
        Ok(())
    }

    /// Notes what was dropped, and keeps the index from which recurrences are said to hold.
    fn add_asides(&self, asides: Vec<Aside<'_>>, text: &str, reading: &mut Reading) {
        for (index, attached) in by_operator(asides, &reading.entries, text) {
            let Some(entry) = reading.entries.get_mut(index) else { return };
            entry.remarks.extend(surroundings::remark(&attached));
            let ranges = attached.iter().filter_map(|aside| aside.from);
            let of_index = ranges.filter(|range| Some(range.0) == self.names.variable.as_deref());
            let first = of_index.map(|range| range.1 - i64::from(entry.moved)).max();
            reading.conditions.first_index = reading.conditions.first_index.max(first);
        }
    }

    /// Counts the coefficients of `operator`, as a dense table, against the limit.
    fn count(&mut self, operator: &Terms, at: usize) -> Result<(), Fault> {
        self.coefficients += (operator.order() as usize + 1) * (operator.degree() as usize + 1);
        if self.coefficients > MOST_COEFFICIENTS {
            let cause = format!(
                "the operators have more coefficients than the limit of {MOST_COEFFICIENTS}"
            );
            return Err(Limit.at(at, cause));
        }
        Ok(())
    }
}

/// The asides under the index of the last operator that begins on their line or before it.
fn by_operator<'a>(
    mut asides: Vec<Aside<'a>>,
    entries: &[Entry],
    text: &str,
) -> BTreeMap<usize, Vec<Aside<'a>>> {
    let (mut groups, mut line_end) = (BTreeMap::<usize, Vec<_>>::new(), 0);
    asides.sort_by_key(|aside| aside.at);
    for aside in asides {
        if aside.at >= line_end {
            line_end = text[aside.at..].find(['\n', '\r']).map_or(text.len(), |end| aside.at + end);
        }
        let begun = entries.partition_point(|entry| entry.at < line_end);
        groups.entry(begun.saturating_sub(1)).or_default().push(aside);
    }
    groups
}
