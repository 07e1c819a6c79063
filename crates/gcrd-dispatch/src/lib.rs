//! What the front ends share.

mod error;
mod input;
pub mod json;
mod setting;
mod settings;

pub use error::Error;
pub use input::operand::Operand;
pub use input::operands::Operands;
pub use setting::{Kind, Setting};
pub use settings::Settings;
