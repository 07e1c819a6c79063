//! Where the solutions are wanted, and which conditions pick one.

use gcrd_exact::Conditions;

pub(super) const MOST_TERMS: usize = 10_000;
pub(super) const MOST_POINTS: usize = 100_000;

/// Where the solutions are wanted.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Interval {
    pub(super) ends: Option<(f64, f64)>,
    pub(super) point: Option<f64>,
    pub(super) points: usize,
    pub(super) terms: usize,
    pub(super) conditions: Conditions,
}

impl Interval {
    /// 101 evenly spaced points from `from` to `to`, and series of 12 terms.
    pub fn new(from: f64, to: f64) -> Self {
        Self { ends: Some((from, to)), ..Self::near_point() }
    }

    /// As [`Interval::new`], on an interval around the expansion point that reaches halfway to the nearest singular
    /// point, and at most 1 to each side.
    pub fn near_point() -> Self {
        Self { ends: None, point: None, points: 101, terms: 12, conditions: Conditions::default() }
    }

    /// The expansion point. The default is 0 if that is an ordinary point of the interval, and
    /// otherwise one near the middle.
    pub fn with_point(self, point: f64) -> Self {
        Self { point: Some(point), ..self }
    }

    /// The number of points with values, at least 2.
    pub fn with_points(self, points: usize) -> Self {
        Self { points: points.max(2), ..self }
    }

    /// The number of Taylor coefficients.
    pub fn with_terms(self, terms: usize) -> Self {
        Self { terms, ..self }
    }

    /// Initial or boundary values, which pick one solution. The first of their points is the default
    /// expansion point, and the least of their indices the default first index.
    pub fn with_conditions(self, conditions: impl Into<Conditions>) -> Self {
        Self { conditions: conditions.into(), ..self }
    }
}
