//! The record of a search.

use crate::Step;
use crate::refine::descent::Stop;

/// How a step ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// The bound excludes the order.
    Excluded,
    /// The bound leaves the order open.
    Open,
    /// The strategy had no start.
    NoStart,
    /// The start could not be refined.
    Unusable,
    /// The descent ended, for this reason, without a fit within the cutoff.
    Missed(Stop),
    /// There was a fit, but no certificate within the tolerance and the bounds.
    Uncertified,
    /// For the factor of one operator: the start leaves a remainder.
    Remainder,
    /// The certified factor has a higher degree than was asked for.
    DegreeTooHigh,
    /// The certified factor of an exact operator was not recognized as rational.
    NotRational,
    /// The answer is certified, but no better than an earlier one.
    NoBetter,
    /// The answer is certified, and the best so far.
    Best,
    /// The answer is the best so far, and so near its bound that the search for this order ends.
    Final,
}

impl Ending {
    pub(crate) fn is_best(self) -> bool {
        matches!(self, Self::Best | Self::Final)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Excluded => "excluded",
            Self::Open => "open",
            Self::NoStart => "no start",
            Self::Unusable => "led nowhere",
            Self::Missed(Stop::Converged) => "converged too far away",
            Self::Missed(Stop::Stalled) => "stalled",
            Self::Missed(Stop::Stuck) => "stuck",
            Self::Missed(Stop::OutOfSteps) => "out of steps",
            Self::Missed(Stop::OutOfBudget) => "out of budget",
            Self::Uncertified => "not certified",
            Self::Remainder => "leaves a remainder",
            Self::DegreeTooHigh => "degree too high",
            Self::NotRational => "not rational",
            Self::NoBetter => "certified, no better",
            Self::Best => "certified",
            Self::Final => "certified, final",
        }
    }
}

/// Collects steps, if they were asked for.
pub struct Record {
    /// The steps so far; `None` unless they were asked for.
    pub steps: Option<Vec<Step>>,
    spent: f64,
}

impl Record {
    /// An empty record, which keeps steps only if it `is_wanted`.
    pub fn new(is_wanted: bool) -> Self {
        Self { steps: is_wanted.then(Vec::new), spent: 0.0 }
    }

    /// Records a step of this order and degree. `spent` is all the work of the search so far.
    pub fn add(
        &mut self,
        strategy: &'static str,
        (order, degree): (usize, Option<usize>),
        (ending, value): (Ending, Option<f64>),
        spent: f64,
    ) {
        let work = spent - std::mem::replace(&mut self.spent, spent);
        if let Some(steps) = &mut self.steps {
            let (outcome, value) = (ending.name(), value.filter(|x| x.is_finite()));
            steps.push(Step { order, degree, strategy, outcome, value, work });
        }
    }
}
