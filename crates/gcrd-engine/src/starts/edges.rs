//! Divisors that are right on the [edges](crate::evidence::edges) and zero inside, where flat noise
//! leaves those too rough for [lifting](super::lifting). They cost two small degree sweeps.
//!
//! The edges of u·h are the products of the edges of u and h. So the two GCDs of the inputs' edges give the edges of
//! h, and the refinement fills in the rest.

use gcrd_sylvester::Shape;

use super::{Start, Strategy};

pub(crate) const EDGES: Strategy = Strategy {
    name: "edges",
    begin: || {
        let mut keeps_leading = [true, false].into_iter();
        Box::new(move |context| {
            let degree = context.degree.filter(|_| context.balanced.normwise)?;
            let (shape, both) = (Shape { order: context.order, degree }, keeps_leading.next()?);
            let outline = context.evidence.outline(shape, context.clock)?;
            let divisor = outline.filtered(|_, j, _| both || j == degree);
            Some(Start::guess(divisor, shape))
        })
    },
};
