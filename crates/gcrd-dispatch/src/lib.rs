//! What the front ends share.

mod error;
pub mod json;
mod setting;
mod settings;

pub use error::Error;
pub use setting::{Kind, Setting};
pub use settings::Settings;
