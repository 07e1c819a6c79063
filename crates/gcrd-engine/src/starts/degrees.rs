//! The next most promising degrees of each sweep so far. Noise can hide the fall of the misfit at
//! the right degree. Their divisors are mostly computed already.
//!
//! Degrees are ranked by fall(d)/√fall(d + 1), where fall(d) is the ratio of the misfits at d − 1 and d. The right
//! degree falls much, and is followed by little.

use super::{Start, Strategy};

/// The degrees tried from each sweep before the other orders get their turn.
const DEGREES_PER_TURN: usize = 3;

pub(crate) const DEGREES: Strategy = Strategy {
    name: "other degrees",
    begin: || {
        let mut visits = 0..;
        Box::new(move |context| {
            let sweeps = &mut context.history.sweeps;
            let count = sweeps.len();
            let mut in_turn = visits.by_ref().take_while(|&visit| visit < DEGREES_PER_TURN * count);
            in_turn.find_map(|visit| sweeps[visit % count].next(context.clock)).map(Start::from)
        })
    },
};
