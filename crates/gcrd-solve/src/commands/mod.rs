//! One command a file, in its forms for doubles, for exact data and for recurrences.

pub(crate) mod adjoint;
pub(crate) mod bezout;
pub(crate) mod convert;
pub(crate) mod divide;
pub(crate) mod factor;
pub(crate) mod factorization;
pub(crate) mod find;
pub(crate) mod gcd;
pub(crate) mod gcld;
pub(crate) mod lclm;
pub(crate) mod primitive;
pub(crate) mod product;
pub(crate) mod profile;
mod relations;
pub(crate) mod shared;
pub(crate) mod solutions;
