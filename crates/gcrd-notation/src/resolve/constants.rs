//! Names that stand for numbers: parameters, π and the imaginary unit. Also the square root, which makes one.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::imaginary::is_function;
use super::indexed::evident_sequence;
use super::leibniz::leibniz;
use crate::ErrorKind::Ambiguous;
use crate::error::{Fault, quoted};
use crate::gaussian::Gaussian;
use crate::token::{Constant, Kind, Token};
use crate::words::{IMAGINARY_UNITS, KEYWORDS, canonical, is_letter, special};

/// The parameters that have values.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parameters {
    values: Vec<(String, Arc<Constant>)>,
    /// The indices of the parameters that have occurred.
    used: BTreeSet<usize>,
    /// The name that the caller gave the derivation or the shift, and our name for it.
    pub(crate) generator: Option<(String, &'static str)>,
    /// Whether the imaginary unit is read.
    pub(crate) allows_complex: bool,
    /// The index of the parameter that was taken for the imaginary unit without being named so.
    presumed_unit: Option<usize>,
}

impl Parameters {
    pub(crate) fn set(&mut self, name: &str, value: Constant) {
        self.values.push((name.to_owned(), Arc::new(value)));
    }

    /// Takes `name` for the imaginary unit, because the text suggests so.
    pub(crate) fn presume_unit(&mut self, name: &str) {
        self.presumed_unit = Some(self.values.len());
        self.used.insert(self.values.len());
        self.set(name, Constant::exact(Gaussian::i()));
    }

    /// The name that is presumed to be the imaginary unit, if it stood among these resolved `tokens`.
    pub(crate) fn presumed_unit_in(&self, tokens: &[Token<'_>]) -> Option<&str> {
        let (name, unit) = &self.values[self.presumed_unit?];
        let is_unit = |token: &Token<'_>| match &token.kind {
            Kind::Constant(constant) => Arc::ptr_eq(constant, unit),
            _ => false,
        };
        tokens.iter().any(is_unit).then_some(name)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.index(name).is_some()
    }

    pub(crate) fn unused(&self) -> impl Iterator<Item = &str> {
        let unused = (0..self.values.len()).filter(|index| !self.used.contains(index));
        unused.map(|index| self.values[index].0.as_str())
    }

    fn index(&self, name: &str) -> Option<usize> {
        self.values.iter().position(|known| canonical(&known.0) == canonical(name))
    }

    /// Fails on a number of `text` such as `3E-1`, where E is the generator.
    pub(crate) fn refuse_exponents(&self, tokens: &[Token<'_>], text: &str) -> Result<(), Fault> {
        let Some((name, _)) = &self.generator else { return Ok(()) };
        let has_generator =
            |token: &&Token<'_>| token.is_number() && text[token.at..token.end].contains(name);
        let Some(number) = tokens.iter().find(has_generator) else { return Ok(()) };
        let cause = "in this number could be the generator; write `*` before it";
        Err(Ambiguous.at(number.at, format!("the {} {cause}", quoted(name))))
    }

    /// `tokens` with their constants, and with the usual name of the generator.
    pub(crate) fn substitute<'a>(&mut self, tokens: &[Token<'a>]) -> Vec<Token<'a>> {
        let (mut kept, mut rest) = (Vec::with_capacity(tokens.len()), tokens);
        let presumed = self.presumed_unit.map(|index| self.values[index].0.clone());
        let units = IMAGINARY_UNITS
            .iter()
            .copied()
            .filter(|unit| !self.has(unit))
            .chain(presumed.as_deref());
        // A name that the text uses for a function stays a name.
        let functions: Vec<&str> = units
            .filter(|unit| is_function(unit, tokens))
            .chain(evident_sequence(tokens))
            .collect();
        while let [token, ..] = rest {
            // The d of dy/dx is no parameter.
            let quotient = leibniz(rest).map(|found| found.length);
            match token.name().filter(|name| quotient.is_none() && !functions.contains(name)) {
                Some("complex") if rest.get(1).is_some_and(|open| open.is("(")) => {
                    kept.push(Token { kind: Kind::Name("Complex".into()), ..*token });
                }
                Some(name) if let Some(kinds) = self.meanings(name) => {
                    kept.extend(kinds.into_iter().map(|kind| Token { kind, ..*token }));
                }
                _ => kept.extend_from_slice(&rest[..quotient.unwrap_or(1)]),
            }
            rest = &rest[quotient.unwrap_or(1)..];
        }
        kept
    }

    /// The meaning of `name`, or several for a product without spaces, as in LaTeX's `abw`.
    fn meanings(&mut self, name: &str) -> Option<Vec<Kind<'static>>> {
        if let Some((_, usual)) =
            self.generator.as_ref().filter(|(given, _)| canonical(given) == canonical(name))
        {
            return Some(vec![Kind::Name((*usual).into())]);
        }
        let (indices, rest) = match (self.index(name), name) {
            (Some(index), _) => (vec![index], ""),
            (_, "pi" | "Pi" | "PI" | "π") => return Some(vec![Kind::Pi]),
            _ if self.allows_complex && IMAGINARY_UNITS.contains(&name) => {
                return Some(vec![Kind::Constant(Constant::exact(Gaussian::i()).into())]);
            }
            (_, "sqrt" | "Sqrt") => return Some(vec![Kind::Symbol('√')]),
            _ => self.leading_letters(name)?,
        };
        self.used.extend(&indices);
        let values = indices.iter().map(|&index| Kind::Constant(self.values[index].1.clone()));
        Some(values.chain((!rest.is_empty()).then(|| Kind::Name(rest.to_owned().into()))).collect())
    }

    /// The parameters that begin `name`, if at most a variable and a function follow them.
    fn leading_letters<'n>(&self, name: &'n str) -> Option<(Vec<usize>, &'n str)> {
        let index = |letter: char| self.index(letter.encode_utf8(&mut [0; 4]));
        let indices: Vec<usize> = name.chars().map_while(index).collect();
        let rest = name.trim_start_matches(|letter| index(letter).is_some());
        let letters = rest.split('_').next().unwrap_or_default();
        let is_product = !indices.is_empty()
            && (rest.is_empty() || (1..=2).contains(&letters.chars().count()))
            && letters.chars().all(char::is_alphabetic);
        let is_word = || is_letter(name) || KEYWORDS.contains(&name) || special(name).is_some();
        (is_product && !is_word()).then_some((indices, rest))
    }
}
