//! The least common left multiple and Bézout's identity. Once [`find()`] has given a pair with an
//! exact GCRD of order r, each is the relation of least degree with known orders.

use gcrd_ore::{Operator, Polynomial};
use gcrd_reconstruct::{Radii, least_relation, primitive_part};
use gcrd_svd::Qr;
use gcrd_sylvester::{Shape, right_factor_matrix};

use crate::binary::{balanced_time, exponent_in, rescale};
use crate::budget::{Budget, WORK_LIMIT};
use crate::certify::rule::{self, Leeway, Verdict};
use crate::certify::unit_coefficient;
use crate::{Answer, Cofactor, Error, Options, Status, find};

/// The rounding in a computed relation: smaller coefficients are zeros, and content to within this
/// is exact.
const DUST: f64 = 1e-13;

/// The identities `cofactors[k].denominator`·`lclm` = `cofactors[k].numerator`·`answer.nearby[k]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lclm {
    /// `Found` if the identity holds in every coefficient and `answer` is decided; otherwise `Undecided`.
    pub status: Status,
    /// The multiple, free of content. Its order is that of both operators less that of their GCRD.
    pub lclm: Operator,
    /// One for each nearby operator.
    pub cofactors: Vec<Cofactor>,
    /// The largest relative error in the identities.
    pub residual: f64,
    /// The nearby pair, its GCRD and its distance.
    pub answer: Answer,
}

/// The identity a·f + b·g = `scale`·`answer.gcrd`, for the pair f, g in `answer.nearby`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bezout {
    /// `Found` if the identity holds in every coefficient and `answer` is decided; otherwise `Undecided`.
    pub status: Status,
    /// a and b, of the least orders and degrees.
    pub multipliers: [Operator; 2],
    /// A monic polynomial.
    pub scale: Polynomial,
    /// The error in the identity, relative to its right side.
    pub residual: f64,
    /// The nearby pair, its GCRD and its distance.
    pub answer: Answer,
}

/// The least common left multiple of the pair that [`find()`] gives for f and g: the operator of
/// least order that has the solutions of both.
pub fn lclm(f: &Operator, g: &Operator, options: &Options) -> Result<Lclm, Error> {
    let (answer, budget) = prepare(f, g, options)?;
    let [f, g] = [&answer.nearby[0], &answer.nearby[1]];
    let order = f.order() + g.order() - answer.order();
    let multipliers = relation(&[(f, order - f.order()), (g, order - g.order())], &budget)?;

    let multiple = &multipliers[0] * f;
    let time = balanced_time(&answer.nearby);
    let balanced = rescale(&multiple, -exponent_in(&multiple, time), time);
    let radii = Radii::of(std::slice::from_ref(&rescale(f, -exponent_in(f, time), time)));
    let identities = |balanced: &Operator| {
        let lclm = rescale(balanced, -exponent_in(balanced, -time), -time);
        let lclm = lclm.scaled(1.0 / unit_coefficient(&lclm, 1e-12));
        let content = content(&multiple, &lclm);
        let cofactors = vec![
            Cofactor::new(&multipliers[0], &content),
            Cofactor::new(&-&multipliers[1], &content),
        ];
        let verdict = Verdict::of_all(cofactors.iter().zip([f, g]).map(|(cofactor, nearby)| {
            let denominator = Operator::from(&cofactor.denominator);
            let leeway = leeway(&answer, &denominator, &lclm);
            rule::check((&denominator, &lclm), &[(&cofactor.numerator, nearby)], leeway)
        }));
        (lclm, cofactors, verdict)
    };
    let without_content =
        Some(identities(&radii.without_dust(&primitive_part(&balanced, DUST), DUST)))
            .filter(|found| found.2.holds);
    let (lclm, cofactors, verdict) = without_content.unwrap_or_else(|| identities(&balanced));
    Ok(Lclm {
        status: status(&answer, verdict)?,
        lclm,
        cofactors,
        residual: verdict.residual,
        answer,
    })
}

