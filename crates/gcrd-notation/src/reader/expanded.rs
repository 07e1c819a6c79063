//! Operators in the expanded form that programs print, such as `(3*t^2 - 1/2)*Dt^2 + 1.5*t*Dt - 7`.
//!
//! Nearly all long input has this form, and needs no tokens, no syntax tree and no arithmetic. What its two names mean
//! is still settled by the general reader, on a text of one term. Any other text, and any fault, is left to that
//! reader.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use super::{Reader, Reading};
use crate::evaluate::numbers::decimal;
use crate::evaluate::terms::Terms;
use crate::limits::MOST_POWER;
use crate::surroundings::source::Source;

/// A number of more digits than this is left to the general reader, which has the limit on work.
const MOST_DIGITS: usize = 5000;

/// One operator of a text, as far as it has been read.
#[derive(Default)]
struct Expanded<'a> {
    /// The offset of the first term.
    at: usize,
    rest: &'a str,
    /// The coefficients, by the powers of the generator and of the variable.
    terms: Vec<((u32, u32), RBig)>,
    variable: Option<&'a str>,
    generator: Option<&'a str>,
    has_decimals: bool,
}

impl Reader {
    /// The reader after a `text` of expanded operators, one on each line, and what it has read.
    pub(crate) fn read_expanded(&self, text: &str) -> Option<(Self, Reading)> {
        let (mut operators, mut offset) = (Vec::new(), 0);
        for line in text.trim_end_matches('\n').split('\n') {
            // A sign at the start of a later line may continue the line before.
            if offset > 0 && line.starts_with('-') || self.rules.splits_fraction {
                return None;
            }
            operators.push(Expanded::read(line, offset)?);
            offset += line.len() + 1;
        }
        let single_terms: Vec<String> = operators.iter().map(Expanded::single_term).collect();
        let mut reader = self.clone();
        let mut reading = reader.read(&Source::new(&single_terms.join("\n"))).ok()?;
        if reading.entries.len() != operators.len() {
            return None;
        }
        reader.coefficients = self.coefficients;
        for (entry, operator) in reading.entries.iter_mut().zip(operators) {
            // Either name may have turned out to be something else, such as a parameter.
            let [order, degree] =
                [operator.generator, operator.variable].map(|name| u32::from(name.is_some()));
            let has_parameter =
                operator.variable.is_some_and(|name| self.names.parameters.has(name));
            let count = operator.terms.len();
            let values = BTreeMap::from_iter(
                operator.terms.into_iter().map(|(powers, c)| (powers, c.into())),
            );
            if entry.numerator != Terms::monomial(RBig::ONE, order, degree)
                || has_parameter
                || values.len() < count
            {
                return None;
            }
            (entry.numerator.values, entry.at) = (values, operator.at);
            reader.count(&entry.numerator, entry.at).ok()?;
        }
        Some((reader, reading))
    }
}

impl<'a> Expanded<'a> {
    /// The operator of a whole `line`, which begins at this `offset` in the text.
    fn read(line: &'a str, offset: usize) -> Option<Self> {
        let at = offset + usize::from(line.starts_with('-'));
        let mut operator = Self { at, rest: line, ..Self::default() };
        operator.sum(Self::term)?;
        let has_name = operator.variable.or(operator.generator).is_some();
        (operator.rest.is_empty() && has_name).then_some(operator)
    }

    /// A text with the same names and the same kind of numbers, whose value is the product of the names.
    fn single_term(&self) -> String {
        let factors = [self.has_decimals.then_some("1.0"), self.variable, self.generator];
        factors.into_iter().flatten().collect::<Vec<_>>().join("*")
    }

    /// Reads terms with their signs. A sign between terms has a space on both sides or on neither.
    fn sum(&mut self, term: fn(&mut Self) -> Option<()>) -> Option<()> {
        let mut is_negative = self.skip("-");
        loop {
            let first = self.terms.len();
            term(self)?;
            if is_negative {
                self.terms[first..].iter_mut().for_each(|(_, c)| *c = -std::mem::take(c));
            }
            is_negative = self.skip(" - ") || self.skip("-");
            if !(is_negative || self.skip(" + ") || self.skip("+")) {
                return Some(());
            }
        }
    }

    /// Reads a monomial or a polynomial in brackets, times a power of the generator.
    fn term(&mut self) -> Option<()> {
        let first = self.terms.len();
        if self.skip("(") {
            self.sum(Self::monomial)?;
            let has_several_terms = self.terms.len() > first + 1;
            if !has_several_terms || !self.skip(")*") {
                return None;
            }
        } else if self.rest.starts_with(['D', 'S']) {
            self.terms.push(((0, 0), RBig::ONE));
        } else {
            self.monomial()?;
            if !self.skip("*") {
                return Some(());
            }
        }
        let has_suffix = self.rest.as_bytes().get(1).is_some_and(u8::is_ascii_lowercase);
        let name =
            self.take(1 + usize::from(has_suffix)).filter(|name| name.starts_with(['D', 'S']))?;
        let order = self.power().filter(|_| *self.generator.get_or_insert(name) == name)?;
        self.terms[first..].iter_mut().for_each(|(powers, _)| powers.0 = order);
        Some(())
    }

