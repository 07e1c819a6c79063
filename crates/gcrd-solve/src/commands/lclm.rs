//! The least common left multiple, from the cofactors: lclm(u·h, v·h) = lclm(u, v)·h.

use dashu_base::Abs;
use gcrd_engine::rule::Verdict;
use gcrd_engine::{Aim, Factored, Input, Retyped, Side, retyped_results, search_to};
use gcrd_exact::long::monic;
use gcrd_exact::{self as exact, CommonMultiple, Rational, Solver};
use gcrd_ore::{Algebra, Operator, Recurrence};

use super::relations::{Prepared, check_for, check_residual, long_status, prepare, status, times};
use super::shared::exactly::{ExactResult, finish, several, solve};
use super::shared::recurrences::shift;
use super::shared::rounding::{Rounder, finite, rounded_cofactor};
use crate::{Answer, Cofactor, Error, Note, Options, Precise, Status};

/// The identities `cofactors[k].denominator`·`lclm` = `cofactors[k].numerator`·`answer.nearby[k]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lclm<T = Operator> {
    /// `Found` if the identity holds in every coefficient and `answer` is decided; otherwise `Undecided`.
    pub status: Status,
    /// The multiple, free of content. For a pair, its order is that of both less that of their GCRD.
    pub lclm: T,
    /// The cofactor of each nearby operator.
    pub cofactors: Vec<Cofactor<T>>,
    /// The largest relative error in the identities.
    pub residual: f64,
    /// The identities in long numbers: see [`Answer::precise`](crate::Answer::precise).
    pub precise: Option<Precise<CommonMultiple>>,
    /// The nearby operators, their GCRD and their distance.
    pub answer: Answer<T>,
}

/// The least common left multiple of the pair that [`find`](crate::find()) gives for f and g: the operator of
/// least order that has the solutions of both.
pub fn lclm(f: &Operator, g: &Operator, options: &Options) -> Result<Lclm, Error> {
    lclm_of(&[f.clone(), g.clone()], options)
}

/// [`lclm`] for two or more operators. They are moved only so that all share their GCRD. Where two
/// of them nearly share more, the status is `Undecided`, with [`Note::PairSharesMore`].
pub fn lclm_of(operators: &[Operator], options: &Options) -> Result<Lclm, Error> {
    typed_lclm(&options.inputs(operators), options)
}

/// [`lclm_of`](crate::lclm_of()) on operators as they were typed.
pub fn typed_lclm(inputs: &[Input], options: &Options) -> Result<Lclm, Error> {
    let prepared = prepare(inputs, options)?;
    let (algebra, is_over) = (options.algebra(), || prepared.clock.deadline().has_passed());
    let found = multiple(&prepared, Solver::new().with_algebra(algebra).with_cancel(&is_over))?;
    let closer_pair = pair_sharing_more(inputs, &prepared, options)?;
    let precise =
        prepared.aim.map(|aim| in_long_numbers(&prepared, &found, algebra, aim)).transpose()?;
    let mut answer = prepared.answer;
    answer.notes.extend(closer_pair.clone());
    let identity = rounded(&mut Rounder::new(options), &found, answer).ok_or(Error::OutOfRange)?;
    let status = match &precise {
        Some(_) => long_status(&identity.answer),
        None => check_residual(identity.residual, &identity.answer).map(|()| identity.status)?,
    };
    let status = if closer_pair.is_some() { Status::Undecided } else { status };
    Ok(Lclm { status, precise, ..identity })
}

/// The first pair that has a higher order within the tolerance than it has in `answer.nearby`.
fn pair_sharing_more(
    inputs: &[Input],
    Prepared { answer, factors, clock, .. }: &Prepared,
    options: &Options,
) -> Result<Option<Note>, Error> {
    if inputs.len() == 2 || answer.tolerance.is_none() {
        return Ok(None);
    }
    let problem = options.clone().with_norm(answer.norm).pose_tuple(inputs)?;
    let (aim, measured) = (Aim::of(&problem), options.measured(&problem)?);
    for pair in (1..inputs.len()).flat_map(|second| (0..second).map(move |first| [first, second])) {
        let order = match &measured {
            Some(measured) => measured.part(&pair)?.solve(clock).order(),
            None => search_to(&problem.part(&pair), aim, clock).order(),
        };
        if clock.is_over() {
            return Err(Error::Interrupted);
        }
        let nearby = pair.map(|index| factors.multiples[index].nearby.clone());
        if order > answer.order()
            && order > problem.ring.exact_divisor(&nearby, clock)?.divisor.order()
        {
            return Ok(Some(Note::PairSharesMore(pair[0] + 1, pair[1] + 1)));
        }
    }
    Ok(None)
}

fn multiple(prepared: &Prepared, solver: Solver<'_>) -> Result<CommonMultiple, Error> {
    let Factored { divisor, multiples } = &prepared.factors;
    let nearby = &prepared.factors.nearby().cloned().collect::<Vec<_>>();
    // Rounding in the factors would hide the content that the multiple of exact operators has.
    if solver.gcrd(nearby)?.divisor.order() >= divisor.order() {
        return Ok(solver.lclm(nearby)?);
    }
    let mut found = solver.lclm(&prepared.numerators())?;
    for (cofactor, part) in found.cofactors.iter_mut().zip(multiples) {
        cofactor.numerator = times(solver, &cofactor.numerator, &part.denominator)?;
    }
    let multiple = match blended(solver, &found.cofactors, nearby) {
        Some(multiple) => multiple,
        None => times(solver, &found.multiple, divisor)?,
    };
    let mut split = solver.primitive(&multiple)?;
    let content = split.cofactors.remove(0);
    for cofactor in &mut found.cofactors {
        cofactor.numerator = times(solver, &cofactor.numerator, &content.denominator)?;
        cofactor.denominator = times(solver, &cofactor.denominator, &content.numerator)?;
    }
    found.multiple = split.divisor;
    Ok(found)
}

