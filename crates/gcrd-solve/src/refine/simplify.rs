//! Removing what a fit does not need: content in the divisor, and factors of the denominators.
//! Each candidate costs a refinement from close by.

use gcrd_ore::{Operator, Polynomial};
use gcrd_poly::Complex64;
use gcrd_svd::Qr;
use gcrd_sylvester::{Shape, right_factor_matrix};
use ndarray::{Axis, aview1};

use super::denominators::with_denominators;
use super::model::Model;
use super::{Fit, refine};
use crate::problem::budget::Budget;
use crate::problem::frame::Frame;
use crate::roots::roots;
use crate::tuning::simplify::{
    LARGEST_CONTENT_TOLERANCE, MARGINS, ROOTS_COST, SMALL_DISTANCE, TRIAL_ZERO,
};

/// By what factor a simpler answer may be further, and still win.
pub(crate) fn margin(distance: f64) -> f64 {
    if distance < SMALL_DISTANCE { MARGINS.0 } else { MARGINS.1 }
}

/// A fit of lower degrees that is about as near. `primitive` says that there is no content.
pub(crate) fn simplified(
    frame: &Frame,
    fit: &Fit,
    primitive: bool,
    budget: &Budget,
) -> Option<Fit> {
    let (model, objective) = (&fit.state.model, fit.state.objective);
    let mut divisors = vec![without_power_of_t(&frame.without_dust(&model.divisor, TRIAL_ZERO))];
    if !primitive {
        divisors.extend(deflated(frame, &divisors[0], budget));
    }
    divisors.retain(|divisor| divisor.order() == model.shape.order);
    divisors.dedup_by_key(|divisor| divisor.degree());
    let least =
        divisors.iter().rev().filter_map(|divisor| with_divisor(frame, fit, divisor, budget));
    // Where noise hides the least denominators, the present ones still serve.
    let lower = divisors.last().filter(|_| model.complexity() > model.shape.degree);
    let same = lower.map(|divisor| Model {
        shape: Shape::of(divisor),
        divisor: divisor.normalized(),
        ..model.clone()
    });
    let limit = margin(objective) * objective + frame.rounding();
    let mut simpler = least.chain(same).filter(|simpler| simpler.complexity() < model.complexity());
    simpler.find_map(|simpler| refine(frame, simpler, limit, budget).fit())
}

/// `divisor` over the real linear or quadratic factor that its rows come nearest to sharing, if any does.
fn deflated(frame: &Frame, divisor: &Operator, budget: &Budget) -> Option<Operator> {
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
    let (content, sizes) =
        (Operator::from_rows(&[content]), frame.sizes(divisor, Shape::of(divisor)));
    let quotient = |i: usize| {
        let degree = divisor.polynomial(i).degree();
        let Some(lower) = degree.checked_sub(content.degree()) else { return vec![] };
        let weights = aview1(&sizes.row(i)[..=degree]).mapv(f64::recip);
        let mut matrix = right_factor_matrix(
            &content,
            Shape { order: 0, degree: lower },
            Shape { order: 0, degree },
        );
        matrix *= &weights.view().insert_axis(Axis(1));
        Qr::new(matrix.view()).solve(&(weights * aview1(&divisor.row(i)[..=degree])).to_vec())
    };
    Some(Operator::from_rows(&(0..=divisor.order()).map(quotient).collect::<Vec<_>>()))
}

/// The content that shows without any arithmetic.
fn without_power_of_t(divisor: &Operator) -> Operator {
    let power = divisor.terms().map(|term| term.1).min().unwrap_or(0);
    Operator::from_fn(divisor.order(), divisor.degree() - power, |i, j| {
        divisor.coefficient(i, j + power)
    })
}

fn with_divisor(frame: &Frame, fit: &Fit, divisor: &Operator, budget: &Budget) -> Option<Model> {
    if fit.state.model.denominators.iter().all(|denominator| denominator.degree() == 0) {
        return Some(Model::polynomial(divisor, Shape::of(divisor), frame.values.len()));
    }
    let nearby = |(index, value): (usize, &Operator)| value + &fit.state.value_change(frame, index);
    with_denominators(
        frame,
        divisor,
        &frame.values.iter().enumerate().map(nearby).collect::<Vec<_>>(),
        budget,
    )
}
