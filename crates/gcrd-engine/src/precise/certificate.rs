//! The one place where long numbers become an answer.
//!
//! The distance comes from nearby − typed in fractions, and the error from q·f − u·h in fractions. Both are rounded
//! only after the subtraction, so they keep their digits however small they are.

use gcrd_exact as exact;
use gcrd_exact::long::nearest_floats;
use gcrd_poly::euclidean_norm;

use super::aim::Aim;
use crate::certify::rule::{self, Leeway, Verdict};
use crate::factored::{Factored, Multiple};
use crate::problem::Problem;
use crate::{Answer, Input};

impl Factored<exact::Operator> {
    /// The answer, with its doubles rounded from these numbers, if the nearby operators keep to the support and
    /// the tolerance, and each identity meets the rule at the accuracy of `aim`.
    pub fn check_long(self, problem: &Problem, aim: Aim) -> Option<Answer> {
        let length = |(nearby, input): (&exact::Operator, &Input)| {
            input.uncertainty.length_of_long(&(nearby - &input.numbers()))
        };
        let distance = euclidean_norm(self.nearby().zip(&problem.inputs).map(length));
        if !problem.admits(distance) {
            return None;
        }
        let (ring, rounded) = (problem.ring, self.map(nearest_floats));
        // `divide` has no bound on its distance, and says so by the largest tolerance.
        let radius =
            problem.tolerance().filter(|&tolerance| tolerance < f64::MAX).unwrap_or(distance);
        let verdict = |(long, rounded): (&Multiple<exact::Operator>, &Multiple)| {
            let left = ring.arrange(&long.denominator, &long.nearby);
            let right = ring.arrange(&long.numerator, &self.divisor);
            let leeway = Leeway::new(problem.norm, radius, &rounded.denominator, &rounded.nearby);
            rule::check_long(ring.algebra, left, &[right], leeway, aim.accuracy)
        };
        let Verdict { residual, holds } =
            Verdict::of_all(self.multiples.iter().zip(&rounded.multiples).map(verdict));
        let is_proper = self.multiples.iter().all(|multiple| !multiple.numerator.is_zero())
            && rounded.divisor.order() == self.divisor.order();
        let answer = rounded.of_exact_result(ring).filter(|_| holds && is_proper)?;
        let precise = Some(self.precise(self.to_common_divisor(), residual, aim.digits()));
        let (norm, tolerance) = (problem.norm, problem.tolerance());
        Some(Answer { distance, norm, tolerance, precise, ..answer })
    }
}
