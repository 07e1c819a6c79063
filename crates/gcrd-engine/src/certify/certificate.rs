//! The one place where a factor becomes an answer with the status `Found`.
//!
//! The check recomputes the distance ‖y‖ from the typed inputs, and holds each q·f = u·h to the [`rule`]. Only the
//! numbers of the answer enter, so no fault in the search can make a claim false.

use gcrd_ore::ComplexOperator;

use super::rule::{self, Leeway, Verdict};
use crate::factored::{Factored, Multiple};
use crate::problem::{Problem, Ring};
use crate::{Answer, Cofactor, ComplexAnswer, Norm, Status};

impl Factored<ComplexOperator> {
    /// The answer, if `nearby` lies within the problem's tolerance and each identity meets the [rule](rule::check)
    /// for this `radius`, or else for the distance.
    pub fn check(self, problem: &Problem, radius: Option<f64>) -> Option<ComplexAnswer> {
        let distance = problem.complex_distance(self.nearby());
        if !problem.admits(distance) {
            return None;
        }
        let Verdict { residual, holds } =
            self.verdict(problem.ring, problem.norm, radius.unwrap_or(distance));
        let answer = self.into_answer(problem.norm, problem.tolerance());
        holds.then_some(Answer { distance, residual, ..answer })
    }

    /// The identities with coefficients of u·h in place of those of the nearby operators, where the denominator is 1
    /// and the two differ by no more than this `share` of the uncertainty. Where data are noise around a zero, f + Δf
    /// cancels, and its rounding alone exceeds what the rule allows so small a coefficient.
    pub fn with_products_for_nearby(mut self, problem: &Problem, share: f64) -> Self {
        for (multiple, input) in self.multiples.iter_mut().zip(&problem.inputs) {
            let Some(uncertainties) =
                input.uncertainties().filter(|_| multiple.denominator.degree() == 0)
            else {
                continue;
            };
            let (product, shape) =
                (problem.ring.multiply(&multiple.numerator, &self.divisor), input.shape());
            multiple.nearby = ComplexOperator::from_fn(shape.order, shape.degree, |i, j| {
                let (of_product, of_sum) =
                    (product.coefficient(i, j), multiple.nearby.coefficient(i, j));
                let is_close =
                    (of_product - of_sum).norm() <= share * uncertainties.coefficient(i, j);
                if is_close { of_product } else { of_sum }
            });
        }
        self
    }

    /// The answer for identities that were proved exactly, and then rounded. `None` if their
    /// products overflow.
    pub fn of_exact_result(self, ring: Ring) -> Option<ComplexAnswer> {
        let Verdict { residual, .. } = self.verdict(ring, Norm::Coefficientwise, 0.0);
        let answer = self.into_answer(Norm::Coefficientwise, Some(0.0));
        residual.is_finite().then_some(Answer { residual, ..answer })
    }

    fn verdict(&self, ring: Ring, norm: Norm, radius: f64) -> Verdict {
        let verdict = |Multiple { nearby, numerator, denominator }: &Multiple<ComplexOperator>| {
            let (left, right) =
                (ring.arrange(denominator, nearby), ring.arrange(numerator, &self.divisor));
            let leeway = Leeway::new(norm, radius, denominator, nearby);
            rule::check(ring.algebra, left, &[right], leeway)
        };
        Verdict::of_all(self.multiples.iter().map(verdict))
    }

    fn into_answer(self, norm: Norm, tolerance: Option<f64>) -> ComplexAnswer {
        let parts = |Multiple { nearby, numerator, denominator }| {
            (nearby, Cofactor { numerator, denominator })
        };
        let (nearby, cofactors) = self.multiples.into_iter().map(parts).unzip();
        let trivial = ComplexAnswer::trivial(&[], norm, tolerance);
        Answer { status: Status::Found, gcrd: self.divisor, nearby, cofactors, ..trivial }
    }
}

/// The forms of the methods above for real operators.
impl Factored {
    /// The answer, if it lies within the tolerance and meets the rule.
    pub fn check(self, problem: &Problem, radius: Option<f64>) -> Option<Answer> {
        self.into_complex().check(problem, radius).map(ComplexAnswer::into_real)
    }

    /// The identities with coefficients of u·h in place of those of the nearby operators that nearly equal them.
    pub fn with_products_for_nearby(self, problem: &Problem, share: f64) -> Self {
        self.into_complex()
            .with_products_for_nearby(problem, share)
            .converted(ComplexOperator::into_re)
    }

    /// The answer for identities that were proved exactly, and then rounded.
    pub fn of_exact_result(self, ring: Ring) -> Option<Answer> {
        self.into_complex().of_exact_result(ring).map(ComplexAnswer::into_real)
    }

    /// The answer of the paper's method, which claims nothing. Its residual is the one that it really has.
    pub fn estimate(self, problem: &Problem) -> Answer {
        let answer = self.into_answer(problem.norm, problem.tolerance());
        let parts = answer.cofactors.iter().zip(&answer.nearby);
        let residuals = parts.map(|(cofactor, nearby)| cofactor.residual(nearby, &answer.gcrd));
        // The minimum with a number replaces NaN too.
        let residual = residuals.map(|residual| residual.min(f64::MAX)).fold(0.0, f64::max);
        Answer { status: Status::Estimated, residual, ..answer }
    }

    pub(crate) fn into_answer(self, norm: Norm, tolerance: Option<f64>) -> Answer {
        self.into_complex().into_answer(norm, tolerance).into_real()
    }

    fn into_complex(self) -> Factored<ComplexOperator> {
        self.converted(ComplexOperator::from)
    }
}
