//! Least squares for blocks of equations Aₖ·x + Bₖ·yₖ ≈ bₖ, which share the unknowns x and each have local unknowns yₖ.
//! The whole matrix has the shape of an arrow.
//!
//! For m equations and n shared unknowns, eliminating the local ones first costs O(m·n²). But that fills the shared
//! columns, which may be a band of width w. Factoring that band first costs O(m·w²) instead.
//!
//! The band is sought with the shared unknowns as they are given, and sorted by the caller's `key`. Before each
//! factorization, `proceed` gets the rows and the columns of a dense one of equal cost, and may decline it.

use ndarray::{Array2, ShapeBuilder, s};

use super::band::{BandQr, BandSystem};
use super::least_squares::{LeastSquares, solve_band};
use super::sparse::Sparse;
use crate::Qr;

/// Rotations cost more than reflections, so they are used only if the band and the local columns are this
/// many times fewer than the shared ones.
const BAND_ADVANTAGE: usize = 2;

/// A banded factorization takes the time of this many dense ones that are as wide as its band.
const ROTATION_COST: usize = 2;

/// The equations `shared`·x + `local`·y ≈ `target`. All blocks of a system have equally many shared columns.
#[derive(Clone, Debug)]
pub struct Block {
    /// The columns of the shared unknowns.
    pub shared: Sparse,
    /// The columns of the local unknowns, column-major.
    pub local: Array2<f64>,
    /// The right side.
    pub target: Vec<f64>,
}

/// The unknowns of least residual.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The shared unknowns x.
    pub shared: Vec<f64>,
    /// For each block, its local unknowns y.
    pub local: Vec<Vec<f64>>,
    /// For each block, its target less its left side.
    pub residuals: Vec<Vec<f64>>,
}

/// Whether it pays to factor this many `shared` columns first, if each equation has a `band` of them.
pub fn is_banded(shared: usize, band: usize, local: usize) -> bool {
    BAND_ADVANTAGE * (band + local) < shared
}

/// Solves the system by the cheaper order of elimination. `None` if `proceed` declines, if there is no block, or if
/// a block has more local unknowns than equations.
pub fn solve(
    blocks: &[Block],
    key: impl Fn(usize) -> usize,
    proceed: impl Fn(usize, usize) -> bool,
) -> Option<Solution> {
    if blocks.iter().any(|block| block.local.ncols() > block.local.nrows()) {
        return None;
    }
    let local = blocks.iter().map(|block| block.local.ncols()).sum();
    // In the matrix of a product, no band is narrower than a column is long.
    let (count, least) = (blocks.first()?.shared.width(), blocks[0].shared.column_length());
    let band = is_banded(count, least, local).then(|| Band::narrowest(blocks, count, key));
    let Some(band) = band.filter(|band| is_banded(count, band.width, local)) else {
        return by_elimination(blocks, proceed);
    };
    let qr = band.factor(blocks, proceed)?;
    let mut unknowns = qr.reduced();
    solve_band(&qr, &band.order, &mut unknowns);
    let [mut unknowns, mut residuals] = [unknowns, qr.residual()].map(Vec::into_iter);
    let shared = unknowns.by_ref().take(count).collect();
    let local = blocks.iter().map(|block| unknowns.by_ref().take(block.local.ncols()).collect());
    let residuals =
        blocks.iter().map(|block| residuals.by_ref().take(block.target.len()).collect());
    Some(Solution { shared, local: local.collect(), residuals: residuals.collect() })
}

/// Factors all blocks as one band. Its unknowns are the shared ones, and then each block's local ones. `None` if
/// `proceed` declines, or if there is no block.
pub fn factor(
    blocks: &[Block],
    key: impl Fn(usize) -> usize,
    proceed: impl Fn(usize, usize) -> bool,
) -> Option<LeastSquares> {
    let band = Band::narrowest(blocks, blocks.first()?.shared.width(), key);
    Some(LeastSquares::banded(band.factor(blocks, proceed)?, band.order))
}

fn by_elimination(blocks: &[Block], proceed: impl Fn(usize, usize) -> bool) -> Option<Solution> {
    let width = blocks[0].shared.width();
    if !blocks.iter().all(|block| proceed(block.target.len(), width + block.local.ncols())) {
        return None;
    }
    let factored: Vec<Qr> = blocks.iter().map(|block| Qr::new(block.local.view())).collect();
    // What the local unknowns cannot absorb decides the shared ones.
    let height = blocks.iter().map(|block| block.target.len() - block.local.ncols()).sum();
    let (mut matrix, mut target) = (Array2::zeros((height, width).f()), Vec::with_capacity(height));
    for (block, local) in blocks.iter().zip(&factored) {
        let start = target.len();
        target.extend(&local.reduce_vector(&block.target)[local.columns()..]);
        let reduced = local.reduce(block.shared.to_dense().view());
        matrix
            .slice_mut(s![start..target.len(), ..])
            .assign(&reduced.slice(s![local.columns().., ..]));
    }
    let shared = Qr::new(matrix.view()).solve(&target);
    let rest = |(block, local): (&Block, &Qr)| {
        let mut target = block.target.clone();
        for (index, step) in shared.iter().enumerate() {
            block.shared.column(index).iter().for_each(|&(row, value)| target[row] -= step * value);
        }
        fit(local, &target)
    };
    let (local, residuals) = blocks.iter().zip(&factored).map(rest).unzip();
    Some(Solution { shared, local, residuals })
}