/// Each cofactor times its operator is the multiple, up to the rounding in u·h. This takes each
/// coefficient from the product in which its terms are least, since the others have more room for an
/// error. `None` unless the denominators are single terms, and the cancel hook stays quiet.
fn blended(
    solver: Solver<'_>,
    cofactors: &[exact::Cofactor],
    operators: &[exact::Operator],
) -> Option<exact::Operator> {
    let absolute = |x: &exact::Operator| x.map(|_, _, c| c.clone().abs());
    let product = |(cofactor, operator): (&exact::Cofactor, &exact::Operator)| {
        let (top, lower) = cofactor.denominator.rows()[0].split_last()?;
        let divided = |x: exact::Operator| {
            exact::Operator::from_rows(
                x.rows().iter().map(|row| row.iter().skip(lower.len()).map(|c| c / top)),
            )
        };
        if !lower.iter().all(Rational::is_zero) {
            return None;
        }
        let sizes = times(solver, &absolute(&cofactor.numerator), &absolute(operator)).ok()?;
        Some([times(solver, &cofactor.numerator, operator).ok()?, sizes].map(divided))
    };
    let products: Vec<[exact::Operator; 2]> =
        cofactors.iter().zip(operators).map(product).collect::<Option<_>>()?;
    let least = |i, j| {
        let best = products.iter().min_by_key(|[_, sizes]| sizes.coefficient(i, j));
        best.map_or(Rational::ZERO, |[product, _]| product.coefficient(i, j).clone())
    };
    let (order, degree) = (products[0][0].order(), products[0][0].degree());
    Some(exact::Operator::from_rows(
        (0..=order).map(|i| (0..=degree).map(|j| least(i, j)).collect::<Vec<_>>()),
    ))
}

fn in_long_numbers(
    prepared: &Prepared,
    found: &CommonMultiple,
    algebra: Algebra,
    aim: Aim,
) -> Result<Precise<CommonMultiple>, Error> {
    let (mut result, factor) =
        (found.clone(), Rational::ONE / found.multiple.leading_coefficient());
    result.multiple = prepared.shortened(found.multiple.scaled(&factor), aim);
    for cofactor in &mut result.cofactors {
        let exact::Cofactor { numerator, denominator, .. } = monic(cofactor, &factor);
        *cofactor = exact::Cofactor::new(
            prepared.shortened(numerator, aim),
            prepared.shortened(denominator, aim),
        );
    }
    let verdict = |(cofactor, nearby): (&exact::Cofactor, _)| {
        let left = (&cofactor.denominator, &result.multiple);
        prepared.check_long(algebra, left, &[(&cofactor.numerator, nearby)], aim)
    };
    let verdict =
        Verdict::of_all(result.cofactors.iter().zip(prepared.factors.nearby()).map(verdict));
    prepared.precise(result, verdict, aim)
}

/// The LCLM of a pair.
pub fn exact_lclm(
    f: &exact::Operator,
    g: &exact::Operator,
    options: &Options,
) -> ExactResult<CommonMultiple, Lclm> {
    exact_lclm_of(&[f.clone(), g.clone()], options)
}

/// The LCLM of two or more operators.
pub fn exact_lclm_of(
    operators: &[exact::Operator],
    options: &Options,
) -> ExactResult<CommonMultiple, Lclm> {
    let (found, gcrd) =
        solve(several(operators)?, options, |solver| solver.lclm_and_gcrd(operators))?;
    Ok(finish(options, 1, found, |rounder, found| {
        let answer = rounder.answer(operators, &gcrd, Side::Right)?;
        rounded(rounder, found, answer)
    }))
}

/// The identities in doubles. `found` is the multiple of `answer.nearby`, up to their rounding.
fn rounded(rounder: &mut Rounder, found: &CommonMultiple, answer: Answer) -> Option<Lclm> {
    let (lclm, factor) =
        rounder.fit(&found.multiple, Rational::ONE / found.multiple.leading_coefficient())?;
    let cofactor = |(index, cofactor)| rounded_cofactor(cofactor, &factor / rounder.input(index));
    let cofactors: Vec<Cofactor> =
        found.cofactors.iter().enumerate().map(cofactor).collect::<Option<_>>()?;
    let verdicts = cofactors.iter().zip(&answer.nearby).map(|(cofactor, nearby)| {
        let left = (&Operator::from(&cofactor.denominator), &lclm);
        check_for(rounder.algebra, &answer, left, &[(&cofactor.numerator, nearby)])
    });
    let verdict = finite(Verdict::of_all(verdicts))?;
    let (status, residual) = (status(&answer, verdict), verdict.residual);
    Some(Lclm { status, lclm, cofactors, residual, precise: None, answer })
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
    Lclm: lclm cofactors answer | status residual precise;
}
