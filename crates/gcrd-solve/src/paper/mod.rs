//! The algorithms of Giesbrecht and Haraldson, *Computing GCRDs of Approximate Differential
//! Polynomials* (2014), on the inflated Sylvester matrix. They cost O(N⁶·d³).
//!
//! The pair that they return is nearer to a singular matrix, but in general has no GCRD. The paper
//! asks for operators of norm 1; these functions take them as they are.
//!
//! ```
//! use gcrd_ore::Operator;
//!
//! let divisor = Operator::from_rows(&[[0.0, 1.0], [1.0, 0.0]]); // D + t
//! let f = &Operator::monomial(1, 0) * &divisor;
//! let estimate = gcrd_solve::paper::numeric_gcrd(&f, &divisor, 1e-8)?;
//! assert!(estimate.gcrd.unwrap().angle_to(&divisor) < 1e-12);
//! # Ok::<(), gcrd_solve::Error>(())
//! ```

mod answer;
mod content_removal;
mod deflated_rank;
mod nearest_with_gcrd;
mod numeric_gcrd;

use gcrd_ore::Operator;
use gcrd_svd::DeflatedRank;

pub(crate) use self::answer::find;
pub use self::content_removal::is_possible_candidate;
pub use self::nearest_with_gcrd::nearest_with_gcrd;
pub use self::numeric_gcrd::numeric_gcrd;

/// What one of the paper's algorithms returns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The outcome of Deflated Rank that gave `gcrd` its order: that for the input, unless `nearby`
    /// has another rank.
    pub rank: DeflatedRank,
    /// The pair from which `gcrd` was computed.
    pub nearby: [Operator; 2],
    /// The numeric GCRD with its content removed; `None` for a pair that counts as coprime, or
    /// where Deflated Rank fails.
    pub gcrd: Option<Operator>,
    /// Whether the candidate passed [`is_possible_candidate`].
    pub possible: bool,
    /// Whether `gcrd` has so high a degree that content seems to be left in it.
    pub has_content: bool,
}

impl Estimate {
    fn without_gcrd(rank: DeflatedRank, nearby: [Operator; 2], possible: bool) -> Self {
        Self { rank, nearby, gcrd: None, possible, has_content: false }
    }
}
