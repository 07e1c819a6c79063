//! Algorithm 3, Nearest With GCRD: the SVD of the inflated matrix, cut to the rank of a GCRD; a pair
//! read back from that; and NumericGCRD on the pair. It costs two SVDs of O(N⁶·d³).

use gcrd_engine::Goal;
use gcrd_ore::Operator;
use gcrd_reconstruct::{Reconstruction, read_inflated};
use gcrd_svd::{DeflatedRank, Svd};
use gcrd_sylvester::Sylvester;

use super::Estimate;
use super::deflated_rank::{Decision, checked};
use super::numeric_gcrd::{decide, estimate};
use crate::Error;

/// Nearest With GCRD: truncates the SVD of the inflated matrix, reads a pair back from it, and
/// runs [`numeric_gcrd`](super::numeric_gcrd()) on that pair.
pub fn nearest_with_gcrd(
    f: &Operator,
    g: &Operator,
    radius: f64,
    reconstruction: Reconstruction,
) -> Result<Estimate, Error> {
    nearest([f.clone(), g.clone()], Goal::Within(radius), reconstruction)
}

/// An order takes the place of both rank decisions.
pub(super) fn nearest(
    pair: [Operator; 2],
    goal: Goal,
    reconstruction: Reconstruction,
) -> Result<Estimate, Error> {
    let inflation = checked(&pair, if let Goal::Within(radius) = goal { radius } else { 0.0 })?;
    if inflation.size == 0 {
        return Ok(Estimate::without_gcrd(DeflatedRank::Full, pair, true));
    }
    let svd = Svd::real(Sylvester::new(&pair).inflate().view())?;
    let first = match goal {
        Goal::Within(radius) => Decision::at_radius(&svd.values, inflation, radius),
        Goal::Order(order) => Decision::for_order(&svd.values, inflation, order),
    };
    if first.order == 0 {
        return Ok(Estimate::without_gcrd(first.rank, pair, true));
    }
    let deflated = svd.deflate((inflation.size - first.order) * inflation.block_columns);
    let read = read_inflated(deflated.view(), &pair, reconstruction);
    let nearby = [0, 1].map(|k| read[k].clone());
    if nearby.iter().any(Operator::is_zero) {
        return Ok(Estimate::without_gcrd(first.rank, nearby, false));
    }
    let second = if let Goal::Within(radius) = goal { decide(&nearby, radius)? } else { first };
    let rank = if second.order == first.order { first.rank } else { second.rank };
    Ok(estimate(Decision { rank, ..second }, nearby))
}
