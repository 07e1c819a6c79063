//! Algorithm 4, Deflated Rank: the rank of V from the singular values of its inflation.
//!
//! The rule itself is [`gcrd_svd::deflated_rank`], which needs no operators. This file applies it to
//! a pair, at the O(N⁶·d³) of the SVD.

use gcrd_engine::limits;
use gcrd_ore::Operator;
use gcrd_svd::{DeflatedRank, deflated_rank};
use gcrd_sylvester::Inflation;

use crate::Error;

/// The least relative size at which content removal tells a coefficient from an artifact, and the
/// search radius for exact data.
pub(super) const LEAST_RADIUS: f64 = 1e-10;

/// The matrix, LAPACK's copy, both factors and the workspace, in multiples of the matrix.
const MATRIX_COPIES: f64 = 10.0;

/// The operations for both SVDs, in multiples of rows²·columns.
const INFLATED_SVD_COST: f64 = 10.0;

/// The floating-point operations of Nearest With GCRD.
pub(super) fn svd_work(Inflation { size, block_rows, block_columns, .. }: Inflation) -> f64 {
    INFLATED_SVD_COST * (size as f64).powi(3) * (block_rows as f64).powi(2) * block_columns as f64
}

/// A rank, and what follows from it.
#[derive(Clone, Copy)]
pub(super) struct Decision {
    pub(super) rank: DeflatedRank,
    /// The order of the GCRD; 0 where there is none, or no gap.
    pub(super) order: usize,
    /// The accuracy to expect: that of the largest singular value which deflation removes.
    pub(super) noise: f64,
}

impl Decision {
    pub(super) fn at_radius(values: &[f64], inflation: Inflation, radius: f64) -> Self {
        Self::of(deflated_rank(values, inflation.size, inflation.degree, radius), values, inflation)
    }

    /// The decision for an order that the caller gives.
    pub(super) fn for_order(values: &[f64], inflation: Inflation, order: usize) -> Self {
        let rank = inflation.size - order;
        let inflated = rank * inflation.block_columns;
        Self::of(DeflatedRank::Gap { inflated, rank }, values, inflation)
    }

    fn of(outcome: DeflatedRank, values: &[f64], inflation: Inflation) -> Self {
        let DeflatedRank::Gap { rank, .. } = outcome else {
            return Self { rank: outcome, order: 0, noise: LEAST_RADIUS };
        };
        let removed = values.get(rank * inflation.block_columns).or(values.last());
        let noise = removed.map_or(LEAST_RADIUS, |value| value.max(LEAST_RADIUS));
        Self { rank: outcome, order: inflation.size.saturating_sub(rank), noise }
    }
}

/// The dimensions of the inflated matrix, if the pair and the radius are fit for it.
pub(super) fn checked(pair: &[Operator], radius: f64) -> Result<Inflation, Error> {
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
