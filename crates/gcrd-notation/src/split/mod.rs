//! From the tokens of a text to its statements.

pub(crate) mod balls;
mod spellings;
pub(crate) mod statements;
