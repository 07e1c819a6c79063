//! Linear relations Σ xₖ·pₖ = 0 between operators. Cofactors with denominators, least common left
//! multiples and Bézout identities are all of this kind.

use gcrd_ore::{Algebra, ComplexOperator, Operator, Parts};
use gcrd_svd::Qr;
use gcrd_sylvester::{Field, Shape, equilibrate, right_factor_matrix_in};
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
pub struct Relation<T = Operator> {
    /// The multiplier of each term, at an arbitrary common scale.
    pub multipliers: Vec<T>,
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
    proceed: impl FnMut(usize, usize) -> bool,
) -> Option<Relation> {
    least_relation_over(Field::Real, terms, radii, most_degree, proceed).map(real)
}

/// [`least_relation`] with multipliers over this `field`. This is internal to `gcrd`.
#[doc(hidden)]
pub fn least_relation_over(
    field: Field,
    terms: &[(&impl Parts, usize)],
    radii: &Radii,
    most_degree: usize,
    mut proceed: impl FnMut(usize, usize) -> bool,
) -> Option<Relation<ComplexOperator>> {
    let least_degree = terms.iter().map(|term| Shape::of_parts(term.0).degree).max()?;
    let (mut best, mut best_drop, mut misfits) = (None, 0.0, Vec::new());
    for degree in least_degree..=most_degree {
        let Some(relation) = relation_of_degree_over(field, terms, radii, degree, &mut proceed)
        else {
            break;
        };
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
    proceed: impl FnMut(usize, usize) -> bool,
) -> Option<Relation> {
    relation_of_degree_over(Field::Real, terms, radii, degree, proceed).map(real)
}

/// [`relation_of_degree`] with multipliers over this `field`. This is internal to `gcrd`.
#[doc(hidden)]
pub fn relation_of_degree_over(
    field: Field,
    terms: &[(&impl Parts, usize)],
    radii: &Radii,
    degree: usize,
    mut proceed: impl FnMut(usize, usize) -> bool,
) -> Option<Relation<ComplexOperator>> {
    let outlines = || terms.iter().map(|&(known, order)| (Shape::of_parts(known), order));
    let product =
        Shape { order: outlines().map(|(known, order)| known.order + order).max()?, degree };
    let shape = |(known, order): (Shape, usize)| {
        Some(Shape { order, degree: degree.checked_sub(known.degree)? })
    };
    let shapes: Vec<Shape> = outlines().map(shape).collect::<Option<_>>()?;
    let system = System { algebra: radii.algebra, field, shapes, product };
    if !proceed(field.dimension(product), system.unknowns()) {
        return None;
    }
    let envelope = |known: &Operator| field.isotropic(&radii.envelope(known, Shape::of(known)));
    let envelopes: Vec<_> = terms.iter().map(|term| envelope(&term.0.up_to_phase())).collect();
    let sizes = system.side_by_side(envelopes.iter());
    let relation = system.solve(system.side_by_side(terms.iter().map(|term| term.0)), &sizes);
    relation.misfit.is_finite().then_some(relation)
}

fn real(Relation { multipliers, misfit }: Relation<ComplexOperator>) -> Relation {
    Relation {
        multipliers: multipliers.into_iter().map(ComplexOperator::into_re).collect(),
        misfit,
    }
}

/// The equations of a relation whose multipliers have these `shapes`.
struct System {
    algebra: Algebra,
    field: Field,
    shapes: Vec<Shape>,
    product: Shape,
}

impl System {
    fn unknowns(&self) -> usize {
        self.shapes.iter().map(|&shape| self.field.dimension(shape)).sum()
    }

    fn side_by_side<'a, T: Parts + 'a>(&self, known: impl Iterator<Item = &'a T>) -> Array2<f64> {
        let Self { algebra, field, product, .. } = *self;
        let mut matrix = Array2::zeros((field.dimension(product), self.unknowns()).f());
        let mut start = 0;
        for (operator, &shape) in known.zip(&self.shapes) {
            let block = field
                .matrix(operator, |part| right_factor_matrix_in(algebra, part, shape, product));
            matrix.slice_mut(s![.., start..start + block.ncols()]).assign(&block);
            start += block.ncols();
        }
        matrix
    }

    fn solve(&self, mut matrix: Array2<f64>, sizes: &Array2<f64>) -> Relation<ComplexOperator> {
        let (_, rows) = equilibrate(sizes.mapv(|x| x * x).t(), SWEEPS);
        matrix *= &ndarray::Array1::from(rows).insert_axis(Axis(1));
        let qr = Qr::new(matrix.view());
        let (misfit, vector) = qr.null_vector(&qr.column_norms());
        let (field, mut rest) = (self.field, &vector[..]);
        let take = |&shape: &Shape| {
            field.operator(shape, rest.split_off(..field.dimension(shape)).unwrap_or_default())
        };
        Relation { multipliers: self.shapes.iter().map(take).collect(), misfit }
    }
}
