//! The solutions that are smallest towards infinity or towards 0, on some rays.
//!
//! Such a solution is unique, so it solves each right factor that has one of its growth. It outgrows all
//! others on the way back, so any solution that is followed from far out turns into it. This sees irregular
//! singular points, where the monodromy says little and series diverge.

use std::f64::consts::PI;
use std::iter::successors;

use gcrd_limits::Clock;
use gcrd_poly::Complex64;

use crate::factoring::atlas::{Atlas, Solution};
use crate::factoring::plane::rate;

/// The directions of the rays, over π. They avoid simple fractions, at which solutions are equally small.
const DIRECTIONS: [f64; 4] = [0.04, 0.35, 0.65, 0.96];

/// A ray ends after this many strides.
const STRIDES: usize = 24;

pub(crate) fn solutions(atlas: &Atlas<'_>, clock: &Clock) -> Vec<Solution> {
    let Atlas { plane, base, .. } = *atlas;
    let mut rays: Vec<Vec<Complex64>> = Vec::new();
    for direction in DIRECTIONS.map(|share| Complex64::cis(PI * share)) {
        let outwards = |&point: &Complex64| {
            Some(point + direction * plane.stride(point, point.norm().max(base.norm())))
        };
        rays.push(successors(Some(base), outwards).take(STRIDES).collect());
        if plane.roots.contains(&Complex64::ZERO) {
            let inwards = |&point: &Complex64| {
                Some(point - direction * plane.stride(point, point.norm() / 2.0))
            };
            let ray = successors(Some(direction * base.norm() / 2.0), inwards).take(STRIDES);
            rays.push([base].into_iter().chain(ray).collect());
        }
    }
    let along = |mut ray: Vec<Complex64>| {
        ray.reverse();
        let rate = rate(&plane.operator, ray[0]).max(1.0 / ray[0].norm());
        let irregular = |i: usize| Complex64::from_polar(rate.powi(i as i32), (i * i) as f64);
        atlas.brought_back((0..atlas.order()).map(irregular).collect(), &ray, clock)
    };
    rays.into_iter().filter_map(along).collect()
}
