//! Numbers to text. A double has the fewest digits that read back to it.

use dashu_base::{Abs, EstimatedLog2};
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::notation::Notation;

/// Doubles in this range are written without an exponent.
const PLAIN: std::ops::Range<f64> = 1e-5..1e16;

pub(crate) struct Number {
    pub(crate) is_negative: bool,
    pub(crate) magnitude: String,
}

impl Number {
    pub(crate) fn is_zero(&self) -> bool {
        self.magnitude == "0"
    }

    pub(crate) fn signed(&self) -> String {
        format!("{}{}", if self.is_negative { "-" } else { "" }, self.magnitude)
    }

    pub(crate) fn in_json(&self) -> String {
        let text = self.signed();
        if text.contains('/') { format!("\"{text}\"") } else { text }
    }
}

pub(crate) fn float(number: f64, notation: Notation) -> Number {
    if notation == Notation::Sage
        && let Ok(fraction) = RBig::from_str_expanded(&format!("{number:e}"), 10)
    {
        return exact(&fraction, notation);
    }
    let (magnitude, written) = (number.abs(), format!("{:e}", number.abs()));
    let magnitude = match written.split_once('e') {
        Some((mantissa, exponent)) if magnitude != 0.0 && !PLAIN.contains(&magnitude) => {
            scientific(mantissa, exponent, notation)
        }
        _ => magnitude.to_string(),
    };
    Number { is_negative: number < 0.0, magnitude }
}

/// A fraction as a decimal of at most `most_digits`; without them, only if it is one exactly.
pub(crate) fn decimal(number: &RBig, most_digits: Option<u32>, notation: Notation) -> Number {
    let digits = match most_digits {
        _ if number.is_zero() => None,
        Some(most) => Some(rounded_digits(number, most)),
        None => all_digits(number),
    };
    let Some((digits, places)) = digits else { return exact(number, notation) };
    let (whole, digits) = (digits.len() as isize - places, digits.trim_end_matches('0'));
    let pointed = |count: usize| match digits.split_at_checked(count) {
        Some((before, after)) if !after.is_empty() => format!("{before}.{after}"),
        _ => format!("{digits:0<count$}"),
    };
    let magnitude = match whole {
        -4..=0 => format!("0.{}{digits}", "0".repeat(whole.unsigned_abs())),
        1.. if whole <= 16.max(digits.len() as isize) => pointed(whole as usize),
        _ => scientific(&pointed(1), &(whole - 1).to_string(), notation),
    };
    Number { is_negative: *number < RBig::ZERO, magnitude }
}

/// The digits of |`number`| and how many of them follow the point, if they end.
fn all_digits(number: &RBig) -> Option<(String, isize)> {
    let twos = number.denominator().trailing_zeros()?;
    let odd = number.denominator() >> twos;
    let fives = (odd.log2_est() / 5_f32.log2()).round() as usize;
    let (five, places) = (UBig::from(5_u8), twos.max(fives));
    (five.pow(fives) == odd).then(|| {
        let digits = (number.numerator().abs() << (places - twos)) * five.pow(places - fives);
        (digits.to_string(), places as isize)
    })
}

/// The first `count` significant digits of |`number`|, rounded, and how many places follow the point.
fn rounded_digits(number: &RBig, count: u32) -> (String, isize) {
    let at = |places: isize| {
        let power = RBig::from(UBig::from(10_u8).pow(places.unsigned_abs()));
        let scaled = if places < 0 { number / power } else { number * power };
        (scaled.round().abs().to_string(), places)
    };
    let decade = (number.log2_est() * std::f32::consts::LOG10_2) as isize;
    let (digits, places) = at(count as isize + 2 - decade);
    at(places - (digits.len() as isize - count.max(1) as isize))
}

fn scientific(mantissa: &str, exponent: &str, notation: Notation) -> String {
    match notation {
        Notation::Mathematica => format!("{mantissa}*^{exponent}"),
        Notation::Latex => format!(r"{mantissa} \cdot 10^{{{exponent}}}"),
        _ => format!("{mantissa}e{exponent}"),
    }
}

pub(crate) fn exact(number: &RBig, notation: Notation) -> Number {
    let (above, below) = (number.numerator().abs(), number.denominator());
    let magnitude = match notation {
        _ if below.is_one() => above.to_string(),
        // In Python, 1/3 is a float.
        Notation::SymPy => format!("Rational({above}, {below})"),
        Notation::Latex => format!(r"\frac{{{above}}}{{{below}}}"),
        _ => format!("{above}/{below}"),
    };
    Number { is_negative: *number < RBig::ZERO, magnitude }
}
