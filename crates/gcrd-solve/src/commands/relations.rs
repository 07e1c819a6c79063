//! What the LCLM and Bézout's identity share. [`find`] approximates once. The rest is exact algebra on
//! its factors, whose doubles are fractions, and one rounding at the end.

use gcrd_exact as exact;
use gcrd_ore::{Algebra, Operator};

use super::find::find;
use crate::engine::certify::rule;
use crate::engine::certify::rule::{Leeway, Product, Verdict};
use crate::types::budget::Budget;
use crate::{Answer, Cofactor, Error, Options, Status};

pub(crate) fn prepare(
    f: &Operator,
    g: &Operator,
    options: &Options,
) -> Result<(Answer, Budget), Error> {
    options.require_certified()?;
    let budget = Budget::start(options);
    Ok((
        find(&[f.clone(), g.clone()], &Options { always_polish: true, ..options.clone() })?,
        budget,
    ))
}

pub(crate) fn exact_cofactors(
    answer: &Answer,
) -> Result<(Vec<exact::Operator>, Vec<exact::Operator>), Error> {
    let both = |cofactor: &Cofactor| {
        Ok((fractions(&cofactor.numerator)?, fractions(&(&cofactor.denominator).into())?))
    };
    answer.cofactors.iter().map(both).collect()
}

pub(crate) fn fractions(operator: &Operator) -> Result<exact::Operator, Error> {
    exact::Operator::from_floats(operator).ok_or(Error::OutOfRange)
}

pub(crate) fn check_for(
    algebra: Algebra,
    answer: &Answer,
    left: Product<'_>,
    right: &[Product<'_>],
) -> Verdict {
    let radius = answer.tolerance.unwrap_or(answer.distance);
    rule::check(algebra, left, right, Leeway::new(answer.norm, radius, left.0, left.1))
}

pub(crate) fn status(answer: &Answer, verdict: Verdict) -> Status {
    if verdict.holds && answer.status != Status::Undecided {
        Status::Found
    } else {
        Status::Undecided
    }
}
