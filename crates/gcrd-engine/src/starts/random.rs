//! Random divisors, for a small problem that is far from any factor. Its null spaces then say little, and
//! it has many minima of about equal distance.
//!
//! Each part of a coefficient is a·3ᵇ, with a and b uniform in [−1, 1], so that the starts differ in scale as well
//! as in direction. With few unknowns, some start lies in the basin of each deep minimum.

use gcrd_ore::ComplexOperator;
use gcrd_sylvester::{Field, Shape};

use super::{Start, Strategy};

/// The starts for each unknown of the divisor, at each degree.
const STARTS_PER_UNKNOWN: usize = 8;

/// A coefficient's magnitude is up to this factor from 1, either way.
const SPREAD: f64 = 3.0;

pub(crate) const RANDOM: Strategy = Strategy {
    name: "random",
    begin: || {
        let mut visits = 0..;
        Box::new(move |context| {
            let (order, degrees) = (context.order, context.balanced.least_degree() + 1);
            let shapes = (0..degrees).map(|degree| Shape { order, degree });
            // Each round visits every degree, so that a limit on work leaves none out.
            let round: Vec<Shape> =
                shapes.flat_map(|shape| vec![shape; shape.dimension()]).collect();
            let visit = visits.next().filter(|&visit| visit < STARTS_PER_UNKNOWN * round.len())?;
            let (shape, random) = (round[visit % round.len()], &mut context.history.random);
            Some(Start::close(random_divisor(context.balanced.ring.field, shape, random), shape))
        })
    },
};

pub(crate) fn random_divisor(
    field: Field,
    shape: Shape,
    random: &mut fastrand::Rng,
) -> ComplexOperator {
    let mut uniform = || 2.0 * random.f64() - 1.0;
    let entries = (0..field.dimension(shape)).map(|_| uniform() * SPREAD.powf(uniform()));
    field.operator(shape, &entries.collect::<Vec<_>>())
}
