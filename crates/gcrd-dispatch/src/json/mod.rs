//! Problems and results as JSON.

mod exact;
mod problem;
mod results;

pub use problem::{Problem, id_of};
pub use results::ToJson;
