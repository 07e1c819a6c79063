//! The least common left multiple and Bézout's identity. [`find()`] approximates once. The rest is
//! exact algebra on its factors, whose doubles are fractions, and one rounding at the end:
//! lclm(u·h, v·h) = lclm(u, v)·h, and a·u + b·v = c gives a·f + b·g = c·h.

use dashu_base::Abs;
use gcrd_exact::{self as exact, CommonMultiple, Rational, Solver};
use gcrd_ore::{Algebra, Operator, Polynomial};

use super::rounding::Rounder;
use crate::types::budget::Budget;
use crate::{Answer, Cofactor, Error, Options, Status, find};

/// The identities `cofactors[k].denominator`·`lclm` = `cofactors[k].numerator`·`answer.nearby[k]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lclm<T = Operator> {
    /// `Found` if the identity holds in every coefficient and `answer` is decided; otherwise `Undecided`.
    pub status: Status,
    /// The multiple, free of content. Its order is that of both operators less that of their GCRD.
    pub lclm: T,
    /// One for each nearby operator.
    pub cofactors: Vec<Cofactor<T>>,
    /// The largest relative error in the identities.
    pub residual: f64,
    /// The nearby pair, its GCRD and its distance.
    pub answer: Answer<T>,
}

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

/// The least common left multiple of the pair that [`find()`] gives for f and g: the operator of
/// least order that has the solutions of both.
pub fn lclm(f: &Operator, g: &Operator, options: &Options) -> Result<Lclm, Error> {
    let (answer, budget) = prepare(f, g, options)?;
    let algebra = options.algebra();
    let found = multiple(
        algebra,
        &answer,
        Solver::new().with_algebra(algebra).with_cancel(&|| budget.is_over()),
    )?;
    Rounder::new(algebra).lclm(&found, answer).ok_or(Error::OutOfRange)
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
    Rounder::new(algebra).bezout(&multipliers, &found.scale, answer).ok_or(Error::OutOfRange)
}

fn prepare(f: &Operator, g: &Operator, options: &Options) -> Result<(Answer, Budget), Error> {
    options.require_certified()?;
    let budget = Budget::start(options);
    Ok((
        find(&[f.clone(), g.clone()], &Options { always_polish: true, ..options.clone() })?,
        budget,
    ))
}

fn multiple(
    algebra: Algebra,
    answer: &Answer,
    solver: Solver<'_>,
) -> Result<CommonMultiple, Error> {
    // Rounding in the factors would hide the content that the multiple of an exact pair has.
    let pair = answer.nearby.iter().map(fractions).collect::<Result<Vec<_>, _>>()?;
    if solver.gcrd(&pair)?.divisor.order() == answer.order() {
        return Ok(solver.lclm(&pair)?);
    }
    let (numerators, denominators) = exact_cofactors(answer)?;
    let mut found = solver.lclm(&numerators)?;
    for (cofactor, own) in found.cofactors.iter_mut().zip(&denominators) {
        cofactor.numerator = cofactor.numerator.times(own, algebra);
    }
    let multiple = match blended(algebra, &found.cofactors, &pair) {
        Some(multiple) => multiple,
        None => found.multiple.times(&fractions(&answer.gcrd)?, algebra),
    };
    let mut split = solver.primitive(&multiple)?;
    let content = split.cofactors.remove(0);
    for cofactor in &mut found.cofactors {
        cofactor.numerator = &cofactor.numerator * &content.denominator;
        cofactor.denominator = &cofactor.denominator * &content.numerator;
    }
    found.multiple = split.divisor;
    Ok(found)
}

/// Each cofactor times its operator is the multiple, up to the rounding in u·h. This takes each
/// coefficient from the product in which its terms are least, since the other has more room for an
/// error. `None` unless the denominators are single terms.
fn blended(
    algebra: Algebra,
    cofactors: &[exact::Cofactor],
    pair: &[exact::Operator],
) -> Option<exact::Operator> {
    let absolute = |x: &exact::Operator| {
        exact::Operator::from_rows(x.rows().iter().map(|row| row.iter().map(|c| c.clone().abs())))
    };
    let product = |(cofactor, operator): (&exact::Cofactor, &exact::Operator)| {
        let (top, lower) = cofactor.denominator.rows()[0].split_last()?;
        let divided = |x: exact::Operator| {
            exact::Operator::from_rows(
                x.rows().iter().map(|row| row.iter().skip(lower.len()).map(|c| c / top)),
            )
        };
        let sizes = absolute(&cofactor.numerator).times(&absolute(operator), algebra);
        lower
            .iter()
            .all(Rational::is_zero)
            .then(|| [cofactor.numerator.times(operator, algebra), sizes].map(divided))
    };
    let products: Vec<[exact::Operator; 2]> =
        cofactors.iter().zip(pair).map(product).collect::<Option<_>>()?;
    let at = |x: &exact::Operator, i: usize, j: usize| {
        x.rows().get(i).and_then(|row| row.get(j)).cloned().unwrap_or_default()
    };
    let least = |i, j| {
        products
            .iter()
            .min_by_key(|own| at(&own[1], i, j))
            .map_or(Rational::ZERO, |own| at(&own[0], i, j))
    };
    let (order, degree) = (products[0][0].order(), products[0][0].degree());
    Some(exact::Operator::from_rows(
        (0..=order).map(|i| (0..=degree).map(|j| least(i, j)).collect::<Vec<_>>()),
    ))
}

fn exact_cofactors(answer: &Answer) -> Result<(Vec<exact::Operator>, Vec<exact::Operator>), Error> {
    let both = |cofactor: &Cofactor| {
        Ok((fractions(&cofactor.numerator)?, fractions(&(&cofactor.denominator).into())?))
    };
    answer.cofactors.iter().map(both).collect()
}

fn fractions(operator: &Operator) -> Result<exact::Operator, Error> {
    exact::Operator::from_floats(operator).ok_or(Error::OutOfRange)
}
