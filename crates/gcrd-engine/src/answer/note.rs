//! The notes of all results, each of which displays as a sentence.

use std::fmt;

/// Something about an answer that its numbers alone do not show.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// This many coefficients were smaller than a normwise tolerance, and were lost in the change.
    CoefficientsWipedOut(usize),
    /// The distance falls only as the factor's leading coefficient vanishes, so no tuple is nearest.
    InfimumNotAttained,
    /// The deadline passed or the cancel hook fired.
    Interrupted,
    /// The search reached its limit on work with some orders neither found nor excluded.
    WorkLimit,
    /// The paper's Deflated Rank found no gap in the singular values.
    NoRankGap,
    /// The paper's tests show that its candidate cannot be a GCRD.
    ImpossibleCandidate,
    /// In this many coefficients typed terms cancel, and changes are relative to those terms.
    Cancellation(usize),
    /// A common polynomial of higher degree was neither found nor excluded.
    HigherDegreeNotExcluded,
    /// An exact operator does not fit double precision, so the rounded result holds a multiple.
    Rescaled,
    /// No multiple of some exact operator fits double precision, so there is no rounded result.
    BeyondDoubles,
    /// The paper's candidate seems to have content, which could not be divided out.
    ContentRemains,
    /// The condition number times the tolerance is so large that the data hardly determine the factor.
    PoorlyDetermined,
    /// Nothing was found or excluded at this tolerance, which more digits would lower.
    TooFewDigits,
    /// The operator at this position, from 1, has no derivation. The readers of problems say so.
    OrderZero(usize),
    /// The operators at these positions, from 1, nearly share more than all do. So a common multiple
    /// of lower order may lie within the tolerance.
    PairSharesMore(usize, usize),
    /// An exact identity was asked for, and none was reached.
    NoExactIdentity,
    /// A factor of this order lies nearer than that of the order asked for.
    HigherOrderIsNearer(usize),
    /// The leading coefficient of the operator at this position, from 1, moves by a far larger share of
    /// itself than the operator does.
    LeadingCoefficientMoved(usize),
    /// The initial values do not single out one of the shared solutions.
    TooFewInitialValues,
    /// The nearest shared solution misses the initial values by this share of their size.
    InitialValuesMissed(f64),
    /// The initial values contradict the recurrences or each other at this index.
    InitialValuesFailAt(i64),
    /// Neither the initial values nor the recurrences give the term of this index.
    TermUndetermined(i64),
    /// The initial values lie at this singular point, or behind it.
    InitialValuesBeyondSingularity(f64),
    /// The solutions cannot be followed to the initial values.
    InitialValuesOutOfReach,
    /// There is no basis beside the exact terms, since its own do not fit double precision.
    BasisOutOfRange,
    /// There is no basis, since the leading coefficient vanishes at this index.
    BasisEnds(i64),
    /// No right factor was found, and none of a higher degree than this was sought.
    NoFactorUpToDegree(usize),
    /// The operator has order 1 or 0, so no right factor was sought.
    NoLowerOrder,
    /// An exact operator has a real right factor of this order to 40 digits or more, which no fractions fit. No
    /// function gives this note.
    IrrationalFactor(usize),
    /// The digits are so few that chance gives fractions like the recognized ones with up to these odds.
    WeakRecognition(f64),
    /// The factor of the order that was asked for has this p-value, which is below the level.
    Rejected(f64),
    /// The proof of the nearest left room, and a further search found this factor in place of the usual one.
    #[non_exhaustive]
    NearerFactor {
        /// The distance of the usual answer.
        distance: f64,
    },
    /// The proof of the nearest would exceed the limit on work or memory, so the lower bound is that of the search.
    TooLargeForNearest,
    /// The estimated errors of some values of the solutions exceed those values.
    #[non_exhaustive]
    NoCorrectDigit {
        /// The number of such values, in all solutions together.
        count: usize,
        /// The least point or index of such a value.
        from: f64,
        /// The largest of their points or indices.
        to: f64,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CoefficientsWipedOut(count) => write!(
                out,
                "the tolerance is larger than whole coefficients, and the answer wipes out {count} of \
                 them; if small coefficients matter, give the number of significant digits (--digits)"
            ),
            Self::InfimumNotAttained => out.write_str(
                "the infimum is not attained: the distance falls only as the leading coefficients \
                 collapse to zero, so this factor is one of a sequence that has no limit of this order",
            ),
            Self::Interrupted => out.write_str(
                "stopped by the time limit, or before a step that would overrun it; this is the \
                 best answer so far",
            ),
            Self::WorkLimit => out.write_str(
                "the search reached its work limit; some orders are neither found nor excluded",
            ),
            Self::Cancellation(count) => write!(
                out,
                "terms cancel in {count} of the coefficients; with --digits, a change there is \
                 relative to the terms as typed, not to their sum"
            ),
            Self::HigherDegreeNotExcluded => out.write_str(
                "a common factor of higher degree was not found, but is not excluded",
            ),
            Self::Rescaled => out.write_str(
                "an operator does not fit double precision, so the floating-point fields hold a \
                 multiple of it",
            ),
            Self::BeyondDoubles => out.write_str(
                "no multiple of some operator fits double precision, so the floating-point \
                 fields are null",
            ),
            Self::OrderZero(position) => write!(
                out,
                "operator {position} has order 0: it was read as a function, with no derivation",
            ),
            Self::PairSharesMore(first, second) => write!(
                out,
                "operators {first} and {second} nearly share more than all do, so a multiple of lower \
                 order may lie within the tolerance; take the lclm of those two first",
            ),
            Self::ContentRemains => out.write_str(
                "no content was found to remove, though the degree is too high for a factor \
                 with polynomial cofactors",
            ),
            Self::PoorlyDetermined => out.write_str(
                "the data hardly determine this factor: within the tolerance it can move by a tenth \
                 of its size or more; more digits, or exact input, would help",
            ),
            Self::TooFewDigits => out.write_str(
                "within this tolerance the data neither single out a factor nor exclude one; more \
                 digits, or exact input, would help",
            ),
            Self::NoExactIdentity => out.write_str(
                "no tuple with an exact identity was reached, so the factor is checked to \
                 rounding only",
            ),
            Self::HigherOrderIsNearer(order) => write!(
                out,
                "a factor of order {order} lies nearer than this one; ask for that order, or give a tolerance"
            ),
            Self::LeadingCoefficientMoved(position) => write!(
                out,
                "the answer moves the leading coefficient of operator {position} by a large share of itself, \
                 which the norm hardly counts; if that matters, give the number of significant digits (--digits)"
            ),
            Self::TooFewInitialValues => out.write_str(
                "the initial values are too few to single out one of the shared solutions",
            ),
            Self::InitialValuesMissed(misfit) => write!(
                out,
                "the initial values do not fit the shared solutions: the nearest misses them by \
                 {misfit:.1e} of their size"
            ),
            Self::InitialValuesFailAt(index) => write!(
                out,
                "the initial values do not fit the shared solutions: the equations fail at the \
                 index {index}",
            ),
            Self::TermUndetermined(index) => write!(
                out,
                "the initial values are too few: nothing determines the term of index {index}",
            ),
            Self::InitialValuesBeyondSingularity(point) => write!(
                out,
                "the initial values lie at or behind the singular point {point}, so their solution has no values here"
            ),
            Self::InitialValuesOutOfReach => out.write_str(
                "the solutions cannot be followed to the initial values, so those pick none",
            ),
            Self::BasisOutOfRange => out.write_str(
                "no basis is given, since its terms do not fit double precision",
            ),
            Self::BasisEnds(index) => write!(
                out,
                "no basis is given, since the leading coefficient vanishes at the index {index}",
            ),
            Self::NoFactorUpToDegree(degree) => write!(
                out,
                "the search looked for right factors up to degree {degree} (--degree); that it \
                 found none proves nothing"
            ),
            Self::NoLowerOrder => out.write_str(
                "no factor was sought, since no order lies between 0 and that of the operator",
            ),
            Self::IrrationalFactor(order) => write!(
                out,
                "a real right factor of order {order} holds to 40 digits, but was not \
                 recognized as rational; --digits 15 gives it"
            ),
            Self::WeakRecognition(odds) => write!(
                out,
                "from so few digits, chance gives a fraction as simple as the recognized ones up to once in {:.0} \
                 times; more digits would confirm them",
                1.0 / odds
            ),
            Self::NoCorrectDigit { count, from, to } => write!(
                out,
                "{count} of the values, from {from} to {to}, may have no correct digit: small errors there grow \
                 beyond the solution itself; the field `errors` has an estimate for each value"
            ),
            Self::Rejected(p_value) => write!(
                out,
                "the data reject a factor of this order, with the p-value {p_value:.1e}; its errors mean little"
            ),
            Self::NearerFactor { distance } => write!(
                out,
                "--nearest changed the factor: the usual one lies at the distance {distance:.3e}; where that is \
                 simpler, the further terms of this one may fit only the noise"
            ),
            Self::TooLargeForNearest => out.write_str(
                "the problem is too large for a proof of the nearest, so the lower bound is a rough one",
            ),
            Self::NoRankGap => out.write_str("the singular values have no gap at this radius"),
            Self::ImpossibleCandidate => out.write_str(
                "the paper's tests show that its candidate cannot be a GCRD",
            ),
        }
    }
}
