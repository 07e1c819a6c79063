//! Ladders from more points: on all circles together, and on each alone. Each yields its most
//! promising degree, and is kept for the [others](super::degrees). A ladder costs a few samples for
//! each circle.

use super::{Context, Start, Strategy, Turn};

pub(crate) const CIRCLES: Strategy = Strategy {
    name: "circles",
    begin: || {
        ladders(|context| {
            let first = vec![context.frame.first_radius()];
            match context.evidence.sampler.is_constant() {
                true => vec![first],
                false => vec![context.frame.radii().circles().to_vec(), first],
            }
        })
    },
};

pub(crate) const EACH_CIRCLE: Strategy = Strategy {
    name: "each circle",
    begin: || {
        ladders(|context| match context.evidence.sampler.is_constant() {
            true => vec![],
            false => context.frame.radii().circles().iter().map(|&radius| vec![radius]).collect(),
        })
    },
};

/// One ladder for each of the `sets` of radii.
fn ladders(sets: fn(&Context<'_>) -> Vec<Vec<f64>>) -> Turn {
    let mut waiting = None;
    Box::new(move |context| {
        waiting.get_or_insert_with(|| sets(context).into_iter()).find_map(|radii| {
            let mut ladder = context.ladder(context.plan(&radii));
            let rung = ladder.next(context.budget)?;
            context.leads.ladders.push(ladder);
            Some(Start::from(rung))
        })
    })
}
