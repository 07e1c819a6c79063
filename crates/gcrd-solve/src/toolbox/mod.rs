//! The rest of the Euclidean toolbox, on the solver of [`find`](crate::find()).

mod content;
mod division;
mod left;
mod multiple;
mod relations;
mod ring;

pub use content::{PolynomialGcd, Primitive, polynomial_gcd, primitive};
pub(crate) use division::nearest_multiple;
pub use division::{Division, divide};
pub use left::{LeftAnswer, gcld};
pub use relations::{Bezout, Lclm, bezout, lclm};
pub use ring::{Checked, adjoint, adjoint_with, product, product_with};
