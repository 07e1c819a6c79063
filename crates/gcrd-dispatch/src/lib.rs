//! The commands of `gcrd` by name. The command line, `gcrd batch` and Python all call [`run()`], and so
//! give the same result for the same input.
//!
//! [`Operands`] keep the numbers and the denominators as they were typed. The table [`Command::ALL`]
//! says of each command how many it takes, which [`Settings`] it accepts, whether it has an exact form,
//! and what it does with denominators. The [`Outcome`] is JSON or text, with every note.
//!
//! ```
//! use gcrd_dispatch::{Command, Settings, run};
//! use gcrd_notation::Notation;
//!
//! let (gcld, settings) = (Command::named("gcld").unwrap(), Settings::default());
//! let mut operands = gcld.operands(&settings)?;
//! operands.read("(D + 1)*(D + 1/t); (D + 1)*D", None)?;
//! let outcome = run(gcld, operands, &settings)?;
//! assert_eq!(outcome.to_json()["status"], "found");
//! assert!(outcome.to_text(Notation::Sage).result.starts_with("GCLD: Dt + 1"));
//! # Ok::<(), gcrd_dispatch::Error>(())
//! ```

mod command;
mod commands;
mod error;
mod input;
pub mod json;
mod output;
mod run;
mod setting;
mod settings;
mod task;

pub use command::Command;
pub use error::Error;
#[doc(hidden)]
pub use gcrd_limits::MOST_POWER;
pub use input::operand::Operand;
pub use input::operands::Operands;
#[doc(hidden)]
pub use output::numbers::Numbers;
pub use output::outcome::{Outcome, Text};
pub use run::{run, run_for_text, run_unrounded, run_until};
pub use setting::{Kind, Setting};
pub use settings::Settings;
