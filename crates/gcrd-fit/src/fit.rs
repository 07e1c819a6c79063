//! The result of a fit.

use std::fmt;

use gcrd_ore::{Algebra, Operator};
use gcrd_solve::{Answer, Options, Root, Statistics};

/// What [`Fitter::fit`](crate::Fitter::fit) established.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The equation with the fewest parameters that the data do not reject; `None` if they reject all that were tried.
    pub equation: Option<Equation>,
    /// Where there is no `equation`: the best of those that were rejected. Its residuals show what it lacks.
    pub rejected: Option<Equation>,
    /// Remarks on the fit.
    pub notes: Vec<Note>,
}

/// An equation, and how well it fits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equation {
    /// The operator, in which the highest significant term of the leading coefficient is 1. For a recurrence, it is the
    /// table of the coefficients.
    pub operator: Operator,
    /// The ring of `operator`.
    pub algebra: Algebra,
    /// The test of the equation, and the errors of its coefficients.
    pub statistics: Statistics,
    /// The standard deviation of the noise: as given, or else from the residuals.
    pub sigma: f64,
    /// For each record, the fitted solution at every t, in the order of the samples.
    pub values: Vec<Vec<f64>>,
}

impl Equation {
    /// The roots of an equation with constant coefficients. Of a differential equation, their real parts are the rates
    /// of growth, and their imaginary parts the angular frequencies.
    pub fn roots(&self) -> Option<Vec<Root>> {
        gcrd_engine::characteristic_roots(&self.operator, Some(&self.statistics))
    }
}

/// The equation of the solutions that fitted `equations` share: [`gcrd_solve::find`] under their covariances.
pub fn find(equations: &[Equation], options: &Options) -> Result<Answer, gcrd_solve::Error> {
    let algebra = equations.first().map_or(options.algebra(), |equation| equation.algebra);
    if equations.iter().any(|equation| equation.algebra != algebra) {
        return Err(gcrd_solve::Error::Conflict("a recurrence", "a differential equation"));
    }
    let parts = equations
        .iter()
        .map(|equation| (equation.operator.clone(), equation.statistics.covariance.clone()));
    let (operators, covariance): (Vec<_>, Vec<_>) = parts.unzip();
    gcrd_solve::find(&operators, &options.clone().with_algebra(algebra).with_covariance(covariance))
}

/// Something about a fit that its numbers alone do not show.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// The residuals of near samples have this correlation, which white noise would hardly give.
    NotWhite(f64),
    /// An equation of this order and degree, with about as many parameters, also passes the test.
    FitsAsWell(usize, usize),
    /// No richer model leaves samples to estimate the noise, so the equation was not tested.
    Untested,
    /// Nothing in the records stands out from white noise.
    NoSignal,
    /// The records oscillate faster than the longest series can follow, or are not smooth.
    Unresolved,
    /// The leading coefficient vanishes at this point of the interval.
    SingularPoint(f64),
    /// The samples have this step, and the index of the recurrence counts them from 0.
    Step(f64),
    /// The limit on time or work ended the search before all models were tried.
    Stopped,
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotWhite(correlation) => write!(
                out,
                "the residuals are not white: near samples have the correlation {correlation:.2}, so the test and the \
                 error bars are unreliable"
            ),
            Self::FitsAsWell(order, degree) => write!(
                out,
                "an equation of order {order} and degree {degree} fits as well; --order and --degree give it"
            ),
            Self::Untested => out.write_str("the samples are too few to test the equation; --sigma would give a test"),
            Self::NoSignal => out.write_str("nothing in the samples stands out from white noise"),
            Self::Unresolved => out.write_str(
                "the samples are not smooth, or have over 150 oscillations; try a shorter interval, or --algebra shift",
            ),
            Self::SingularPoint(point) => write!(
                out,
                "the leading coefficient vanishes at {point:.4}, inside the interval; the fitted values may not be a \
                 solution across that point"
            ),
            Self::Step(step) => write!(out, "the index n counts the samples from 0, in steps of {step:.6} in t"),
            Self::Stopped => out.write_str("the limit on time or work ended the search before all models were tried"),
        }
    }
}
