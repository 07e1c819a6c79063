//! Linear least squares in which each operand has unknowns of its own, the cofactor's, and all share
//! those of the divisor.
//!
//! For m equations and n shared unknowns, eliminating the own ones first costs O(m·n²). But that fills
//! the shared columns, which a small cofactor leaves a band of width w. Factoring that [`band`](super::band) first
//! costs O(m·w²) instead.

use gcrd_limits::Clock;
use gcrd_ore::Operator;
use gcrd_svd::Qr;
use gcrd_sylvester::Shape;
use ndarray::{Array2, ShapeBuilder, s};

use super::band::{BandQr, BandSystem};
use super::least_squares::{LeastSquares, solve_band};
use super::sparse::Sparse;

/// Rotations cost more than reflections, so they are used only if the band and the own columns are this
/// many times fewer than the shared ones.
const BAND_ADVANTAGE: usize = 2;

/// A banded factorization takes the time of this many dense ones that are as wide as its band.
const ROTATION_COST: usize = 2;

/// One operand's equations, shared·x + own·y ≈ target.
pub(crate) struct Block {
    pub(crate) shared: Sparse,
    /// Column-major.
    pub(crate) own: Array2<f64>,
    pub(crate) target: Vec<f64>,
}

pub(crate) struct Solution {
    pub(crate) shared: Vec<f64>,
    /// For each block.
    pub(crate) own: Vec<Vec<f64>>,
    pub(crate) residuals: Vec<Vec<f64>>,
}

/// Whether it pays to factor this many `shared` columns first, if each equation has a `band` of them.
pub(crate) fn is_banded(shared: usize, band: usize, own: usize) -> bool {
    BAND_ADVANTAGE * (band + own) < shared
}

/// The shared unknowns are the coefficients at these `places` of a divisor of this `shape`. `None` if the
/// budget is over, or a block has more unknowns of its own than equations.
pub(crate) fn solve(
    blocks: &[Block],
    shape: Shape,
    places: &[usize],
    clock: &Clock,
) -> Option<Solution> {
    if blocks.iter().any(|block| block.own.ncols() > block.own.nrows()) {
        return None;
    }
    let own = blocks.iter().map(|block| block.own.ncols()).sum();
    // No band is narrower than a column is long, since both count the terms of a cofactor.
    let least = blocks[0].shared.column_length();
    let band = is_banded(places.len(), least, own).then(|| Band::narrowest(blocks, shape, places));
    let Some(band) = band.filter(|band| is_banded(places.len(), band.width, own)) else {
        return by_elimination(blocks, clock);
    };
    let qr = band.factor(blocks, clock)?;
    let mut unknowns = qr.reduced();
    solve_band(&qr, &band.order, &mut unknowns);
    let [mut unknowns, mut residuals] = [unknowns, qr.residual()].map(Vec::into_iter);
    Some(Solution {
        shared: unknowns.by_ref().take(places.len()).collect(),
        own: blocks
            .iter()
            .map(|block| unknowns.by_ref().take(block.own.ncols()).collect())
            .collect(),
        residuals: blocks
            .iter()
            .map(|block| residuals.by_ref().take(block.target.len()).collect())
            .collect(),
    })
}

/// All blocks in one banded factorization: the shared unknowns, and then each block's own.
pub(crate) fn stacked(
    blocks: &[Block],
    shape: Shape,
    places: &[usize],
    clock: &Clock,
) -> Option<LeastSquares> {
    let band = Band::narrowest(blocks, shape, places);
    Some(LeastSquares::Band { qr: Box::new(band.factor(blocks, clock)?), order: band.order })
}

