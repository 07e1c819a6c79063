//! The least common left multiple, from the cofactors: lclm(u·h, v·h) = lclm(u, v)·h.

use dashu_base::Abs;
use gcrd_exact::{self as exact, CommonMultiple, Rational, Solver};
use gcrd_ore::{Algebra, Operator, Recurrence};

use super::relations::{check_for, exact_cofactors, fractions, prepare, status};
use super::shared::exactly::{ExactResult, finish, solve};
use super::shared::retyped::{Retyped, retyped_results, shift};
use super::shared::rounding::{Rounder, finite, rounded_cofactor, top};
use crate::engine::certify::rule::Verdict;
use crate::engine::problem::Side;
use crate::{Answer, Cofactor, Error, Options, Status};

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
    rounded(&mut Rounder::new(algebra), &found, answer).ok_or(Error::OutOfRange)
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

/// The LCLM of a pair.
pub fn exact_lclm(
    f: &exact::Operator,
    g: &exact::Operator,
    options: &Options,
) -> ExactResult<CommonMultiple, Lclm> {
    let pair = [f.clone(), g.clone()];
    let (found, gcrd) =
        solve(&pair, options, |solver| Ok((solver.lclm(&pair)?, solver.gcrd(&pair)?)))?;
    Ok(finish(options, 1, found, |rounder, found| {
        let answer = rounder.answer(&pair, &gcrd, Side::Right)?;
        rounded(rounder, found, answer)
    }))
}

/// `found` is the multiple of `answer.nearby`, up to their rounding.
fn rounded(rounder: &mut Rounder, found: &CommonMultiple, answer: Answer) -> Option<Lclm> {
    let (lclm, factor) = rounder.fit(&found.multiple, Rational::ONE / top(&found.multiple))?;
    let cofactor = |(index, cofactor)| rounded_cofactor(cofactor, &factor / rounder.input(index));
    let cofactors: Vec<Cofactor> =
        found.cofactors.iter().enumerate().map(cofactor).collect::<Option<_>>()?;
    let verdicts = cofactors.iter().zip(&answer.nearby).map(|(cofactor, nearby)| {
        check_for(
            rounder.algebra,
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

/// [`lclm`](crate::lclm()) for recurrences.
pub fn recurrence_lclm(
    f: &Recurrence,
    g: &Recurrence,
    options: &Options,
) -> Result<Lclm<Recurrence>, Error> {
    lclm(f.table(), g.table(), &shift(options)).map(Retyped::retyped)
}

retyped_results! {
    Lclm: lclm cofactors answer | status residual;
}
