//! What the search tries, and when. Likely orders get a cheap attempt before any gets a costly one,
//! and bounds are tightened in between, since they close orders far more cheaply.

use crate::starts::Strategy;
use crate::starts::circles::CIRCLES;
use crate::starts::cofactors::{COFACTORS, SUBRESULTANT};
use crate::starts::common_root::COMMON_ROOT;
use crate::starts::degrees::DEGREES;
use crate::starts::edges::EDGES;
use crate::starts::input::INPUT;
use crate::starts::lifting::LIFTING;
use crate::starts::null_space::NULL_SPACE;
use crate::starts::projection::PROJECTION;
use crate::starts::random::RANDOM;
use crate::starts::restarts::RESTARTS;

/// An order, and perhaps a degree.
pub(super) type Target = (usize, Option<usize>);

#[derive(Clone, Copy)]
pub(crate) enum Stage {
    /// One turn of the strategy for each of these orders.
    Try(Strategy, Orders),
    /// Adds the edge of highest degree, if cofactors of order 0 would be next. That order always seems
    /// likely where the first sample leaves it open, and their scan is long.
    LookAtTop,
    /// Adds the edges to the evidence.
    LookAtEdges,
    /// Tries to exclude the open orders above the best answer, from the highest down.
    Tighten(Reach),
    /// If nothing was found, raises the bound for order 1, which an undecided answer reports. [`Stage::Tighten`]
    /// neglects that bound while a higher order is open.
    TightenForReport,
}

/// A choice among the open orders.
#[derive(Clone, Copy)]
pub(crate) enum Orders {
    /// The likeliest order, if its cofactors are far smaller than its divisor.
    SmallCofactors,
    /// The likeliest order, if the first sample shows its divisor and its degree.
    ClearDegree,
    /// The likeliest order, if it is untried and the samples show its divisor once the degree is known.
    Visible,
    /// The order and the degree that the edges suggest, and then slightly lower ones.
    NearEdges,
    /// The likeliest few orders, each at every degree.
    EveryDegree,
    /// The orders at which the null spaces singled out a divisor that does not divide.
    ClearButMissed,
    /// The order with the clearest gap.
    Likeliest,
    /// The highest order.
    Highest,
    /// All orders, the highest first.
    FromTop,
    /// All orders, the likeliest first.
    All,
}

/// Which means of tightening a stage uses.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    Circles,
    Wide,
    /// The bound that needs no samples.
    Verified,
}

#[derive(Clone, Copy)]
pub(crate) struct Schedule<'a> {
    pub(crate) opening: &'a [Stage],
    /// Each round is run for the orders from the likeliest up, and then again for those below.
    pub(crate) rounds: &'a [&'a [Stage]],
    /// The strategies for a given order whose best answer is far, however near its bound that is.
    pub(crate) global: &'a [Strategy],
    /// The last stages, which run if order 1 is still open.
    pub(crate) closing: &'a [Stage],
}

/// The schedule for long polynomials, which needs no sample.
pub(crate) const FOR_LONG_POLYNOMIALS: Schedule<'static> = Schedule {
    opening: &[Stage::Try(SUBRESULTANT, Orders::Highest)],
    rounds: &[],
    global: &[],
    closing: &[],
};

/// The stages of a second search at one order. The projection goes first: it alone reaches the nearest tuple whatever
/// the degree of its factor.
pub(crate) const FURTHER: &[Stage] = &[
    Stage::Try(PROJECTION, Orders::All),
    Stage::Try(CIRCLES, Orders::All),
    Stage::Try(DEGREES, Orders::All),
    Stage::Try(RESTARTS, Orders::All),
];

pub(crate) const SCHEDULE: Schedule<'static> = {
    use Orders::{
        All, ClearButMissed, ClearDegree, EveryDegree, FromTop, Likeliest, NearEdges,
        SmallCofactors, Visible,
    };
    use Stage::{LookAtEdges, LookAtTop, Tighten, Try};
    const DENOMINATORS: Stage = Try(PROJECTION, ClearButMissed);
    const PERSISTENCE: &[Stage] = &[Try(DEGREES, All), Try(RESTARTS, All), Try(RESTARTS, All)];
    Schedule {
        opening: &[
            LookAtTop,
            Try(COFACTORS, SmallCofactors),
            Try(NULL_SPACE, ClearDegree),
            LookAtEdges,
            Try(LIFTING, NearEdges),
            Try(COFACTORS, FromTop),
            DENOMINATORS,
            Try(NULL_SPACE, Visible),
            DENOMINATORS,
            Tighten(Reach::Circles),
            Try(LIFTING, NearEdges),
            Try(EDGES, NearEdges),
            Try(INPUT, FromTop),
        ],
        rounds: &[
            &[
                Try(CIRCLES, All),
                DENOMINATORS,
                Try(DEGREES, All),
                Try(RESTARTS, All),
                Try(EDGES, EveryDegree),
                Tighten(Reach::Wide),
                Tighten(Reach::Verified),
                Try(PROJECTION, Likeliest),
                Try(DEGREES, All),
                Try(RESTARTS, All),
            ],
            PERSISTENCE,
            &[Try(PROJECTION, All)],
            PERSISTENCE,
        ],
        global: &[COMMON_ROOT, RANDOM],
        closing: &[Stage::TightenForReport],
    }
};
