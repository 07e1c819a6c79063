use gcrd_ore::{ComplexOperator, Operator, Parts};
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Shape;

use crate::Norm;

/// The significant digits of a term that is as large as its neighbours.
const DIGITS: std::ops::RangeInclusive<f64> = 7.0..=13.0;

/// Digits shown beyond those that the distance leaves certain.
const SHOWN_GUARD_DIGITS: f64 = 4.0;

/// The significant digits of a term however small.
const LEAST_DIGITS: f64 = 2.0;

/// Rounds operators for people to read, to the digits that a distance leaves meaningful. No term is
/// dropped, so the order and the degree stay, and no digit before the point changes. The rounded
/// operators satisfy a certificate to the digits shown.
#[derive(Clone, Debug)]
pub struct Tidy {
    /// Whether errors are relative to the whole operator, so that small terms have fewer digits.
    normwise: bool,
    digits: f64,
}

impl Tidy {
    /// For results that were computed from `inputs`, at this distance from them.
    pub fn new(inputs: &[Operator], norm: Norm, distance: f64) -> Self {
        let largest = inputs.iter().map(Operator::norm).fold(0.0, f64::max);
        let relative = if norm == Norm::Absolute { distance / largest } else { distance };
        Self {
            normwise: matches!(norm, Norm::Relative | Norm::Absolute),
            digits: (SHOWN_GUARD_DIGITS - relative.log10().ceil()).max(*DIGITS.start()),
        }
    }

    /// The rounded operator. Integers are kept whole.
    pub fn round(&self, operator: &Operator) -> Operator {
        self.round_part(operator, operator)
    }

    /// The rounded operator. Both parts of a coefficient end at the same place, and one that lies wholly beyond that
    /// place is dropped.
    pub fn round_complex(&self, operator: &ComplexOperator) -> ComplexOperator {
        let moduli = operator.moduli();
        operator.map_parts(|part| self.round_part(part, &moduli))
    }

    /// One `part` of an operator whose coefficients have the moduli of those of `whole`.
    fn round_part(&self, part: &Operator, whole: &Operator) -> Operator {
        // A small leading coefficient decides the large solutions, so it keeps its digits too.
        let envelope = Radii::between(1.0, 1.0).envelope(whole, Shape::of(whole));
        let decade = |x: f64| x.abs().min(f64::MAX).log10().floor();
        part.map(|i, j, value| {
            let c = whole.coefficient(i, j);
            // The envelope comes from logarithms, and 1 must not pass for 0.999….
            let size = if self.normwise { envelope.coefficient(i, j) * (1.0 + 1e-9) } else { c };
            let lost = if (size / c).abs() < 2.0 { 0.0 } else { decade(size) - decade(c) };
            let kept = (self.digits - lost).clamp(LEAST_DIGITS, *DIGITS.end());
            let decimals =
                (kept - 1.0).max(decade(c) + 1.0).min(16.0) - (decade(c) - decade(value));
            if decimals < 0.0 {
                return 0.0;
            }
            let rounded = format!("{value:.*e}", decimals as usize).parse().ok();
            rounded.filter(|x: &f64| x.is_finite() && value.fract() != 0.0).unwrap_or(value)
        })
    }
}
