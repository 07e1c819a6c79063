//! Algorithm 2, NumericGCRD: the rank of V, then G = w·V with zeros above the order of the GCRD,
//! then content removal. The singular values cost O(N⁶·d³), and the rest little.

use gcrd_ore::Operator;
use gcrd_reconstruct::subresultant;
use gcrd_svd::singular_values;
use gcrd_sylvester::Sylvester;

use super::Estimate;
use super::content_removal::{is_possible_candidate, without_content};
use super::deflated_rank::{Decision, checked};
use crate::Error;

/// NumericGCRD: the GCRD of a pair that has one to within the search `radius`.
pub fn numeric_gcrd(f: &Operator, g: &Operator, radius: f64) -> Result<Estimate, Error> {
    let pair = [f.clone(), g.clone()];
    Ok(estimate(decide(&pair, radius)?, pair))
}

pub(super) fn decide(pair: &[Operator], radius: f64) -> Result<Decision, Error> {
    let inflation = checked(pair, radius)?;
    let values = if inflation.size == 0 {
        vec![]
    } else {
        singular_values(Sylvester::new(pair).inflate().view())?
    };
    Ok(Decision::at_radius(&values, inflation, radius))
}

/// The steps after the rank.
pub(super) fn estimate(
    Decision { rank, order, noise }: Decision,
    nearby: [Operator; 2],
) -> Estimate {
    let [f, g] = &nearby;
    if order == 0 || order > f.order().min(g.order()) {
        return Estimate::without_gcrd(rank, nearby, order == 0);
    }
    let gcrd = without_content(&subresultant(f, g, order), f, g, noise);
    if !gcrd.is_finite() || gcrd.is_zero() {
        return Estimate::without_gcrd(rank, nearby, false);
    }
    let (possible, has_content) =
        (is_possible_candidate(&gcrd, f, g, noise), gcrd.degree() > f.degree().min(g.degree()));
    Estimate { rank, nearby, gcrd: Some(gcrd), possible, has_content }
}
