//! Divisors that are right on the [edges](crate::evidence::edges) and zero inside, for high orders at
//! which noise hides the null spaces. They cost two small ladders.

use gcrd_sylvester::Shape;

use super::{Start, Strategy};
use crate::evidence::ladder::Plan;
use crate::tuning::edge_starts::{OVERSAMPLING, RIGHT_SHAPE};

enum Next {
    BothEdges,
    Ladder(Start),
    TopEdge(Start),
    Nothing,
}

pub(crate) const EDGES: Strategy = Strategy {
    name: "edges",
    begin: || {
        let mut next = Next::BothEdges;
        Box::new(move |context| {
            let shape = Shape { order: context.order, degree: context.degree? };
            match std::mem::replace(&mut next, Next::Nothing) {
                Next::BothEdges => {
                    let divisors =
                        context.evidence.edges.as_mut()?.divisors(shape, context.budget)?;
                    let [both, top] = divisors.map(|divisor| Start::guess(divisor, shape));
                    next = Next::Ladder(top);
                    Some(both)
                }
                // A near miss shows that the shape is right, and makes it worth other starts.
                Next::Ladder(top) if context.leads.depth(shape) < RIGHT_SHAPE => {
                    let plan = Plan {
                        hint: Some(shape.degree),
                        oversampling: OVERSAMPLING,
                        ..context.plan(&[1.0])
                    };
                    let Some(rung) = context.ladder(plan).next(context.budget) else {
                        return Some(top);
                    };
                    next = Next::TopEdge(top);
                    Some(rung.into())
                }
                Next::TopEdge(top) => Some(top),
                Next::Ladder(_) | Next::Nothing => None,
            }
        })
    },
};
