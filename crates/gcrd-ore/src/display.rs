use std::fmt;

use crate::Operator;

/// A flat sum of terms in `t` and `D`, highest first. A precision, as in `{:.3}`, is the number of
/// decimals of each coefficient.
impl fmt::Display for Operator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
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
            for (symbol, power) in [("t", j), ("D", i)] {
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
