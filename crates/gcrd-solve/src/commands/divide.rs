//! Right division: the nearest left multiple of a divisor that is held fixed.

use gcrd_engine::{
    Aim, Cofactor, Input, Norm, Note, Precise, Retyped, limits, nearest_multiple, retyped_results,
};
use gcrd_ore::{Operator, Polynomial, Recurrence};

use super::shared::recurrences::shift;
use crate::pose::tolerance_of_digits;
use crate::{Answer, Error, Options};

/// The identity `quotient.denominator`·`nearby` = `quotient.numerator`·divisor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Division<T = Operator, P = Polynomial> {
    /// The left multiple of the divisor.
    pub nearby: T,
    /// The left factor.
    pub quotient: Cofactor<T, P>,
    /// The distance from the dividend to `nearby`, in `norm`.
    pub distance: f64,
    /// The relative error in the identity.
    pub residual: f64,
    /// The norm used.
    pub norm: Norm,
    /// The identity in long numbers: see [`Answer::precise`](crate::Answer::precise). The quotient is its one
    /// cofactor.
    pub precise: Option<Precise>,
    /// Remarks on the answer.
    pub notes: Vec<Note>,
}

/// Approximate right division: the nearest left multiple of `divisor` to `dividend`, however far.
///
/// Uses the norm (relative by default, coefficientwise with digits), the support and the time limit of `options`.
/// More than 15 digits get long numbers. The divisor is exact, so uncertainties are for the dividend alone.
pub fn divide(
    dividend: &Operator,
    divisor: &Operator,
    options: &Options,
) -> Result<Division, Error> {
    typed_divide(&options.inputs([dividend, divisor]), options)
}

/// [`divide`](crate::divide()) on the dividend and the divisor as they were typed.
pub fn typed_divide(inputs: &[Input], options: &Options) -> Result<Division, Error> {
    options.require_certified()?;
    options.require_unmeasured("divide")?;
    limits::check_operators(inputs.iter().map(Input::doubles))?;
    let problem = options.for_distances().pose(&inputs[..1])?;
    let accuracy = options.digits.map_or(Ok(1.0), tolerance_of_digits)?;
    let aim = Aim { accuracy, proof: options.proof };
    let answer = nearest_multiple(&problem, &inputs[1], aim, &options.clock())?;
    Ok(Division::of(answer))
}

impl<T, P> Division<T, P> {
    /// The division that an `answer` for the dividend alone holds.
    pub(crate) fn of(answer: Answer<T, P>) -> Self {
        let Answer { mut nearby, mut cofactors, distance, residual, norm, precise, notes, .. } =
            answer;
        let (nearby, quotient) = (nearby.remove(0), cofactors.remove(0));
        Self { nearby, quotient, distance, residual, norm, precise, notes }
    }
}

/// [`divide`](crate::divide()) for recurrences.
pub fn recurrence_divide(
    dividend: &Recurrence,
    divisor: &Recurrence,
    options: &Options,
) -> Result<Division<Recurrence>, Error> {
    divide(dividend.table(), divisor.table(), &shift(options)).map(Retyped::retyped)
}

retyped_results! {
    Division: nearby quotient | distance residual norm precise notes;
}
