//! Numbers beside the equations: the values of parameters, and initial values.

use gcrd_exact::{Conditions, InitialValue};
use gcrd_ore::Algebra;

use super::Reader;
use crate::ErrorKind::{Ambiguous, OutsideDomain};
use crate::error::{Fault, quoted};
use crate::evaluate::work::Work;
use crate::evaluate::{self, Rules};
use crate::gaussian::Gaussian;
use crate::resolve::imaginary;
use crate::resolve::names::Names;
use crate::split::statements;
use crate::surroundings::initial;
use crate::token::{Constant, Kind, Token};
use crate::words::KEYWORDS;
use crate::{grammar, lex};

impl Reader {
    /// The value of a parameter.
    pub(crate) fn parameter<'a>(&mut self, text: &'a str) -> Result<Constant, Fault> {
        let tokens = statements::statement_of(lex::tokenize(text))?;
        // A value has no variable, so i and j are the imaginary unit there.

        let is_unit =
            |letter: &&str| self.rules.allows_complex && !self.names.parameters.has(letter);
        let units: Vec<&str> = imaginary::LETTERS.into_iter().filter(is_unit).collect();
        let as_unit = |token: &Token<'a>| match token.name() {
            Some(name) if units.contains(&name) => Token { kind: Kind::Name("I".into()), ..*token },
            _ => token.clone(),
        };
        let tokens =
            self.names.parameters.substitute(&tokens.iter().map(as_unit).collect::<Vec<_>>());
        imaginary::refuse_doubtful_literals(&tokens)?;
        self.constant(&tokens, text, &Work::for_text(text, Algebra::Differential))
    }

    fn constant(&self, tokens: &[Token<'_>], text: &str, work: &Work) -> Result<Constant, Fault> {
        lex::strays::refuse(tokens, text)?;
        let expected =
            if self.rules.allows_complex { "expected a number" } else { "expected a real number" };
        let no_number = |at| OutsideDomain.at(at, expected);
        let is_unknown = |token: &&Token<'_>| {
            token.is("=") || token.name().is_some_and(|name| !KEYWORDS.contains(&name))
        };
        if let Some(token) = tokens.iter().find(is_unknown) {
            return Err(no_number(token.at));
        }
        let node = grammar::parse(tokens, text.len())?;
        let Rules { digits, allows_complex, .. } = self.rules;
        let rules = Rules { digits, allows_complex, ..Rules::default() };
        let evaluated = evaluate::evaluate(tokens, &node, rules, work)?;
        Ok(Constant {
            value: evaluated.operators[0].constant().ok_or_else(|| no_number(node.at))?,
            has_decimals: tokens.iter().any(Token::is_decimal),
            has_irrationals: evaluated.has_irrationals,
        })
    }

    /// The values that `y'(0) = 1` or `a(0) = a(1) = 1` gives.
    pub(super) fn initial_values(
        &self,
        tokens: &[Token<'_>],
        text: &str,
        work: &Work,
    ) -> Result<Conditions, Fault> {
        let real = |number: Gaussian| {
            number
                .into_real()
                .ok_or_else(|| OutsideDomain.at(tokens[0].at, "initial values must be real"))
        };
        let (mut places, mut rest) = (Vec::new(), tokens);
        while let Some([function, point, value]) = initial::sides(rest) {
            places.push((
                self.derivative(function, work)?,
                real(self.constant(point, text, work)?.value)?,
            ));
            rest = value;
        }
        if let Some(comma) = rest.iter().find(|token| token.is(",")).filter(|_| rest[0].is_number())
        {
            return Err(
                Ambiguous.at(comma.at, "unexpected comma; write a decimal comma as a point")
            );
        }
        let Constant { value, has_decimals, has_irrationals } = self.constant(rest, text, work)?;
        let value = real(value)?;
        let each =
            places.into_iter().map(|(order, point)| InitialValue::new(order, point, value.clone()));
        let mut conditions = Conditions::from(each.collect::<Vec<_>>());
        conditions.is_rounded = has_decimals || has_irrationals;
        Ok(conditions)
    }

    /// The order of the derivative that `function` spells, from the operator that it is when applied
    /// to a variable.
    fn derivative(&self, function: &[Token<'_>], work: &Work) -> Result<usize, Fault> {
        let (first, mut names) = (&function[0], Names::default());
        let refuse = |cause: String| OutsideDomain.at(first.at, cause);
        let order = if let [_] = function {
            names.unknowns.extend(first.name().map(str::to_owned));
            Some(0)
        } else if self.ring.algebra() == Algebra::Differential {
            let argument = [Kind::Symbol('('), Kind::Name("τ".into()), Kind::Symbol(')')];
            let tokens =
                names.resolve(&[function, &argument.map(|kind| first.like(kind))].concat())?;
            let node = grammar::parse(&tokens, first.at)?;
            let operator =
                evaluate::evaluate(&tokens, &node, Rules::default(), work)?.operators.remove(0);
            operator.power_of_generator()
        } else {
            None
        };
        let known = &self.names.unknowns;
        match names.unknowns.iter().next().zip(order) {
            Some((name, order)) if known.is_empty() || known.contains(name) => Ok(order as usize),
            Some((name, _)) => {
                Err(refuse(format!("{} is not the unknown of an equation", quoted(name))))
            }
            None => Err(refuse("expected the unknown, or a derivative of it".to_owned())),
        }
    }
}
