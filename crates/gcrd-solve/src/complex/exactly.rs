//! Exact results with complex coefficients, each with the usual result rounded from it.

use gcrd_engine::{Factored, Input, Multiple, Ring, Side, appraised_complex, new};
use gcrd_exact::long::scaled_floats;
use gcrd_exact::{self as exact, CommonDivisor, Rational, Solver};
use gcrd_ore::ComplexOperator;
use gcrd_sylvester::Shape;

use super::typed::as_polynomials;
use super::{Answer, PolynomialGcd, check_product_shape};
use crate::commands::shared::exactly::{ExactResult, finish, several, solve_for_shapes};
use crate::commands::shared::rounding::Rounder;
use crate::{Checked, Error, Options};

type Fractions = exact::ComplexOperator;
type Divisor = CommonDivisor<Fractions>;

/// The GCRD of two or more operators.
pub fn exact_find(operators: &[Fractions], options: &Options) -> ExactResult<Divisor, Answer> {
    let found = solve(several(operators)?, options, |solver| solver.complex_gcrd(operators))?;
    Ok(finish(options, found.divisor.order(), found, |rounder, found| {
        answer(rounder, operators, found)
    }))
}

/// The GCD of two or more polynomials.
pub fn exact_polynomial_gcd(
    polynomials: &[Fractions],
    options: &Options,
) -> ExactResult<Divisor, PolynomialGcd> {
    let found =
        solve(several(polynomials)?, options, |solver| solver.complex_polynomial_gcd(polynomials))?;
    Ok(finish(options, found.divisor.degree(), found, |rounder, found| {
        let mut turned = found.clone();
        let numerators = turned.cofactors.iter_mut().map(|cofactor| &mut cofactor.numerator);
        numerators.chain([&mut turned.divisor]).for_each(|factor| *factor = factor.transposed());
        let operators: Vec<_> = polynomials.iter().map(Fractions::transposed).collect();
        answer(rounder, &operators, &turned).map(as_polynomials)
    }))
}

/// The product of `factors`, left to right.
pub fn exact_product(
    factors: &[Fractions],
    options: &Options,
) -> ExactResult<Fractions, Checked<ComplexOperator>> {
    check_product_shape(factors.iter().map(shape))?;
    Ok(checked(solve(factors, options, |solver| solver.complex_product(factors))?, options))
}

/// The formal adjoint.
pub fn exact_adjoint(
    operator: &Fractions,
    options: &Options,
) -> ExactResult<Fractions, Checked<ComplexOperator>> {
    let adjoint =
        solve(std::slice::from_ref(operator), options, |solver| solver.complex_adjoint(operator))?;
    Ok(checked(adjoint, options))
}

fn shape(operator: &Fractions) -> Shape {
    Shape { order: operator.order(), degree: operator.degree() }
}

fn solve<T>(
    operators: &[Fractions],
    options: &Options,
    work: impl FnOnce(Solver<'_>) -> Result<T, exact::Error>,
) -> Result<T, Error> {
    solve_for_shapes(operators.iter().map(shape), options, work)
}

fn checked(
    operator: Fractions,
    options: &Options,
) -> crate::exact::Exact<Fractions, Checked<ComplexOperator>> {
    finish(options, 1, operator, |rounder, operator| {
        Some(Checked { operator: fit(rounder, operator, Rational::ONE)?.0, residual: 0.0 })
    })
}

/// See [`Rounder::fit`].
fn fit(
    rounder: &mut Rounder,
    operator: &Fractions,
    usual: Rational,
) -> Option<(ComplexOperator, Rational)> {
    let ([re, im], factor) = rounder.fit_parts([operator.re(), operator.im()], usual)?;
    Some((ComplexOperator::new(re, im), factor))
}

/// The divisor that was `found` for these `operators`, rounded and appraised.
fn answer(rounder: &mut Rounder, operators: &[Fractions], found: &Divisor) -> Option<Answer> {
    let fitted = operators.iter().map(|operator| fit(rounder, operator, Rational::ONE));
    let (nearby, scales): (Vec<_>, Vec<_>) = fitted.collect::<Option<_>>()?;
    let most_order = nearby.iter().map(ComplexOperator::order).min()?;
    let inputs: Vec<Input> = nearby.iter().cloned().map(Input::from).collect();
    let mut answer = match found.divisor.order() {
        0 => new::complex_coprime(&nearby),
        _ => identities(rounder, nearby, &scales, found)?,
    };
    answer.notes = rounder.notes();
    answer.next_order_bound = (found.divisor.order() < most_order).then_some(0.0);
    Some(match rounder.exact_options().pose_tuple(&inputs) {
        Ok(problem) => appraised_complex(&problem, answer),
        Err(_) => answer,
    })
}

/// The rounded identities, for `nearby` operators that are the given ones times these `scales`.
fn identities(
    rounder: &mut Rounder,
    nearby: Vec<ComplexOperator>,
    scales: &[Rational],
    found: &Divisor,
) -> Option<Answer> {
    let (divisor, of_divisor) =
        fit(rounder, &found.divisor, Rational::ONE / found.divisor.leading_real_part())?;
    let scaled = |operator: &Fractions, factor: &Rational| {
        Some(ComplexOperator::new(
            scaled_floats(operator.re(), factor)?,
            scaled_floats(operator.im(), factor)?,
        ))
    };
    let multiple = |((nearby, cofactor), scale): ((_, &exact::Cofactor<Fractions>), &Rational)| {
        let monic = Rational::ONE / cofactor.denominator.leading_real_part();
        let numerator = scaled(&cofactor.numerator, &(scale / &of_divisor * &monic))?;
        Some(Multiple { nearby, numerator, denominator: scaled(&cofactor.denominator, &monic)? })
    };
    let multiples = nearby
        .into_iter()
        .zip(&found.cofactors)
        .zip(scales)
        .map(multiple)
        .collect::<Option<_>>()?;
    Factored { divisor, multiples }.of_exact_result(Ring::real(rounder.algebra, Side::Right))
}
