//! The nearest left multiple of a given operator: the usual model with the divisor held fixed.
//!
//! The refinement minimises ‖y‖ subject to q·(f + Δf) = u·h. For q = 1 that is linear in u and Δf, so the minimum is
//! global. A denominator is then tried, and kept only if it brings the multiple clearly nearer.

use gcrd_limits::Clock;
use gcrd_ore::{Algebra, ComplexOperator, Parts};
use gcrd_sylvester::Shape;

use crate::certify::certify;
use crate::factored::{Factored, Multiple};
use crate::precise::aim::Aim;
use crate::precise::proof::with_proof;
use crate::precise::refine::Given;
use crate::precise::refined;
use crate::problem::balanced::Balanced;
use crate::problem::{Goal, Problem, limits};
use crate::refine::denominators::{refine_raising, with_denominators};
use crate::refine::model::Model;
use crate::refine::refine;
use crate::refine::simplify::margin;
use crate::search::policy::WORK_LIMIT;
use crate::starts::project;
use crate::{Answer, Cofactor, ComplexAnswer, Error, Input};

/// The nearest left multiple of `divisor` to the one operator of `problem`, with the long numbers and the proof
/// that `aim` asks for.
pub fn nearest_multiple(
    problem: &Problem,
    divisor: &Input,
    aim: Aim,
    clock: &Clock,
) -> Result<Answer, Error> {
    let mut answer = nearest_complex_multiple(problem, divisor, clock)?.into_real();
    let numbers = divisor.numbers();
    if aim.is_long() {
        let long = refined(problem, &answer, Some(Given::fixed(&numbers)), aim, clock);
        answer =
            long.ok_or(if clock.is_over() { Error::Interrupted } else { Error::NoMultiple })?;
    }
    Ok(with_proof(problem, answer, Some(&numbers), aim, clock))
}

/// [`nearest_multiple`] in doubles, over the field of `problem`.
pub fn nearest_complex_multiple(
    problem: &Problem,
    divisor: &Input,
    clock: &Clock,
) -> Result<ComplexAnswer, Error> {
    let (dividend, divisor) = (problem.inputs[0].complex_doubles(), divisor.complex_doubles());
    let multiple = if divisor.order() == 0 {
        divide_by_polynomial(problem.ring.algebra, dividend, divisor)?
    } else {
        let mut pair = problem.with_goal(Goal::Order(divisor.order()));
        pair.inputs.push(divisor.clone().into());
        pair.check_memory()?;
        if divisor.order() > dividend.order() {
            return Err(Error::NoMultiple);
        }
        let mut found = nearest(&pair, clock)?;
        // The answer's divisor is the given one at another scale.
        let (i, j, _) =
            divisor.moduli().terms().max_by(|a, b| a.2.total_cmp(&b.2)).unwrap_or_default();
        let scale = found.gcrd.divided(divisor.coefficient(i, j)).coefficient(i, j);
        let Cofactor { numerator, denominator } = found.cofactors.remove(0);
        Multiple { nearby: found.nearby.remove(0), numerator: numerator.scaled(scale), denominator }
    };
    let factored = Factored { divisor: divisor.clone(), multiples: vec![multiple] };
    factored.check(problem, None).ok_or(Error::OutOfRange)
}

/// A polynomial is a unit over the rational functions, so it divides everything exactly.
fn divide_by_polynomial(
    algebra: Algebra,
    dividend: &ComplexOperator,
    divisor: &ComplexOperator,
) -> Result<Multiple<ComplexOperator>, Error> {
    if divisor.degree() == 0 {
        return Ok(Multiple::complex_monic(dividend.clone(), dividend, divisor));
    }
    // Each of the steps multiplies by the divisor and by a power of D.
    let steps = dividend.order() + 1;
    let result =
        Shape { order: dividend.order(), degree: dividend.degree() + steps * divisor.degree() };
    limits::check_shape(result)?;
    let left = Shape { order: dividend.order(), degree: result.degree };
    limits::check_product(algebra, left, result)?;
    let [multiplier, quotient, _] =
        dividend.pseudo_divide(divisor, algebra).ok_or(Error::ZeroOperator(2))?;
    Ok(Multiple::complex_monic(dividend.clone(), &quotient, &multiplier))
}

/// `problem` holds the dividend, and then the divisor with no uncertainty.
fn nearest(problem: &Problem, clock: &Clock) -> Result<ComplexAnswer, Error> {
    let clock = &clock.portion(WORK_LIMIT);
    let balanced = Balanced::new(problem);
    let divisor = &balanced.values[1];
    let polynomial =
        Model { fixed: true, ..Model::polynomial(divisor, Shape::of_parts(divisor), 1) };
    let mut best = refine(&balanced, polynomial, f64::INFINITY, clock)
        .fit()
        .and_then(|fit| certify(problem, &balanced, &fit, f64::INFINITY, clock));
    for projects_first in [false, true] {
        // A denominator must bring the multiple nearer by more than fitting the noise would.
        let cutoff = best.as_ref().map_or(f64::INFINITY, |best| {
            let distance = balanced.to_balanced(best.distance);
            distance / margin(&balanced, distance) - balanced.rounding()
        });
        let with_denominator = || {
            let multiple: Vec<ComplexOperator> = if projects_first {
                project(&balanced, divisor.order(), cutoff, clock)?
            } else {
                balanced.values.clone()
            };
            let model = Model {
                fixed: true,
                ..with_denominators(&balanced, divisor, &multiple[..1], clock)?
            };
            let fit = refine_raising(&balanced, model, &multiple, cutoff, clock)?;
            certify(problem, &balanced, &fit, cutoff, clock)
                .filter(|answer| balanced.to_balanced(answer.distance) <= cutoff)
        };
        if cutoff > 0.0 && divisor.leading().degree() > 0 {
            best = with_denominator().or(best);
        }
    }
    best.ok_or(if clock.is_over() { Error::Interrupted } else { Error::NoMultiple })
}
