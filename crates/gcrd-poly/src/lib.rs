//! Real polynomials in one variable, with evaluation, interpolation and approximate division by FFT.
//!
//! Coefficients are in ascending order everywhere.
//!
//! ```
//! use gcrd_poly::{Polynomial, divide_by_fft};
//!
//! let divisor = Polynomial::new(vec![-1.0, 1.0]); // t - 1
//! let quotient = Polynomial::new(vec![2.0, 0.0, 3.0]); // 3t² + 2
//! let recovered = divide_by_fft(&(&divisor * &quotient), &divisor)?;
//! assert!((&recovered - &quotient).norm() < 1e-14);
//! # Ok::<(), gcrd_poly::DivisionError>(())
//! ```

mod circle;
mod division;
mod norm;
mod polynomial;

pub use circle::Circle;
pub use division::{DivisionError, divide_by_fft};
pub use norm::euclidean_norm;
pub use num_complex::Complex64;
pub use polynomial::Polynomial;
