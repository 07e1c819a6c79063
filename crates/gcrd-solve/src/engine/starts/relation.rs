//! A relation x·p + y·q ≈ 0 between two operators with noise, or p·x + q·y ≈ 0 on the other side.
//!
//! Each equation is weighed against the noise of its own terms, which depends on x and y. So it is solved
//! twice, by a QR factorization each: under Sinkhorn's scaling, and then under the weights of that
//! solution.

use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_svd::Qr;
use gcrd_sylvester::{Shape, equilibrate};
use ndarray::{Array1, Array2, Axis, concatenate};

use crate::engine::problem::Ring;
use crate::linalg::quotient::quotient;
use crate::types::budget::Budget;
use crate::types::magnitudes::Magnitudes;

/// Few sweeps suffice, since Sinkhorn's scaling serves only for the first of two solutions.
const SWEEPS: usize = 6;

/// In the weights of the second solution, each unknown counts as at least this share of the norm of
/// all.
const LEAST_SHARE: f64 = 1e-3;

/// The sweeps and both passes cost as much as this many factorizations.
const PASSES_COST: usize = 4;

/// An operator, and the positive noise in each coefficient of its shape.
pub(super) struct Known {
    pub(super) value: Operator,
    pub(super) noise: Magnitudes,
    pub(super) shape: Shape,
}

pub(super) struct Relation {
    pub(super) multipliers: [Operator; 2],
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
        budget: &Budget,
    ) -> Option<Self> {
        let shapes = [quotient(product, pair[0].shape)?, quotient(product, pair[1].shape)?];
        let (equations, unknowns) =
            (product.dimension(), shapes[0].dimension() + shapes[1].dimension());
        if unknowns > most_unknowns.min(equations + 1)
            || !budget.factor(PASSES_COST * equations, unknowns)
        {
            return None;
        }
        let side_by_side = |part: fn(&Known) -> &Operator| {
            let [first, second] =
                [0, 1].map(|k| ring.cofactor_matrix(part(&pair[k]), shapes[k], product));
            concatenate![Axis(1), first, second]
        };
        let matrix = side_by_side(|known| &known.value);
        let variances = side_by_side(|known| known.noise.majorant()).mapv_into(|x| x * x);

        let rows = Array1::from(equilibrate(variances.view(), SWEEPS).0);
        let (_, first, scales) = solve(&matrix, &variances, &rows);
        let sizes =
            first.iter().zip(&scales).map(|(x, scale)| x * x + (LEAST_SHARE / scale).powi(2));
        let rows = variances
            .dot(&Array1::from_iter(sizes))
            .mapv(|x| if x > 0.0 { x.powf(-0.5) } else { 0.0 });
        let (misfit, solution, _) = solve(&matrix, &variances, &rows);

        let (x, y) = solution.split_at(shapes[0].dimension());
        let multipliers = [shapes[0].operator(x), shapes[1].operator(y)];
        misfit.is_finite().then_some(Self { multipliers, shapes, product, misfit })
    }
}

/// The least misfit under these weights of the `rows`, its solution, and the noise of each column.
fn solve(
    matrix: &Array2<f64>,
    variances: &Array2<f64>,
    rows: &Array1<f64>,
) -> (f64, Vec<f64>, Vec<f64>) {
    let noise = |column: ndarray::ArrayView1<f64>| {
        euclidean_norm(column.iter().zip(rows).map(|(variance, weight)| variance.sqrt() * weight))
    };
    let scales: Vec<f64> = variances.columns().into_iter().map(noise).collect();
    let mut weighted = matrix.clone();
    weighted *= &rows.view().insert_axis(Axis(1));
    let (misfit, solution) = Qr::new(weighted.view()).null_vector(&scales);
    (misfit, solution, scales)
}
