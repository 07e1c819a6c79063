//! The ring `R[t][D]` of linear differential operators, in which D·t = t·D + 1, and that of
//! [`Recurrence`]s, in which S·n = (n + 1)·S. An [`Algebra`] names either.
//!
//! An operator is written with its coefficients on the left, as rows: `rows[i][j]` is the
//! coefficient of tʲDⁱ. Its *order* is its degree in D; its *degree* is that in t.
//!
//! ```
//! use gcrd_ore::Operator;
//!
//! let d = Operator::monomial(1, 0);
//! let t = Operator::monomial(0, 1);
//! assert_eq!((&d * &t).to_string(), "t*D + 1");
//! ```

mod algebra;
mod complex;
mod display;
mod division;
mod operator;
mod recurrence;
mod ring;
mod series;

pub use algebra::Algebra;
pub use complex::{ComplexOperator, Parts};
pub use division::PseudoDivision;
pub use gcrd_poly::{Complex64, Polynomial};
pub use operator::Operator;
pub use recurrence::Recurrence;
