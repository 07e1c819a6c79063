//! The algorithms of Giesbrecht and Haraldson, *Computing GCRDs of Approximate Differential
//! Polynomials* (2014), on the inflated Sylvester matrix. They cost O(N⁶·d³).
//!
//! The pair that they return is nearer to a singular matrix, but in general has no GCRD. The paper
//! asks for operators of norm 1; these functions take them as they are.
//!
//! ```
//! use gcrd_ore::Operator;
//!
//! let divisor = Operator::from_rows(&[[0.0, 1.0], [1.0, 0.0]]); // D + t
//! let f = &Operator::monomial(1, 0) * &divisor;
//! let estimate = gcrd_solve::paper::numeric_gcrd(&f, &divisor, 1e-8)?;
//! assert!(estimate.gcrd.unwrap().angle_to(&divisor) < 1e-12);
//! # Ok::<(), gcrd_solve::Error>(())
//! ```

use gcrd_ore::Operator;
use gcrd_reconstruct::{
    Radii, Reconstruction, divide_by_leading, primitive_part, read_inflated, relation_of_degree,
    subresultant,
};
use gcrd_svd::{DeflatedRank, Svd, deflated_rank, singular_values};
use gcrd_sylvester::{Inflation, Sylvester};

use crate::answer::largest_residual;
use crate::budget::Budget;
use crate::problem::{Goal, Problem};
use crate::{Answer, Cofactor, Error, Norm, Note, Options, Status, certified, limits};

/// The least relative size at which content removal tells a coefficient from an artifact, and the
/// search radius for exact data.
const ROUNDING: f64 = 1e-10;

/// No coefficient above this share of the norm is taken for an artifact.
const LARGEST_ARTIFACT: f64 = 0.1;

/// A leading coefficient is a small part of an operator, so its relative noise is larger.
const LEAD_NOISE: f64 = 100.0;

/// The matrix, LAPACK's copy, both factors and the workspace, in multiples of the matrix.
const MATRIX_COPIES: f64 = 10.0;

/// What one of the paper's algorithms returns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Deflated Rank's outcome for the input.
    pub rank: DeflatedRank,
    /// The pair from which `gcrd` was computed.
    pub nearby: [Operator; 2],
    /// The numeric GCRD with its content removed; `None` for a pair that counts as coprime, or
    /// where Deflated Rank fails.
    pub gcrd: Option<Operator>,
    /// Whether the candidate passed [`is_possible_candidate`].
    pub possible: bool,
}

/// NumericGCRD: the GCRD of a pair that has one to within the search `radius`.
pub fn numeric_gcrd(f: &Operator, g: &Operator, radius: f64) -> Result<Estimate, Error> {
    let pair = [f.clone(), g.clone()];
    let inflation = checked(&pair, radius)?;
    let values = if inflation.size == 0 {
        vec![]
    } else {
        singular_values(Sylvester::new(&pair).inflate().view())?
    };
    let rank = deflated_rank(&values, inflation.size, inflation.degree, radius);
    Ok(estimate(pair, rank, noise(&values, rank, inflation)))
}

/// Nearest With GCRD: truncates the SVD of the inflated matrix, reads a pair back from it, and
/// runs [`numeric_gcrd`] on that pair.
pub fn nearest_with_gcrd(
    f: &Operator,
    g: &Operator,
    radius: f64,
    reconstruction: Reconstruction,
) -> Result<Estimate, Error> {
    nearest([f.clone(), g.clone()], radius, None, reconstruction)
}

/// The paper's tests for a `candidate` that cannot be a GCRD of f and g: its order exceeds theirs,
/// or their leading coefficients are coprime and yet its own has a higher degree than another of its
/// non-zero coefficients. `tolerance` is the relative size of what counts as zero.
pub fn is_possible_candidate(
    candidate: &Operator,
    f: &Operator,
    g: &Operator,
    tolerance: f64,
) -> bool {
    let significant =
        candidate.normalized().map(|_, _, c| if c.abs() > tolerance { c } else { 0.0 });
    let lower_degree = |i: usize| {
        let row = significant.polynomial(i);
        !row.is_zero() && row.degree() < significant.leading().degree()
    };
    candidate.order() <= f.order().min(g.order())
        && !((0..significant.order()).any(lower_degree) && have_coprime_leads(f, g, tolerance))
}

