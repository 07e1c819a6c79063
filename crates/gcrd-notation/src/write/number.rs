//! Numbers to text. A double has the fewest digits that read back to it.

use dashu_base::Abs;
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

    /// The form in JSON.
    pub(crate) fn signed(&self) -> String {
        let text = format!("{}{}", if self.is_negative { "-" } else { "" }, self.magnitude);
        if text.contains('/') { format!("\"{text}\"") } else { text }
    }
}

pub(crate) fn float(number: f64, notation: Notation) -> Number {
    let (magnitude, scientific) = (number.abs(), format!("{:e}", number.abs()));
    if notation == Notation::Sage
        && let Ok(fraction) = RBig::from_str_expanded(&format!("{number:e}"), 10)
    {
        return exact(&fraction, notation);
    }
    let outside = magnitude != 0.0 && !PLAIN.contains(&magnitude);
    let magnitude = match (scientific.split_once('e').filter(|_| outside), notation) {
        (None, _) => magnitude.to_string(),
        (Some((mantissa, exponent)), Notation::Mathematica) => format!("{mantissa}*^{exponent}"),
        (Some((mantissa, exponent)), Notation::Latex) => {
            format!(r"{mantissa} \cdot 10^{{{exponent}}}")
        }
        _ => scientific,
    };
    Number { is_negative: number < 0.0, magnitude }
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