    /// Reads a number, a power of the variable, or their product.
    fn monomial(&mut self) -> Option<()> {
        let is_letter = |c: char| c.is_ascii_lowercase();
        let mut coefficient = RBig::ONE;
        if !self.rest.starts_with(is_letter) {
            coefficient = self.number()?;
            if self.skip("/") {
                coefficient /= self.number()?;
            }
            let Some(rest) = self.rest.strip_prefix('*').filter(|rest| rest.starts_with(is_letter))
            else {
                self.terms.push(((0, 0), coefficient));
                return Some(());
            };
            self.rest = rest;
        }
        let name = self.take(1)?;
        let degree = self.power().filter(|_| *self.variable.get_or_insert(name) == name)?;
        self.terms.push(((0, degree), coefficient));
        Some(())
    }

    /// Reads the exponent after a name, which is 1 if there is none.
    fn power(&mut self) -> Option<u32> {
        if !(self.skip("^") || self.skip("**")) {
            return Some(1);
        }
        self.digits().parse().ok().filter(|&power| power <= MOST_POWER)
    }

    /// Reads an integer or a decimal that is not zero.
    fn number(&mut self) -> Option<RBig> {
        let start = self.rest;
        let whole = self.digits();
        let has_point = self.skip(".");
        if whole.is_empty()
            || whole.len() > 1 && whole.starts_with('0')
            || has_point && self.digits().is_empty()
        {
            return None;
        }
        let mantissa = &start[..start.len() - self.rest.len()];
        let mut exponent = "";
        if self.skip("e") {
            let signed = self.rest;
            let length = usize::from(self.skip("-") || self.skip("+")) + self.digits().len();
            exponent = signed.get(..length).filter(|_| length > 0)?;
        }
        self.has_decimals |= has_point || !exponent.is_empty();
        decimal(mantissa, exponent, 0)
            .ok()
            .filter(|number| !number.is_zero() && mantissa.len() <= MOST_DIGITS)
    }

    fn digits(&mut self) -> &'a str {
        let count = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        self.take(count).unwrap_or_default()
    }

    fn take(&mut self, length: usize) -> Option<&'a str> {
        let (taken, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        Some(taken)
    }

    /// Whether `text` comes next, in which case it is passed.
    #[inline]
    fn skip(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }
}

#[cfg(test)]
mod tests {
    use gcrd_ore::Algebra;

    use super::*;
    use crate::resolve::ring::Ring;

    /// A text that is often expanded, and else has a piece too many or an odd one.
    fn draw(random: &mut fastrand::Rng) -> String {
        let mut pick = |choices: &[&str]| choices[random.usize(..choices.len())].to_owned();
        let variable = pick(&["t", "t", "x", "n", "y", "e", "i", "d", "a", "k", "s"]);
        let generator = pick(&["D", "Dv", "Dv", "Sv", "S", "Dt"]).replace('v', &variable);
        let monomials = [
            "1",
            "12",
            "3/4",
            "v",
            "2*v^2",
            "v**3",
            "1.5*v^4",
            "2e-3*v^5",
            "1/2.5e+1*v^6",
            "7*v^0",
        ];
        let mut text = pick(&["", "", "-"]);
        for term in 0..pick(&["1", "2", "3", "4"]).parse().unwrap() {
            let signs = [" + ", " - ", "+", "-", " + ", " - ", "\n", " -", "\n-", "*", ";", " "];
            text += &if term > 0 { pick(&signs) } else { String::new() };
            let power = pick(&["X", "X^2", "X**3", "X^4"]);
            let (first, second) = (pick(&monomials), pick(&monomials));
            text += &pick(&["P", "M", "M*P", "(M - N)*P", "(-M+N)*P"])
                .replace('P', &power)
                .replace('M', &first)
                .replace('N', &second);
        }
        text += &pick(&["", "", "", "", "", "\n", ".", "e", "^2", "/0", " + 07", "(t)"]);
        text.replace('X', &generator).replace('v', &variable)
    }

    #[test]
    fn the_reading_is_that_of_the_general_reader() {
        let (mut random, mut expanded) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let text = draw(&mut random);
            let ring = Ring::new(
                [None, Some(Algebra::Differential), Some(Algebra::Shift)][random.usize(..3)],
            );
            let mut general = Reader { ring, ..Reader::default() };
            general.rules.commutative = random.bool();
            let Some((reader, reading)) = general.read_expanded(&text) else { continue };
            let source = Source::new(&text);
            source.refuse_raised().unwrap();
            let expected =
                general.read(&source).unwrap_or_else(|fault| panic!("{text}: {fault:?}"));
            assert_eq!(
                format!("{reader:?} {reading:?}"),
                format!("{general:?} {expected:?}"),
                "{text}"
            );
            expanded += 1;
        }
        assert!(expanded > 2000, "{expanded}");
    }
}