/// [`find`](crate::find()) by this method. The residual is the one that the estimate really has.
pub(crate) fn find(
    operators: &[Operator],
    options: &Options,
    reconstruction: Reconstruction,
) -> Result<Answer, Error> {
    let [f, g] = operators else { return Err(Error::NotAPair(operators.len())) };
    let mut options = options.clone().with_norm(options.norm.unwrap_or(Norm::Relative));
    if options.digits.is_some()
        || options.uncertainties.is_some()
        || options.norm == Some(Norm::Coefficientwise)
    {
        return Err(Error::Conflict(
            "the svd method",
            "digits, uncertainties or the coefficientwise norm",
        ));
    }
    if options.is_exact() {
        options = options.with_tolerance(ROUNDING);
    }
    let (problem, budget) = (Problem::of_tuple(operators, &options)?, Budget::start(&options));
    let scales =
        [f, g].map(|operator| if problem.norm == Norm::Relative { operator.norm() } else { 1.0 });
    let pair = [0, 1].map(|k| operators[k].map(|_, _, c| c / scales[k]));
    let found = match problem.goal {
        Goal::Within(radius) => nearest(pair, radius, None, reconstruction)?,
        Goal::Order(order) => nearest(pair, 1.0, Some(order), reconstruction)?,
    };

    let mut answer = Answer::trivial(operators, problem.norm, problem.tolerance());
    answer.numerical_rank = match found.rank {
        DeflatedRank::Full => Some(f.order() + g.order()),
        DeflatedRank::Gap { rank, .. } => Some(rank),
        DeflatedRank::Failure => None,
    };
    answer.notes.extend((found.rank == DeflatedRank::Failure).then_some(Note::NoRankGap));
    answer.notes.extend((!found.possible).then_some(Note::ImpossibleCandidate));
    if let Some(gcrd) = found.gcrd.filter(|gcrd| gcrd.order() > 0) {
        answer.status = Status::Estimated;
        answer.gcrd = gcrd.scaled(1.0 / crate::certify::unit_coefficient(&gcrd, 1.0));
        answer.nearby = found
            .nearby
            .iter()
            .zip(scales)
            .map(|(operator, scale)| operator.scaled(scale))
            .collect();
        answer.cofactors = answer
            .nearby
            .iter()
            .map(|multiple| best_cofactor(multiple, &answer.gcrd))
            .collect::<Option<_>>()
            .ok_or(Error::OutOfRange)?;
        answer.distance = (0..2)
            .map(|k| (&answer.nearby[k] - &operators[k]).norm() / scales[k])
            .fold(0.0, f64::hypot);
        answer.residual =
            largest_residual(&answer.cofactors, &answer.nearby, &answer.gcrd).min(f64::MAX);
    }
    let bound = certified::quick_bound(&problem, answer.order() + 1, &budget);
    Ok(answer.with_bound(bound))
}

fn checked(pair: &[Operator], radius: f64) -> Result<Inflation, Error> {
    limits::check_operators(pair)?;
    if !(radius.is_finite() && radius >= 0.0) {
        return Err(Error::Tolerance(radius));
    }
    let inflation = Inflation::new(pair);
    let entries = (inflation.size as f64).powi(2)
        * inflation.block_rows as f64
        * inflation.block_columns as f64;
    limits::check_memory(
        "the memory that the svd method needs for this pair, in MiB,",
        MATRIX_COPIES * entries,
    )?;
    Ok(inflation)
}

/// With an `order`, that takes the place of both rank decisions.
fn nearest(
    pair: [Operator; 2],
    radius: f64,
    order: Option<usize>,
    reconstruction: Reconstruction,
) -> Result<Estimate, Error> {
    let inflation = checked(&pair, radius)?;
    let Inflation { size, degree, block_columns, .. } = inflation;
    if size == 0 {
        return Ok(estimate(pair, DeflatedRank::Full, ROUNDING));
    }
    let svd = Svd::real(Sylvester::new(&pair).inflate().view())?;
    let outcome = match order {
        Some(order) => {
            DeflatedRank::Gap { inflated: (size - order) * block_columns, rank: size - order }
        }
        None => deflated_rank(&svd.values, size, degree, radius),
    };
    let (DeflatedRank::Gap { rank, .. }, true) = (outcome, gcrd_order(outcome, size) > 0) else {
        return Ok(estimate(pair, outcome, ROUNDING));
    };
    let read = read_inflated(svd.deflate(rank * block_columns).view(), &pair, reconstruction);
    let nearby = [0, 1].map(|k| read[k].clone());
    if nearby.iter().any(Operator::is_zero) {
        return Ok(Estimate { rank: outcome, nearby, gcrd: None, possible: false });
    }
    let found = match order {
        Some(_) => estimate(nearby, outcome, noise(&svd.values, outcome, inflation)),
        None => numeric_gcrd(&nearby[0], &nearby[1], radius)?,
    };
    Ok(Estimate { rank: outcome, ..found })
}

