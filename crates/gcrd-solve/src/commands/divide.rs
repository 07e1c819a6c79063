//! Right division: the nearest left multiple of a divisor that is held fixed.

use gcrd_ore::{Operator, Recurrence};

use super::shared::retyped::{Retyped, retyped_results, shift};
use crate::engine::multiple::nearest_multiple;
use crate::engine::problem::Problem;
use crate::types::budget::Budget;
use crate::types::limits;
use crate::{Division, Error, Options};

/// Approximate right division: the nearest left multiple of `divisor` to `dividend`, however far.
///
/// Uses the norm (relative by default, coefficientwise with digits), the support and the time limit
/// of `options`. The divisor is exact, so uncertainties are for the dividend alone.
pub fn divide(
    dividend: &Operator,
    divisor: &Operator,
    options: &Options,
) -> Result<Division, Error> {
    options.require_certified()?;
    limits::check_operators(&[dividend.clone(), divisor.clone()])?;
    let problem = Problem::new(std::slice::from_ref(dividend), &options.for_distances())?;
    nearest_multiple(&problem, divisor, f64::INFINITY, &Budget::start(options))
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
    Division: nearby quotient | distance residual norm;
}
