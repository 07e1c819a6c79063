//! Problems and results as JSON, in the form that `gcrd batch` reads and writes.
//!
//! ```
//! use gcrd_json::{Problem, ToJson};
//!
//! let problem = Problem::from_line(r#"{"operators": ["D^2 - 1", [[1], [1]]], "tol": 1e-9}"#, 1)?;
//! let result = gcrd_solve::find(&problem.operators, &problem.options)?.to_json();
//! assert_eq!(result["status"], "found");
//! assert_eq!(result["order"], 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use gcrd_dispatch::json::{Problem, ToJson, id_of};
pub use gcrd_dispatch::{Error, Settings};
