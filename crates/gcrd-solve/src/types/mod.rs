//! What goes into the solver and what comes out, and the limits on both.

pub(crate) mod answer;
pub(crate) mod binary;

pub(crate) mod division;
pub(crate) mod error;
pub(crate) mod limits;

pub(crate) mod magnitudes;

pub(crate) mod new;
pub(crate) mod note;
pub(crate) mod options;
pub(crate) mod precise;
pub(crate) mod step;
pub(crate) mod tidy;