fn gcrd_order(rank: DeflatedRank, size: usize) -> usize {
    if let DeflatedRank::Gap { rank, .. } = rank { size.saturating_sub(rank) } else { 0 }
}

/// The accuracy to expect: that of the largest singular value which deflation removes.
fn noise(values: &[f64], rank: DeflatedRank, inflation: Inflation) -> f64 {
    let DeflatedRank::Gap { rank, .. } = rank else { return ROUNDING };
    values
        .get(rank * inflation.block_columns)
        .or(values.last())
        .map_or(ROUNDING, |value| value.max(ROUNDING))
}

fn estimate(nearby: [Operator; 2], rank: DeflatedRank, noise: f64) -> Estimate {
    let [f, g] = &nearby;
    let order = gcrd_order(rank, f.order() + g.order());
    if order == 0 || order > f.order().min(g.order()) {
        return Estimate { rank, nearby, gcrd: None, possible: order == 0 };
    }
    let candidate = subresultant(f, g, order);
    let possible = is_possible_candidate(&candidate, f, g, noise);
    let gcrd = without_content(&candidate, f, g, noise);
    Estimate { rank, gcrd: (gcrd.is_finite() && !gcrd.is_zero()).then_some(gcrd), nearby, possible }
}

/// The paper leaves the threshold for artifacts open. It is raised from the noise until the content
/// divides, or else until the degree is one that a divisor of f and g usually has.
fn without_content(candidate: &Operator, f: &Operator, g: &Operator, noise: f64) -> Operator {
    let thresholds = || {
        std::iter::successors(Some(noise.min(LARGEST_ARTIFACT)), |threshold| {
            Some(3.0 * threshold).filter(|&next| next < LARGEST_ARTIFACT)
        })
    };
    let content = Operator::from(&candidate.leading());
    let monic = thresholds().filter_map(|threshold| divide_by_leading(candidate, threshold).ok());
    let misfit = |monic: &Operator| (candidate - &(&content * monic)).norm();
    let known_lead = have_coprime_leads(f, g, (LEAD_NOISE * noise).min(LARGEST_ARTIFACT))
        .then(|| monic.min_by(|a, b| misfit(a).total_cmp(&misfit(b))));
    known_lead.flatten().unwrap_or_else(|| {
        let mut parts = thresholds().map(|threshold| primitive_part(candidate, 3.0 * threshold));
        parts
            .find(|part| part.degree() <= f.degree().min(g.degree()))
            .unwrap_or_else(|| candidate.clone())
    })
}

fn have_coprime_leads(f: &Operator, g: &Operator, tolerance: f64) -> bool {
    let leads =
        [f, g].map(|operator| Operator::from(&operator.leading()).normalized().row(0).to_vec());
    let together = Operator::from_rows(&leads);
    leads.iter().any(|lead| lead.len() == 1)
        || primitive_part(&together, tolerance).degree() == together.degree()
}

/// The cofactor that fits best, with a denominator only where the divisor's degree forces one.
fn best_cofactor(multiple: &Operator, divisor: &Operator) -> Option<Cofactor> {
    let (unit, degree) = (multiple.normalized(), multiple.degree().max(divisor.degree()));
    let terms = [(&unit, 0), (divisor, multiple.order().checked_sub(divisor.order())?)];
    let multipliers =
        relation_of_degree(&terms, &Radii::between(1.0, 1.0), degree, |_, _| true)?.multipliers;
    let cofactor =
        Cofactor::new(&multipliers[1].scaled(-multiple.norm()), &multipliers[0].leading());
    cofactor.numerator.is_finite().then_some(cofactor)
}
