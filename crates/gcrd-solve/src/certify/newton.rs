//! One Gauss-Newton step on q·(f + change) = u·h, in all non-zero coefficients of q, u and h.
//!
//! Whitening eliminates the change, and a QR factorization for each operand its cofactor. The rest
//! decides the step in h. For m equations and n unknowns that is O(m·n²).

use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_svd::Qr;
use gcrd_sylvester::Shape;
use ndarray::{Array2, Axis, ShapeBuilder, concatenate, s};

use super::compensated::ProductSum;
use super::factors::Factors;
use crate::problem::budget::Budget;
use crate::problem::frame::Frame;
use crate::refine::whitening::Whitening;

/// One operand's equations, flattened.
pub(crate) struct Equations {
    /// q·given − u·h, which the change has to close.
    defects: Vec<f64>,
    /// q·nearby − u·h.
    pub(crate) errors: Vec<f64>,
    pub(crate) terms: Vec<f64>,
    pub(crate) has_left: Vec<bool>,
}

impl Equations {
    pub(crate) fn of_all(frame: &Frame, factors: &Factors) -> Vec<Self> {
        (0..factors.parts.len()).map(|index| Self::new(frame, factors, index)).collect()
    }

    fn new(frame: &Frame, factors: &Factors, index: usize) -> Self {
        let (part, shape) = (&factors.parts[index], factors.parts[index].product);
        let mut sum = ProductSum::new(shape);
        let add = |sum: &mut ProductSum, sign, cofactor, other| {
            let (left, right) = frame.side.arrange(cofactor, other);
            sum.add(sign, left, right);
        };
        add(&mut sum, 1.0, &part.denominator, &part.given);
        let has_left = sum.terms.iter().map(|&terms| terms > 0.0).collect();
        add(&mut sum, -1.0, &part.numerator, &factors.divisor);
        let defects = sum.values();
        add(&mut sum, 1.0, &part.denominator, &part.change);
        Self { defects, errors: sum.values(), terms: sum.terms, has_left }
    }

    /// The largest error, relative to its terms.
    pub(crate) fn worst(&self) -> f64 {
        self.errors.iter().zip(&self.terms).map(|(e, terms)| e.abs() / terms).fold(0.0, f64::max)
    }
}

/// The factors after one step, and the norm of their change.
pub(crate) fn step(
    frame: &Frame,
    factors: &Factors,
    equations: &[Equations],
    sizes: &[Vec<f64>],
    slack: f64,
    budget: &Budget,
) -> Option<(Factors, f64)> {
    let free =
        if factors.fixed { Free::none(&factors.divisor) } else { Free::anchored(&factors.divisor) };
    let mut blocks = Vec::new();
    for (index, (own, sizes)) in equations.iter().zip(sizes).enumerate() {
        let softness = frame.operands[index].softness;
        let slacks: Vec<f64> = sizes.iter().map(|size| size * slack * softness).collect();
        if !budget.factor(2 * own.defects.len(), factors.count()) {
            return None;
        }
        blocks.push(Block::new(frame, factors, index, own, &slacks, &free)?);
    }
    // What the cofactors cannot absorb decides the divisor.
    let reduced: Vec<Array2<f64>> = blocks.iter().map(Block::unabsorbed).collect();
    let stack = stacked(&reduced);
    let (matrix, target) = stack.view().split_at(Axis(1), free.places.len());
    let divisor_step = Qr::new(matrix).solve(&target.column(0).to_vec());

    let (mut next, mut distance) = (factors.clone(), 0.0_f64);
    next.divisor = free.stepped(&factors.divisor, &divisor_step);
    for ((part, block), operand) in next.parts.iter_mut().zip(&blocks).zip(&frame.operands) {
        let (steps, whitened) = block.solve(&divisor_step);
        let (numerator_step, denominator_step) = steps.split_at(block.numerator.places.len());
        part.numerator = block.numerator.stepped(&part.numerator, numerator_step);
        part.denominator = block.denominator.stepped(&part.denominator, denominator_step);
        part.change = block.whitening.change(operand, &whitened);
        distance = distance.hypot(euclidean_norm(whitened));
    }
    Some((next, distance))
}

/// The coefficients of a factor that a step moves, by their places in its shape.
struct Free {
    shape: Shape,
    places: Vec<usize>,
}

impl Free {
    fn none(factor: &Operator) -> Self {
        Self { shape: Shape::of(factor), places: vec![] }
    }

    /// Zeros stay zero.
    fn all(factor: &Operator) -> Self {
        let shape = Shape::of(factor);
        Self { shape, places: factor.terms().map(|(i, j, _)| shape.index(i, j)).collect() }
    }

    /// For a factor that has no scale of its own: its largest coefficient stays too.
    fn anchored(factor: &Operator) -> Self {
        let largest = factor.terms().max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()));
        let mut free = Self::all(factor);
        free.places
            .retain(|&place| largest.is_none_or(|(i, j, _)| place != free.shape.index(i, j)));
        free
    }

    fn columns(&self, matrix: Array2<f64>) -> Array2<f64> {
        let mut chosen = Array2::zeros((matrix.nrows(), self.places.len()).f());
        for (mut column, &place) in chosen.columns_mut().into_iter().zip(&self.places) {
            column.assign(&matrix.column(place));
        }
        chosen
    }

    fn stepped(&self, factor: &Operator, step: &[f64]) -> Operator {
        let mut coefficients = self.shape.flatten(factor);
        self.places.iter().zip(step).for_each(|(&place, change)| coefficients[place] += change);
        self.shape.operator(&coefficients)
    }
}

