//! From a command's result to JSON and to text.

pub(crate) mod claims;
pub(crate) mod hint;
pub(crate) mod item;
pub(crate) mod numbers;
pub(crate) mod outcome;
pub(crate) mod printer;
pub(crate) mod report;
pub(crate) mod statistics;
pub(crate) mod view;
