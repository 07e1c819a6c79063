//! Random divisors of small shapes, brought near a factor by variable projection. They need no solutions, and so
//! find what those hide, such as the factor of a square, whose solutions come in pairs of one growth.

use gcrd_engine::{Balanced, descent_from_random};
use gcrd_limits::Clock;
use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

/// Each shape of up to this many coefficients gets this many starts.
const SMALL_SHAPE: usize = 9;
const STARTS: usize = 8;

/// The divisors of these `orders` at which a descent with a polynomial cofactor came near a fit.
pub(crate) fn factors(
    balanced: &Balanced,
    orders: impl Iterator<Item = usize>,
    clock: &Clock,
) -> Vec<Operator> {
    let of_order = |order| (1..=balanced.degree()).map(move |degree| Shape { order, degree });
    let mut shapes: Vec<Shape> =
        orders.flat_map(of_order).filter(|shape| shape.dimension() <= SMALL_SHAPE).collect();
    shapes.sort_by_key(|shape| shape.dimension());
    let (count, mut random) = (STARTS * shapes.len(), fastrand::Rng::with_seed(0));
    let shapes = shapes.into_iter().cycle().take(count).take_while(|_| !clock.is_over());
    shapes.filter_map(|shape| descent_from_random(balanced, shape, &mut random, clock)).collect()
}
