//! `--method svd`: the paper's estimate as an [`Answer`].

use gcrd_engine::{Factored, Input, Multiple, unit_coefficient, with_quick_bound};
use gcrd_limits::seconds_for;
use gcrd_ore::Operator;
use gcrd_reconstruct::{Radii, Reconstruction, relation_of_degree};
use gcrd_svd::DeflatedRank;
use gcrd_sylvester::Inflation;

use super::deflated_rank::{LEAST_RADIUS, svd_work};
use super::nearest_with_gcrd::nearest;
use crate::{Answer, Error, Norm, Note, Options};

/// [`find`](crate::find()) by this method. The residual is the one that the estimate really has.
pub(crate) fn find(
    inputs: &[Input],
    options: &Options,
    reconstruction: Reconstruction,
) -> Result<Answer, Error> {
    options.require_unmeasured("the svd method")?;
    let [f, g] = inputs else { return Err(Error::NotAPair(inputs.len())) };
    let (f, g) = (f.doubles(), g.doubles());
    let mut options = options.clone().with_norm(options.norm.unwrap_or(Norm::Relative));
    let has_weights = options.digits.is_some() || options.uncertainties.is_some();
    if has_weights || options.norm == Some(Norm::Coefficientwise) {
        let others = "digits, uncertainties or the coefficientwise norm";
        return Err(Error::Conflict("the svd method", others));
    }
    if options.is_exact() {
        options = options.with_tolerance(LEAST_RADIUS);
    }
    let (problem, clock) = (options.pose_tuple(inputs)?, options.clock());
    let scales =
        [f, g].map(|operator| if problem.norm == Norm::Relative { operator.norm() } else { 1.0 });
    let pair = [0, 1].map(|k| inputs[k].doubles().map(|_, _, c| c / scales[k]));
    let work = svd_work(Inflation::new(&pair));
    if !clock.begin(work) {
        return Err(Error::CannotBeStopped(seconds_for(work).ceil() as u64));
    }
    let found = nearest(pair, problem.goal, reconstruction)?;

    let mut answer = problem.trivial_answer();
    if let Some(gcrd) = found.gcrd.filter(|gcrd| gcrd.order() > 0) {
        let divisor = gcrd.scaled(1.0 / unit_coefficient(&gcrd, 1.0));
        let multiples =
            [0, 1].map(|k| with_best_cofactor(found.nearby[k].scaled(scales[k]), &divisor));
        let multiples = multiples.into_iter().collect::<Option<_>>().ok_or(Error::OutOfRange)?;
        answer = Factored { divisor, multiples }.estimate(&problem);
        let change = |k: usize| problem.inputs[k].change(&answer.nearby[k]).norm() / scales[k];
        answer.distance = change(0).hypot(change(1));
    }
    answer.numerical_rank = match found.rank {
        DeflatedRank::Full => Some(f.order() + g.order()),
        DeflatedRank::Gap { rank, .. } => Some(rank),
        DeflatedRank::Failure => None,
    };
    answer.notes.extend((found.rank == DeflatedRank::Failure).then_some(Note::NoRankGap));
    answer.notes.extend((!found.possible).then_some(Note::ImpossibleCandidate));
    answer.notes.extend(found.has_content.then_some(Note::ContentRemains));
    answer.steps = options.explain.then(Vec::new);
    Ok(with_quick_bound(&problem, answer, &clock))
}

/// `multiple` with the cofactor that fits best, with a denominator only where the divisor's degree forces one.
fn with_best_cofactor(multiple: Operator, divisor: &Operator) -> Option<Multiple> {
    let (unit, degree) = (multiple.normalized(), multiple.degree().max(divisor.degree()));
    let terms = [(&unit, 0), (divisor, multiple.order().checked_sub(divisor.order())?)];
    let multipliers =
        relation_of_degree(&terms, &Radii::between(1.0, 1.0), degree, |_, _| true)?.multipliers;
    let numerator = multipliers[1].scaled(-multiple.norm());
    Some(Multiple::monic(multiple, &numerator, &multipliers[0]))
        .filter(|found| found.numerator.is_finite())
}
