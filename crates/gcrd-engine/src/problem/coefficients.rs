//! Real inputs as one list of coefficients, for a proof that must account for every rounding.

use gcrd_exact::long::times_power_of_two;
use gcrd_ore::Operator;

use super::Problem;
use super::balanced::Balanced;
use super::binary::weight;

/// The coefficient of tʲDⁱ in one operand as the user gave it, in balanced coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Coefficient {
    /// The operand, i and j.
    pub place: (usize, usize, usize),
    /// The double of the typed number.
    pub value: f64,
    /// The typed number less `value`.
    pub remainder: f64,
    /// A bound on the error in `value` + `remainder`.
    pub error: f64,
    /// How far the coefficient moves for a distance of 1, in balanced units.
    pub uncertainty: f64,
    /// The coefficient at this place in the nearby operator.
    pub nearby: f64,
}

impl Balanced {
    /// Every coefficient of the operands' shapes, row after row. The `problem` is the one that was balanced.
    pub fn coefficients(&self, problem: &Problem, nearby: &[Operator]) -> Vec<Coefficient> {
        let mut coefficients = Vec::new();
        for (index, (operand, input)) in self.operands.iter().zip(&problem.inputs).enumerate() {
            let width = operand.shape.degree + 1;
            for (i, j) in (0..operand.shape.dimension()).map(|at| (at / width, at % width)) {
                let scaled = |number: f64| {
                    times_power_of_two(number, weight(i, j) * self.t_exponent - operand.exponent)
                };
                let lost = input.remainder().map_or(0.0, |lost| lost.coefficient(i, j).re);
                let uncertainty = operand.uncertainty.at(i, j);
                // The remainder is good to two units in its last place, also if it is subnormal. A coefficient that is
                // held fixed counts as its double elsewhere, so its error covers both that and the typed number.
                let last_place = lost.abs().next_up() - lost.abs();
                let held = if uncertainty == 0.0 { lost.abs() } else { 0.0 };
                coefficients.push(Coefficient {
                    place: (index, i, j),
                    value: operand.given.coefficient(i, j).re,
                    remainder: scaled(lost),
                    error: scaled(held + 2.0 * last_place),
                    uncertainty,
                    nearby: scaled(nearby[index].coefficient(i, j)),
                });
            }
        }
        coefficients
    }
}