/// The solution and the residual. Taking that through Q keeps it accurate under unequal weights.
fn fit(qr: &Qr, target: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let mut solution = qr.reduce_vector(target);
    let mut remaining = solution.clone();
    remaining.iter_mut().take(qr.columns()).for_each(|x| *x = 0.0);
    solution.resize(qr.columns(), 0.0);
    qr.solve_triangle(&mut solution);
    (solution, qr.expand_vector(&remaining))
}

/// An order of the shared columns, and where the equations lie in it.
struct Band {
    order: Vec<usize>,
    /// For each equation of all blocks, its first column.
    firsts: Vec<usize>,
    width: usize,
}

impl Band {
    /// The narrower band of the `count` shared unknowns: as they are given, or sorted by `key`.
    fn narrowest(blocks: &[Block], count: usize, key: impl Fn(usize) -> usize) -> Self {
        let as_given: Vec<usize> = (0..count).collect();
        let mut sorted = as_given.clone();
        sorted.sort_by_key(|&unknown| key(unknown));
        std::cmp::min_by_key(Self::new(blocks, as_given), Self::new(blocks, sorted), |band| {
            band.width
        })
    }

    fn new(blocks: &[Block], order: Vec<usize>) -> Self {
        let (mut firsts, mut width) = (Vec::new(), 1);
        for block in blocks {
            let mut first = vec![usize::MAX; block.target.len()];
            for (position, &index) in order.iter().enumerate() {
                for &(row, _) in block.shared.column(index) {
                    first[row] = first[row].min(position);
                    width = width.max(position + 1 - first[row]);
                }
            }
            firsts.extend(first);
        }
        Self { order, firsts, width }
    }

    fn factor(&self, blocks: &[Block], proceed: impl Fn(usize, usize) -> bool) -> Option<BandQr> {
        let local: usize = blocks.iter().map(|block| block.local.ncols()).sum();
        if !proceed(ROTATION_COST * self.firsts.len(), self.width + local) {
            return None;
        }
        let mut system = BandSystem::new(&self.firsts, self.width, self.order.len(), local);
        let (mut top, mut unknown) = (0, self.order.len());
        for block in blocks {
            for (position, &index) in self.order.iter().enumerate() {
                for &(row, value) in block.shared.column(index) {
                    system.set(top + row, position, value);
                }
            }
            for column in block.local.columns() {
                column.iter().zip(top..).for_each(|(&value, row)| system.set(row, unknown, value));
                unknown += 1;
            }
            block.target.iter().zip(top..).for_each(|(&value, row)| system.set_target(row, value));
            top += block.target.len();
        }
        Some(system.factor())
    }
}

#[cfg(test)]
mod tests {
    use ndarray::aview1;

    use super::*;

    #[test]
    fn both_orders_of_elimination_give_the_least_squares_solution() {
        let mut random = fastrand::Rng::with_seed(1);
        let blocks = [(70, 3), (65, 0), (62, 5)].map(|(height, local)| {
            let entry = |(i, j): (usize, usize)| {
                f64::from((j..j + 4).contains(&i)) * (2.0 * random.f64() - 1.0)
            };
            Block {
                shared: Sparse::from(&Array2::from_shape_fn((height, 60), entry)),
                local: Array2::from_shape_simple_fn((height, local).f(), || {
                    2.0 * random.f64() - 1.0
                }),
                target: (0..height).map(|_| 2.0 * random.f64() - 1.0).collect(),
            }
        });
        assert!(is_banded(60, 4, 8) && !is_banded(60, 60, 8));
        for solution in [solve(&blocks, |_| 0, |_, _| true), by_elimination(&blocks, |_, _| true)] {
            let solution = solution.unwrap();
            let mut gradient = ndarray::Array1::<f64>::zeros(60);
            for ((block, local), given) in
                blocks.iter().zip(&solution.local).zip(&solution.residuals)
            {
                let fitted = block.shared.to_dense().dot(&aview1(&solution.shared))
                    + block.local.dot(&aview1(local));
                let residual = &aview1(&block.target) - fitted;
                assert!(residual.iter().zip(given).all(|(a, b)| (a - b).abs() < 1e-12));
                assert!(residual.dot(&block.local).iter().all(|x| x.abs() < 1e-12));
                gradient += &residual.dot(&block.shared.to_dense());
            }
            assert!(gradient.iter().all(|x| x.abs() < 1e-12), "{gradient}");
        }
    }
}
