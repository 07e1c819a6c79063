//! Bézout's identity. For f = u·h and g = v·h, a·u + b·v = c gives a·f + b·g = c·h.

use gcrd_exact::{self as exact, Rational, Solver};
use gcrd_ore::{Operator, Polynomial, Recurrence};

use super::relations::{check_for, check_residual, exact_cofactors, prepare, status, times};
use super::shared::exactly::{Exact, ExactResult, finish, several, solve};
use super::shared::retyped::{Retyped, retyped_results, shift};
use super::shared::rounding::{Rounder, finite};
use crate::engine::problem::Side;
use crate::types::long::top;
use crate::{Answer, Error, Options, Status};

/// The identity a·f + b·g = `scale`·`answer.gcrd`, for the pair f, g in `answer.nearby`.
/// For more operators, the sum has one term for each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bezout<T = Operator, Multipliers = [T; 2]> {
    /// `Found` if the identity holds in every coefficient and `answer` is decided; otherwise `Undecided`.
    pub status: Status,
    /// a and b, of the least orders and degrees; or one for each operator.
    pub multipliers: Multipliers,
    /// A monic polynomial.
    pub scale: Polynomial,
    /// The error in the identity, relative to its right side.
    pub residual: f64,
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
    let (answer, budget) = prepare(operators, options)?;
    let (numerators, denominators) = exact_cofactors(&answer)?;
    let (algebra, is_over) = (options.algebra(), || budget.is_over());
    let solver = Solver::new().with_algebra(algebra).with_cancel(&is_over);
    let found = solver.bezout(&numerators)?;
    let multipliers = found.multipliers.iter().zip(&denominators).map(|(a, q)| times(solver, a, q));
    let multipliers: Vec<_> = multipliers.collect::<Result<_, _>>()?;
    let identity = rounded(&mut Rounder::new(options), &multipliers, &found.scale, answer)
        .ok_or(Error::OutOfRange)?;
    check_residual(identity.residual, &identity.answer).map(|()| identity)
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

fn of_pair(Bezout { status, multipliers, scale, residual, answer }: Combination) -> Bezout {
    let multipliers = multipliers.try_into().expect("one multiplier for each operator");
    Bezout { status, multipliers, scale, residual, answer }
}

/// The multipliers are those of `answer.nearby`, up to their rounding.
fn rounded(
    rounder: &mut Rounder,
    multipliers: &[exact::Operator],
    scale: &exact::Operator,
    answer: Answer,
) -> Option<Combination> {
    let (monic, factor) = rounder.fit(scale, Rational::ONE / top(scale))?;
    let factor = factor * rounder.divisor.clone().unwrap_or(Rational::ONE);
    let rounded = |(index, multiplier): (usize, &exact::Operator)| {
        multiplier.scaled(&(&factor / rounder.input(index))).to_floats()
    };
    let multipliers: Vec<_> = multipliers.iter().enumerate().map(rounded).collect::<Option<_>>()?;
    let terms: Vec<_> = multipliers.iter().zip(&answer.nearby).collect();
    let verdict = finite(check_for(rounder.algebra, &answer, (&monic, &answer.gcrd), &terms))?;
    Some(Bezout {
        status: status(&answer, verdict),
        multipliers,
        scale: monic.leading(),
        residual: verdict.residual,
        answer,
    })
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
    Bezout: multipliers answer | status scale residual;
}
