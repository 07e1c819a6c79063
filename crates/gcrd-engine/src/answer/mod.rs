//! What the engine gives back. `gcrd-solve` releases these types under its own paths.

mod complex;
pub(crate) mod error;
pub mod new;
pub(crate) mod note;
pub(crate) mod precise;
pub(crate) mod retyped;
pub(crate) mod root;
pub(crate) mod statistics;
pub(crate) mod step;

use gcrd_ore::{Operator, Polynomial};

pub use self::complex::ComplexAnswer;
use crate::answer::statistics::Statistics;
use crate::{Norm, Note, Precise, Step};

/// What a search established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A common right factor of order 1 or more, whose identities hold in every coefficient.
    Found,
    /// Proved: no tuple within the tolerance has a common right factor.
    Coprime,
    /// None was found, and none was excluded.
    Undecided,
    /// A factor from the paper's method, which carries no certificate.
    Estimated,
    /// Proved of one exact operator: it has no right factor with rational coefficients.
    Irreducible,
}

/// The left factor `denominator`⁻¹·`numerator`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cofactor<T = Operator, P = Polynomial> {
    /// An operator with polynomial coefficients.
    pub numerator: T,
    /// Monic; 1 where a polynomial cofactor exists.
    pub denominator: P,
}

/// The result of `find`, with everything needed to check it.
///
/// For each input k, `cofactors[k].denominator`·`nearby[k]` = `cofactors[k].numerator`·`gcrd`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<T = Operator, P = Polynomial> {
    /// What the search established.
    pub status: Status,
    /// The common right factor, free of content; 1 where there is none.
    pub gcrd: T,
    /// The nearby operators, at the scale of the input.
    pub nearby: Vec<T>,
    /// The cofactor of each nearby operator.
    pub cofactors: Vec<Cofactor<T, P>>,
    /// The distance from the input to `nearby`, in `norm`.
    pub distance: f64,
    /// The largest relative error in the identities, recomputed from these fields.
    pub residual: f64,
    /// How much `gcrd`, at norm 1, moves per unit of distance, to first order; `None` without a
    /// certified factor.
    pub condition: Option<f64>,
    /// A lower bound on the distance to any tuple whose GCRD has a higher order; `None` where no
    /// higher order is possible.
    pub next_order_bound: Option<f64>,
    /// With `Options::with_nearest`, for an answer with a factor: no tuple whose GCRD has this order or a higher one is
    /// nearer than this. It is at most `distance`.
    pub lower_bound: Option<f64>,
    /// The norm used.
    pub norm: Norm,
    /// The tolerance used; `None` where the order was given.
    pub tolerance: Option<f64>,
    /// For the paper's method, the numerical rank of the Sylvester matrix.
    pub numerical_rank: Option<usize>,
    /// With `Options::with_recognize`: `gcrd` in integers, if
    /// small ones fit.
    pub recognized: Option<gcrd_exact::Operator>,
    /// The answer in long numbers, where the tolerance or `Options::with_proof` calls for them.
    pub precise: Option<Precise>,
    /// With `Options::with_explain`: what the search tried, in turn.
    pub steps: Option<Vec<Step>>,
    /// Under `Options::with_covariance` or `Options::with_level`: the test of `gcrd`, and its error bars.
    pub statistics: Option<Statistics>,
    /// Remarks on the answer.
    pub notes: Vec<Note>,
}

impl<T, P> Answer<T, P> {
    /// Whether it is proved that no tuple within the tolerance has a GCRD of higher order.
    pub fn is_highest_order(&self) -> bool {
        self.next_order_bound
            .is_none_or(|bound| self.tolerance.is_some_and(|tolerance| bound > tolerance))
    }

    pub(crate) fn with_bound(mut self, next_order_bound: Option<f64>) -> Self {
        self.next_order_bound = next_order_bound;
        if self.status == Status::Undecided && self.is_highest_order() {
            self.status = Status::Coprime;
        }
        self
    }
}

impl Answer {
    /// The order of `gcrd`.
    pub fn order(&self) -> usize {
        self.gcrd.order()
    }
}

impl Cofactor {
    /// ‖denominator·`multiple` − numerator·`divisor`‖ / ‖denominator·`multiple`‖.
    pub fn residual(&self, multiple: &Operator, divisor: &Operator) -> f64 {
        // One power of two on both sides keeps the products in range, and changes no digit.
        let exponent = -crate::problem::binary::exponent(multiple);
        let shrink = |operator| crate::problem::binary::rescale(operator, exponent, 0);
        let left = &Operator::from(&self.denominator) * &shrink(multiple);
        (&left - &(&shrink(&self.numerator) * divisor)).norm() / left.norm()
    }
}

impl Status {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Found => "found",
            Self::Coprime => "coprime",
            Self::Undecided => "undecided",
            Self::Estimated => "estimated",
            Self::Irreducible => "irreducible",
        }
    }
}
