//! Linear relations Σ xₖ·pₖ = 0 between operators. Cofactors with denominators, least common left
//! multiples and Bézout identities are all of this kind.

use gcrd_ore::{Algebra, Operator};
use gcrd_svd::Qr;
use gcrd_sylvester::{Shape, equilibrate, right_factor_matrix_in};
use ndarray::{Array2, Axis, ShapeBuilder, s};

use crate::Radii;

/// A misfit this small is rounding, so no higher degree can do better.
const EXACT: f64 = 3e-15;

/// The first misfit below this is preferred to any drop before it.
const NEARLY_EXACT: f64 = 1e-13;

/// The misfit that a wrong degree typically leaves; the first degree has nothing else to fall from.
const WRONG_MISFIT: f64 = 1e-2;

/// Below this, a misfit that stops falling has met the noise in the operators.
const NOISE_MISFIT: f64 = 1e-5;

/// A misfit has stopped falling if three degrees together lower it by less than this factor.
const LEAST_FALL: f64 = 2.0;

/// The number of Sinkhorn sweeps over the sizes of the entries.
const SWEEPS: usize = 12;

/// A known operator pₖ, and the order of its unknown multiplier xₖ.
pub type Term<'a> = (&'a Operator, usize);

/// Multipliers with Σ xₖ·pₖ ≈ 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Relation {
    /// The multiplier of each term, at an arbitrary common scale.
    pub multipliers: Vec<Operator>,
    /// The relative error in the equilibrated equations.
    pub misfit: f64,
}

/// The relation whose products have the least degree in t, up to `most_degree`.
///
/// Degrees are tried in turn until the misfit is rounding. If it levels off above that, the degree
/// at which it fell most is returned. `proceed` hears the rows and columns of each system before it is built, and
/// ends the search by returning `false`.
pub fn least_relation(
    terms: &[Term<'_>],
    radii: &Radii,
    most_degree: usize,
    mut proceed: impl FnMut(usize, usize) -> bool,
) -> Option<Relation> {
    let least_degree = terms.iter().map(|(known, _)| known.degree()).max()?;
    let (mut best, mut best_drop, mut misfits) = (None, 0.0, Vec::new());
    for degree in least_degree..=most_degree {
        let Some(relation) = relation_of_degree(terms, radii, degree, &mut proceed) else { break };
        let misfit = relation.misfit;
        let drop = misfits.last().unwrap_or(&WRONG_MISFIT) / misfit;
        let is_first_exact = misfit < NEARLY_EXACT && misfits.iter().all(|&m| m >= NEARLY_EXACT);
        misfits.push(misfit);
        if drop > best_drop || is_first_exact {
            (best, best_drop) = (Some(relation), drop);
        }
        let levelled_off = match misfits[..] {
            [.., earlier, _, _, last] => last < NOISE_MISFIT && earlier < LEAST_FALL * last,
            _ => false,
        };
        if misfit < EXACT || levelled_off {
            break;
        }
    }
    best
}

/// The best relation whose products have this degree in t; `None` if a known operator's degree is
/// higher, or `proceed` declines the system.
pub fn relation_of_degree(
    terms: &[Term<'_>],
    radii: &Radii,
    degree: usize,
    mut proceed: impl FnMut(usize, usize) -> bool,
) -> Option<Relation> {
    let product =
        Shape { order: terms.iter().map(|(known, order)| known.order() + order).max()?, degree };
    let shape = |&(known, order): &Term<'_>| {
        Some(Shape { order, degree: degree.checked_sub(known.degree())? })
    };
    let shapes: Vec<Shape> = terms.iter().map(shape).collect::<Option<_>>()?;
    if !proceed(product.dimension(), shapes.iter().map(|shape| shape.dimension()).sum()) {
        return None;
    }
    let envelopes: Vec<_> =
        terms.iter().map(|(known, _)| radii.envelope(known, Shape::of(known))).collect();
    let sizes = side_by_side(radii.algebra, envelopes.iter(), &shapes, product);
    let matrix = side_by_side(radii.algebra, terms.iter().map(|term| term.0), &shapes, product);
    let relation = solve(matrix, &sizes, &shapes);
    relation.misfit.is_finite().then_some(relation)
}

fn side_by_side<'a>(
    algebra: Algebra,
    known: impl Iterator<Item = &'a Operator>,
    shapes: &[Shape],
    product: Shape,
) -> Array2<f64> {
    let mut matrix = Array2::zeros(
        (product.dimension(), shapes.iter().map(|shape| shape.dimension()).sum()).f(),
    );
    let mut start = 0;
    for (operator, &shape) in known.zip(shapes) {
        matrix
            .slice_mut(s![.., start..start + shape.dimension()])
            .assign(&right_factor_matrix_in(algebra, operator, shape, product));
        start += shape.dimension();
    }
    matrix
}

fn solve(mut matrix: Array2<f64>, sizes: &Array2<f64>, shapes: &[Shape]) -> Relation {
    let (_, rows) = equilibrate(sizes.mapv(|x| x * x).t(), SWEEPS);
    matrix *= &ndarray::Array1::from(rows).insert_axis(Axis(1));
    let qr = Qr::new(matrix.view());
    let (misfit, vector) = qr.null_vector(&qr.column_norms());
    let mut rest = &vector[..];
    let take =
        |shape: &Shape| shape.operator(rest.split_off(..shape.dimension()).unwrap_or_default());
    Relation { multipliers: shapes.iter().map(take).collect(), misfit }
}
