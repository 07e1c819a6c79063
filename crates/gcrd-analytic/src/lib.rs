//! What takes the solutions of an operator into the complex plane: [`solutions()`] on an interval, and the [`search`]
//! for a right factor by monodromy. Both rest on the Taylor steps of `taylor`.
//!
//! This crate is internal. Its items may change in any release, but for those that `gcrd-solve` re-exports.

mod factoring;
mod solutions;
mod taylor;

pub use factoring::candidates::{Accept, Wanted};
pub use factoring::rational::rational;
pub use factoring::search::{Searched, search};
pub use solutions::{Interval, Solution, Solutions, exact_solutions, solutions};
