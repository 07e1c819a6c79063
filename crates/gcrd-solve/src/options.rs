//! What the caller knows about the data, and asks.

use std::sync::Arc;
use std::time::Duration;

use gcrd_limits::{Clock, Deadline};
use gcrd_ore::{Algebra, Operator};
use gcrd_reconstruct::Reconstruction;

use crate::{Norm, Proof, Support};

/// The algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Sampled matrices and refinement, with a certificate.
    #[default]
    Certified,
    /// Giesbrecht and Haraldson's algorithm on the inflated matrix, which gives an estimate.
    Svd(Reconstruction),
}

/// What is known about the data, and what is asked.
///
/// Give at most one of a tolerance, an order and a number of digits. With none, the data count as
/// exact to double precision.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) tolerance: Option<f64>,
    pub(crate) order: Option<usize>,
    pub(crate) degree: Option<usize>,
    pub(crate) digits: Option<u32>,
    pub(crate) norm: Option<Norm>,
    pub(crate) support: Support,
    pub(crate) algebra: Option<Algebra>,
    pub(crate) method: Method,
    pub(crate) uncertainties: Option<Vec<Operator>>,
    pub(crate) covariance: Option<Arc<[Vec<Vec<f64>>]>>,
    pub(crate) level: Option<f64>,
    pub(crate) term_sizes: Vec<Operator>,
    pub(crate) typed: Arc<[gcrd_exact::Operator]>,
    /// Whether digits were given, also once a question about distance has dropped their number.
    pub(crate) is_rounded: bool,
    pub(crate) recognize: bool,
    pub(crate) proof: Proof,
    pub(crate) nearest: bool,
    pub(crate) explain: bool,
    pub(crate) timeout: Option<Duration>,
    pub(crate) work_limit: Option<f64>,
    pub(crate) deadline: Deadline,
}

impl Options {
    /// The defaults: exact data, the certified method, no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Find the GCRD of highest order among tuples within this distance, then the nearest such tuple.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Find the nearest tuple with a common right factor of this order, however far.
    pub fn with_order(self, order: usize) -> Self {
        Self { order: Some(order), ..self }
    }

    /// For [`factor`](crate::factor()): the highest degree of the factor. The default is ten more than twice the
    /// operator's.
    pub fn with_degree(self, degree: usize) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// The data have this many significant digits: the norm is coefficientwise, and the tolerance
    /// is 5·10^−`digits`. Up to 300 are served, with the numbers in [`Options::with_typed`].
    pub fn with_digits(self, digits: u32) -> Self {
        Self { digits: Some(digits), is_rounded: true, ..self }
    }

    /// For operators that were expanded from rounded numbers: the sum of the magnitudes of the terms
    /// of each coefficient, as one operator for each input. With [`Options::with_digits`], a change
    /// is then relative to that sum; without, this has no effect.
    pub fn with_term_sizes(self, term_sizes: Vec<Operator>) -> Self {
        Self { term_sizes, ..self }
    }

    /// For operators that were rounded to the nearest doubles: each as it was typed. Distances and
    /// bounds are then those from the typed numbers; where an entry is zero or does not round to its
    /// operator, the doubles are the input. This is how numbers of more than 16 digits come in.
    pub fn with_typed(self, typed: Vec<gcrd_exact::Operator>) -> Self {
        Self { typed: typed.into(), ..self }
    }

    /// The norm. With a tolerance or an order the default is [`Norm::Relative`].
    pub fn with_norm(self, norm: Norm) -> Self {
        Self { norm: Some(norm), ..self }
    }

    /// The ring that the operators' coefficients are read in; the default is the differential one.
    /// The functions of [`recurrence`](crate::recurrence) set it themselves.
    pub fn with_algebra(self, algebra: Algebra) -> Self {
        Self { algebra: Some(algebra), ..self }
    }

    /// The ring that the operators' coefficients are read in.
    pub fn algebra(&self) -> Algebra {
        self.algebra.unwrap_or(Algebra::Differential)
    }

    /// Which coefficients may move.
    pub fn with_support(self, support: Support) -> Self {
        Self { support, ..self }
    }

