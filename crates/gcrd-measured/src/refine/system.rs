//! The equations q·(f + B·y) − u·h + S·z = 0, linearized at one point, and the step that they give.
//!
//! S is the diagonal of error units, and the objective is ‖y‖² + ‖z‖². Let G be the map from y to q·B·y, and J the
//! Jacobian in the factors. With [S G]ᵀ = Q·R, the least (z, y) that closes an error e is −Q·R⁻ᵀ·e, of the length
//! ‖R⁻ᵀ·e‖. So R⁻ᵀ whitens the equations, and the step in the factors is one least-squares solution with R⁻ᵀ·J. Every
//! equation is divided by its size first.

use std::ops::Range;

use gcrd_engine::Multiple;
use gcrd_ore::Operator;
use gcrd_svd::Qr;
use gcrd_sylvester::Shape;
use ndarray::{Array1, Array2, ArrayView2, Axis, ShapeBuilder, s};

use super::Refinement;
use super::point::{IdentityShapes, Point, Unknowns};

/// A step δ leaves errors near δ² in the equations, which dwarf the error units. It is corrected up to this many times
/// from the same factorizations, each of which gains a factor δ.
const MOST_CORRECTIONS: usize = 10;

/// A correction that lowers the objective by less than this share of it is the last.
const SETTLED: f64 = 1e-7;

/// The factor that a column of the Jacobian belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Factor {
    Numerator(usize),
    Denominator(usize),
    Divisor,
}

/// One column of the Jacobian.
pub(super) struct Column {
    pub(super) factor: Factor,
    /// The position of the coefficient in its flattened factor.
    pub(super) place: usize,
    /// The change in the coefficient for a unit of the unknown, which keeps the column in range.
    pub(super) scale: f64,
}

/// The equations of one block of the covariance.
pub(super) struct Whitening {
    pub(super) equations: Range<usize>,
    /// G, for equations of size 1.
    pub(super) moves: Array2<f64>,
    /// The factorization of [S G]ᵀ.
    pub(super) qr: Qr,
}

pub(super) struct System {
    sizes: Array1<f64>,
    /// The error unit, as a share of each equation's size.
    unit: f64,
    pub(super) blocks: Vec<Whitening>,
    pub(super) columns: Vec<Column>,
    /// The factorization of R⁻ᵀ·J.
    pub(super) jacobian: Qr,
    /// The shape in which the places of the divisor count.
    pub(super) divisor: Shape,
}

impl System {
    /// The system at `point`; `None` once the clock is over, or where the numbers overflow.
    pub(super) fn new(
        refinement: &Refinement<'_>,
        point: &Point,
        unknowns: Unknowns,
        unit: f64,
    ) -> Option<Self> {
        let sizes = point.sizes(refinement, unknowns);
        let (mut jacobian, columns) = jacobian(refinement, point, unknowns, &sizes)?;
        let mut blocks: Vec<Whitening> = Vec::new();
        for block in &refinement.covariance.blocks {
            let moves: Vec<Array2<f64>> =
                block.operands.clone().map(|operand| moves(refinement, point, operand)).collect();
            let moves = ndarray::concatenate(
                Axis(0),
                &moves.iter().map(|rows| rows.view()).collect::<Vec<_>>(),
            )
            .ok()?;
            let (first, (count, rank)) =
                (blocks.last().map_or(0, |last| last.equations.end), moves.dim());
            if !refinement.clock.factor(count + rank, count) {
                return None;
            }
            let moves = moves / sizes.slice(s![first..first + count]).insert_axis(Axis(1));
            let mut stack = Array2::zeros((count + rank, count).f());
            stack.diag_mut().fill(unit);
            stack.slice_mut(s![count.., ..]).assign(&moves.t());
            blocks.push(Whitening {
                equations: first..first + count,
                moves,
                qr: Qr::new(stack.view()),
            });
        }
        for mut column in jacobian.columns_mut() {
            whiten(&blocks, column.as_slice_mut()?);
        }
        let is_finite = jacobian.iter().all(|entry| entry.is_finite());
        let divisor = point.shapes.divisor;
        is_finite.then(|| Self {
            sizes,
            unit,
            blocks,
            columns,
            jacobian: Qr::new(jacobian.view()),
            divisor,
        })
    }

