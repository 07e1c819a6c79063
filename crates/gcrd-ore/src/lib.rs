//! The ring `R[t][D]` of linear differential operators, in which D·t = t·D + 1.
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

mod display;
mod division;
mod operator;
mod ring;
mod series;

pub use division::PseudoDivision;
pub use gcrd_poly::Polynomial;
pub use operator::Operator;
