//! Linear least squares in which each operand has unknowns of its own, the cofactor's, and all share
//! those of the divisor.
//!
//! For m equations and n shared unknowns, eliminating the own ones first costs O(m·n²). But that fills
//! the shared columns, which a small cofactor leaves a band of width w. Factoring those first costs
//! O(m·n·w) instead.

use gcrd_ore::Operator;
use gcrd_svd::Qr;
use gcrd_sylvester::Shape;
use ndarray::{Array2, ArrayView1, ArrayView2, ShapeBuilder, aview1, s};

use crate::types::budget::Budget;

/// The banded factorization works on a larger matrix, so it is used only if the band is this many
/// times narrower than the shared columns.
const BAND_ADVANTAGE: usize = 2;

/// This many columns of a band are assembled at once: few enough to stay in the cache.
const PANEL_WIDTH: usize = 8;

/// One operand's equations, shared·x + own·y ≈ target. The matrices are column-major.
pub(crate) struct Block {
    pub(crate) shared: Array2<f64>,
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

/// `band` is the widest run of shared columns in one equation. `None` if the budget is over, or a block
/// has more unknowns of its own than equations.
pub(crate) fn solve(blocks: &[Block], band: usize, budget: &Budget) -> Option<Solution> {
    if blocks.iter().any(|block| block.own.ncols() > block.own.nrows()) {
        return None;
    }
    let own = blocks.iter().map(|block| block.own.ncols()).sum();
    if is_banded(blocks[0].shared.ncols(), band, own) {
        Some(Stack::new(blocks, band, budget)?.solve(blocks))
    } else {
        by_elimination(blocks, budget)
    }
}

fn by_elimination(blocks: &[Block], budget: &Budget) -> Option<Solution> {
    let width = blocks[0].shared.ncols();
    if !blocks.iter().all(|block| budget.factor(block.target.len(), width + block.own.ncols())) {
        return None;
    }
    let factored: Vec<Qr> = blocks.iter().map(|block| Qr::new(block.own.view())).collect();
    // What the cofactors cannot absorb decides the divisor.
    let height = blocks.iter().map(|block| block.target.len() - block.own.ncols()).sum();
    let (mut matrix, mut target) = (Array2::zeros((height, width).f()), Vec::with_capacity(height));
    for (block, own) in blocks.iter().zip(&factored) {
        let start = target.len();
        target.extend(&own.reduce_vector(&block.target)[own.columns()..]);
        let reduced = own.reduce(block.shared.view());
        matrix
            .slice_mut(s![start..target.len(), ..])
            .assign(&reduced.slice(s![own.columns().., ..]));
    }
    let shared = Qr::new(matrix.view()).solve(&target);
    let rest = |(block, own): (&Block, &Qr)| {
        let mut target = aview1(&block.target).to_owned();
        for (column, step) in block.shared.columns().into_iter().zip(&shared) {
            target.scaled_add(-step, &column);
        }
        fit(own, &target.to_vec())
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

/// All blocks in one factorization: the shared columns, and then each block's own.
pub(crate) struct Stack {
    pub(crate) qr: Qr,
    pub(crate) target: Vec<f64>,
    /// For each block, the place of each of its equations.
    places: Vec<Vec<usize>>,
}

impl Stack {
    pub(crate) fn new(blocks: &[Block], band: usize, budget: &Budget) -> Option<Self> {
        let height = blocks.iter().map(|block| block.target.len()).sum();
        let own: usize = blocks.iter().map(|block| block.own.ncols()).sum();
        let shared = blocks[0].shared.ncols();
        if !budget.factor_band(height, shared + own, band + own) {
            return None;
        }
        let places = interleaved(blocks);
        // A panel at a time, since the whole matrix would not fit the cache.
        let mut panel = Array2::zeros((height, PANEL_WIDTH).f());
        let mut qr = Qr::new(panel.slice(s![.., ..0]));
        for first in (0..shared).step_by(PANEL_WIDTH) {
            let columns = first..shared.min(first + PANEL_WIDTH);
            for (block, places) in blocks.iter().zip(&places) {
                scatter(block.shared.slice(s![.., columns.clone()]), places, &mut panel);
            }
            qr.extend(panel.slice(s![.., ..columns.len()]));
        }
        let mut target = vec![0.0; height];
        for (block, places) in blocks.iter().zip(&places) {
            let mut columns = Array2::zeros((height, block.own.ncols()).f());
            scatter(block.own.view(), places, &mut columns);
            qr.extend(columns.view());
            block.target.iter().zip(places).for_each(|(&x, &place)| target[place] = x);
        }
        Some(Self { qr, target, places })
    }

    fn solve(&self, blocks: &[Block]) -> Solution {
        let (unknowns, residual) = fit(&self.qr, &self.target);
        let mut rest = &unknowns[..];
        let mut take = |count: usize| rest.split_off(..count).unwrap_or_default().to_vec();
        let of_block = |places: &Vec<usize>| places.iter().map(|&place| residual[place]).collect();
        Solution {
            shared: take(blocks[0].shared.ncols()),
            own: blocks.iter().map(|block| take(block.own.ncols())).collect(),
            residuals: self.places.iter().map(of_block).collect(),
        }
    }
}

/// Places for the equations of all blocks, in the order of their first shared column.
fn interleaved(blocks: &[Block]) -> Vec<Vec<usize>> {
    let mut equations = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let mut firsts = vec![usize::MAX; block.target.len()];
        for position in (0..block.shared.ncols()).rev() {
            for (first, &x) in firsts.iter_mut().zip(entries(block.shared.column(position))) {
                *first = if x == 0.0 { *first } else { position };
            }
        }
        equations.extend(firsts.into_iter().enumerate().map(|(row, first)| (first, index, row)));
    }
    equations.sort_unstable();
    let mut places: Vec<Vec<usize>> =
        blocks.iter().map(|block| vec![0; block.target.len()]).collect();
    for (place, (_, index, row)) in equations.into_iter().enumerate() {
        places[index][row] = place;
    }
    places
}

/// Writes the rows of `source` to these `places` in the first columns of `target`.
fn scatter(source: ArrayView2<f64>, places: &[usize], target: &mut Array2<f64>) {
    for (column, mut target) in source.columns().into_iter().zip(target.columns_mut()) {
        let target = target.as_slice_mut().expect("a column-major matrix");
        entries(column).iter().zip(places).for_each(|(&x, &place)| target[place] = x);
    }
}

fn entries(column: ArrayView1<'_, f64>) -> &[f64] {
    column.to_slice().expect("a column-major matrix")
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

    use super::*;
    use crate::Options;

    #[test]
    fn both_orders_of_elimination_give_the_least_squares_solution() {
        let mut random = Random::new(1);
        let blocks = [(70, 3), (65, 0), (62, 5)].map(|(height, own)| {
            let entry =
                |(i, j): (usize, usize)| f64::from((j..j + 4).contains(&i)) * random.uniform();
            Block {
                shared: Array2::from_shape_fn((height, 60).f(), entry),
                own: Array2::from_shape_simple_fn((height, own).f(), || random.uniform()),
                target: (0..height).map(|_| random.uniform()).collect(),
            }
        });
        assert!(is_banded(60, 4, 8) && !is_banded(60, 60, 8));
        for band in [4, 60] {
            let solution = solve(&blocks, band, &Budget::start(&Options::new())).unwrap();
            let mut gradient = ndarray::Array1::<f64>::zeros(60);
            for ((block, own), given) in blocks.iter().zip(&solution.own).zip(&solution.residuals) {
                let fitted =
                    block.shared.dot(&aview1(&solution.shared)) + block.own.dot(&aview1(own));
                let residual = &aview1(&block.target) - fitted;
                assert!(residual.iter().zip(given).all(|(a, b)| (a - b).abs() < 1e-12));
                assert!(residual.dot(&block.own).iter().all(|x| x.abs() < 1e-12));
                gradient += &residual.dot(&block.shared);
            }
            assert!(gradient.iter().all(|x| x.abs() < 1e-12), "{gradient}");
        }
    }
}
