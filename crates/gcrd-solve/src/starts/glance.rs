//! One ladder from as few points as determine a divisor, on the first circle. Most problems end here,
//! after one or two samples.

use super::{Start, Strategy};
use crate::evidence::ladder::Plan;

pub(crate) const GLANCE: Strategy = Strategy {
    name: "glance",
    begin: || {
        let mut once = 0..1;
        Box::new(move |context| {
            once.next()?;
            let radii = [context.frame.first_radius()];
            let plan = Plan { least_points: 1, oversampling: 1.0, ..context.plan(&radii) };
            context.ladder(plan).next(context.budget).map(Start::from)
        })
    },
};