    /// ‖y‖² + ‖z‖² at `point`.
    pub(super) fn objective(&self, refinement: &Refinement<'_>, point: &Point) -> f64 {
        self.objective_with(point, &(point.errors(refinement) / &self.sizes))
    }

    fn objective_with(&self, point: &Point, errors: &Array1<f64>) -> f64 {
        errors.dot(errors) / self.unit.powi(2) + point.y.iter().map(|y| y.dot(y)).sum::<f64>()
    }

    /// The least objective of the linearized equations.
    pub(super) fn least_objective(&self, refinement: &Refinement<'_>, point: &Point) -> f64 {
        let reduced = self.reduced(point.errors(refinement) / &self.sizes, &point.y);
        reduced.iter().skip(self.columns.len()).map(|x| x * x).sum()
    }

    /// The point after this `share` of a step from `start`, and its objective. The step goes to the solution of the
    /// equations whose (z, y) is nearest to 1 − `share` times that of the start.
    pub(super) fn step(
        &self,
        refinement: &Refinement<'_>,
        start: &Point,
        share: f64,
    ) -> (Point, f64) {
        let mut errors = start.errors(refinement) / &self.sizes;
        let kept_errors = (1.0 - share) * &errors;
        let kept_y: Vec<Array1<f64>> = start.y.iter().map(|y| (1.0 - share) * y).collect();
        let (mut best, mut least) = (start.clone(), f64::INFINITY);
        for _ in 0..=MOST_CORRECTIONS {
            let offsets: Vec<Array1<f64>> =
                best.y.iter().zip(&kept_y).map(|(y, kept)| y - kept).collect();
            let mut unfitted = self.reduced(errors - &kept_errors, &offsets);
            let mut fitted = unfitted[..self.columns.len()].to_vec();
            unfitted[..self.columns.len()].fill(0.0);
            self.jacobian.solve_triangle(&mut fitted);
            let unfitted = self.jacobian.expand_vector(&unfitted);
            let y =
                self.blocks.iter().zip(&kept_y).map(|(Whitening { equations, qr, .. }, kept)| {
                    kept - Array1::from(qr.expand_vector(&unfitted[equations.clone()]))
                        .slice_move(s![equations.len()..])
                });
            let next = self.moved(refinement, &best, &fitted, y.collect());
            errors = next.errors(refinement) / &self.sizes;
            let objective = self.objective_with(&next, &errors);
            let is_settled = objective > (1.0 - SETTLED) * least || objective.is_nan();
            if objective < least {
                (best, least) = (next, objective);
            }
            if is_settled {
                break;
            }
        }
        (best, least)
    }

    /// The `errors` less G·`y`, whitened, in the basis of the Jacobian's factorization.
    fn reduced(&self, mut errors: Array1<f64>, y: &[Array1<f64>]) -> Vec<f64> {
        for (block, y) in self.blocks.iter().zip(y) {
            errors.slice_mut(s![block.equations.clone()]).scaled_add(-1.0, &block.moves.dot(y));
        }
        let mut errors = errors.to_vec();
        whiten(&self.blocks, &mut errors);
        self.jacobian.reduce_vector(&errors)
    }

    /// `point` with the `fitted` unknowns taken from its factors, and with these errors `y`.
    fn moved(
        &self,
        refinement: &Refinement<'_>,
        point: &Point,
        fitted: &[f64],
        y: Vec<Array1<f64>>,
    ) -> Point {
        let moved = |factor: Factor, value: &Operator, shape: Shape| {
            let mut coefficients = shape.flatten(value);
            for (column, change) in
                self.columns.iter().zip(fitted).filter(|(column, _)| column.factor == factor)
            {
                coefficients[column.place] -= column.scale * change;
            }
            shape.operator(&coefficients)
        };
        let mut next = Point { y, ..point.clone() };
        next.factors.divisor = moved(Factor::Divisor, &point.factors.divisor, point.shapes.divisor);
        for (operand, (old, shapes)) in
            point.factors.multiples.iter().zip(&point.shapes.identities).enumerate()
        {
            next.factors.multiples[operand] = Multiple {
                nearby: next.nearby(refinement, operand),
                numerator: moved(Factor::Numerator(operand), &old.numerator, shapes.numerator),
                denominator: moved(
                    Factor::Denominator(operand),
                    &old.denominator,
                    shapes.denominator,
                ),
            };
        }
        next
    }
}

