//! Exact results as doubles: each operator is scaled exactly, and then rounded once.

use dashu_base::BitTest;
use gcrd_engine::rule::{Leeway, Product, Verdict};
use gcrd_engine::{Factored, Multiple, Ring, Side, appraised, new, rule};
use gcrd_exact::long::scaled_floats;
use gcrd_exact::{self as exact, CommonDivisor, Integer, Rational};
use gcrd_ore::{Algebra, Operator};

use crate::{Answer, Cofactor, Norm, Note, Options, Proof};

/// Rounds the parts of one result, and remembers what they were multiplied by. Each method gives
/// `None` if no multiple of some part fits double precision.
pub(crate) struct Rounder {
    pub(crate) algebra: Algebra,
    /// The factor of each input, once they are rounded; until then, 1.
    inputs: Vec<Rational>,
    pub(crate) divisor: Option<Rational>,
    has_rescaled: bool,
    recognize: bool,
    nearest: bool,
    explain: bool,
    proof: Proof,
}

impl Rounder {
    pub(crate) fn new(options: &Options) -> Self {
        let Options { recognize, nearest, explain, proof, .. } = *options;
        let (algebra, inputs) = (options.algebra(), Vec::new());
        Self {
            algebra,
            recognize,
            nearest,
            explain,
            proof,
            inputs,
            divisor: None,
            has_rescaled: false,
        }
    }

    pub(crate) fn notes(&self) -> Vec<Note> {
        self.has_rescaled.then_some(Note::Rescaled).into_iter().collect()
    }

    pub(crate) fn answer(
        &mut self,
        operators: &[exact::Operator],
        found: &CommonDivisor,
        side: Side,
    ) -> Option<Answer> {
        let mut answer = self.identities(operators, found, side)?;
        answer.recognized = self.recognize.then(|| found.divisor.clone());
        answer.precise = (self.proof == Proof::Precise && answer.order() > 0).then(|| {
            let long = Factored::of_exact(found, operators.to_vec());
            long.precise(long.to_common_divisor(), 0.0, None)
        });
        answer.lower_bound = (self.nearest && answer.order() > 0).then_some(0.0);
        answer.steps = self.explain.then(Vec::new);
        let options = self.exact_options();
        let most_order = answer.nearby.iter().map(Operator::order).min().unwrap_or(0);
        answer.next_order_bound = (answer.order() < most_order).then_some(0.0);
        Some(match options.pose_tuple(&options.inputs(&answer.nearby)) {
            Ok(problem) => appraised(&problem.on(side), answer),
            Err(_) => answer,
        })
    }

    /// The options under which the bound and the condition of a rounded result are computed.
    pub(crate) fn exact_options(&self) -> Options {
        Options::new()
            .with_norm(Norm::Coefficientwise)
            .with_tolerance(0.0)
            .with_algebra(self.algebra)
    }

    fn identities(
        &mut self,
        operators: &[exact::Operator],
        found: &CommonDivisor,
        side: Side,
    ) -> Option<Answer> {
        let fitted = operators.iter().map(|operator| self.fit(operator, Rational::ONE));
        let nearby: Vec<Operator>;
        (nearby, self.inputs) = fitted.collect::<Option<_>>()?;
        let mut answer = if found.divisor.order() == 0 {
            new::coprime(&nearby)
        } else {
            let (divisor, factor) =
                self.fit(&found.divisor, Rational::ONE / found.divisor.leading_coefficient())?;
            let multiple = |((nearby, cofactor), of_input): ((Operator, _), &Rational)| {
                let Cofactor { numerator, denominator, .. } =
                    rounded_cofactor(cofactor, of_input / &factor)?;
                Some(Multiple { nearby, numerator, denominator: (&denominator).into() })
            };
            let parts = nearby.into_iter().zip(&found.cofactors).zip(&self.inputs);
            let multiples = parts.map(multiple).collect::<Option<_>>()?;
            self.divisor = Some(factor);
            Factored { divisor, multiples }.of_exact_result(Ring::real(self.algebra, side))?
        };
        answer.notes = self.notes();
        Some(answer)
    }

    pub(crate) fn input(&self, index: usize) -> &Rational {
        self.inputs.get(index).unwrap_or(const { &Rational::ONE })
    }

    /// `operator` times the `usual` factor if that fits, or else times a power of two; and the factor.
    pub(crate) fn fit(
        &mut self,
        operator: &exact::Operator,
        usual: Rational,
    ) -> Option<(Operator, Rational)> {
        self.fit_parts([operator], usual).map(|([rounded], factor)| (rounded, factor))
    }

    /// [`Rounder::fit`] with one factor for all `parts`.
    pub(crate) fn fit_parts<const COUNT: usize>(
        &mut self,
        parts: [&exact::Operator; COUNT],
        usual: Rational,
    ) -> Option<([Operator; COUNT], Rational)> {
        let scaled = |factor: &Rational| {
            let each = parts.iter().map(|part| scaled_floats(part, factor).filter(has_all_digits));
            each.collect::<Option<Vec<_>>>()?.try_into().ok()
        };
        if let Some(rounded) = scaled(&usual) {
            return Some((rounded, usual));
        }
        let exponent =
            |c: &Rational| c.numerator().bit_len() as isize - c.denominator().bit_len() as isize;
        let exponents = || parts.iter().flat_map(|part| part.terms()).map(|(_, _, c)| exponent(c));
        let middle = exponents().min()?.midpoint(exponents().max()?);
        let power = Rational::from(Integer::ONE << middle.unsigned_abs());
        let factor = if middle > 0 { Rational::ONE / power } else { power };
        self.has_rescaled = true;
        Some((scaled(&factor)?, factor))
    }
}

fn has_all_digits(operator: &Operator) -> bool {
    operator.terms().all(|term| term.2.is_normal())
}

/// The fraction times `factor`, with a monic denominator.
pub(crate) fn rounded_cofactor(cofactor: &exact::Cofactor, factor: Rational) -> Option<Cofactor> {
    let monic = Rational::ONE / cofactor.denominator.leading_coefficient();
    let numerator = scaled_floats(&cofactor.numerator, &(factor * &monic))?;
    Some(new::cofactor(numerator, scaled_floats(&cofactor.denominator, &monic)?.leading()))
}

pub(crate) fn check(algebra: Algebra, left: Product<'_>, right: &[Product<'_>]) -> Verdict {
    rule::check(algebra, left, right, Leeway::Relative(0.0))
}

pub(crate) fn finite(verdict: Verdict) -> Option<Verdict> {
    verdict.residual.is_finite().then_some(verdict)
}
