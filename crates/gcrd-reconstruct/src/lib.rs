//! Operators out of matrices and null spaces, and removal of their content.
//!
//! - [`read_inflated`] and [`subresultant()`]: the reconstructions of Giesbrecht and Haraldson.
//! - [`divide_by_leading`] and [`primitive_part`]: content removal.
//! - [`DivisorLadder`]: a common right factor from null spaces at points, degree by degree.
//! - [`least_relation`]: the multipliers of least degree with Σ xₖ·pₖ = 0.
//! - [`Radii`]: the scales of t at which operators change their behaviour.
//!
//! ```
//! use gcrd_ore::Operator;
//! use gcrd_reconstruct::primitive_part;
//!
//! let primitive = Operator::from_rows(&[[0.0, 1.0], [1.0, 0.0]]); // D + t
//! let content = Operator::from_rows(&[[3.0, 0.0, 1.0]]); // t² + 3
//! let found = primitive_part(&(&content * &primitive), 1e-12);
//! assert!(found.angle_to(&primitive) < 1e-14);
//! ```

mod content;
mod divisor;
mod inflated;
mod radii;
mod relation;
mod subresultant;

pub use content::{divide_by_leading, primitive_part};
pub use divisor::{DivisorLadder, Estimate, NullSpace};
pub use inflated::{Reconstruction, read_inflated};
pub use radii::Radii;
pub use relation::{
    Relation, Term, least_relation, least_relation_over, relation_of_degree,
    relation_of_degree_over,
};
pub use subresultant::subresultant;
