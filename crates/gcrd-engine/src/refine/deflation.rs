//! Taking one root of approximate content out of a divisor, at O(d³) for the roots of degree d.
//!
//! Content c(t) divides every row of h, so each row vanishes at a root z of c. If h = c·h′ and q·f = u·h, then h′ is
//! a right factor too, of lower degree. The root is sought where max |p(z)|/Σ |pⱼ|·|z|ʲ over the rows p is least.

use gcrd_limits::Clock;
use gcrd_ore::{ComplexOperator, Parts};
use gcrd_poly::{Complex64, euclidean_norm};
use gcrd_svd::Qr;
use gcrd_sylvester::{Field, Shape};
use ndarray::{Array2, Axis, ShapeBuilder, aview1, s};

use super::Fit;
use super::model::Model;
use crate::problem::balanced::Balanced;
use crate::roots::{complex_roots_within, value_and_slope};

/// A root z can belong to the content only if each row p has |p(z)| below this share of Σ
/// |pⱼ|·|z|ʲ.
const LARGEST_CONTENT_TOLERANCE: f64 = 0.05;

/// The norm of k normal deviates exceeds √k by this much with odds below 1e-4.
const DEVIATIONS: f64 = 4.0;

/// Content that costs this many times the distance is never removed, however poor the first order is.
const MOST_EXTRA_DISTANCE: f64 = 3.0;

/// `divisor` over the irreducible factor that its rows come nearest to sharing, unless the data refute
/// that content. `divisor` is that of the `fit`, but for a power of t.
pub(super) fn deflated(
    balanced: &Balanced,
    fit: &Fit,
    divisor: &ComplexOperator,
    clock: &Clock,
) -> Option<ComplexOperator> {
    let rows: Vec<ComplexOperator> =
        (0..=divisor.order()).map(|i| divisor.polynomial(i)).filter(|row| !row.is_zero()).collect();
    if divisor.degree() == 0 {
        return None;
    }
    // Content is a simple factor of a generic sum, even where the rows have multiple roots.
    let mut random = fastrand::Rng::with_seed(0);
    let sum = rows.iter().fold(ComplexOperator::zero(), |sum, row| {
        &sum + &row.scaled((0.5 + random.f64()) / row.norm())
    });
    let cancellation = |row: &ComplexOperator, root: Complex64| {
        value_and_slope(row, 0, root)[0].norm() / row.moduli().leading().evaluate(root.norm())
    };
    let share = |root| rows.iter().map(|row| cancellation(row, root)).fold(0.0, f64::max);
    let shares = complex_roots_within(&sum, clock)?.into_iter().map(|root| (share(root), root));
    let (least, root) = shares.min_by(|a, b| a.0.total_cmp(&b.0))?;
    if least > LARGEST_CONTENT_TOLERANCE {
        return None;
    }
    // A denominator can share the content, and then the first order says nothing.
    if fit.state.model.is_polynomial()
        && extra_distance(balanced.ring.field, fit, root)
            > allowed_extra_distance(balanced, fit, root)
    {
        return None;
    }
    let content = if balanced.ring.field == Field::Real && root.im != 0.0 {
        [root.norm_sqr(), -2.0 * root.re, 1.0].map(Complex64::from).to_vec()
    } else {
        vec![-root, Complex64::ONE]
    };
    Some(quotient(balanced, divisor, &ComplexOperator::from_rows(&[content])))
}

/// The real conditions in one equation p(`root`) = 0 on a polynomial over `field`.
fn conditions(field: Field, root: Complex64) -> usize {
    if root.im == 0.0 { field.parts() } else { 2 }
}

/// The most that content may cost. Each condition on the divisor adds about the noise of one equation to
/// the squared distance, so a large tuple refutes content that adds only a small share to its distance.
fn allowed_extra_distance(balanced: &Balanced, fit: &Fit, root: Complex64) -> f64 {
    let conditions = (fit.state.model.shape.order * conditions(balanced.ring.field, root)) as f64;
    let numerators: usize = fit.state.cofactors.iter().map(|part| part.qr.columns()).sum();
    let spare =
        balanced.real_unknowns().saturating_sub(fit.linearization.free.len() + numerators).max(1);
    let by_chance = (conditions.sqrt() + DEVIATIONS) / (spare as f64).sqrt();
    by_chance.min(MOST_EXTRA_DISTANCE) * fit.state.objective + balanced.rounding()
}

/// To first order, the further change in the operators under which all rows of the fit's divisor share a
/// root near this one. A change y moves the divisor by R⁻¹·y, and its values at the root by Wᵀ·y.
fn extra_distance(field: Field, fit: &Fit, root: Complex64) -> f64 {
    let (Model { shape, divisor, .. }, system) = (&fit.state.model, &fit.linearization);
    let powers: Vec<Complex64> =
        std::iter::successors(Some(Complex64::ONE), |power| Some(power * root))
            .take(shape.degree + 1)
            .collect();
    let parts: &[fn(Complex64) -> f64] = &[|z| z.re, |z| z.im];
    let parts = &parts[..conditions(field, root)];
    let count = parts.len() * (shape.order + 1);
    let mut moves = Array2::zeros((system.reduced.len(), count).f());
    // The values, and their derivatives in the real and the imaginary part of the root.
    let mut values = Array2::zeros((count, 1 + parts.len()).f());
    for index in 0..count {
        let (i, part) = (index / parts.len(), parts[index % parts.len()]);
        let mut column = vec![0.0; system.reduced.len()];
        for (entry, &place) in column.iter_mut().zip(&system.free) {
            let (coefficient, unit) = (place / field.parts(), field.basis()[place % field.parts()]);
            if coefficient / (shape.degree + 1) == i {
                *entry = part(unit * powers[coefficient % (shape.degree + 1)]);
            }
        }
        system.factored.solve_triangle_transposed(&mut column);
        moves.column_mut(index).assign(&aview1(&column));
        let [value, slope] = value_and_slope(divisor, i, root);
        let line = [value, slope, slope * Complex64::I].map(part);
        values.row_mut(index).assign(&aview1(&line[..=parts.len()]));
    }
    let moves = Qr::new(moves.view());
    for mut column in values.columns_mut() {
        moves.solve_triangle_transposed(column.as_slice_mut().expect("a column-major matrix"));
    }
    let left = Qr::new(values.slice(s![.., 1..])).reduce_vector(&values.column(0).to_vec());
    euclidean_norm(left[parts.len()..].iter().copied())
}

/// Each row over `content`, by least squares relative to the sizes of its coefficients.
fn quotient(
    balanced: &Balanced,
    divisor: &ComplexOperator,
    content: &ComplexOperator,
) -> ComplexOperator {
    let (sizes, field) = (balanced.sizes(divisor, Shape::of_parts(divisor)), balanced.ring.field);
    let row = |i: usize| {
        let polynomial = divisor.polynomial(i);
        let product = Shape::of_parts(&polynomial);
        let Some(unknown) = product.quotient(Shape::of_parts(content)) else { return vec![] };
        let weights =
            aview1(&field.repeated(sizes.row(i)[..=product.degree].to_vec())).mapv(f64::recip);
        let mut matrix = balanced.products().cofactor_matrix(content, unknown, product);
        matrix *= &weights.view().insert_axis(Axis(1));
        let target = weights * aview1(&field.flatten(product, &polynomial));
        let solution = field.operator(unknown, &Qr::new(matrix.view()).solve(&target.to_vec()));
        (0..=unknown.degree).map(|j| solution.coefficient(0, j)).collect()
    };
    ComplexOperator::from_rows(&(0..=divisor.order()).map(row).collect::<Vec<_>>())
}
