use std::fmt;

use crate::{Complex64, ComplexOperator, Operator, Recurrence};

/// A flat sum of terms in `t` and `D`, highest first. A precision, as in `{:.3}`, is the number of
/// decimals of each coefficient.
impl fmt::Display for Operator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        ComplexOperator::from(self.clone()).write(out, ["t", "D"])
    }
}

/// A flat sum of terms in `n` and `Sn`, highest first.
impl fmt::Display for Recurrence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        ComplexOperator::from(self.table().clone()).write(out, ["n", "Sn"])
    }
}

/// As for an [`Operator`], with `I` for the imaginary unit.
impl fmt::Display for ComplexOperator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, ["t", "D"])
    }
}

impl ComplexOperator {
    fn write(&self, out: &mut fmt::Formatter<'_>, [variable, generator]: [&str; 2]) -> fmt::Result {
        if self.is_zero() {
            return out.write_str("0");
        }
        for (position, (i, j, c)) in self.terms().rev().enumerate() {
            let signs = if position == 0 { ["", "-"] } else { [" + ", " - "] };
            let (is_negative, magnitude) = signed(c, out.precision());
            let is_unit = c.re.abs() == 1.0 && c.im == 0.0;
            let mut factors = Vec::from_iter((!is_unit || i + j == 0).then_some(magnitude));
            for (symbol, power) in [(variable, j), (generator, i)] {
                match power {
                    0 => {}
                    1 => factors.push(symbol.to_owned()),
                    _ => factors.push(format!("{symbol}^{power}")),
                }
            }
            write!(out, "{}{}", signs[usize::from(is_negative)], factors.join("*"))?;
        }
        Ok(())
    }
}

/// Whether a coefficient is written after a minus sign, and its text without that sign.
fn signed(c: Complex64, decimals: Option<usize>) -> (bool, String) {
    let magnitude = |x: f64| match decimals {
        Some(decimals) => format!("{:.decimals$}", x.abs()),
        None => format!("{:?}", x.abs()).trim_end_matches(".0").to_owned(),
    };
    let sign = |x: f64, plus| if x < 0.0 { "-" } else { plus };
    match (c.re, c.im) {
        (re, 0.0) => (re < 0.0, magnitude(re)),
        (0.0, im) => (im < 0.0, format!("{}*I", magnitude(im))),
        (re, im) => (
            false,
            format!("({}{} {} {}*I)", sign(re, ""), magnitude(re), sign(im, "+"), magnitude(im)),
        ),
    }
}
