//! The equations q·(f + B·y) − u·h + S·z = 0, linearized at one point, and the step that they give.
//!
//! S is the diagonal of error units, and the objective is ‖y‖² + ‖z‖². With the `whitening` W and the Jacobian J in
//! the factors, the step in those is one least-squares solution with W·J. What that leaves of the whitened errors
//! gives y. Every equation is divided by its size first.

use std::rc::Rc;

use gcrd_engine::{Factored, Multiple};
use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_svd::Qr;
use gcrd_sylvester::Shape;
use ndarray::{Array1, Array2, ArrayView2, ShapeBuilder, s};

use super::Refinement;
use super::point::{IdentityShapes, Point, Unknowns};
use super::whitening::Whitening;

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

pub(super) struct System<'a> {
    sizes: Array1<f64>,
    /// The error unit, as a share of each equation's size.
    unit: f64,
    pub(super) blocks: Vec<Whitening<'a>>,
    pub(super) columns: Vec<Column>,
    /// The factorization of W·J.
    pub(super) jacobian: Qr,
    /// The shape in which the places of the divisor count.
    pub(super) divisor: Shape,
}

/// A step, and what it showed of the equations.
pub(super) struct Step {
    pub(super) point: Point,
    pub(super) objective: f64,
    /// The whitened errors before any correction: how far from linear the equations are, in standard errors.
    pub(super) curvature: f64,
}

impl<'a> System<'a> {
    /// The system at `point`; `None` once the clock is over, or where the numbers overflow.
    pub(super) fn new(
        refinement: &Refinement<'a>,
        point: &Point,
        unknowns: Unknowns,
        unit: f64,
    ) -> Option<Self> {
        let sizes = point.sizes(refinement, unknowns);
        let (mut jacobian, columns) = jacobian(refinement, point, unknowns, &sizes)?;
        let mut blocks: Vec<Whitening<'a>> = Vec::new();
        for block in &refinement.covariance.blocks {
            let first = blocks.last().map_or(0, |last| last.equations.end);
            let whitening = Whitening::new(refinement, point, block, (first, sizes.view()), unit)?;
            whitening.whiten_rows(jacobian.slice_mut(s![whitening.equations.clone(), ..]));
            blocks.push(whitening);
        }
        let (is_finite, divisor) = (jacobian.sum().is_finite(), point.shapes.divisor);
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
    pub(super) fn objective(&self, point: &Point) -> f64 {
        self.penalty(point) + point.y.iter().map(|y| y.dot(y)).sum::<f64>()
    }

    /// ‖z‖² at `point`.
    fn penalty(&self, point: &Point) -> f64 {
        point
            .errors
            .iter()
            .zip(&self.sizes)
            .map(|(error, size)| (error / size / self.unit).powi(2))
            .sum()
    }

    /// What rounding alone adds to the objective.
    pub(super) fn rounding(&self) -> f64 {
        self.sizes.len() as f64 * (f64::EPSILON / self.unit).powi(2)
    }

    /// The least objective of the linearized equations.
    pub(super) fn least_objective(&self, point: &Point) -> f64 {
        let reduced = self.jacobian.reduce_vector(&self.whitened(&point.errors, &point.y));
        reduced.iter().skip(self.columns.len()).map(|x| x * x).sum()
    }

    /// This `share` of a step from `start`. The step goes to the solution of the equations whose (z, y) is nearest to
    /// 1 − `share` times that of the start.
    pub(super) fn step(&self, refinement: &Refinement<'_>, start: &Point, share: f64) -> Step {
        let mut point = self.solved(refinement, start, start, share);
        let no_errors: Vec<Array1<f64>> = start.y.iter().map(|y| Array1::zeros(y.len())).collect();
        let curvature = euclidean_norm(self.whitened(&point.errors, &no_errors));
        let mut objective = self.objective(&point);
        for _ in 0..MOST_CORRECTIONS {
            if self.penalty(&point) <= self.rounding() {
                break;
            }
            let corrected = self.solved(refinement, &point, start, share);
            let (before, after) = (objective, self.objective(&corrected));
            if after < before {
                (point, objective) = (corrected, after);
            }
            if after.is_nan() || after > (1.0 - SETTLED) * before {
                break;
            }
        }
        Step { point, objective, curvature }
    }

    /// The solution of the linear equations with the errors at `point`, for a [step](Self::step) from `start`.
    fn solved(
        &self,
        refinement: &Refinement<'_>,
        point: &Point,
        start: &Point,
        share: f64,
    ) -> Point {
        let kept: Vec<Array1<f64>> = start.y.iter().map(|y| (1.0 - share) * y).collect();
        let offsets: Vec<Array1<f64>> =
            point.y.iter().zip(&kept).map(|(y, kept)| y - kept).collect();
        let errors = &point.errors - (1.0 - share) * &start.errors;
        let mut unfitted = self.jacobian.reduce_vector(&self.whitened(&errors, &offsets));
        let mut fitted = unfitted[..self.columns.len()].to_vec();
        unfitted[..self.columns.len()].fill(0.0);
        self.jacobian.solve_triangle(&mut fitted);
        let unfitted = self.jacobian.expand_vector(&unfitted);
        let y = self
            .blocks
            .iter()
            .zip(kept)
            .map(|(block, kept)| kept - block.closing(&unfitted[block.equations.clone()]));
        self.moved(refinement, point, &fitted, y.collect())
    }

    /// W·(`errors` − G·`y`), for errors that are not yet divided by their sizes.
    fn whitened(&self, errors: &Array1<f64>, y: &[Array1<f64>]) -> Vec<f64> {
        let mut errors = (errors / &self.sizes).to_vec();
        self.blocks
            .iter()
            .zip(y)
            .for_each(|(block, y)| block.whiten(&mut errors[block.equations.clone()], y));
        errors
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
        let covariance = refinement.covariance;
        let multiple = |(operand, (old, shapes)): (usize, (&Multiple, &IdentityShapes))| {
            let change = covariance.root_of(operand).dot(&y[covariance.block_of(operand)]).to_vec();
            Multiple {
                nearby: refinement.marginal.inputs[operand].doubles()
                    + &covariance.shapes[operand].operator(&change),
                numerator: moved(Factor::Numerator(operand), &old.numerator, shapes.numerator),
                denominator: moved(
                    Factor::Denominator(operand),
                    &old.denominator,
                    shapes.denominator,
                ),
            }
        };
        let multiples = point
            .factors
            .multiples
            .iter()
            .zip(&point.shapes.identities)
            .enumerate()
            .map(multiple)
            .collect();
        let factors = Factored {
            divisor: moved(Factor::Divisor, &point.factors.divisor, point.shapes.divisor),
            multiples,
        };
        let errors = point.shapes.errors(refinement, &factors, factors.nearby());
        Point { factors, y, errors, shapes: Rc::clone(&point.shapes) }
    }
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
            let mut rows = matrix.slice_mut(s![equations.clone(), ..]);
            for (mut entries, column) in rows
                .columns_mut()
                .into_iter()
                .zip(&columns)
                .filter(|(_, column)| column.factor == factor)
            {
                entries.scaled_add(sign, &derivatives.column(column.place));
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
