use std::fmt;

use crate::{Operator, Recurrence};

/// A flat sum of terms in `t` and `D`, highest first. A precision, as in `{:.3}`, is the number of
/// decimals of each coefficient.
impl fmt::Display for Operator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, ["t", "D"])
    }
}

/// A flat sum of terms in `n` and `Sn`, highest first.
impl fmt::Display for Recurrence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table().write(out, ["n", "Sn"])
    }
}

impl Operator {
    fn write(&self, out: &mut fmt::Formatter<'_>, [variable, generator]: [&str; 2]) -> fmt::Result {
        if self.is_zero() {
            return out.write_str("0");
        }
        for (position, (i, j, c)) in self.terms().rev().enumerate() {
            let signs = if position == 0 { ["", "-"] } else { [" + ", " - "] };
            let mut factors = Vec::new();
            if c.abs() != 1.0 || i + j == 0 {
                factors.push(match out.precision() {
                    Some(decimals) => format!("{:.decimals$}", c.abs()),
                    None => format!("{:?}", c.abs()).trim_end_matches(".0").to_owned(),
                });
            }
            for (symbol, power) in [(variable, j), (generator, i)] {
                match power {
                    0 => {}
                    1 => factors.push(symbol.to_owned()),
                    _ => factors.push(format!("{symbol}^{power}")),
                }
            }
            write!(out, "{}{}", signs[usize::from(c < 0.0)], factors.join("*"))?;
        }
        Ok(())
    }
}
