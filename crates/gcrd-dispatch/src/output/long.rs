//! Results in long numbers, for people to read. They are printed with their denominators, as the
//! [`Printer`] prints doubles.

use gcrd_notation::{Notation, Writer};
use gcrd_solve::{Precise, exact};

use super::printer::Printer;

/// Writes the operators of one result.
pub(crate) struct Long<'a> {
    printer: &'a Printer<'a>,
    writer: Writer,
}

impl<'a> Printer<'a> {
    /// What to print in place of the doubles, if anything.
    pub(crate) fn shown<'p, T>(&self, precise: &'p Option<Precise<T>>) -> Option<&'p Precise<T>> {
        precise.as_ref().filter(|own| own.digits.is_some() || self.task.settings.precise)
    }

    /// Numbers have the digits of the tolerance, unless all were asked for. Where a decimal would be
    /// pasted as a double, or an exact number as a rounded one, it is written as a fraction.
    pub(crate) fn long<T>(&'a self, precise: &Precise<T>) -> Long<'a> {
        let (writer, is_asked) = (self.writer.clone(), self.task.settings.precise);
        let writer = match self.notation {
            Notation::Sage | Notation::SymPy => writer,
            Notation::Maple | Notation::Mathematica if is_asked => writer,
            _ => writer.with_decimals(precise.digits.filter(|_| !is_asked)),
        };
        Long { printer: self, writer }
    }
}

impl Long<'_> {
    pub(crate) fn operator(&self, operator: &exact::Operator) -> String {
        self.writer.exact_operator(operator)
    }

    pub(crate) fn polynomial(&self, polynomial: &exact::Operator) -> String {
        self.writer.exact_polynomial(polynomial)
    }

    /// `numerator` over a monic `denominator`.
    pub(crate) fn fraction(
        &self,
        numerator: &exact::Operator,
        denominator: &exact::Operator,
    ) -> String {
        match denominator.degree() {
            0 => self.operator(numerator),
            _ => self.printer.quotient(self.operator(numerator), self.polynomial(denominator)),
        }
    }

    /// Each operator over the denominator of the operand that it stands for.
    pub(crate) fn as_typed(&self, nearby: &[exact::Operator]) -> Vec<String> {
        nearby
            .iter()
            .enumerate()
            .map(|(index, own)| self.fraction(own, &self.denominator(index)))
            .collect()
    }

    /// What multiplies the divisor to give each operand, with its denominator.
    pub(crate) fn cofactors(&self, cofactors: &[exact::Cofactor]) -> Vec<String> {
        let written = |(index, own): (usize, &exact::Cofactor)| {
            self.fraction(&own.numerator, &(&own.denominator * &self.denominator(index)))
        };
        cofactors.iter().enumerate().map(written).collect()
    }

    /// What multiplies the operand at `index`, from what multiplies it without its denominator.
    pub(crate) fn multiplier(&self, index: usize, multiplier: &exact::Operator) -> exact::Operator {
        multiplier.times(&self.denominator(index), self.printer.task.algebra)
    }

    pub(crate) fn denominator(&self, index: usize) -> exact::Operator {
        self.printer.task.operands[index].denominator.clone().unwrap_or_else(exact::Operator::one)
    }
}
