use gcrd_ore::Operator;
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Shape;

use crate::Norm;

/// Rounds operators for people to read: to the digits that a distance leaves meaningful, and
/// without dust. The rounded operators no longer satisfy a certificate.
#[derive(Clone, Debug)]
pub struct Tidy {
    /// `None` where errors are relative to the whole operator.
    radii: Option<Radii>,
    digits: i32,
}

impl Tidy {
    /// For results that were computed from `inputs`, at this distance from them.
    pub fn new(inputs: &[Operator], norm: Norm, distance: f64) -> Self {
        let largest = inputs.iter().map(Operator::norm).fold(0.0, f64::max);
        let relative = if norm == Norm::Absolute { distance / largest } else { distance };
        let radii = (!matches!(norm, Norm::Relative | Norm::Absolute)).then(|| Radii::of(inputs));
        Self { radii, digits: (4.0 - relative.log10().ceil()).clamp(7.0, 13.0) as i32 }
    }

    /// The rounded operator. Integers are kept whole.
    pub fn round(&self, operator: &Operator) -> Operator {
        let largest = operator.terms().fold(0.0, |most, term| term.2.abs().max(most));
        let envelope =
            self.radii.as_ref().map(|radii| radii.envelope(operator, Shape::of(operator)));
        operator.map(|i, j, c| {
            let size = envelope
                .as_ref()
                .map_or(largest, |envelope| envelope.coefficient(i, j).min(f64::MAX));
            let kept =
                self.digits - (size.log10().floor() - c.abs().log10().floor()).max(0.0) as i32;
            match usize::try_from(kept - 1) {
                _ if c.fract() == 0.0 && c.abs() < 1e15 => c,
                Ok(decimals) => format!("{c:.decimals$e}")
                    .parse()
                    .ok()
                    .filter(|x: &f64| x.is_finite())
                    .unwrap_or(c),
                Err(_) => 0.0,
            }
        })
    }
}
