//! The one place where long numbers become an answer.

use std::convert::Infallible;

use gcrd_exact::long::{self, nearest_floats};
use gcrd_exact::{self as exact, CommonDivisor, Rational};
use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;

use super::aim::Aim;
use crate::engine::certify::certificate::Certificate;
use crate::engine::certify::rule::{self, Leeway, Verdict};
use crate::engine::problem::{Input, Problem};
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
        let Ok(spelled) = Self::of_doubles(answer, |own| Ok::<_, Infallible>(long::spelled(own)));
        spelled
    }

    /// The doubles of `answer`, each operator as the fractions that `convert` makes of it.
    pub(crate) fn of_doubles<E>(
        answer: &Answer,
        convert: impl Fn(&Operator) -> Result<exact::Operator, E>,
    ) -> Result<Self, E> {
        let cofactor = |own: &Cofactor| {
            Ok(exact::Cofactor::new(convert(&own.numerator)?, convert(&(&own.denominator).into())?))
        };
        Ok(Self {
            divisor: convert(&answer.gcrd)?,
            nearby: answer.nearby.iter().map(&convert).collect::<Result<_, E>>()?,
            cofactors: answer.cofactors.iter().map(cofactor).collect::<Result<_, E>>()?,
        })
    }

    /// The exact result for `nearby`, with a 1 at the top of the divisor and of each denominator.
    pub(crate) fn of_exact(found: &CommonDivisor, nearby: Vec<exact::Operator>) -> Self {
        let unit = found.divisor.leading_coefficient();
        let cofactors = found.cofactors.iter().map(|own| long::monic(own, unit)).collect();
        Self { divisor: found.divisor.scaled(&(Rational::ONE / unit)), nearby, cofactors }
    }

    /// The answer, with its doubles rounded from these numbers, if `nearby` keeps to the support and
    /// the tolerance, and each identity meets the rule at the accuracy of `aim`.
    pub(crate) fn check(self, problem: &Problem, aim: Aim) -> Option<Answer> {
        let length = |(nearby, input): (&exact::Operator, &Input)| {
            input.uncertainty.length_of_long(&(nearby - &input.numbers()))
        };
        let distance = euclidean_norm(self.nearby.iter().zip(&problem.inputs).map(length));
        if !problem.admits(distance) {
            return None;
        }
        let (ring, rounded) = (problem.ring, self.rounded());
        // `divide` has no bound on its distance, and says so by the largest tolerance.
        let radius = problem.tolerance().filter(|&own| own < f64::MAX).unwrap_or(distance);
        let verdict = |index: usize| {
            let (own, denominator) =
                (&self.cofactors[index], &rounded.cofactors[index].denominator);
            rule::check_long(
                ring.algebra,
                ring.arrange(&own.denominator, &self.nearby[index]),
                &[ring.arrange(&own.numerator, &self.divisor)],
                Leeway::new(problem.norm, radius, &denominator.into(), &rounded.nearby[index]),
                aim.accuracy,
            )
        };
        let Verdict { residual, holds } = Verdict::of_all((0..self.nearby.len()).map(verdict));
        let is_proper = self.cofactors.iter().all(|own| !own.numerator.is_zero())
            && rounded.divisor.order() == self.divisor.order();
        let answer = rounded.of_exact_result(ring).filter(|_| holds && is_proper)?;
        let (norm, tolerance) = (problem.norm, problem.tolerance());
        let precise = Some(self.into_precise(residual, aim.digits()));
        Some(Answer { distance, norm, tolerance, precise, ..answer })
    }

    /// For identities that were checked, with this `residual`.
    pub(crate) fn into_precise(self, residual: f64, digits: Option<u32>) -> Precise {
        let result = CommonDivisor::new(self.divisor, self.cofactors);
        Precise { result, nearby: self.nearby, is_exact: residual == 0.0, residual, digits }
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
