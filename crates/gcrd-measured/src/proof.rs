//! Fractions next to the nearby operators that have the factor exactly.
//!
//! The engine finds them as it does for any answer, here with the nearby operators for its inputs. Its correction is of
//! the size of rounding, but moves each coefficient by itself. So the covariance must allow every such change.

use gcrd_engine::{Answer, Goal, Input, Norm, Precise, Problem, Support};
use gcrd_exact::{self as exact, long};
use gcrd_limits::Clock;
use gcrd_ore::Operator;

use crate::covariance::Covariance;

/// The distance to the exact tuple may differ from that of the answer by this many standard errors.
const SLACK: f64 = 1e-3;

/// The long numbers of `answer`, and their distance from the inputs of the `marginal` problem.
pub(crate) fn exact_tuple(
    marginal: &Problem,
    covariance: &Covariance,
    answer: &Answer,
    clock: &Clock,
) -> Option<(Precise, f64)> {
    if !covariance.is_regular() {
        return None;
    }
    let centre = |((input, nearby), deviations): ((&Input, &Operator), &Operator)| {
        let held = input.numbers().map(|i, j, c| {
            if deviations.coefficient(i, j) == 0.0 { c.clone() } else { exact::Rational::ZERO }
        });
        let movable = long::spelled(&deviations.map(|i, j, _| nearby.coefficient(i, j)));
        Input::from(&held + &movable).with_uncertainties(Some(deviations.clone()))
    };
    let centres = marginal
        .inputs
        .iter()
        .zip(&answer.nearby)
        .zip(&covariance.deviations)
        .map(centre)
        .collect();
    let Problem { inputs, goal, .. } =
        Problem::new(centres, Goal::Order(answer.order()), Norm::Weighted, Support::default())
            .ok()?;
    let mut start = answer.clone();
    (start.distance, start.tolerance) = (0.0, None);
    let precise =
        gcrd_engine::in_fractions(&Problem { inputs, goal, ..marginal.clone() }, start, clock)
            .precise?;
    let nearby: Vec<Operator> =
        precise.nearby.iter().map(exact::Operator::to_floats).collect::<Option<_>>()?;
    let distance = covariance.distance(&marginal.inputs, &nearby);
    ((distance - answer.distance).abs() <= SLACK).then_some((precise, distance))
}
