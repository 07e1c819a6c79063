//! The one place where long numbers become an answer.

use gcrd_exact::{self as exact, CommonDivisor};
use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;

use super::aim::Aim;
use crate::engine::certify::certificate::Certificate;
use crate::engine::certify::rule::{self, Leeway, Verdict};
use crate::engine::problem::Problem;
use crate::types::long::{self, nearest_floats};
use crate::{Answer, Cofactor, Precise};

/// A [`Certificate`] in fractions.
#[derive(Clone)]
pub(crate) struct LongCertificate {
    pub(crate) divisor: exact::Operator,
    pub(crate) nearby: Vec<exact::Operator>,
    pub(crate) cofactors: Vec<exact::Cofactor>,
}

impl LongCertificate {
    /// The numbers of `answer`: its long ones, or else the decimals that its doubles print as.
    pub(crate) fn of(answer: &Answer) -> Self {
        if let Some(Precise { result, nearby, .. }) = answer.precise.clone() {
            return Self { divisor: result.divisor, nearby, cofactors: result.cofactors };
        }
        let cofactor = |own: &Cofactor| {
            let denominator = long::spelled(&Operator::from(&own.denominator));
            exact::Cofactor::new(long::spelled(&own.numerator), denominator)
        };
        Self {
            divisor: long::spelled(&answer.gcrd),
            nearby: answer.nearby.iter().map(long::spelled).collect(),
            cofactors: answer.cofactors.iter().map(cofactor).collect(),
        }
    }

    /// The answer, with its doubles rounded from these numbers, if `nearby` keeps to the support and
    /// the tolerance, and each identity meets the rule at the accuracy of `aim`.
    pub(crate) fn check(self, problem: &Problem, aim: Aim) -> Option<Answer> {
        let length = |(index, nearby): (usize, &exact::Operator)| {
            problem.uncertainties[index].length_of_long(&(nearby - &problem.numbers(index)))
        };
        let distance = euclidean_norm(self.nearby.iter().enumerate().map(length));
        if !problem.admits(distance) {
            return None;
        }
        let (ring, rounded) = (problem.ring, self.rounded());
        // `divide` has no bound on its distance, and says so by the largest tolerance.
        let radius = problem.tolerance().filter(|&own| own < f64::MAX).unwrap_or(distance);
        let mut is_exact = true;
        let verdict = |index: usize| {
            let (own, Cofactor { numerator, denominator }) =
                (&self.cofactors[index], &rounded.cofactors[index]);
            let errors = &ring.times(&own.denominator, &self.nearby[index])
                - &ring.times(&own.numerator, &self.divisor);
            is_exact &= errors.is_zero();
            let (denominator, multiple) = (Operator::from(denominator), &rounded.nearby[index]);
            rule::check_long(
                ring.algebra,
                (
                    ring.arrange(&denominator, multiple),
                    &[ring.arrange(numerator, &rounded.divisor)],
                ),
                &errors,
                Leeway::new(problem.norm, radius, &denominator, multiple),
                aim.accuracy,
            )
        };
        let Verdict { residual, holds } = Verdict::of_all((0..self.nearby.len()).map(verdict));
        let is_proper = self.cofactors.iter().all(|own| !own.numerator.is_zero())
            && rounded.divisor.order() == self.divisor.order();
        let answer = rounded.of_exact_result(ring).filter(|_| holds && is_proper)?;
        let Self { divisor, nearby, cofactors } = self;
        let result = CommonDivisor::new(divisor, cofactors);
        Some(Answer {
            distance,
            norm: problem.norm,
            tolerance: problem.tolerance(),
            precise: Some(Precise { result, nearby, is_exact, residual, digits: aim.digits() }),
            ..answer
        })
    }

    fn rounded(&self) -> Certificate {
        let cofactor = |own: &exact::Cofactor| Cofactor {
            numerator: nearest_floats(&own.numerator),
            denominator: nearest_floats(&own.denominator).leading(),
        };
        Certificate {
            divisor: nearest_floats(&self.divisor),
            nearby: self.nearby.iter().map(nearest_floats).collect(),
            cofactors: self.cofactors.iter().map(cofactor).collect(),
        }
    }
}
