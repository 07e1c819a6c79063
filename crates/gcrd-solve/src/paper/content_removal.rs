//! Algorithm 1, Content Removal via Approximate Division, and the paper's tests of a candidate.
//!
//! Where the leading coefficients of f and g are coprime, the GCRD is monic, and
//! [`divide_by_leading`] is the paper's algorithm. Otherwise the paper takes pairwise GCDs, while
//! [`primitive_part`] takes one of all coefficients. Both cost little beside the SVD.

use gcrd_ore::Operator;
use gcrd_reconstruct::{divide_by_leading, primitive_part};

/// No coefficient above this share of the norm is taken for an artifact.
const LARGEST_ARTIFACT: f64 = 0.1;

/// The threshold for artifacts rises by this factor at a time.
const THRESHOLD_STEP: f64 = 3.0;

/// A leading coefficient is a small part of an operator, so its relative noise is larger.
const LEAD_NOISE: f64 = 100.0;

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

/// `candidate` with its content removed. The paper leaves the threshold for artifacts open. Here it is raised from
/// the noise until the content divides, or else until the degree is one that a divisor of f and g usually has.
pub(super) fn without_content(
    candidate: &Operator,
    f: &Operator,
    g: &Operator,
    noise: f64,
) -> Operator {
    let thresholds = || {
        std::iter::successors(Some(noise.min(LARGEST_ARTIFACT)), |threshold| {
            Some(THRESHOLD_STEP * threshold).filter(|&next| next < LARGEST_ARTIFACT)
        })
    };
    let content = Operator::from(&candidate.leading());
    let monic = thresholds().filter_map(|threshold| divide_by_leading(candidate, threshold).ok());
    let misfit = |monic: &Operator| (candidate - &(&content * monic)).norm();
    let known_lead = have_coprime_leads(f, g, noise)
        .then(|| monic.min_by(|a, b| misfit(a).total_cmp(&misfit(b))));
    known_lead.flatten().unwrap_or_else(|| {
        let mut parts =
            thresholds().map(|threshold| primitive_part(candidate, THRESHOLD_STEP * threshold));
        parts
            .find(|part| part.degree() <= f.degree().min(g.degree()))
            .unwrap_or_else(|| candidate.clone())
    })
}

/// Whether the leading coefficients of f and g are coprime, under a `noise` that is relative to the whole operators.
fn have_coprime_leads(f: &Operator, g: &Operator, noise: f64) -> bool {
    let leads =
        [f, g].map(|operator| Operator::from(&operator.leading()).normalized().row(0).to_vec());
    let together = Operator::from_rows(&leads);
    leads.iter().any(|lead| lead.len() == 1)
        || primitive_part(&together, (LEAD_NOISE * noise).min(LARGEST_ARTIFACT)).degree()
            == together.degree()
}
