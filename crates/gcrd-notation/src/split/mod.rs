//! From the tokens of a text to its statements.

mod spellings;
pub(crate) mod statements;
