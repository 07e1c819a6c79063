//! What the search tries, and when. Likely orders get a cheap attempt before any gets a costly one,
//! and bounds are tightened in between, since they close orders far more cheaply.

use crate::starts::Strategy;
use crate::starts::circles::{CIRCLES, EACH_CIRCLE};
use crate::starts::degrees::DEGREES;
use crate::starts::edges::EDGES;
use crate::starts::glance::GLANCE;
use crate::starts::hops::HOPS;
use crate::starts::landing::LANDING;
use crate::starts::random::RANDOM;

#[derive(Clone, Copy)]
pub(crate) enum Stage {
    /// One turn of the strategy for each of these orders.
    Try(Strategy, Orders),
    /// Adds the edges to the evidence.
    LookAtEdges,
    /// Tries to exclude the open orders above the best answer, from the highest down.
    Tighten(Reach),
}

/// A choice among the open orders.
#[derive(Clone, Copy)]
pub(crate) enum Orders {
    /// The likeliest, if the first sample shows its divisor and its degree.
    Sharp,
    /// The likeliest, if it is untried and the samples show its divisor once the degree is known.
    Visible,
    /// The order and the degree that the edges suggest, and then slightly lower ones.
    NearEdges,
    /// Those at which the null spaces singled out a divisor that does not divide.
    SharplyMissed,
    /// All, the likeliest first.
    All,
}

#[derive(Clone, Copy)]
pub(crate) enum Reach {
    Circles,
    Wide,
}

#[derive(Clone, Copy)]
pub(crate) struct Schedule<'a> {
    pub(crate) opening: &'a [Stage],
    /// Run for the orders from the likeliest up, and then again for those below.
    pub(crate) rounds: &'a [Stage],
}

pub(crate) const SCHEDULE: Schedule<'static> = {
    use Orders::{All, NearEdges, Sharp, SharplyMissed, Visible};
    use Stage::{LookAtEdges, Tighten, Try};
    const DENOMINATORS: Stage = Try(LANDING, SharplyMissed);
    Schedule {
        opening: &[
            Try(GLANCE, Sharp),
            DENOMINATORS,
            LookAtEdges,
            Try(GLANCE, Visible),
            DENOMINATORS,
            Try(EDGES, NearEdges),
            Tighten(Reach::Circles),
        ],
        rounds: &[
            Try(CIRCLES, All),
            DENOMINATORS,
            Try(DEGREES, All),
            Try(HOPS, All),
            Tighten(Reach::Wide),
            Try(LANDING, All),
            Try(DEGREES, All),
            Try(HOPS, All),
            Try(EACH_CIRCLE, All),
            Try(HOPS, All),
            Try(DEGREES, All),
            Try(HOPS, All),
            Try(RANDOM, All),
            Try(HOPS, All),
            Try(DEGREES, All),
            Try(HOPS, All),
            Try(RANDOM, All),
            Try(HOPS, All),
        ],
    }
};