/// One operand's whitened linear system.
struct Block {
    numerator: Free,
    denominator: Free,
    whitening: Whitening,
    /// The factorization of the cofactor's columns.
    own: Qr,
    /// The divisor's columns, and then the defects.
    shared: Array2<f64>,
}

impl Block {
    fn new(
        frame: &Frame,
        factors: &Factors,
        index: usize,
        equations: &Equations,
        slacks: &[f64],
        divisor: &Free,
    ) -> Option<Self> {
        let (part, side, product) =
            (&factors.parts[index], frame.side, factors.parts[index].product);
        let numerator = Free::all(&part.numerator);
        let denominator = Free::anchored(&part.denominator);
        let whitening =
            Whitening::on_side(&frame.operands[index], side, &part.denominator, product, slacks);
        let whitened = |columns: [Array2<f64>; 2]| {
            let mut matrix = concatenate![Axis(1), columns[0], columns[1]];
            whitening.apply_to_columns(&mut matrix);
            matrix
        };
        let own = whitened([
            numerator.columns(side.cofactor_matrix(&factors.divisor, numerator.shape, product)),
            denominator.columns(side.cofactor_matrix(&-&part.nearby(), denominator.shape, product)),
        ]);
        let shared = whitened([
            divisor.columns(side.divisor_matrix(&part.numerator, divisor.shape, product)),
            ndarray::aview1(&equations.defects).insert_axis(Axis(1)).to_owned(),
        ]);
        (own.ncols() <= own.nrows()).then(|| Self {
            numerator,
            denominator,
            whitening,
            own: Qr::new(own.view()),
            shared,
        })
    }

    fn unabsorbed(&self) -> Array2<f64> {
        self.own.reduce(self.shared.view()).slice_move(s![self.own.columns().., ..])
    }

    /// The cofactor's step that goes with the divisor's, and the whitened defects that remain.
    fn solve(&self, divisor_step: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let mut target = self.shared.column(divisor_step.len()).to_owned();
        for (column, step) in self.shared.columns().into_iter().zip(divisor_step) {
            target.scaled_add(-step, &column);
        }
        let mut steps = self.own.reduce_vector(&target.to_vec());
        let mut remaining = steps.clone();
        remaining[..self.own.columns()].fill(0.0);
        steps.truncate(self.own.columns());
        self.own.solve_triangle(&mut steps);
        (steps, self.own.expand_vector(&remaining))
    }
}

fn stacked(blocks: &[Array2<f64>]) -> Array2<f64> {
    let height = blocks.iter().map(Array2::nrows).sum();
    let mut stack = Array2::zeros((height, blocks[0].ncols()).f());
    let mut start = 0;
    for block in blocks {
        stack.slice_mut(s![start..start + block.nrows(), ..]).assign(block);
        start += block.nrows();
    }
    stack
}

#[cfg(test)]
mod tests {
    use gcrd_testkit::Random;

    use super::*;
    use crate::Options;
    use crate::certify::factors::Part;
    use crate::problem::{Problem, Side};

    /// Only the true Jacobian squares the error, which finite steps of two sizes show.
    #[test]
    fn a_step_squares_the_error_on_either_side() {
        for side in [Side::Right, Side::Left] {
            let error_after = |size: f64| {
                let mut random = Random::new(1);
                // (t − 1)·D² = D·((t − 1)·D − 1) needs a denominator, and so does its adjoint.
                let oriented = |x: Operator| if side == Side::Left { x.adjoint() } else { x };
                let [divisor, denominator] = [&[[-1.0, 0.0], [-1.0, 1.0]][..], &[[-1.0, 1.0]]]
                    .map(|rows| oriented(Operator::from_rows(rows)));
                let numerators = [Operator::monomial(1, 0), random.operator(1, 1)].map(oriented);
                let pair = [Operator::monomial(2, 0), side.multiply(&numerators[1], &divisor)];
                let options = Options::new().with_order(1);
                let frame = Frame::new(&Problem { side, ..Problem::new(&pair, &options).unwrap() });
                let part = |(k, denominator): (usize, Operator)| Part {
                    product: Shape { order: 2, degree: pair[k].degree() + denominator.degree() },
                    given: frame.operands[k].given.clone(),
                    change: Operator::zero(),
                    numerator: numerators[k]
                        .scaled(frame.operands[k].given.norm() / pair[k].norm()),
                    denominator,
                };
                let parts =
                    [denominator, Operator::one()].into_iter().enumerate().map(part).collect();
                let wrong =
                    |x: &Operator| x.map(|i, j, c| c * (1.0 + size * ((3 * i + j) as f64).sin()));
                let factors = Factors { divisor, fixed: false, parts }.map(wrong);

                let equations = Equations::of_all(&frame, &factors);
                let sizes: Vec<Vec<f64>> =
                    equations.iter().map(|own| vec![1.0; own.terms.len()]).collect();
                let (next, _) =
                    step(&frame, &factors, &equations, &sizes, 1e-3, &Budget::start(&options))
                        .unwrap();
                euclidean_norm(
                    Equations::of_all(&frame, &next)
                        .iter()
                        .flat_map(|own| own.defects.iter().copied()),
                )
            };
            let ratio = error_after(1e-3) / error_after(1e-4);
            assert!((90.0..110.0).contains(&ratio), "{ratio}");
        }
    }
}