fn by_elimination(blocks: &[Block], clock: &Clock) -> Option<Solution> {
    let width = blocks[0].shared.width();
    if !blocks.iter().all(|block| clock.factor(block.target.len(), width + block.own.ncols())) {
        return None;
    }
    let factored: Vec<Qr> = blocks.iter().map(|block| Qr::new(block.own.view())).collect();
    // What the cofactors cannot absorb decides the divisor.
    let height = blocks.iter().map(|block| block.target.len() - block.own.ncols()).sum();
    let (mut matrix, mut target) = (Array2::zeros((height, width).f()), Vec::with_capacity(height));
    for (block, own) in blocks.iter().zip(&factored) {
        let start = target.len();
        target.extend(&own.reduce_vector(&block.target)[own.columns()..]);
        let reduced = own.reduce(block.shared.to_dense().view());
        matrix
            .slice_mut(s![start..target.len(), ..])
            .assign(&reduced.slice(s![own.columns().., ..]));
    }
    let shared = Qr::new(matrix.view()).solve(&target);
    let rest = |(block, own): (&Block, &Qr)| {
        let mut target = block.target.clone();
        for (index, step) in shared.iter().enumerate() {
            block.shared.column(index).iter().for_each(|&(row, value)| target[row] -= step * value);
        }
        fit(own, &target)
    };
    let (own, residuals) = blocks.iter().zip(&factored).map(rest).unzip();
    Some(Solution { shared, own, residuals })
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
    /// A differential cofactor of low degree is narrow by powers of t. A shift or a denominator mixes
    /// those, and leaves the powers of D.
    fn narrowest(blocks: &[Block], shape: Shape, places: &[usize]) -> Self {
        let as_given: Vec<usize> = (0..places.len()).collect();
        let mut by_degree = as_given.clone();
        by_degree.sort_by_key(|&index| places[index] % (shape.degree + 1));
        std::cmp::min_by_key(Self::new(blocks, as_given), Self::new(blocks, by_degree), |own| {
            own.width
        })
    }

    fn new(blocks: &[Block], order: Vec<usize>) -> Self {
        let (mut firsts, mut width) = (Vec::new(), 1);
        for block in blocks {
            let mut own = vec![usize::MAX; block.target.len()];
            for (position, &index) in order.iter().enumerate() {
                for &(row, _) in block.shared.column(index) {
                    own[row] = own[row].min(position);
                    width = width.max(position + 1 - own[row]);
                }
            }
            firsts.extend(own);
        }
        Self { order, firsts, width }
    }

    fn factor(&self, blocks: &[Block], clock: &Clock) -> Option<BandQr> {
        let own: usize = blocks.iter().map(|block| block.own.ncols()).sum();
        clock.factor(ROTATION_COST * self.firsts.len(), self.width + own).then_some(())?;
        let mut system = BandSystem::new(&self.firsts, self.width, self.order.len(), own);
        let (mut top, mut unknown) = (0, self.order.len());
        for block in blocks {
            for (position, &index) in self.order.iter().enumerate() {
                block
                    .shared
                    .column(index)
                    .iter()
                    .for_each(|&(row, value)| system.set(top + row, position, value));
            }
            for column in block.own.columns() {
                column.iter().zip(top..).for_each(|(&value, row)| system.set(row, unknown, value));
                unknown += 1;
            }
            block.target.iter().zip(top..).for_each(|(&value, row)| system.set_target(row, value));
            top += block.target.len();
        }
        Some(system.factor())
    }
}

/// These `columns` of a matrix, column-major.
pub(crate) fn selected(matrix: &Array2<f64>, columns: &[usize]) -> Array2<f64> {
    let mut chosen = Array2::zeros((matrix.nrows(), columns.len()).f());
    for (mut column, &place) in chosen.columns_mut().into_iter().zip(columns) {
        column.assign(&matrix.column(place));
    }
    chosen
}

/// `factor` with a `step` added at these `places` of its shape.
pub(crate) fn stepped(factor: &Operator, shape: Shape, places: &[usize], step: &[f64]) -> Operator {
    let mut coefficients = shape.flatten(factor);
    places.iter().zip(step).for_each(|(&place, change)| coefficients[place] += change);
    shape.operator(&coefficients)
}

#[cfg(test)]
mod tests {
    use gcrd_testkit::Random;
    use ndarray::aview1;

    use super::*;

    #[test]
    fn both_orders_of_elimination_give_the_least_squares_solution() {
        let mut random = Random::new(1);
        let blocks = [(70, 3), (65, 0), (62, 5)].map(|(height, own)| {
            let entry =
                |(i, j): (usize, usize)| f64::from((j..j + 4).contains(&i)) * random.uniform();
            Block {
                shared: Sparse::from(&Array2::from_shape_fn((height, 60), entry)),
                own: Array2::from_shape_simple_fn((height, own).f(), || random.uniform()),
                target: (0..height).map(|_| random.uniform()).collect(),
            }
        });
        assert!(is_banded(60, 4, 8) && !is_banded(60, 60, 8));
        let (shape, places) = (Shape { order: 59, degree: 0 }, Vec::from_iter(0..60));
        let clock = Clock::default();
        for solution in [solve(&blocks, shape, &places, &clock), by_elimination(&blocks, &clock)] {
            let solution = solution.unwrap();
            let mut gradient = ndarray::Array1::<f64>::zeros(60);
            for ((block, own), given) in blocks.iter().zip(&solution.own).zip(&solution.residuals) {
                let fitted = block.shared.to_dense().dot(&aview1(&solution.shared))
                    + block.own.dot(&aview1(own));
                let residual = &aview1(&block.target) - fitted;
                assert!(residual.iter().zip(given).all(|(a, b)| (a - b).abs() < 1e-12));
                assert!(residual.dot(&block.own).iter().all(|x| x.abs() < 1e-12));
                gradient += &residual.dot(&block.shared.to_dense());
            }
            assert!(gradient.iter().all(|x| x.abs() < 1e-12), "{gradient}");
        }
    }
}
