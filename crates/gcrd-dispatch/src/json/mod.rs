//! Problems and results as JSON.

pub(crate) mod forms;
mod problem;
mod request;

pub use forms::ToJson;
pub use problem::Problem;
pub use request::{Request, id_of};
