//! Deflated Rank, from Giesbrecht and Haraldson.

/// The numerical rank of a polynomial matrix, read off the singular values of its inflation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeflatedRank {
    /// Every singular value exceeds the search radius.
    Full,
    /// The singular values have a gap at the search radius.
    Gap {
        /// How many singular values of the inflated matrix lie above the gap.
        inflated: usize,
        /// The rank of the polynomial matrix: `inflated` over the block width, rounded up.
        rank: usize,
    },
    /// No singular value separates the large from the small.
    Failure,
}

/// The rank of a `size` × `size` matrix of polynomials of degree `degree`, from the descending
/// `singular_values` of its inflation and the search radius ε.
///
/// With μ = 2·size·degree, this finds the largest k with
/// σₖ > ε·√(size·(2μ + degree + 2))/(μ + degree + 1) and σₖ₊₁ < ε.
pub fn deflated_rank(
    singular_values: &[f64],
    size: usize,
    degree: usize,
    radius: f64,
) -> DeflatedRank {
    if singular_values.iter().all(|&value| value > radius) {
        return DeflatedRank::Full;
    }
    let mu = 2 * size * degree;
    let block = mu + degree + 1;
    let threshold = radius * ((size * (2 * mu + degree + 2)) as f64).sqrt() / block as f64;
    match singular_values.windows(2).rposition(|pair| pair[0] > threshold && pair[1] < radius) {
        Some(last) => DeflatedRank::Gap { inflated: last + 1, rank: (last + 1).div_ceil(block) },
        None => DeflatedRank::Failure,
    }
}
