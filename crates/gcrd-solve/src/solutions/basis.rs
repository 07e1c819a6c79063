/// A basis of the solutions of a GCRD.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solutions {
    /// The expansion point.
    pub point: f64,
    /// The points at which there are values.
    pub grid: Vec<f64>,
    /// Solution k has k-th derivative 1 at `point`, and its other derivatives below the order 0.
    pub basis: Vec<Solution>,
    /// About how many evenly spaced points it takes to draw the solutions. Far fewer may alias.
    pub resolving_points: usize,
}

/// One shared solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The coefficients of (t − point)ⁿ.
    pub series: Vec<f64>,
    /// The values on the grid.
    pub values: Vec<f64>,
    /// For each given operator f, the largest |f·y| on the grid, relative to the largest product of
    /// the norms of f's coefficients and of y's derivatives.
    pub residuals: Vec<f64>,
}
