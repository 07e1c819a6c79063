//! Exact results as doubles: each operator is scaled exactly, and then rounded once.

use dashu_base::BitTest;
use gcrd_exact::{self as exact, CommonDivisor, CommonMultiple, Integer, Rational};
use gcrd_ore::{Algebra, Operator};

use crate::engine::certify::rule::{self, Leeway, Product, Verdict};
use crate::engine::problem::{Problem, Ring, Side};
use crate::{
    Answer, Bezout, Checked, Cofactor, Lclm, Norm, Note, Options, PolynomialGcd, Primitive, Status,
};

/// Rounds the parts of one result, and remembers what they were multiplied by. Each method gives
/// `None` if no multiple of some part fits double precision.
pub(crate) struct Rounder {
    algebra: Algebra,
    /// The factor of each input, once they are rounded; until then, 1.
    inputs: Vec<Rational>,
    divisor: Option<Rational>,
    has_rescaled: bool,
}

impl Rounder {
    pub(crate) fn new(algebra: Algebra) -> Self {
        Self { algebra, inputs: vec![], divisor: None, has_rescaled: false }
    }

    pub(crate) fn notes(&self) -> Vec<Note> {
        self.has_rescaled.then_some(Note::Rescaled).into_iter().collect()
    }

    pub(crate) fn checked(&mut self, operator: &exact::Operator) -> Option<Checked> {
        Some(Checked { operator: self.fit(operator, Rational::ONE)?.0, residual: 0.0 })
    }

    pub(crate) fn answer(
        &mut self,
        operators: &[exact::Operator],
        found: &CommonDivisor,
        side: Side,
    ) -> Option<Answer> {
        let mut answer = self.identities(operators, found, side)?;
        let options = Options::new()
            .with_norm(Norm::Coefficientwise)
            .with_tolerance(0.0)
            .with_algebra(self.algebra);
        let most_order = answer.nearby.iter().map(Operator::order).min().unwrap_or(0);
        answer.next_order_bound = (answer.order() < most_order).then_some(0.0);
        if let Ok(problem) = Problem::of_tuple(&answer.nearby, &options) {
            crate::engine::appraisal::appraise(&problem.on(side), &mut answer);
        }
        Some(answer)
    }

    pub(crate) fn polynomial_gcd(
        &mut self,
        polynomials: &[exact::Operator],
        found: &CommonDivisor,
    ) -> Option<PolynomialGcd> {
        let mut turned = found.clone();
        let numerators = turned.cofactors.iter_mut().map(|cofactor| &mut cofactor.numerator);
        numerators.chain([&mut turned.divisor]).for_each(|factor| *factor = in_derivation(factor));
        let operators: Vec<_> = polynomials.iter().map(in_derivation).collect();
        self.answer(&operators, &turned, Side::Right).map(PolynomialGcd::of)
    }

    pub(crate) fn primitive(
        &mut self,
        operator: &exact::Operator,
        found: &CommonDivisor,
    ) -> Option<Primitive> {
        let exact::Cofactor { numerator: content, denominator, .. } = &found.cofactors[0];
        let (nearby, factor) = self.fit(operator, Rational::ONE)?;
        let (monic, monic_factor) = self.fit(content, Rational::ONE / top(content))?;
        let primitive =
            found.divisor.scaled(&(factor / monic_factor / top(denominator))).to_floats()?;
        Some(Primitive {
            status: if monic.degree() == 0 { Status::Coprime } else { Status::Found },
            residual: finite(check(
                self.algebra,
                (&Operator::one(), &nearby),
                &[(&monic, &primitive)],
            ))?
            .residual,
            primitive,
            content: monic.leading(),
            nearby,
            distance: 0.0,
            norm: Norm::Coefficientwise,
            tolerance: Some(0.0),
            next_order_bound: None,
            notes: self.notes(),
            steps: None,
        })
    }

    /// `found` is the multiple of `answer.nearby`, up to their rounding.
    pub(crate) fn lclm(&mut self, found: &CommonMultiple, answer: Answer) -> Option<Lclm> {
        let (lclm, factor) = self.fit(&found.multiple, Rational::ONE / top(&found.multiple))?;
        let cofactor = |(index, cofactor)| rounded_cofactor(cofactor, &factor / self.input(index));
        let cofactors: Vec<Cofactor> =
            found.cofactors.iter().enumerate().map(cofactor).collect::<Option<_>>()?;
        let verdicts = cofactors.iter().zip(&answer.nearby).map(|(cofactor, nearby)| {
            check_for(
                self.algebra,
                &answer,
                (&Operator::from(&cofactor.denominator), &lclm),
                &[(&cofactor.numerator, nearby)],
            )
        });
        let verdict = finite(Verdict::of_all(verdicts))?;
        Some(Lclm {
            status: status(&answer, verdict),
            lclm,
            cofactors,
            residual: verdict.residual,
            answer,
        })
    }

