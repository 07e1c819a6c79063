//! The guarded calls into LAPACK.

use std::ffi::c_int;
use std::sync::{LazyLock, Mutex, PoisonError};

use ndarray::{Array2, ArrayView2, ShapeBuilder, s};
use ndarray_linalg::{EigVals, JobSvd, Lapack, SVDDCInplace, SVDInplace, Scalar};
use num_complex::Complex64;

/// Why a matrix was not factored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The matrix has no rows or no columns.
    #[error("the matrix is empty")]
    Empty,
    /// An entry is infinite or NaN.
    #[error("the matrix has an entry that is not finite")]
    NotFinite,
    /// LAPACK did not converge, or the shape does not suit the factorization.
    #[error("LAPACK could not factor the matrix")]
    Failed,
}

/// The thin singular value decomposition A = `left`·diag(`values`)·`right`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Svd<T> {
    /// The left singular vectors, as columns.
    pub left: Array2<T>,
    /// The singular values, descending.
    pub values: Vec<f64>,
    /// The conjugated right singular vectors, as rows.
    pub right: Array2<T>,
}

impl Svd<f64> {
    /// Decomposes a real matrix.
    pub fn real(matrix: ArrayView2<f64>) -> Result<Self, Error> {
        decompose(matrix)
    }

    /// The nearest matrix of the given rank: all later singular values are set to zero.
    pub fn deflate(&self, rank: usize) -> Array2<f64> {
        let rank = rank.min(self.values.len());
        let weighted = &self.left.slice(s![.., ..rank]) * &ndarray::aview1(&self.values[..rank]);
        weighted.dot(&self.right.slice(s![..rank, ..]))
    }
}

impl Svd<Complex64> {
    /// Decomposes a complex matrix. One with real entries gets real vectors, at the real cost.
    pub fn complex(matrix: ArrayView2<Complex64>) -> Result<Self, Error> {
        if matrix.iter().any(|x| x.im != 0.0) {
            return decompose(matrix);
        }
        let Svd { left, values, right } = decompose(matrix.map(|x| x.re).view())?;
        Ok(Self { left: left.mapv(Complex64::from), values, right: right.mapv(Complex64::from) })
    }

    /// The decomposition with square `left` and `right`, which also span both null spaces. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn full(matrix: ArrayView2<Complex64>) -> Result<Self, Error> {
        decompose_by(JobSvd::All, matrix)
    }
}

/// The singular values alone, descending.
pub fn singular_values(matrix: ArrayView2<f64>) -> Result<Vec<f64>, Error> {
    guarded(matrix, |mut copy| Some(copy.svddc_inplace(JobSvd::None).ok()?.1.to_vec()))
}

/// The eigenvalues of a square matrix.
pub fn eigenvalues(matrix: ArrayView2<f64>) -> Result<Vec<Complex64>, Error> {
    guarded(matrix, |copy| Some(copy.eigvals().ok()?.to_vec()))
}

/// The eigenvalues of a complex square matrix. This is internal to `gcrd`.
#[doc(hidden)]
pub fn complex_eigenvalues(matrix: ArrayView2<Complex64>) -> Result<Vec<Complex64>, Error> {
    guarded(matrix, |copy| Some(copy.eigvals().ok()?.to_vec()))
}

fn decompose<T: Scalar<Real = f64> + Lapack>(matrix: ArrayView2<T>) -> Result<Svd<T>, Error> {
    let Svd { left, values, right } = decompose_by(JobSvd::Some, matrix)?;
    let count = values.len();
    let (left, right) = (left.slice_move(s![.., ..count]), right.slice_move(s![..count, ..]));
    Ok(Svd { left, values, right })
}

/// The decomposition with at least the singular vectors that `job` asks for.
fn decompose_by<T: Scalar<Real = f64> + Lapack>(
    job: JobSvd,
    matrix: ArrayView2<T>,
) -> Result<Svd<T>, Error> {
    let divided = guarded(matrix, |mut copy| copy.svddc_inplace(job).ok());
    // Divide and conquer is faster, but fails on rare matrices that QR iteration handles.
    let factors =
        divided.or_else(|_| guarded(matrix, |mut copy| copy.svd_inplace(true, true).ok()))?;
    let (Some(left), values, Some(right)) = factors else { return Err(Error::Failed) };
    Ok(Svd { left, values: values.to_vec(), right })
}

/// Runs `call` on a fresh column-major copy: ndarray-linalg misreads some other layouts.
fn guarded<T: Scalar<Real = f64>, R>(
    matrix: ArrayView2<T>,
    call: impl FnOnce(Array2<T>) -> Option<R>,
) -> Result<R, Error> {
    static SERIAL: Mutex<()> = Mutex::new(());
    static THREAD_SAFE: LazyLock<bool> = LazyLock::new(use_one_thread);

    if matrix.is_empty() {
        return Err(Error::Empty);
    }
    if !matrix.iter().all(|x| x.re().is_finite() && x.im().is_finite()) {
        return Err(Error::NotFinite);
    }
    let mut copy = Array2::zeros(matrix.raw_dim().f());
    copy.assign(&matrix);
    let _turn = (!*THREAD_SAFE).then(|| SERIAL.lock().unwrap_or_else(PoisonError::into_inner));
    call(copy).ok_or(Error::Failed)
}

/// Returns whether several threads may call OpenBLAS at once, which its serial build forbids.
#[allow(unsafe_code)]
fn use_one_thread() -> bool {
    // SAFETY: these match the declarations in OpenBLAS's cblas.h, and take no pointers.
    unsafe extern "C" {
        safe fn openblas_set_num_threads(count: c_int);
        safe fn openblas_get_parallel() -> c_int;
    }
    openblas_set_num_threads(1);
    openblas_get_parallel() != 0
}