/// Replaces one value for each equation by R⁻ᵀ times them.
fn whiten(blocks: &[Whitening], values: &mut [f64]) {
    blocks
        .iter()
        .for_each(|block| block.qr.solve_triangle_transposed(&mut values[block.equations.clone()]));
}

/// The rows of G for this `operand`.
fn moves(refinement: &Refinement<'_>, point: &Point, operand: usize) -> Array2<f64> {
    let (covariance, denominator) =
        (refinement.covariance, &point.factors.multiples[operand].denominator);
    if denominator.degree() == 0 {
        return covariance.root_of(operand).to_owned();
    }
    let (shape, product) = (covariance.shapes[operand], point.shapes.identities[operand].product);
    refinement
        .marginal
        .ring
        .divisor_matrix(denominator, shape, product)
        .dot(&covariance.root_of(operand))
}

/// J for equations of size 1, and its columns. Those of the divisor are last, since they alone fill all rows.
fn jacobian(
    refinement: &Refinement<'_>,
    point: &Point,
    unknowns: Unknowns,
    sizes: &Array1<f64>,
) -> Option<(Array2<f64>, Vec<Column>)> {
    let (ring, divisor, shapes) = (refinement.marginal.ring, &point.factors.divisor, &point.shapes);
    let mut columns = Vec::new();
    let mut add = |factor: Factor, value: &Operator, shape: Shape, held: Option<usize>| {
        let is_free = |&(place, c): &(usize, f64)| {
            Some(place) != held && (unknowns == Unknowns::All || c != 0.0)
        };
        let free = shape.flatten(value).into_iter().enumerate().filter(is_free);
        columns.extend(free.map(|(place, _)| Column { factor, place, scale: 1.0 }));
    };
    let identities = || point.factors.multiples.iter().zip(&shapes.identities).enumerate();
    for (operand, (multiple, &IdentityShapes { numerator, denominator, .. })) in identities() {
        add(Factor::Numerator(operand), &multiple.numerator, numerator, None);
        add(
            Factor::Denominator(operand),
            &multiple.denominator,
            denominator,
            Some(denominator.degree),
        );
    }
    add(Factor::Divisor, divisor, shapes.divisor, Some(shapes.held));
    if columns.len() > sizes.len() || !refinement.clock.factor(sizes.len(), columns.len()) {
        return None;
    }
    let (mut matrix, mut first) = (Array2::zeros((sizes.len(), columns.len()).f()), 0);
    for (operand, (multiple, &IdentityShapes { numerator, denominator, product })) in identities() {
        let equations = first..first + product.dimension();
        let mut fill = |factor: Factor, sign: f64, derivatives: ArrayView2<'_, f64>| {
            for (index, column) in
                columns.iter().enumerate().filter(|(_, column)| column.factor == factor)
            {
                matrix
                    .slice_mut(s![equations.clone(), index])
                    .scaled_add(sign, &derivatives.column(column.place));
            }
        };
        fill(
            Factor::Numerator(operand),
            -1.0,
            ring.cofactor_matrix(divisor, numerator, product).view(),
        );
        fill(
            Factor::Denominator(operand),
            1.0,
            ring.cofactor_matrix(&multiple.nearby, denominator, product).view(),
        );
        fill(
            Factor::Divisor,
            -1.0,
            ring.divisor_matrix(&multiple.numerator, shapes.divisor, product).view(),
        );
        first = equations.end;
    }
    for (column, mut entries) in columns.iter_mut().zip(matrix.columns_mut()) {
        entries /= sizes;
        column.scale = 1.0 / entries.fold(0.0, |most: f64, entry| most.max(entry.abs()));
        entries *= column.scale;
    }
    Some((matrix, columns))
}
