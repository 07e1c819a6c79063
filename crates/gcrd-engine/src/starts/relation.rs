//! A relation x·p + y·q ≈ 0 between two operators with noise, or p·x + q·y ≈ 0 on the other side.
//!
//! Each equation is weighed against the noise of its own terms, which depends on x and y. So it is solved
//! twice, by a QR factorization each: under Sinkhorn's scaling, and then under the weights of that
//! solution.

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_svd::Qr;
use gcrd_sylvester::Shape;
use ndarray::{ArrayView2, ShapeBuilder, aview1};

use crate::problem::Ring;
use crate::problem::magnitudes::Magnitudes;

/// Few sweeps suffice, since Sinkhorn's scaling serves only for the first of two solutions.
const SCALING_SWEEPS: usize = 6;

/// In the weights of the second solution, each unknown counts as at least this share of the norm of
/// all.
const LEAST_SHARE: f64 = 1e-3;

/// The sweeps and both passes cost as much as this many factorizations.
const PASSES_COST: usize = 4;

/// An operator, and the positive noise in each coefficient of its shape.
pub(super) struct Known {
    pub(super) value: ComplexOperator,
    pub(super) noise: Magnitudes,
    pub(super) shape: Shape,
}

pub(super) struct Relation {
    pub(super) multipliers: [ComplexOperator; 2],
    pub(super) shapes: [Shape; 2],
    pub(super) product: Shape,
    /// The error of a typical equation, in units of its noise.
    pub(super) misfit: f64,
}

impl Relation {
    /// The best one whose products have this shape, with the `pair` in the place of the divisor. `None` if it
    /// has too many unknowns, or is not unique whatever the pair.
    pub(super) fn new(
        pair: &[Known; 2],
        ring: Ring,
        product: Shape,
        most_unknowns: usize,
        clock: &Clock,
    ) -> Option<Self> {
        let shapes = [product.quotient(pair[0].shape)?, product.quotient(pair[1].shape)?];
        let (field, unknowns) = (ring.field, shapes[0].dimension() + shapes[1].dimension());
        let equations = field.dimension(product);
        if unknowns > most_unknowns.min(product.dimension() + 1)
            || !clock.factor(PASSES_COST * equations, field.parts() * unknowns)
        {
            return None;
        }
        // Column-major, with the columns of the second after those of the first.
        let side_by_side = |factors: [&ComplexOperator; 2]| {
            let each = [0, 1].map(|k| ring.cofactor_matrix(factors[k], shapes[k], product));
            each.map(|matrix| matrix.into_raw_vec_and_offset().0).concat()
        };
        let matrix = side_by_side(pair.each_ref().map(|known| &known.value));
        let noise = pair.each_ref().map(|known| field.isotropic(known.noise.majorant()));
        let mut variances = side_by_side(noise.each_ref());
        variances.iter_mut().for_each(|x| *x *= *x);

        let rows = even_rows(&variances, equations);
        let (_, first, scales) = solve(matrix.clone(), &variances, &rows);
        let sizes =
            first.iter().zip(&scales).map(|(x, scale)| x * x + (LEAST_SHARE / scale).powi(2));
        let (misfit, solution, _) =
            solve(matrix, &variances, &row_weights(&variances, equations, sizes));

        let (x, y) = solution.split_at(field.dimension(shapes[0]));
        let multipliers = [field.operator(shapes[0], x), field.operator(shapes[1], y)];
        misfit.is_finite().then_some(Self { multipliers, shapes, product, misfit })
    }
}

/// The inverse of each equation's noise, for unknowns with these squared `sizes`.
fn row_weights(variances: &[f64], equations: usize, sizes: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sums = vec![0.0; equations];
    for (column, size) in variances.chunks(equations).zip(sizes) {
        sums.iter_mut().zip(column).for_each(|(sum, variance)| *sum += variance * size);
    }
    sums.iter().map(|&sum| if sum > 0.0 { 1.0 / sum.sqrt() } else { 0.0 }).collect()
}

/// The weights of the equations under Sinkhorn's scaling, which evens the noise of the columns too.
fn even_rows(variances: &[f64], equations: usize) -> Vec<f64> {
    let unknowns = variances.len() / equations;
    (0..SCALING_SWEEPS).fold(
        row_weights(variances, equations, std::iter::repeat_n(1.0, unknowns)),
        |rows, _| {
            let sizes = column_variances(variances, &rows)
                .into_iter()
                .map(|variance| if variance > 0.0 { 1.0 / variance } else { 1.0 });
            row_weights(variances, equations, sizes)
        },
    )
}

fn column_variances(variances: &[f64], rows: &[f64]) -> Vec<f64> {
    let squares = aview1(rows).mapv(|weight| weight * weight);
    variances.chunks(rows.len()).map(|column| squares.dot(&aview1(column))).collect()
}

/// The least misfit under these weights of the `rows`, its solution, and the noise of each column.
fn solve(mut matrix: Vec<f64>, variances: &[f64], rows: &[f64]) -> (f64, Vec<f64>, Vec<f64>) {
    let scales: Vec<f64> = column_variances(variances, rows).into_iter().map(f64::sqrt).collect();
    for column in matrix.chunks_mut(rows.len()) {
        column.iter_mut().zip(rows).for_each(|(x, weight)| *x *= weight);
    }
    let weighted = ArrayView2::from_shape((rows.len(), scales.len()).f(), &matrix);
    let (misfit, solution) = Qr::new(weighted.expect("the length matches")).null_vector(&scales);
    (misfit, solution, scales)
}
