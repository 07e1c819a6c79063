//! Degree sweeps from more points: on all circles together, and on the first alone. Each yields its
//! most promising degree, and is kept for the [others](super::degrees). A sweep costs a few samples
//! for each circle.
//!
//! The equations Σ pᵢ(z)·vᵢ = 0 on the circle |z| = ρ weigh the coefficient of tʲ by ρʲ. So small circles determine
//! the low powers of t, and large ones the high powers.

use super::{Start, Strategy};

pub(crate) const CIRCLES: Strategy = Strategy {
    name: "circles",
    begin: || {
        let mut uses_all = [true, false].into_iter();
        Box::new(move |context| {
            uses_all.find_map(|all| {
                let (balanced, first) = (context.balanced, [context.balanced.first_radius()]);
                // A constant matrix is the same on every circle.
                if all && context.evidence.sampler.is_constant() {
                    return None;
                }
                let radii = if all { balanced.radii().circles() } else { &first };
                let mut sweep = context.sweep(context.plan(radii));
                let candidate = sweep.next(context.clock)?;
                context.history.sweeps.push(sweep);
                Some(Start::from(candidate))
            })
        })
    },
};
