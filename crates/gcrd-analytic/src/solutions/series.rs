//! The power series that derivatives at 0 pick, in fractions. It comes from the recurrence of its
//! coefficients, so 0 may be a singular point, and the series need not converge.

use gcrd_engine::Error;
use gcrd_exact::{Conditions, Integer, Operator, Rational, Solver};
use gcrd_limits::Clock;

use super::exact_terms;
use super::interval::Interval;

/// The Taylor coefficients at 0. `None` unless all initial values are at 0 and pick one series, which is within the
/// limits.
pub(super) fn coefficients(
    operators: &[Operator],
    divisor: &Operator,
    interval: &Interval,
    clock: &Clock,
) -> Result<Option<Vec<Rational>>, Error> {
    let Conditions { values, inhomogeneous, .. } = &interval.conditions;
    if values.is_empty()
        || !inhomogeneous.is_empty()
        || values.iter().any(|given| !given.point.is_zero())
    {
        return Ok(None);
    }
    let pick = || {
        let is_over = || clock.is_over();
        let solver = Solver::new().with_cancel(&is_over);
        let converted = operators.iter().chain([divisor]).map(|operator| solver.convert(operator));
        let recurrences: Vec<Operator> = converted.collect::<Result<_, _>>()?;
        let zeros = recurrences.iter().map(Operator::order).max().unwrap_or(0) as i64;
        let factorial = |k: usize| (1..=k).map(Integer::from).product::<Integer>();
        let given = values
            .iter()
            .map(|given| (given.derivative as i64, &given.value / factorial(given.derivative)));
        let given: Vec<(i64, Rational)> =
            (-zeros..0).map(|index| (index, Rational::ZERO)).chain(given).collect();
        let given: Vec<(i64, &Rational)> =
            given.iter().map(|(index, value)| (*index, value)).collect();
        let (divisor, recurrences) = recurrences.split_last().expect("the divisor is there");
        let conditions = Conditions::default();
        exact_terms::terms(recurrences, divisor, &conditions, &given, (0, interval.terms), clock)
    };
    match pick() {
        Err(Error::Interrupted) => Err(Error::Interrupted),
        picked => Ok(picked.ok().and_then(Result::ok)),
    }
}
