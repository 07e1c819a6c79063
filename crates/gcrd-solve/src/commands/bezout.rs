//! Bézout's identity. For f = u·h and g = v·h, a·u + b·v = c gives a·f + b·g = c·h.

use gcrd_engine::{Aim, Input, Retyped, Side, retyped_results};
use gcrd_exact::{self as exact, Rational, Solver};
use gcrd_ore::{Algebra, Operator, Polynomial, Recurrence};

use super::relations::{Prepared, check_for, check_residual, long_status, prepare, status, times};
use super::shared::exactly::{Exact, ExactResult, finish, several, solve};
use super::shared::recurrences::shift;
use super::shared::rounding::{Rounder, finite};
use crate::{Answer, Error, Options, Precise, Status};

/// The identity a·f + b·g = `scale`·`answer.gcrd`, for the pair f, g in `answer.nearby`.
/// For more operators, the sum has one term for each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bezout<T = Operator, Multipliers = [T; 2]> {
    /// `Found` if the identity holds in every coefficient and `answer` is decided; otherwise `Undecided`.
    pub status: Status,
    /// The multipliers a and b, of the least orders and degrees; or one for each operator.
    pub multipliers: Multipliers,
    /// A monic polynomial.
    pub scale: Polynomial,
    /// The error in the identity, relative to its right side.
    pub residual: f64,
    /// The identity in long numbers: see [`Answer::precise`](crate::Answer::precise).
    pub precise: Option<Precise<exact::Bezout>>,
    /// The nearby pair, its GCRD and its distance.
    pub answer: Answer<T>,
}

/// The identity for any number of operators.
type Combination = Bezout<Operator, Vec<Operator>>;

/// Bézout cofactors for the pair that [`find`](crate::find()) gives for f and g.
pub fn bezout(f: &Operator, g: &Operator, options: &Options) -> Result<Bezout, Error> {
    bezout_of(&[f.clone(), g.clone()], options).map(of_pair)
}

/// [`bezout`] for two or more operators.
pub fn bezout_of(operators: &[Operator], options: &Options) -> Result<Combination, Error> {
    typed_bezout(&options.inputs(operators), options)
}

/// [`bezout_of`](crate::bezout_of()) on operators as they were typed.
pub fn typed_bezout(inputs: &[Input], options: &Options) -> Result<Combination, Error> {
    let prepared = prepare(inputs, options)?;
    let (algebra, is_over) = (options.algebra(), || prepared.clock.deadline().has_passed());
    let solver = Solver::new().with_algebra(algebra).with_cancel(&is_over);
    let mut found = solver.bezout(&prepared.numerators())?;
    for (multiplier, part) in found.multipliers.iter_mut().zip(&prepared.factors.multiples) {
        *multiplier = times(solver, multiplier, &part.denominator)?;
    }
    let precise =
        prepared.aim.map(|aim| in_long_numbers(&prepared, &found, algebra, aim)).transpose()?;
    let identity =
        rounded(&mut Rounder::new(options), &found.multipliers, &found.scale, prepared.answer)
            .ok_or(Error::OutOfRange)?;
    match precise {
        Some(_) => Ok(Bezout { status: long_status(&identity.answer), precise, ..identity }),
        None => check_residual(identity.residual, &identity.answer).map(|()| identity),
    }
}

fn in_long_numbers(
    prepared: &Prepared,
    found: &exact::Bezout,
    algebra: Algebra,
    aim: Aim,
) -> Result<Precise<exact::Bezout>, Error> {
    let (mut result, factors) = (found.clone(), &prepared.factors);
    let factor = Rational::ONE / found.scale.leading_coefficient();
    for part in result.multipliers.iter_mut().chain([&mut result.scale]) {
        *part = prepared.shortened(part.scaled(&factor), aim);
    }
    result.gcrd = factors.to_common_divisor();
    let terms: Vec<_> = result.multipliers.iter().zip(factors.nearby()).collect();
    let verdict = prepared.check_long(algebra, (&result.scale, &factors.divisor), &terms, aim);
    prepared.precise(result, verdict, aim)
}

/// Bézout's identity for a pair.
pub fn exact_bezout(
    f: &exact::Operator,
    g: &exact::Operator,
    options: &Options,
) -> ExactResult<exact::Bezout, Bezout> {
    let Exact { status, exact, rounded, notes } =
        exact_bezout_of(&[f.clone(), g.clone()], options)?;
    Ok(Exact { status, exact, rounded: rounded.map(of_pair), notes })
}

/// Bézout's identity for two or more operators.
pub fn exact_bezout_of(
    operators: &[exact::Operator],
    options: &Options,
) -> ExactResult<exact::Bezout, Combination> {
    let found = solve(several(operators)?, options, |solver| solver.bezout(operators))?;
    Ok(finish(options, 1, found, |rounder, found| {
        let answer = rounder.answer(operators, &found.gcrd, Side::Right)?;
        rounded(rounder, &found.multipliers, &found.scale, answer)
    }))
}

fn of_pair(
    Bezout { status, multipliers, scale, residual, precise, answer }: Combination,
) -> Bezout {
    let multipliers = multipliers.try_into().expect("one multiplier for each operator");
    Bezout { status, multipliers, scale, residual, precise, answer }
}

/// The identity in doubles. The `multipliers` are those of `answer.nearby`, up to their rounding.
fn rounded(
    rounder: &mut Rounder,
    multipliers: &[exact::Operator],
    scale: &exact::Operator,
    answer: Answer,
) -> Option<Combination> {
    let (monic, factor) = rounder.fit(scale, Rational::ONE / scale.leading_coefficient())?;
    let factor = factor * rounder.divisor.clone().unwrap_or(Rational::ONE);
    let rounded = |(index, multiplier): (usize, &exact::Operator)| {
        multiplier.scaled(&(&factor / rounder.input(index))).to_floats()
    };
    let multipliers: Vec<_> = multipliers.iter().enumerate().map(rounded).collect::<Option<_>>()?;
    let terms: Vec<_> = multipliers.iter().zip(&answer.nearby).collect();
    let verdict = finite(check_for(rounder.algebra, &answer, (&monic, &answer.gcrd), &terms))?;
    let (status, residual) = (status(&answer, verdict), verdict.residual);
    Some(Bezout { status, multipliers, scale: monic.leading(), residual, precise: None, answer })
}

/// [`bezout`](crate::bezout()) for recurrences.
pub fn recurrence_bezout(
    f: &Recurrence,
    g: &Recurrence,
    options: &Options,
) -> Result<Bezout<Recurrence>, Error> {
    bezout(f.table(), g.table(), &shift(options)).map(Retyped::retyped)
}

retyped_results! {
    Bezout: multipliers answer | status scale residual precise;
}
