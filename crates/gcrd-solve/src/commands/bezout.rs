//! Bézout's identity. For f = u·h and g = v·h, a·u + b·v = c gives a·f + b·g = c·h.

use gcrd_exact::{self as exact, Rational, Solver};
use gcrd_ore::{Operator, Polynomial, Recurrence};

use super::relations::{check_for, exact_cofactors, prepare, status};
use super::shared::exactly::{ExactResult, finish, solve};
use super::shared::retyped::{Retyped, retyped_results, shift};
use super::shared::rounding::{Rounder, finite, top};
use crate::engine::problem::Side;
use crate::{Answer, Error, Options, Status};

/// The identity a·f + b·g = `scale`·`answer.gcrd`, for the pair f, g in `answer.nearby`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bezout<T = Operator> {
    /// `Found` if the identity holds in every coefficient and `answer` is decided; otherwise `Undecided`.
    pub status: Status,
    /// a and b, of the least orders and degrees.
    pub multipliers: [T; 2],
    /// A monic polynomial.
    pub scale: Polynomial,
    /// The error in the identity, relative to its right side.
    pub residual: f64,
    /// The nearby pair, its GCRD and its distance.
    pub answer: Answer<T>,
}

/// Bézout cofactors for the pair that [`find()`] gives for f and g.
pub fn bezout(f: &Operator, g: &Operator, options: &Options) -> Result<Bezout, Error> {
    let (answer, budget) = prepare(f, g, options)?;
    let (numerators, denominators) = exact_cofactors(&answer)?;
    let algebra = options.algebra();
    let found = Solver::new()
        .with_algebra(algebra)
        .with_cancel(&|| budget.is_over())
        .bezout(&numerators)?;
    let multipliers: Vec<_> =
        found.multipliers.iter().zip(&denominators).map(|(a, q)| a.times(q, algebra)).collect();
    rounded(&mut Rounder::new(algebra), &multipliers, &found.scale, answer).ok_or(Error::OutOfRange)
}

/// Bézout's identity for a pair.
pub fn exact_bezout(
    f: &exact::Operator,
    g: &exact::Operator,
    options: &Options,
) -> ExactResult<exact::Bezout, Bezout> {
    let pair = [f.clone(), g.clone()];
    let found = solve(&pair, options, |solver| solver.bezout(&pair))?;
    Ok(finish(options, 1, found, |rounder, found| {
        let answer = rounder.answer(&pair, &found.gcrd, Side::Right)?;
        rounded(rounder, &found.multipliers, &found.scale, answer)
    }))
}

/// The multipliers are those of the pair `answer.nearby`, up to their rounding.
fn rounded(
    rounder: &mut Rounder,
    multipliers: &[exact::Operator],
    scale: &exact::Operator,
    answer: Answer,
) -> Option<Bezout> {
    let (monic, factor) = rounder.fit(scale, Rational::ONE / top(scale))?;
    let factor = factor * rounder.divisor.clone().unwrap_or(Rational::ONE);
    let rounded =
        |index: usize| multipliers[index].scaled(&(&factor / rounder.input(index))).to_floats();
    let multipliers = [rounded(0)?, rounded(1)?];
    let terms = [0, 1].map(|index| (&multipliers[index], &answer.nearby[index]));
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
