//! From a text to its expressions: joined lines, statements, and the containers around them.

pub(crate) mod containers;
pub(crate) mod source;
mod spellings;
pub(crate) mod statements;
