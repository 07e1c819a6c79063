//! The next most promising degrees of each ladder so far. Noise can hide the fall of the misfit at
//! the right degree. The rungs are mostly computed already.

use super::{Start, Strategy};

/// The rungs of each ladder in one turn, after which the other orders get theirs.
const DEGREES_PER_TURN: usize = 3;

pub(crate) const DEGREES: Strategy = Strategy {
    name: "other degrees",
    begin: || {
        let mut visits = 0..;
        Box::new(move |context| {
            let sweeps = &mut context.history.sweeps;
            let count = sweeps.len();
            let mut in_turn = visits.by_ref().take_while(|&visit| visit < DEGREES_PER_TURN * count);
            in_turn.find_map(|visit| sweeps[visit % count].next(context.budget)).map(Start::from)
        })
    },
};
