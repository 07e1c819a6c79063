//! Linear differential operators and recurrences over the rationals, and their Euclidean operations.
//!
//! A [`Solver`] works modulo word-sized primes and at points, after Li and Nemes, *A modular
//! algorithm for computing greatest common right divisors of Ore polynomials* (ISSAC 1997). It stops
//! as soon as a result is stable, and proves it by a division or a bound. So every answer is a theorem,
//! and an unlucky prime or point costs only time. The crate needs no LAPACK.
//!
//! ```
//! use gcrd_exact::{Operator, Solver};
//!
//! let divisor = Operator::from_rows([vec![-1], vec![0, 3]]); // 3t·D - 1
//! let multiples = [Operator::from_rows([[1], [1]]), Operator::from_rows([[2, 0], [0, 1]])]
//!     .map(|cofactor| &cofactor * &divisor);
//! assert_eq!(Solver::new().gcrd(&multiples)?.divisor, divisor);
//! # Ok::<(), gcrd_exact::Error>(())
//! ```

mod annihilator;
mod complex;
mod content;
mod divisor;
mod error;
mod factoring;
mod initial;
mod integer;
mod kernel;
mod limits;
#[doc(hidden)]
pub mod long;
mod modular;
mod multiple;
mod operator;
mod relations;
mod results;
mod series;
mod solver;
mod threads;
mod watch;
mod zassenhaus;

pub use complex::ComplexOperator;
pub use dashu_int::IBig as Integer;
pub use dashu_ratio::RBig as Rational;
pub use error::Error;
pub use factoring::{Criterion, Factor, Factorization};
pub use gcrd_ore::Algebra;
pub use initial::{Conditions, InitialValue};
pub use operator::Operator;
pub use results::{Annihilation, Annihilator, Bezout, Cofactor, CommonDivisor, CommonMultiple};
pub use solver::Solver;
