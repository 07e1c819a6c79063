//! From the terms of a sequence, exact or rounded, to its least recurrence, or to the differential
//! equation of its series.
//!
//! A [`Guess`] is a conjecture. Its equation holds for every given term, with evidence to spare, and
//! nothing is known of later ones. The crate needs no LAPACK.
//!
//! ```
//! use gcrd_exact::Operator;
//! use gcrd_guess::{Guesser, Terms};
//!
//! let catalan = Terms::exact([1, 1, 2, 5, 14, 42, 132, 429]);
//! let equation = Guesser::new().guess(&catalan)?.equation.expect("eight terms suffice");
//! // (n + 2)·a(n + 1) = (4n + 2)·a(n)
//! assert_eq!(equation.operator, Operator::from_rows([[-2, -4], [2, 1]]));
//! assert_eq!(equation.spare, 4);
//! # Ok::<(), gcrd_guess::Error>(())
//! ```

mod error;
mod exact;
mod guess;
mod guesser;
mod instances;
mod rounded;
mod shape;
mod terms;
mod wrong_terms;

pub use error::Error;
pub use guess::{Equation, Guess, NearMiss, Note, WrongTerm};
pub use guesser::Guesser;
pub use shape::Shape;
pub use terms::Terms;

/// How many instances of an equation must confirm it.
const LEAST_SPARE: usize = gcrd_exact::Annihilator::LEAST_SPARE;
