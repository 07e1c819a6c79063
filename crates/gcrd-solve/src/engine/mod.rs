//! The certified method. Data flow one way: [`problem`], [`evidence`], [`bounds`] and [`starts`],
//! [`refine`], [`certify`]. One loop in [`search`] drives them by a schedule. [`precise`] takes an answer
//! on to long numbers, and [`long_search`] serves the tolerances that need them.
//!
//! Throughout, q·f = u·h is the identity sought, for an input f and the divisor h. Its *defect* is
//! q·f − u·h, and the *cutoff* is the distance beyond which a fit is of no use. Thresholds affect time
//! and what is found, never what is proved, unless they stand in [`certify::rule`] or bound a rounding error.

pub(crate) mod appraisal;
pub(crate) mod bounds;
pub(crate) mod certify;
pub(crate) mod evidence;
pub(crate) mod factored;
pub(crate) mod from_start;
pub(crate) mod long_search;
pub(crate) mod multiple;
pub(crate) mod precise;
pub(crate) mod problem;
pub(crate) mod recognize;
pub(crate) mod refine;
pub(crate) mod search;
pub(crate) mod solve;
pub(crate) mod starts;
