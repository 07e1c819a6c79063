//! An equation with its initial values, and comments.

use gcrd_exact::InitialValue;
use gcrd_ore::Algebra;

use super::{Notation, Writer};
use crate::words::VALUES_COMMENT;

impl Writer {
    /// An `operator` as this writer gave it [for them](Writer::for_initial_values), with initial values: as its
    /// system takes them. For Sage they stand in a comment, which reads back, and JSON rows have no place for any.
    pub fn initial_value_problem(&self, operator: &str, values: &[InitialValue]) -> String {
        let sign = match self.notation {
            Notation::Mathematica => " ==",
            Notation::SymPy => ":",
            _ => " =",
        };
        let each = values.iter().map(|given| {
            format!("{}{sign} {}", self.place(given), self.exact_number(&given.value))
        });
        let separator = if self.notation == Notation::Latex { r", \quad " } else { ", " };
        let listed = each.collect::<Vec<_>>().join(separator);
        let unknown = self.derivative(0).unwrap_or_default();
        match (self.notation, self.algebra) {
            _ if values.is_empty() => operator.to_owned(),
            (Notation::Json, _) => operator.to_owned(),
            (Notation::SymPy, Algebra::Shift) => {
                format!("rsolve({operator}, {unknown}, {{{listed}}})")
            }
            (Notation::SymPy, _) => format!("dsolve({operator}, {unknown}, ics={{{listed}}})"),
            (Notation::Sage, _) => format!("{operator}\n{VALUES_COMMENT}{listed}"),
            (Notation::Maple, _) => format!("{{{operator}, {listed}}}"),
            (Notation::Mathematica, _) => format!("{{{operator} == 0, {listed}}}"),
            (Notation::Latex, _) => format!(r"{operator}, \quad {listed}"),
            _ => format!("{operator}, {listed}"),
        }
    }

    /// One line of `text` that a reader of this notation skips.
    pub fn comment(&self, text: &str) -> String {
        match self.notation {
            Notation::Mathematica => format!("(* {text} *)"),
            Notation::Latex => format!("% {text}"),
            _ => format!("# {text}"),
        }
    }

    fn place(&self, &InitialValue { derivative, ref point, .. }: &InitialValue) -> String {
        let (y, point) = (self.unknown(), self.exact_number(point));
        match (self.notation, derivative) {
            (Notation::Mathematica, 0..=3) => format!("{y}{}[{point}]", "'".repeat(derivative)),
            (Notation::Mathematica, _) => format!("Derivative[{derivative}][{y}][{point}]"),
            (Notation::SymPy, 1..) => {
                let derivative = self.derivative(derivative).unwrap_or_default();
                format!("Subs({derivative}, {}, {point})", self.name())
            }
            (Notation::Maple, 1) => format!("D({y})({point})"),
            (Notation::Maple, 2..) => format!("(D@@{derivative})({y})({point})"),
            (_, 0..=3) => format!("{y}{}({point})", "'".repeat(derivative)),
            (Notation::Latex, _) => format!("{y}^{{({derivative})}}({point})"),
            _ => format!("{y}^({derivative})({point})"),
        }
    }
}
