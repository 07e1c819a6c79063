//! A cheap test of a start: the remainder of a right division, at points.
//!
//! An operator of high degree can fit any solutions on the samples, but it does not divide between and beyond them.

use gcrd_engine::roots::value;
use gcrd_engine::wider_radii;
use gcrd_ore::{Algebra, Operator};
use gcrd_poly::Complex64;
use gcrd_reconstruct::Radii;

use super::plane::rate;

/// The points lie on a spiral that reaches this factor beyond the radii, and turns by this angle at each.
const POINTS: usize = 16;
const SPIRAL_MARGIN: f64 = 2.0;
const TURN: f64 = 2.4;

/// The remainder, relative to the terms that cancel in it. The worst point is left out, since it may lie near a
/// singular one.
pub(super) fn remainder(multiple: &Operator, divisor: &Operator, radii: &Radii) -> f64 {
    let order = divisor.order();
    let steps = (multiple.order() + 1).saturating_sub(order);
    let shifts: Vec<Operator> = Algebra::Differential.shifts(divisor).take(steps).collect();
    // A truncated series fails only beyond its own singular points.
    let wider = wider_radii(multiple, divisor, radii);
    let circles = wider.as_ref().unwrap_or(radii).circles();
    let (least, most) = (circles[0] / SPIRAL_MARGIN, circles[circles.len() - 1] * SPIRAL_MARGIN);
    let at = |k: usize| {
        let radius = least * (most / least).powf(k as f64 / (POINTS - 1) as f64);
        let point = Complex64::from_polar(radius, TURN * k as f64 + 0.5);
        let values = |operator: &Operator| {
            (0..=operator.order()).map(|i| value(operator.row(i), point)).collect::<Vec<_>>()
        };
        let mut rest = values(multiple);
        let mut sizes: Vec<f64> = rest.iter().map(|x| x.norm()).collect();
        for row in shifts.iter().rev().map(values) {
            let factor = rest[row.len() - 1] / row[row.len() - 1];
            let reach = sizes[row.len() - 1] / row[row.len() - 1].norm();
            for ((rest, size), x) in rest.iter_mut().zip(&mut sizes).zip(row) {
                *rest -= factor * x;
                *size += reach * x.norm();
            }
        }
        // D counts as large as it is on the divisor's solutions.
        let rate = rate(divisor, point).max(1.0 / radius);
        let rest = rest.iter().take(order).rfold(0.0, |sum, x| sum * rate + x.norm());
        rest / sizes.iter().take(order + 1).rfold(f64::MIN_POSITIVE, |sum, x| sum * rate + x)
    };
    let mut all: Vec<f64> =
        (0..POINTS).map(at).map(|share| if share.is_nan() { 1.0 } else { share }).collect();
    all.sort_by(f64::total_cmp);
    all[POINTS - 2]
}
