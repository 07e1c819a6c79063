//! The rest of the Euclidean toolbox, on the solver of [`find`](crate::find()).

mod content;
mod division;
pub(crate) mod find;
mod left;
pub(crate) mod profile;
mod relations;
pub(crate) mod retyped;
mod ring;
pub(crate) mod rounding;

pub use content::{PolynomialGcd, Primitive, polynomial_gcd, primitive};
pub(crate) use division::nearest_multiple;
pub use division::{Division, divide};
pub use left::{LeftAnswer, gcld};
pub use relations::{Bezout, Lclm, bezout, lclm};
pub use ring::{Checked, adjoint, adjoint_with, product, product_with};
