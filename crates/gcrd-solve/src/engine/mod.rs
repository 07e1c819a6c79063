//! The certified method. Data flow one way: [`problem`], [`evidence`], [`bounds`] and [`starts`],
//! [`refine`], [`certify`]. One loop in [`search`] drives them by a schedule.

pub(crate) mod appraisal;
pub(crate) mod bounds;
pub(crate) mod certify;
pub(crate) mod evidence;
pub(crate) mod multiple;
pub(crate) mod problem;
pub(crate) mod recognize;
pub(crate) mod refine;
pub(crate) mod search;
pub(crate) mod solve;
pub(crate) mod starts;
