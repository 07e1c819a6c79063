use gcrd_ore::{Algebra, Operator};
use gcrd_sylvester::Shape;

use crate::engine::certify::rule::{self, Leeway, Verdict};
use crate::engine::problem::{Goal, Problem, Uncertainty};
use crate::types::budget::Budget;
use crate::types::limits;
use crate::{Cofactor, Error, Norm, Options};

/// The identity `quotient.denominator`·`nearby` = `quotient.numerator`·divisor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Division<T = Operator> {
    /// The left multiple of the divisor.
    pub nearby: T,
    /// The left factor.
    pub quotient: Cofactor<T>,
    /// From the dividend to `nearby`, in `norm`.
    pub distance: f64,
    /// The relative error in the identity.
    pub residual: f64,
    /// The norm used.
    pub norm: Norm,
}

/// Approximate right division: the nearest left multiple of `divisor` to `dividend`, however far.
///
/// Uses the norm (relative by default, coefficientwise with digits), the support and the time limit
/// of `options`. The divisor is exact, so uncertainties are for the dividend alone.
pub fn divide(
    dividend: &Operator,
    divisor: &Operator,
    options: &Options,
) -> Result<Division, Error> {
    options.require_certified()?;
    limits::check_operators(&[dividend.clone(), divisor.clone()])?;
    let problem = Problem::new(std::slice::from_ref(dividend), &options.for_distances())?;
    nearest_multiple(problem, divisor, f64::INFINITY, &Budget::start(options))
}

/// The same for the one operator of `problem`, no further than `most_distance`.
pub(crate) fn nearest_multiple(
    mut problem: Problem,
    divisor: &Operator,
    most_distance: f64,
    budget: &Budget,
) -> Result<Division, Error> {
    let dividend = problem.operators[0].clone();
    let (nearby, quotient, distance) = if divisor.order() == 0 {
        (dividend.clone(), divide_by_polynomial(problem.ring.algebra, &dividend, divisor)?, 0.0)
    } else {
        problem.operators.push(divisor.clone());
        problem.uncertainties.push(Uncertainty::none());
        problem.goal = Goal::Order(divisor.order());
        problem.check_memory()?;
        if divisor.order() > dividend.order() {
            return Err(Error::NoMultiple);
        }
        let mut answer = crate::engine::multiple::nearest(&problem, most_distance, budget)?;
        // The answer's divisor is the given one at another scale.
        let (i, j, largest) =
            divisor.terms().max_by(|a, b| a.2.abs().total_cmp(&b.2.abs())).unwrap_or_default();
        let Cofactor { numerator, denominator } = answer.cofactors.remove(0);
        let numerator = numerator.scaled(answer.gcrd.coefficient(i, j) / largest);
        (answer.nearby.remove(0), Cofactor { numerator, denominator }, answer.distance)
    };
    let denominator = Operator::from(&quotient.denominator);
    let leeway = Leeway::new(problem.norm, distance, &denominator, &nearby);
    let Verdict { residual, holds } = rule::check(
        problem.ring.algebra,
        (&denominator, &nearby),
        &[(&quotient.numerator, divisor)],
        leeway,
    );
    if !holds {
        return Err(Error::OutOfRange);
    }
    Ok(Division { nearby, quotient, distance, residual, norm: problem.norm })
}

/// A polynomial is a unit over the rational functions, so it divides everything exactly.
fn divide_by_polynomial(
    algebra: Algebra,
    dividend: &Operator,
    divisor: &Operator,
) -> Result<Cofactor, Error> {
    if divisor.degree() == 0 {
        return Ok(Cofactor::new(dividend, &divisor.leading()));
    }
    // Each of the steps multiplies by the divisor and by a power of D.
    let steps = dividend.order() + 1;
    let result =
        Shape { order: dividend.order(), degree: dividend.degree() + steps * divisor.degree() };
    limits::check_shape(result)?;
    limits::check_product(
        algebra,
        Shape { order: dividend.order(), degree: result.degree },
        result,
    )?;
    let division = algebra.pseudo_divide(dividend, divisor).ok_or(Error::ZeroOperator(2))?;
    Ok(Cofactor::new(&division.quotient, &division.multiplier))
}
