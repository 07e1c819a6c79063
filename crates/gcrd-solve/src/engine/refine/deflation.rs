//! Taking one root of approximate content out of a divisor, at O(d³) for the roots of degree d.

use gcrd_ore::{Operator, Polynomial};
use gcrd_poly::Complex64;
use gcrd_svd::Qr;
use gcrd_sylvester::{Shape, right_factor_matrix};
use ndarray::{Axis, aview1};

use crate::engine::problem::balanced::Balanced;
use crate::linalg::roots::roots;
use crate::types::budget::Budget;

/// A root z can belong to the content only if each row p has |p(z)| below this share of Σ
/// |pⱼ|·|z|ʲ.
const LARGEST_CONTENT_TOLERANCE: f64 = 0.05;

/// The roots of a polynomial cost as much as this many square factorizations.
const ROOTS_COST: usize = 20;

/// `divisor` over the real linear or quadratic factor that its rows come nearest to sharing, if any does.
pub(super) fn deflated(
    balanced: &Balanced,
    divisor: &Operator,
    budget: &Budget,
) -> Option<Operator> {
    let rows: Vec<Polynomial> =
        (0..=divisor.order()).map(|i| divisor.polynomial(i)).filter(|row| !row.is_zero()).collect();
    if divisor.degree() == 0 || !budget.factor(ROOTS_COST * divisor.degree(), divisor.degree()) {
        return None;
    }
    // Content is a simple factor of a generic sum, even where the rows have multiple roots.
    let mut random = fastrand::Rng::with_seed(0);
    let sum = rows.iter().fold(Polynomial::new(vec![]), |sum, row| {
        &sum + &row.scaled((0.5 + random.f64()) / row.norm())
    });
    let share = |root: Complex64| {
        let of_row = |row: &Polynomial| {
            let terms = row.coefficients().iter().rfold(0.0, |sum, c| sum * root.norm() + c.abs());
            row.coefficients().iter().rfold(Complex64::ZERO, |sum, c| sum * root + c).norm() / terms
        };
        rows.iter().map(of_row).fold(0.0, f64::max)
    };
    let shares = roots(&sum).ok()?.into_iter().map(|root| (share(root), root));
    let (least, root) = shares.min_by(|a, b| a.0.total_cmp(&b.0))?;
    if least > LARGEST_CONTENT_TOLERANCE {
        return None;
    }
    let content = if root.im == 0.0 {
        vec![-root.re, 1.0]
    } else {
        vec![root.norm_sqr(), -2.0 * root.re, 1.0]
    };
    Some(quotient(balanced, divisor, &Operator::from_rows(&[content])))
}

/// Each row over `content`, by least squares relative to the sizes of its coefficients.
fn quotient(balanced: &Balanced, divisor: &Operator, content: &Operator) -> Operator {
    let sizes = balanced.sizes(divisor, Shape::of(divisor));
    let row = |i: usize| {
        let degree = divisor.polynomial(i).degree();
        let Some(lower) = degree.checked_sub(content.degree()) else { return vec![] };
        let weights = aview1(&sizes.row(i)[..=degree]).mapv(f64::recip);
        let mut matrix = right_factor_matrix(
            content,
            Shape { order: 0, degree: lower },
            Shape { order: 0, degree },
        );
        matrix *= &weights.view().insert_axis(Axis(1));
        Qr::new(matrix.view()).solve(&(weights * aview1(&divisor.row(i)[..=degree])).to_vec())
    };
    Operator::from_rows(&(0..=divisor.order()).map(row).collect::<Vec<_>>())
}
