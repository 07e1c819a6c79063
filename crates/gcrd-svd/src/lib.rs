//! Dense factorizations that are safe to call with any matrix, and numerical rank. Also least squares for
//! the sparse and banded systems of products: see [`arrow`].
//!
//! This is the only crate of the workspace that calls LAPACK. Empty and non-finite matrices, which
//! crash or hang LAPACK, are errors here, and every memory layout is accepted. OpenBLAS is set to
//! one thread on first use, so that callers can run problems in parallel.
//!
//! By default the system's static OpenBLAS archive is linked (Debian: `libopenblas-dev`). The
//! feature `openblas-static` builds it from source instead; `openblas-system` links it dynamically.
//!
//! ```
//! use gcrd_svd::Svd;
//! use ndarray::array;
//!
//! let svd = Svd::real(array![[3.0, 0.0], [0.0, 1e-9]].view())?;
//! assert_eq!(svd.values, [3.0, 1e-9]);
//! assert_eq!(svd.deflate(1), array![[3.0, 0.0], [0.0, 0.0]]);
//! # Ok::<(), gcrd_svd::Error>(())
//! ```

pub mod arrow;
mod band;
pub mod cholesky;
mod lapack;
mod least_squares;
mod qr;
mod rank;
mod reflect;
mod sparse;

pub use lapack::{Error, Svd, complex_eigenvalues, eigenvalues, singular_values};
pub use least_squares::LeastSquares;
pub use qr::Qr;
pub use rank::{DeflatedRank, deflated_rank};
pub use sparse::Sparse;
