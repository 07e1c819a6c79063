//! The differential Sylvester matrix V(t) of some operators, in the forms that solvers need.
//!
//! The rows of V are the shifts Dˢ·f of each operator f, and column i holds their coefficients of
//! Dⁱ. Its nullity over R(t) is the order of the operators' greatest common right divisor.
//!
//! - [`Sylvester`]: V(t) itself, and its inflation to a real block Toeplitz matrix.
//! - [`Layout`] and [`Scaling`]: the small matrices V(z) at points, equilibrated by the noise.
//! - [`right_factor_matrix`] and [`left_factor_matrix`]: products as linear maps.
//!
//! What takes an [`Algebra`](gcrd_ore::Algebra) also serves recurrences.
//!
//! ```
//! use gcrd_ore::Operator;
//! use gcrd_sylvester::Sylvester;
//!
//! let f = Operator::from_rows(&[[0.0, 1.0], [1.0, 0.0]]); // D + t
//! let g = Operator::monomial(2, 0); // D²
//! let matrix = Sylvester::new(&[f, g]);
//! assert_eq!(matrix.rows()[1].to_string(), "D^2 + t*D + 1");
//! assert_eq!(matrix.inflate().dim(), (21, 24));
//! ```

mod field;
mod layout;
mod leibniz;
mod multiplication;
mod scaling;
mod sinkhorn;
mod symbolic;

#[doc(hidden)]
pub use field::Field;
pub use layout::Layout;
pub use leibniz::{multiply_jet_by_t, multiply_jet_in, shift_variances, shift_variances_in};
pub use multiplication::{
    Shape, left_factor_matrix, left_factor_matrix_in, right_factor_matrix, right_factor_matrix_in,
};
pub use scaling::Scaling;
pub use sinkhorn::equilibrate;
pub use symbolic::{Inflation, Sylvester};