    /// The multipliers are those of the pair `answer.nearby`, up to their rounding.
    pub(crate) fn bezout(
        &mut self,
        multipliers: &[exact::Operator],
        scale: &exact::Operator,
        answer: Answer,
    ) -> Option<Bezout> {
        let (monic, factor) = self.fit(scale, Rational::ONE / top(scale))?;
        let factor = factor * self.divisor.clone().unwrap_or(Rational::ONE);
        let rounded =
            |index: usize| multipliers[index].scaled(&(&factor / self.input(index))).to_floats();
        let multipliers = [rounded(0)?, rounded(1)?];
        let terms = [0, 1].map(|index| (&multipliers[index], &answer.nearby[index]));
        let verdict = finite(check_for(self.algebra, &answer, (&monic, &answer.gcrd), &terms))?;
        Some(Bezout {
            status: status(&answer, verdict),
            multipliers,
            scale: monic.leading(),
            residual: verdict.residual,
            answer,
        })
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
        let mut answer = Answer::trivial(&nearby, Norm::Coefficientwise, Some(0.0));
        answer.status = Status::Coprime;
        if found.divisor.order() > 0 {
            let (gcrd, factor) = self.fit(&found.divisor, Rational::ONE / top(&found.divisor))?;
            let cofactor = |(cofactor, own)| rounded_cofactor(cofactor, own / &factor);
            answer.cofactors =
                found.cofactors.iter().zip(&self.inputs).map(cofactor).collect::<Option<_>>()?;
            let verdicts = answer.cofactors.iter().zip(&nearby).map(|(cofactor, multiple)| {
                let denominator = Operator::from(&cofactor.denominator);
                let ring = Ring { algebra: self.algebra, side };
                check(
                    self.algebra,
                    ring.arrange(&denominator, multiple),
                    &[ring.arrange(&cofactor.numerator, &gcrd)],
                )
            });
            answer.residual = finite(Verdict::of_all(verdicts))?.residual;
            (answer.status, answer.gcrd, self.divisor) = (Status::Found, gcrd, Some(factor));
        }
        answer.notes = self.notes();
        Some(answer)
    }

    fn input(&self, index: usize) -> &Rational {
        self.inputs.get(index).unwrap_or(const { &Rational::ONE })
    }

    /// `operator` times the `usual` factor if that fits, or else times a power of two; and the factor.
    fn fit(&mut self, operator: &exact::Operator, usual: Rational) -> Option<(Operator, Rational)> {
        let rounded =
            if usual.is_one() { operator.to_floats() } else { operator.scaled(&usual).to_floats() };
        if let Some(rounded) = rounded.filter(has_all_digits) {
            return Some((rounded, usual));
        }
        let exponents = || {
            let numbers = operator.rows().iter().flatten().filter(|c| !c.is_zero());
            numbers.map(|c| c.numerator().bit_len() as isize - c.denominator().bit_len() as isize)
        };
        let middle = exponents().min()?.midpoint(exponents().max()?);
        let power = Rational::from(Integer::ONE << middle.unsigned_abs());
        let factor = if middle > 0 { Rational::ONE / power } else { power };
        self.has_rescaled = true;
        Some((operator.scaled(&factor).to_floats().filter(has_all_digits)?, factor))
    }
}

fn has_all_digits(operator: &Operator) -> bool {
    operator.terms().all(|term| term.2.is_normal())
}

/// The highest coefficient of the highest row.
fn top(operator: &exact::Operator) -> &Rational {
    operator.rows().last().and_then(|row| row.last()).unwrap_or(const { &Rational::ONE })
}

/// The fraction times `factor`, with a monic denominator.
fn rounded_cofactor(cofactor: &exact::Cofactor, factor: Rational) -> Option<Cofactor> {
    let monic = Rational::ONE / top(&cofactor.denominator);
    Some(Cofactor {
        numerator: cofactor.numerator.scaled(&(factor * &monic)).to_floats()?,
        denominator: cofactor.denominator.scaled(&monic).to_floats()?.leading(),
    })
}

fn in_derivation(polynomial: &exact::Operator) -> exact::Operator {
    exact::Operator::from_rows(polynomial.rows().iter().flatten().map(|c| [c.clone()]))
}

fn check(algebra: Algebra, left: Product<'_>, right: &[Product<'_>]) -> Verdict {
    rule::check(algebra, left, right, Leeway::Relative(0.0))
}

fn check_for(
    algebra: Algebra,
    answer: &Answer,
    left: Product<'_>,
    right: &[Product<'_>],
) -> Verdict {
    let radius = answer.tolerance.unwrap_or(answer.distance);
    rule::check(algebra, left, right, Leeway::new(answer.norm, radius, left.0, left.1))
}

fn finite(verdict: Verdict) -> Option<Verdict> {
    verdict.residual.is_finite().then_some(verdict)
}

fn status(answer: &Answer, verdict: Verdict) -> Status {
    if verdict.holds && answer.status != Status::Undecided {
        Status::Found
    } else {
        Status::Undecided
    }
}
