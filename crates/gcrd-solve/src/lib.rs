//! Approximate greatest common right divisors (GCRDs) of linear differential operators.
//!
//! [`find()`] does the main job, [`profile()`] helps to choose its tolerance, and [`solutions()`] gives
//! the functions that the operators share. [`factor()`] seeks a right factor of one operator. [`divide`], [`lclm`],
//! [`gcld`], [`bezout`], [`primitive`] and [`polynomial_gcd`] are the rest of the Euclidean toolbox.
//!
//! The module [`paper`] holds the algorithms of Giesbrecht and Haraldson. [`exact`] has the functions for exact
//! data, but for `profile` and `divide`, which measure distances. [`recurrence`] has those that take recurrences, and
//! [`complex`] those that take complex coefficients.
//!
//! ```
//! use gcrd_ore::Operator;
//! use gcrd_solve::{Options, Status, find};
//!
//! let divisor = Operator::from_rows(&[[-1.0, 0.0], [0.0, 1.0]]); // t·D - 1
//! let multiple = &Operator::from_rows(&[[1.0], [1.0]]) * &divisor;
//! let answer = find(&[Operator::monomial(2, 0), multiple], &Options::new())?;
//! assert_eq!(answer.status, Status::Found);
//! assert!(answer.gcrd.angle_to(&divisor) < 1e-14);
//! # Ok::<(), gcrd_solve::Error>(())
//! ```
//!
//! # The folders
//!
//! `commands` has one file for each function above, and `pose` turns [`Options`] into a problem for the internal
//! crate `gcrd-engine`, which is the certified method. The internal crate `gcrd-analytic` computes solutions and
//! factors, `gcrd-measured` the statistics, and `gcrd-nearest` the proof of the nearest.

mod commands;
pub mod complex;
mod options;
pub mod paper;
mod pose;
mod response;
mod tidy;

pub use commands::adjoint::{adjoint, adjoint_with};
pub use commands::bezout::{Bezout, bezout, bezout_of};
pub use commands::divide::{Division, divide};
pub use commands::factor::factor;
pub use commands::find::{find, shared};
pub use commands::gcd::{PolynomialGcd, polynomial_gcd, polynomial_profile};
pub use commands::gcld::{LeftAnswer, gcld};
pub use commands::lclm::{Lclm, lclm, lclm_of};
pub use commands::primitive::{Primitive, primitive};
pub use commands::product::{product, product_with};
pub use commands::profile::{Profile, ProfileEntry, profile};
pub use commands::shared::checked::Checked;
pub use commands::solutions::{solutions, solutions_within};
pub use gcrd_analytic::{Interval, Solution, Solutions};
pub use gcrd_engine::{
    Answer, Cofactor, Error, Norm, Note, Precise, Proof, Rejection, Root, Statistics, Status, Step,
    Support,
};
pub use gcrd_ore::{Algebra, Complex64, ComplexOperator, Recurrence};
pub use gcrd_reconstruct::Reconstruction;
pub use gcrd_svd::DeflatedRank;
pub use options::{Method, Options};
pub use response::{Response, ResponseChange};
pub use tidy::Tidy;

/// Exact answers for exact data, each with the usual result rounded from it.
///
/// The types are those of the crate `gcrd-exact`, whose [`Solver`](exact::Solver) gives the exact part alone. Of the
/// options, only the algebra, the time limit and the cancel hook apply, unless a function says otherwise.
///
/// ```
/// use gcrd_solve::{Options, exact};
///
/// let divisor = exact::Operator::from_rows([vec![-7], vec![0, 123456789012345678901_i128]]);
/// let multiple = &exact::Operator::from_rows([[1], [1]]) * &divisor;
/// let found = exact::find(&[multiple, divisor.clone()], &Options::new())?;
/// assert_eq!(found.exact.divisor, divisor);
/// assert_eq!(found.rounded.unwrap().gcrd.coefficient(1, 1), 1.0);
/// # Ok::<(), gcrd_solve::Error>(())
/// ```
pub mod exact {
    pub use gcrd_exact::*;

    pub use crate::commands::adjoint::exact_adjoint as adjoint;
    pub use crate::commands::bezout::{exact_bezout as bezout, exact_bezout_of as bezout_of};
    pub use crate::commands::convert::exact_convert as convert;
    pub use crate::commands::factorization::{
        exact_factor as factor, exact_factorization as factorization,
    };
    pub use crate::commands::find::{exact_find as find, exact_shared as shared};
    pub use crate::commands::gcd::exact_polynomial_gcd as polynomial_gcd;
    pub use crate::commands::gcld::exact_gcld as gcld;
    pub use crate::commands::lclm::{exact_lclm as lclm, exact_lclm_of as lclm_of};
    pub use crate::commands::primitive::exact_primitive as primitive;
    pub use crate::commands::product::exact_product as product;
    pub use crate::commands::shared::exactly::Exact;
    pub use crate::commands::solutions::exact_solutions as solutions;
}

/// The commands on operators as they were typed. This module is internal to `gcrd`, and may change in any release.
#[doc(hidden)]
pub mod typed {
    pub use gcrd_engine::{Input, RESOLUTION, characteristic_roots};
    pub use gcrd_measured::MOST_COEFFICIENTS as MOST_MEASURED_COEFFICIENTS;

    pub use crate::commands::bezout::typed_bezout as bezout;
    pub use crate::commands::divide::typed_divide as divide;
    pub use crate::commands::factor::typed_factor as factor;
    pub use crate::commands::factorization::factor_and_factorization;
    pub use crate::commands::find::{
        rounded_divisor, typed_find as find, typed_shared as shared, unrounded_divisor,
    };
    pub use crate::commands::gcd::{
        typed_polynomial_gcd as polynomial_gcd, typed_polynomial_profile as polynomial_profile,
    };
    pub use crate::commands::gcld::typed_gcld as gcld;
    pub use crate::commands::lclm::typed_lclm as lclm;
    pub use crate::commands::primitive::typed_primitive as primitive;
    pub use crate::commands::profile::typed_profile as profile;
    pub use crate::complex::typed as complex;
}

/// Functions of this crate for [`Recurrence`]s. Each is its namesake under [`Algebra::Shift`], with
/// recurrences in the place of operators in its result.
///
/// ```
/// use gcrd_solve::{Options, Recurrence, recurrence};
///
/// let catalan = Recurrence::from_rows(&[[-2.0, -4.0], [2.0, 1.0]]);
/// let multiples = [1.0, 2.0].map(|c| &Recurrence::from_rows(&[[c, 1.0], [1.0, 0.0]]) * &catalan);
/// let answer = recurrence::find(&multiples, &Options::new())?;
/// assert_eq!(format!("{:.3}", answer.gcrd), "n*Sn + 2.000*Sn - 4.000*n - 2.000");
/// # Ok::<(), gcrd_solve::Error>(())
/// ```
pub mod recurrence {
    pub use crate::commands::bezout::recurrence_bezout as bezout;
    pub use crate::commands::convert::{from_equation, to_equation};
    pub use crate::commands::divide::recurrence_divide as divide;
    pub use crate::commands::find::recurrence_find as find;
    pub use crate::commands::gcld::recurrence_gcld as gcld;
    pub use crate::commands::lclm::recurrence_lclm as lclm;
    pub use crate::commands::primitive::recurrence_primitive as primitive;
    pub use crate::commands::product::recurrence_product as product;
    pub use crate::commands::profile::recurrence_profile as profile;
    pub use crate::commands::solutions::recurrence_solutions as solutions;
}
