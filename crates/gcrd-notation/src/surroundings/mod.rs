//! What stands around an equation: continued lines, and the containers that systems print.

pub(crate) mod containers;
pub(crate) mod source;
