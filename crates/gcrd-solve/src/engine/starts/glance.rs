//! One ladder from as few points as determine a divisor, on the first circle. Most problems end here,
//! after one or two samples.

use super::{Context, Start, Strategy, once};
use crate::engine::evidence::ladder::Plan;

pub(crate) const GLANCE: Strategy = Strategy { name: "glance", begin: || once(glance) };

fn glance(context: &mut Context<'_>) -> Option<Start> {
    let radii = [context.frame.first_radius()];
    let plan = Plan { least_points: 1, oversampling: 1.0, ..context.plan(&radii) };
    context.ladder(plan).next(context.budget).map(Start::from)
}