    /// The algorithm.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// An uncertainty for each coefficient, as one operator for each input, in place of a norm and
    /// a support. Zero holds a coefficient fixed. The distance is then [`Norm::Weighted`].
    pub fn with_uncertainties(self, uncertainties: Vec<Operator>) -> Self {
        Self { uncertainties: Some(uncertainties), ..self }
    }

    /// The covariance of the coefficients, in place of a norm: one matrix for each operator, or one for all in turn.
    ///
    /// A matrix follows the coefficients of [`Operator::to_rows`], row after row; or those rows padded to one length.
    /// It may be singular, and an empty one holds its operator fixed. The distance is then Mahalanobis's, under the
    /// name [`Norm::Weighted`], and the answer has [`statistics`](crate::Answer::statistics).
    pub fn with_covariance(self, matrices: Vec<Vec<Vec<f64>>>) -> Self {
        Self { covariance: Some(matrices.into()), ..self }
    }

    /// In place of a tolerance: find the highest order whose p-value is at least this. Uncertainties are then standard
    /// errors. Under a covariance, the default is 0.001.
    pub fn with_level(self, level: f64) -> Self {
        Self { level: Some(level), ..self }
    }

    /// After a search with a tolerance, try the simplest GCRD with integer coefficients. If its
    /// nearest multiples lie within the tolerance, it is the answer, and stands in
    /// [`Answer::recognized`](crate::Answer::recognized).
    pub fn with_recognize(self, recognize: bool) -> Self {
        Self { recognize, ..self }
    }

    /// Seek a tuple in fractions, within the tolerance, that has the factor exactly.
    pub fn with_proof(self, proof: Proof) -> Self {
        Self { proof, ..self }
    }

    /// Prove how near a tuple with such a factor can be, in [`Answer::lower_bound`](crate::Answer::lower_bound). Where
    /// that leaves room, the search goes on, and no longer prefers a factor of lower degree.
    pub fn with_nearest(self, nearest: bool) -> Self {
        Self { nearest, ..self }
    }

    /// Record each bound and each start that the search tries, in [`Answer::steps`](crate::Answer::steps).
    pub fn with_explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// Stop this long after the call begins, and return the best certified answer so far. A
    /// factorization that would end more than about a second late is not begun.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stop as for a timeout after about this many floating-point operations of the search, as in
    /// [`Step::work`](crate::Step::work). Unlike time, that does not vary from run to run.
    pub fn with_work_limit(self, operations: f64) -> Self {
        Self { work_limit: Some(operations), ..self }
    }

    /// Stop as for a timeout once `cancelled` returns `true`. It is polled between factorizations.
    pub fn with_cancel(self, cancelled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { deadline: self.deadline.with_cancel(cancelled), ..self }
    }

    /// Shares a deadline with other calls, in place of any cancel hook so far. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn with_deadline(self, deadline: Deadline) -> Self {
        Self { deadline, timeout: None, ..self }
    }

    /// Starts the clock of one call.
    pub(crate) fn clock(&self) -> Clock {
        Clock::start(self.deadline.clone().within(self.timeout), self.work_limit)
    }

    /// Whether the errors of the data are random, with known deviations.
    pub(crate) fn is_measured(&self) -> bool {
        self.covariance.is_some() || self.level.is_some()
    }

    /// Whether nothing is said about the noise, so that the data count as exact.
    pub(crate) fn is_exact(&self) -> bool {
        self.tolerance.is_none() && self.order.is_none() && self.digits.is_none()
    }

    /// The options for a question about distance alone, which has no use for a tolerance.
    pub(crate) fn for_distances(&self) -> Self {
        let rounded = self.digits.is_some().then_some(Norm::Coefficientwise);
        let norm = self.norm.or(rounded);
        // A level stands in for the tolerance.
        let tolerance = self.level.is_none().then_some(f64::MAX);
        Self { tolerance, order: None, digits: None, norm, ..self.clone() }
    }

    /// Refuses measured data, for the `command` of this name.
    pub(crate) fn require_unmeasured(&self, command: &'static str) -> Result<(), crate::Error> {
        if self.is_measured() {
            Err(crate::Error::Conflict(command, "a covariance or a level"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn require_certified(&self) -> Result<(), crate::Error> {
        let is_certified = self.method == Method::Certified;
        if is_certified { Ok(()) } else { Err(crate::Error::MethodNotAvailable) }
    }
}