/// Bézout cofactors for the pair that [`find()`] gives for f and g.
pub fn bezout(f: &Operator, g: &Operator, options: &Options) -> Result<Bezout, Error> {
    let (answer, budget) = prepare(f, g, options)?;
    let ([f, g], order) = ([&answer.nearby[0], &answer.nearby[1]], answer.order());
    let (mut multipliers, scale) =
        match answer.nearby.iter().position(|operator| operator.order() == order) {
            Some(k) => {
                let Cofactor { numerator, denominator } = &answer.cofactors[k];
                (
                    [0, 1].map(|own| if own == k { denominator.into() } else { Operator::zero() }),
                    numerator.leading(),
                )
            }
            None => {
                let terms =
                    [(f, g.order() - order - 1), (g, f.order() - order - 1), (&answer.gcrd, 0)];
                let found = relation(&terms, &budget)?;
                ([0, 1].map(|k| -&found[k]), found[2].leading())
            }
        };
    let top = scale.coefficient(scale.degree());
    multipliers = multipliers.map(|multiplier| multiplier.scaled(1.0 / top));
    let scale = scale.scaled(1.0 / top);
    let verdict = rule::check(
        (&Operator::from(&scale), &answer.gcrd),
        &[(&multipliers[0], f), (&multipliers[1], g)],
        leeway(&answer, &Operator::from(&scale), &answer.gcrd),
    );
    Ok(Bezout {
        status: status(&answer, verdict)?,
        multipliers,
        scale,
        residual: verdict.residual,
        answer,
    })
}

fn leeway(answer: &Answer, denominator: &Operator, multiple: &Operator) -> Leeway {
    Leeway::new(answer.norm, answer.tolerance.unwrap_or(answer.distance), denominator, multiple)
}

fn prepare(f: &Operator, g: &Operator, options: &Options) -> Result<(Answer, Budget), Error> {
    options.require_certified()?;
    let budget = Budget::start(options);
    budget.allow(WORK_LIMIT);
    Ok((find(&[f.clone(), g.clone()], options)?, budget))
}

fn status(answer: &Answer, verdict: Verdict) -> Result<Status, Error> {
    if !verdict.residual.is_finite() {
        return Err(Error::OutOfRange);
    }
    Ok(if verdict.holds && answer.status != Status::Undecided {
        Status::Found
    } else {
        Status::Undecided
    })
}

/// The multipliers of the least relation, computed in balanced coordinates.
fn relation(terms: &[(&Operator, usize)], budget: &Budget) -> Result<Vec<Operator>, Error> {
    let known: Vec<Operator> = terms.iter().map(|term| term.0.clone()).collect();
    let time = balanced_time(&known);
    let balanced: Vec<Operator> = known
        .iter()
        .map(|operator| rescale(operator, -exponent_in(operator, time), time))
        .collect();
    let scaled_terms: Vec<_> =
        balanced.iter().zip(terms).map(|(operator, term)| (operator, term.1)).collect();
    // By Cramer's rule, every row of the system adds at most its own degree.
    let most_degree = terms.iter().map(|(operator, order)| (order + 1) * operator.degree()).sum();
    let radii = Radii::of(&balanced);
    let found = least_relation(&scaled_terms, &radii, most_degree, |rows, columns| {
        budget.factor(rows, columns)
    });
    let found = found.filter(|_| !budget.is_over()).ok_or(if budget.is_over() {
        Error::Interrupted
    } else {
        Error::OutOfRange
    })?;
    let restore = |(multiplier, operator): (&Operator, &Operator)| {
        rescale(&radii.without_dust(multiplier, DUST), -exponent_in(operator, time), -time)
    };
    Ok(found.multipliers.iter().zip(&known).map(restore).collect())
}

/// The polynomial c with `multiple` = c·`primitive`, by least squares.
fn content(multiple: &Operator, primitive: &Operator) -> Polynomial {
    let (whole, unit) = (Shape::of(multiple), primitive.normalized());
    let shape = Shape { order: 0, degree: whole.degree.saturating_sub(unit.degree()) };
    let solution =
        Qr::new(right_factor_matrix(&unit, shape, whole).view()).solve(&whole.flatten(multiple));
    Polynomial::new(solution).scaled(1.0 / primitive.norm())
}
