//! The one place where a factor becomes an answer with the status `Found`.

use gcrd_ore::Operator;

use super::rule::{self, Leeway, Verdict};
use crate::engine::problem::{Problem, Ring};
use crate::{Answer, Cofactor, Norm, Status};

/// The identities denominatorₖ·nearbyₖ = numeratorₖ·divisor, or their mirror images for a left problem.
pub(crate) struct Certificate {
    pub(crate) divisor: Operator,
    pub(crate) nearby: Vec<Operator>,
    pub(crate) cofactors: Vec<Cofactor>,
}

impl Certificate {
    /// The answer, if `nearby` lies within the problem's tolerance and each identity meets the
    /// [`rule`] for this `radius`, or else for the distance.
    pub(crate) fn check(self, problem: &Problem, radius: Option<f64>) -> Option<Answer> {
        let distance = problem.distance(&self.nearby);
        if !problem.admits(distance) {
            return None;
        }
        let Verdict { residual, holds } =
            self.verdict(problem.ring, problem.norm, radius.unwrap_or(distance));
        let answer = self.into_answer(problem.norm, problem.tolerance());
        holds.then_some(Answer { distance, residual, ..answer })
    }

    /// The answer for identities that were proved exactly, and then rounded. `None` if their
    /// products overflow.
    pub(crate) fn of_exact_result(self, ring: Ring) -> Option<Answer> {
        let Verdict { residual, .. } = self.verdict(ring, Norm::Coefficientwise, 0.0);
        let answer = self.into_answer(Norm::Coefficientwise, Some(0.0));
        residual.is_finite().then_some(Answer { residual, ..answer })
    }

    /// The answer that the one operator of `problem` divides itself.
    pub(crate) fn of_single(problem: &Problem) -> Answer {
        let (nearby, one) = (vec![problem.inputs[0].doubles.clone()], Operator::one());
        let (distance, cofactors) =
            (problem.distance(&nearby), vec![Cofactor::new(&one, &one.leading())]);
        let certificate = Self { divisor: nearby[0].clone(), nearby, cofactors };
        Answer { distance, ..certificate.into_answer(problem.norm, problem.tolerance()) }
    }

    fn verdict(&self, ring: Ring, norm: Norm, radius: f64) -> Verdict {
        let verdict = |(cofactor, multiple): (&Cofactor, &Operator)| {
            let denominator = Operator::from(&cofactor.denominator);
            rule::check(
                ring.algebra,
                ring.arrange(&denominator, multiple),
                &[ring.arrange(&cofactor.numerator, &self.divisor)],
                Leeway::new(norm, radius, &denominator, multiple),
            )
        };
        Verdict::of_all(self.cofactors.iter().zip(&self.nearby).map(verdict))
    }

    fn into_answer(self, norm: Norm, tolerance: Option<f64>) -> Answer {
        let Self { divisor: gcrd, nearby, cofactors } = self;
        Answer {
            status: Status::Found,
            gcrd,
            nearby,
            cofactors,
            ..Answer::trivial(&[], norm, tolerance)
        }
    }
}
