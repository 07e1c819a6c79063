//! One number: an integer, a fraction or a decimal, in the spelling of any system.

use gcrd_exact::Rational;
use winnow::ascii::{digit0, digit1, space0};
use winnow::combinator::{alt, delimited, opt, preceded, separated_pair};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{one_of, take_while};

use crate::ErrorKind::{Limit, OutsideDomain};
use crate::error::Fault;
use crate::evaluate::numbers::{mantissa, power_of_ten};
use crate::limits::MOST_NUMBER_DIGITS;

type Parsed<T> = Result<T, EmptyError>;

#[derive(Clone, Debug)]
pub(super) struct Number {
    pub(super) value: Rational,
    pub(super) is_decimal: bool,
    /// The number of significant digits as typed, and the power of ten of the last; `None` for a fraction.
    pub(super) digits: Option<(usize, i32)>,
}

enum Spelling<'a> {
    Fraction(&'a str, &'a str),
    Decimal { whole: &'a str, places: Option<&'a str>, exponent: Option<&'a str> },
}

/// The number that `input` begins with, if any. `at` is the offset of `input` in the text.
pub(super) fn read(input: &mut &str, at: usize) -> Result<Option<Number>, Fault> {
    let Ok(Some((is_negative, spelling))) = opt((sign, alt((fraction, decimal)))).parse_next(input)
    else {
        return Ok(None);
    };
    let mut number = match spelling {
        Spelling::Fraction(above, below) => {
            let (above, below) = (mantissa(&unbroken(above), at)?, mantissa(&unbroken(below), at)?);
            if below.is_zero() {
                return Err(OutsideDomain.at(at, "this term divides by zero"));
            }
            let value = Rational::from_parts_signed(above, below);
            Number { value, is_decimal: false, digits: None }
        }
        Spelling::Decimal { whole, places, exponent } => {
            let is_decimal = places.is_some() || exponent.is_some();
            let all = unbroken(whole) + places.unwrap_or_default();
            let power = exponent.map_or(Some(0), |text| text.replace('−', "-").parse::<i32>().ok());
            let power = power.filter(|power| power.unsigned_abs() as usize <= MOST_NUMBER_DIGITS);
            let power = power.ok_or_else(|| {
                Limit.at(at, format!("this exponent is above the limit of {MOST_NUMBER_DIGITS}"))
            })?;
            let mantissa = mantissa(&all, at)?;
            let last = power - places.map_or(0, str::len) as i32;
            let value = if last == 0 { mantissa.into() } else { power_of_ten(last) * mantissa };
            Number { value, is_decimal, digits: Some((all.trim_start_matches('0').len(), last)) }
        }
    };
    if is_negative {
        number.value = -number.value;
    }
    Ok(Some(number))
}

/// The digits without the line breaks that [`digits`] allows.
fn unbroken(digits: &str) -> String {
    digits.replace(['\\', '\n', '\r'], "")
}

fn sign(input: &mut &str) -> Parsed<bool> {
    opt(one_of(['+', '-', '−'])).map(|sign| sign.is_some_and(|sign| sign != '+')).parse_next(input)
}

/// Digits, which Maple and GAP break by a backslash at the end of a line.
fn digits<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let start = *input;
    digit1.parse_next(input)?;
    while opt((alt(("\\\n", "\\\r\n")), digit1)).parse_next(input)?.is_some() {}
    Ok(&start[..start.len() - input.len()])
}

fn fraction<'a>(input: &mut &'a str) -> Parsed<Spelling<'a>> {
    let signed = || (opt('-'), digits).take();
    let slashed = separated_pair(digits, (space0, alt(("//", "/")), space0), digits);
    let name = alt(("Fraction(", "Rational(", "mpq("));
    let called = delimited(name, separated_pair(signed(), (',', space0), digits), ')');
    let command = alt((r"\frac{", r"\tfrac{", r"\dfrac{"));
    let latex = delimited(command, separated_pair(signed(), "}{", digits), '}');
    alt((slashed, called, latex))
        .map(|(above, below)| Spelling::Fraction(above, below))
        .parse_next(input)
}

fn decimal<'a>(input: &mut &'a str) -> Parsed<Spelling<'a>> {
    let whole = opt(digits).parse_next(input)?;
    // A point that ends the text is a full stop.
    let is_point = !input.starts_with("..") && input.trim_end() != ".";
    let places = if is_point { opt(preceded('.', digit0)).parse_next(input)? } else { None };
    if whole.is_none() && places.is_none_or(str::is_empty) {
        return Err(EmptyError);
    }
    // Mathematica's mark of precision.
    opt(('`', take_while(0.., ('0'..='9', '.', '`')))).parse_next(input)?;
    let mark = alt(("e", "E", " E", "d", "D", "*^", "*10^"));
    let exponent = opt(preceded(mark, (sign, digit1).take())).parse_next(input)?;
    Ok(Spelling::Decimal { whole: whole.unwrap_or_default(), places, exponent })
}
