//! What the front ends share.

mod error;
pub mod json;
mod settings;

pub use error::Error;
pub use settings::Settings;
