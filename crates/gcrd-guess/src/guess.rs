//! The results.

use std::fmt;

use gcrd_exact::{InitialValue, Operator, Rational};

use crate::Shape;

/// What the terms suggest.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Guess {
    /// The equation of least order, then least degree, that the terms show.
    pub equation: Option<Equation>,
    /// No equation within one of these holds for the terms. They ascend in order.
    pub excluded: Vec<Shape>,
    /// Without an equation, the shape that needs the fewest terms among those that are not excluded.
    pub next: Option<Shape>,
    /// An equation that fails at one or two terms only.
    pub near_miss: Option<NearMiss>,
    /// What else there is to say.
    pub notes: Vec<Note>,
}

/// An equation that holds for every given term. Of later ones it is a conjecture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equation {
    /// A recurrence Σ pᵢ(n)·a(n + i) = 0, or a differential operator.
    pub operator: Operator,
    /// Whether `operator` is in integers. Otherwise it is rounded, and its highest coefficient is 1.
    pub is_exact: bool,
    /// How many instances confirm the equation, beyond those that determine it. 0 = 0 does not count.
    pub spare: usize,
    /// The terms, or the derivatives at 0, that pick the given sequence among its solutions.
    pub initial_values: Vec<InitialValue>,
}

/// An equation that would hold, were one or two terms different.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearMiss {
    /// The equation, in the ring that was asked for.
    pub operator: Operator,
    /// The terms at which the equation fails.
    pub terms: Vec<WrongTerm>,
}

/// A term that an equation would have otherwise.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WrongTerm {
    /// The index of the term.
    pub index: i64,
    /// The term as it was given.
    pub given: Rational,
    /// The value that the equation has there.
    pub expected: Rational,
}

/// A remark on a guess. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// There is no equation, and the terms are 0 from this index on.
    ZerosFrom(i64),
    /// An equation of this shape holds before this index only.
    FailsAt(Shape, i64),
    /// The equation has a polynomial factor that vanishes at so many indices, where the rest of it fails.
    Factor(usize),
    /// The equation leaves the term of this late index free, and so does not test it.
    FreeTerm(i64),
    /// The least equation has this shape, which is beyond the bounds.
    BeyondBounds(Shape),
    /// The limit on work ended the search.
    WorkLimit,
    /// Equations of this shape fit the rounded terms, but not with evidence enough.
    TooFewDigits(Shape),
    /// Derivatives at 0 cannot pick the series, which begins at this power.
    NoInitialValues(i64),
    /// An equation of this shape stands out, but the test that a solution of it fits all terms failed numerically.
    FitUndecided(Shape),
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "order {} and degree {}", self.order, self.degree)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ZerosFrom(index) => {
                write!(out, "the terms are 0 from a({index}) on, and zeros confirm no equation")
            }
            Self::FailsAt(shape, index) => {
                write!(
                    out,
                    "an equation of {shape} holds for the terms before a({index}), and fails there"
                )
            }
            Self::Factor(degree) => write!(
                out,
                "the equation has a polynomial factor of degree {degree}, which vanishes where the rest fails"
            ),
            Self::FreeTerm(index) => {
                write!(
                    out,
                    "the equation leaves a({index}) free; if that term is wrong, a simpler one may hold"
                )
            }
            Self::BeyondBounds(shape) => {
                write!(out, "an equation of {shape} holds, beyond the bounds")
            }
            Self::WorkLimit => {
                write!(out, "the limit on work ended the search before the terms did")
            }
            Self::TooFewDigits(shape) => write!(
                out,
                "equations of {shape} fit within the rounding, as they do for any smooth sequence, but none \
                 stands out; more digits may help, more terms hardly"
            ),
            Self::FitUndecided(shape) => write!(
                out,
                "an equation of {shape} stands out, but whether a solution of it fits all terms could not be \
                 decided; fewer terms may help"
            ),
            Self::NoInitialValues(power) => {
                write!(
                    out,
                    "no initial values are given for a series that begins at the power {power}"
                )
            }
        }
    }
}
