//! The way of one text through the stages.

use std::collections::BTreeMap;

use gcrd_ore::Algebra;

use crate::ErrorKind::{Limit, OutsideDomain, Syntax};
use crate::error::Fault;
use crate::evaluate::fraction::Fraction;
use crate::evaluate::terms::Terms;
use crate::evaluate::work::Work;
use crate::evaluate::{self, Rules};
use crate::limits::MOST_COEFFICIENTS;
use crate::resolve::names::Names;
use crate::resolve::ring::Ring;
use crate::split::statements::{self, Statement};
use crate::surroundings::containers::Contents;
use crate::surroundings::source::Source;
use crate::surroundings::{self, Aside, containers, sentences};
use crate::token::{Constant, Token};
use crate::words::KEYWORDS;
use crate::{grammar, lex};

const IRRATIONAL: &str = "has square roots or π, which were rounded beyond the digits in use";

/// How texts are read, and what those so far have settled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reader {
    pub(crate) rules: Rules,
    pub(crate) ring: Ring,
    pub(crate) names: Names,
    pub(crate) has_decimals: bool,
    pub(crate) has_irrationals: bool,
    coefficients: usize,
}

/// One operator of a text, as denominator⁻¹·numerator.
pub(crate) struct Entry {
    pub(crate) numerator: Terms,
    pub(crate) denominator: Terms,
    pub(crate) remarks: Vec<String>,
    /// Where it begins.
    pub(crate) at: usize,
    /// Whether it or an earlier one has named the variable.
    knows_variable: bool,
}

impl Reader {
    /// The operators of one text. After a failure the reader is of no further use.
    pub(crate) fn read(&mut self, source: &Source<'_>) -> Result<Vec<Entry>, Fault> {
        let text = &source.joined;
        let mut work = Work::for_text(text, self.ring.algebra());
        let mut asides = source.asides.clone();
        let tokens =
            sentences::formulas(lex::tokenize(text), text, &Default::default(), &mut asides);
        let statements = statements::statements(tokens)?;
        if statements.is_empty() {
            return Err(Syntax.at(0, "there is no operator"));
        }
        self.names.labels = statements.iter().filter_map(|own| own.label.clone()).collect();
        let (knew_variable, mut entries) = (self.names.variable.is_some(), Vec::new());
        let mut has_initial_values = false;
        for statement in &statements {
            let mut contents =
                containers::unpack(&self.names.parameters.substitute(&statement.tokens), text)?;
            asides.append(&mut contents.asides);
            has_initial_values |= !contents.initial_values.is_empty();
            entries.append(&mut self.statement(statement, &contents, text, &mut work)?);
        }
        let Some(last) = entries.last_mut() else {
            return Err(Syntax.at(0, "there are only initial values here, and no operator"));
        };
        last.remarks.extend(
            has_initial_values.then(|| "came with initial values, which were dropped".to_owned()),
        );
        for (index, own) in by_operator(asides, &entries, text) {
            entries[index].remarks.extend(surroundings::remark(&own));
        }
        if !knew_variable && let Some(first) = entries.iter_mut().find(|own| own.knows_variable) {
            first.remarks.extend(self.names.doubt().or_else(|| self.ring.doubt(&self.names)));
        }
        Ok(entries)
    }

    /// The value of a parameter.
    pub(crate) fn parameter(&mut self, text: &str) -> Result<Constant, Fault> {
        let tokens = statements::statement_of(lex::tokenize(text))?;
        let tokens = self.names.parameters.substitute(&tokens);
        self.constant(&tokens, text, &Work::for_text(text, Algebra::Differential))
    }

    fn constant(&self, tokens: &[Token<'_>], text: &str, work: &Work) -> Result<Constant, Fault> {
        lex::strays::refuse(tokens, text)?;
        let no_number = |at| OutsideDomain.at(at, "expected a real number");
        let is_unknown = |own: &&Token<'_>| {
            own.is("=") || own.name().is_some_and(|name| !KEYWORDS.contains(&name))
        };
        if let Some(token) = tokens.iter().find(is_unknown) {
            return Err(no_number(token.at));
        }
        let node = grammar::parse(tokens, text.len())?;
        let evaluated = evaluate::evaluate(tokens, &node, self.rules, work)?;
        Ok(Constant {
            value: evaluated.operators[0].constant().ok_or_else(|| no_number(node.at))?,
            has_decimals: tokens.iter().any(Token::is_decimal),
            has_irrationals: evaluated.has_irrationals,
        })
    }

    fn statement(
        &mut self,
        statement: &Statement<'_>,
        contents: &Contents<'_>,
        text: &str,
        work: &mut Work,
    ) -> Result<Vec<Entry>, Fault> {
        let (mut remarks, mut entries) = (statement.remarks.clone(), Vec::new());
        let commutative = self.rules.commutative || contents.is_commutative;
        let rules = Rules { commutative, ..self.rules };
        for expression in &contents.expressions {
            lex::strays::refuse(expression, text)?;
            self.has_decimals |= expression.iter().any(Token::is_decimal);
            let tokens = self.ring.resolve(&mut self.names, expression, &mut remarks)?;
            work.algebra = self.ring.algebra();
            let end = expression.last().map_or(statement.end, |last| last.end);
            let node = grammar::parse(&tokens, end)?;
            let evaluated = evaluate::evaluate(&tokens, &node, rules, work)?;
            remarks.extend(evaluated.remarks);
            remarks.extend(evaluated.has_irrationals.then_some(IRRATIONAL));
            self.has_irrationals |= evaluated.has_irrationals;
            for operator in evaluated.operators {
                let remarks = remarks.drain(..).map(str::to_owned).collect();
                entries.push(self.entry(operator, remarks, node.at, work)?);
            }
        }
        Ok(entries)
    }

    fn entry(
        &mut self,
        operator: Fraction,
        remarks: Vec<String>,
        at: usize,
        work: &Work,
    ) -> Result<Entry, Fault> {
        let (numerator, denominator) =
            operator.cleared(work).map_err(|cause| Limit.at(at, cause))?;
        self.coefficients += (numerator.order() as usize + 1) * (numerator.degree() as usize + 1);
        if self.coefficients > MOST_COEFFICIENTS {
            let cause = format!(
                "the operators have more coefficients than the limit of {MOST_COEFFICIENTS}"
            );
            return Err(Limit.at(at, cause));
        }
        let knows_variable = self.names.variable.is_some();
        Ok(Entry { numerator, denominator, remarks, at, knows_variable })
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
