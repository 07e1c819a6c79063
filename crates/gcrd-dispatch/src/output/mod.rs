//! From a command's result to JSON and to text.

pub(crate) mod claims;
pub(crate) mod hint;
pub(crate) mod long;
pub(crate) mod outcome;
pub(crate) mod printer;
pub(crate) mod report;
