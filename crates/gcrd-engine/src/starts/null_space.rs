//! One degree sweep, from as few points on the first circle as determine a divisor. Most problems end
//! here, after one or two samples.
//!
//! Each point gives the equations Σ pᵢ(z)·vᵢ = 0 for its null vectors v. At low noise, as many equations as h has
//! coefficients suffice.

use super::{Context, Start, Strategy, once};
use crate::evidence::degree_sweep::Plan;

pub(crate) const NULL_SPACE: Strategy = Strategy { name: "null space", begin: || once(null_space) };

fn null_space(context: &mut Context<'_>) -> Option<Start> {
    let radii = [context.balanced.first_radius()];
    let plan = Plan { least_points: 1, oversampling: 1.0, ..context.plan(&radii) };
    context.sweep(plan).next(context.clock).map(Start::from)
}
